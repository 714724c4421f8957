#include "core/parking/directions.h"

#include <fmt/format.h>

#include <map>
#include <nlohmann/json.hpp>

#include "core/parking/generate.h"
#include "core/parking/read_town.h"
#include "core/parking/report.h"
#include "tests/support/support.h"

namespace rondo::test {
namespace {

using Sentences = std::vector<std::string>;

std::string road(int id, const std::vector<int>& nodes, const std::string& name,
                 const std::string& more = R"(<tag k="highway" v="residential"/>)") {
  std::string xml = fmt::format(R"(<way id="{}">)", id);
  for (const int node : nodes) xml += fmt::format(R"(<nd ref="{}"/>)", node);
  if (!name.empty()) xml += fmt::format(R"(<tag k="name" v="{}"/>)", name);
  return xml + more + "</way>";
}

/// High Street runs east from 1, over a crossing at 2 and a fork at 3, to a roundabout from 4 to 7.
/// A unit is 11 m.
parking::Town village() {
  const std::vector<std::array<int, 2>> east_and_north{
      {0, 0},    {10, 0}, {20, 0},   {30, 0},  {32, -2}, {34, 0}, {32, 2}, {10, 10},
      {10, -10}, {30, 3}, {32, -10}, {32, 10}, {40, 0},  {0, 10}, {10, 10}};
  std::string xml = "<osm>";
  for (int node = 1; const auto& [east, north] : east_and_north)
    xml += fmt::format(R"(<node id="{}" lat="{}" lon="{}"/>)", node++, 1e-4 * north, 1e-4 * east);
  xml +=
      road(1, {1, 2, 3}, "High Street") + road(2, {3, 4}, "Toll Road") +
      road(3, {2, 8}, "Mill Lane") + road(4, {2, 9}, "", R"(<tag k="highway" v="service"/>)") +
      road(5, {3, 10}, "", R"(<tag k="highway" v="primary"/><tag k="ref" v="B 37"/>)") +
      road(6, {4, 5, 6, 7, 4}, "",
           R"(<tag k="highway" v="residential"/><tag k="junction" v="roundabout"/>)") +
      road(7, {5, 11}, "South Road") + road(8, {7, 12}, "North Road") +
      road(9, {13, 6}, "Way In", R"(<tag k="highway" v="residential"/><tag k="oneway" v="yes"/>)") +
      road(10, {8, 15}, "Mill Lane") + road(11, {15, 14}, "Mill Lane");
  const Scratch scratch;
  scratch.write("village.osm", xml + "</osm>");
  Config config = Config::load(scratch.write("plan.yaml", R"(
problem: parking
map: {file: village.osm}
spots: [{id: p, street: w8.0, free_for: 60, taken_for: 60, walk: 5}]
start: w1.0
)"));
  return parking::TownReader(config).town();
}

std::vector<parking::Direction> directions(const parking::Town& town, const Sentences& streets,
                                           int take = -1) {
  parking::LikelyRoute route{.take = take};
  for (const std::string& id : streets)
    route.streets.push_back(Names(town.streets, "street").find(id));
  return directions_along(town, route);
}

Sentences sentences(const std::vector<parking::Direction>& all) {
  Sentences said;
  for (const parking::Direction& direction : all) said.push_back(direction.say);
  return said;
}

TEST(Directions, NameEachTurnAndCountARoundaboutsExits) {
  const parking::Town town = village();
  const auto route = directions(town, {"w1.0", "w1.1", "w2.0", "w6.0", "w6.1", "w6.2", "w8.0"}, 0);
  EXPECT_EQ(sentences(route),
            Sentences({"Start on High Street, heading east", "Bear right into Toll Road",
                       "At the roundabout, take the 2nd exit into North Road",
                       "Take spot p on North Road"}));
  EXPECT_EQ(route[0].metres, 111);
  EXPECT_EQ(route[2].step, 3);
  EXPECT_EQ(route[2].name, "North Road");
  EXPECT_EQ(route[2].spots, Sentences{"p"});

  // Mill Lane bends where nothing joins it, and has a piece of no length.
  EXPECT_EQ(sentences(directions(
                town, {"w1.0", "w3.0", "w10.0", "w11.0", "w11.0r", "w10.0r", "w3.0r", "w4.0"})),
            Sentences({"Start on High Street, heading east", "Turn left into Mill Lane",
                       "Make a U-turn on Mill Lane", "Continue into a service road",
                       "Go round again from a service road, until a spot comes free"}));
}

TEST(Directions, TellOneStreetAtATime) {
  const parking::Town town = village();
  const Names street(town.streets, "street");
  const std::vector<std::array<std::string, 4>> cases{
      {"w1.0", "w4.0", "right", "Turn right into a service road"},
      {"w1.0", "w1.1", "straight", "Continue on High Street"},
      {"w1.1", "w5.0", "slight left", "Bear left into B 37"},
      {"w5.0r", "w2.0", "sharp left", "Turn sharp left into Toll Road"},
      {"w2.0", "w6.0", "roundabout", "Enter the roundabout"},
      {"w6.0", "w6.1", "straight", "Stay on the roundabout"},
      {"w6.0", "w7.0", "exit", "Leave the roundabout into South Road"}};
  for (const auto& [from, to, turn, say] : cases) {
    const parking::Instruction told =
        instruction_to_drive(town, street.find(from), street.find(to));
    EXPECT_EQ(name_of(told.turn), turn) << say;
    EXPECT_EQ(told.say, say);
  }
}

TEST(Directions, UseJunctionsWhereStreetsHaveOnlyIds) {
  Config config = Config::load(std::filesystem::path(RONDO_SOURCE) / "configs/parking.yaml");
  const parking::Town town = parking::TownReader(config).town();
  const auto route = directions(town, {"avenue", "market", "chapel"}, 2);
  EXPECT_EQ(sentences(route),
            Sentences({"Start on avenue", "At square, drive into market",
                       "At north, drive into chapel", "Take spot behind-market on chapel"}));
  EXPECT_EQ(route[1].seconds, 30 + 20);
  EXPECT_EQ(to_json(action_report(town, town.first_sight(), {.drive = {1}})),
            Json({{"drive", "market"}}));
}

TEST(Directions, TurnInAGeneratedTownJustWhereThatTakesTime) {
  Config config({"town.yaml", parking::town_config(30, 90, 2, 1)}, {}, {});
  const parking::Town town = parking::TownReader(config).town();
  std::map<parking::Manoeuvre, int> counts;
  for (int street = 0; street < town.size(); ++street) {
    for (const Exit& turn : town.exits[street]) {
      const parking::Instruction told = instruction_to_drive(town, street, turn.street);
      ++counts[told.turn];
      EXPECT_EQ(told.turn == parking::Manoeuvre::kStraight,
                turn.time == town.streets[turn.street].time);
      // The grid is six junctions wide, and its rows are numbered from the south.
      const auto junction = [&](int its) { return std::stoi(town.signs[its].junction.substr(1)); };
      if (junction(turn.street) == junction(street) + 1 && told.turn == parking::Manoeuvre::kLeft) {
        EXPECT_EQ(told.say, fmt::format("Turn left into Avenue {}", junction(turn.street) % 6 + 1));
        EXPECT_EQ(town.signs[town.exits[turn.street].front().street].junction,
                  fmt::format("j{}", junction(turn.street) + 6));
      }
    }
  }
  EXPECT_EQ(counts.size(), 4);
}

}  // namespace
}  // namespace rondo::test
