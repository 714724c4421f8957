#include <fmt/format.h>

#include <set>

#include "core/io/program.h"
#include "core/parking/read_town.h"
#include "core/travel/map/road_rules.h"
#include "tests/support/support.h"

namespace rondo::test {
namespace {

using namespace parking;

using Pairs = std::vector<std::pair<std::string, std::string>>;
using Ids = std::set<std::string>;

constexpr OsmId kPast32Bits = 9'000'000'000;

std::string way(int id, const std::vector<int>& nodes, const Pairs& tags = {}) {
  std::string xml = fmt::format(R"(<way id="{}">)", id);
  for (const int node : nodes) xml += fmt::format(R"(<nd ref="{}"/>)", kPast32Bits + node);
  for (const auto& [key, value] : tags) xml += fmt::format(R"(<tag k="{}" v="{}"/>)", key, value);
  return xml + R"(<tag k="highway" v="residential"/></way>)";
}

std::string restriction(const std::string& kind, int from, const std::string& via_type, OsmId via,
                        int to) {
  return fmt::format(
      R"(<relation id="1"><member type="way" ref="{}" role="from"/><member type="{}" ref="{}" role="via"/>)"
      R"(<member type="way" ref="{}" role="to"/><tag k="type" v="restriction"/><tag k="restriction" v="{}"/></relation>)",
      from, via_type, via, to, kind);
}

/// Three rows of three nodes, 111 m apart, numbered from the south-west. Ways 1 to 3 run east, and
/// 4 to 6 north; the last runs on out of the extract.
std::string grid(const std::string& more = "") {
  std::string xml = "<?xml version=\"1.0\"?>\n<osm version=\"0.6\">\n";
  for (int node = 0; node < 9; ++node) {
    const int row = node / 3;
    xml += fmt::format("<node id=\"{}\" lat=\"{}\" lon=\"{}\"/>\n", kPast32Bits + node, 0.001 * row,
                       0.001 * (node % 3));
  }
  return xml + way(1, {0, 1, 2}) + way(2, {3, 4, 5}, {{"maxspeed", "40"}}) +
         way(3, {6, 7, 8}, {{"oneway", "-1"}}) + way(4, {0, 3, 6}) + way(5, {1, 4, 7}) +
         way(6, {2, 5, 8, 99}) + more + "</osm>\n";
}

int street(const StreetMap& map, const std::string& id) {
  return static_cast<int>(std::ranges::find(map.streets(), id, &Street::id) -
                          map.streets().begin());
}

Ids exits(const StreetMap& map, const std::string& id) {
  Ids ids;
  for (const Exit& exit : map.exits().at(street(map, id)))
    ids.insert(map.streets()[exit.street].id);
  return ids;
}

StreetMap map_of(const std::string& xml) { return {Extract::parse({"town.osm", xml}), 30}; }

/// It is 0 where the way is closed in this direction.
double speed_on(const Tags& way, bool forward) {
  const std::optional<Passage> passage = Format1ParkingProfile(0).passage(way, forward);
  return passage ? passage->speed : 0;
}

TEST(RoadRules, FollowTheTags) {
  struct Case {
    Pairs tags;
    double forward, backward;
  };
  const std::vector<Case> cases{
      {{}, 30, 30},
      {{{"oneway", "yes"}, {"maxspeed", "20 mph"}}, 32.18688, 0},
      {{{"junction", "roundabout"}}, 30, 0},
      {{{"highway", "motorway"}, {"maxspeed", "none"}}, 100, 0},
      {{{"highway", "motorway"}, {"oneway", "no"}}, 100, 100},
      {{{"maxspeed", "50"}, {"maxspeed:backward", "DE:zone20"}}, 50, 20},
      {{{"access", "private"}}, 0, 0},
      {{{"access", "no"}, {"motor_vehicle", "delivery; destination"}}, 30, 30},
      {{{"vehicle", "yes"}, {"motorcar:forward", "no"}}, 0, 30},
      {{{"highway", "footway"}}, 0, 0},
      {{{"area", "yes"}}, 0, 0}};
  for (const Case& one : cases) {
    Tags tags;
    tags.set("highway", "residential");
    for (const auto& [key, value] : one.tags) tags.set(key, value);
    EXPECT_NEAR(speed_on(tags, true), one.forward, 1e-9) << &one - cases.data();
    EXPECT_NEAR(speed_on(tags, false), one.backward, 1e-9) << &one - cases.data();
  }
}

TEST(StreetMap, CutsWaysAtJunctionsAndChargesForTurns) {
  const StreetMap map = map_of(grid());
  EXPECT_EQ(map.streets().size(), 22);
  EXPECT_EQ(exits(map, "w2.0"), Ids({"w2.1", "w5.0r", "w5.1"}));
  EXPECT_EQ(exits(map, "w4.1"), Ids({"w4.1r"}));
  for (const Exit& exit : map.exits()[street(map, "w2.0")])
    EXPECT_NEAR(exit.time, map.streets()[exit.street].id == "w2.1" ? 10.008 : 43.343, 0.001);
  std::string blocked = grid();
  replace_all(blocked, "lat=\"0.001\" lon=\"0.001\"/>",
              R"(lat="0.001" lon="0.001"><tag k="barrier" v="bollard"/></node>)");
  EXPECT_EQ(exits(map_of(blocked), "w2.0"), Ids({"w2.0r"}));
}

TEST(StreetMap, KeepsTurnRestrictions) {
  const auto after = [](const std::string& kind, int to) {
    return exits(map_of(grid(restriction(kind, 7, "node", kPast32Bits + 4, to) + way(7, {0, 4}))),
                 "w7.0");
  };
  EXPECT_EQ(after("no_left_turn", 5), Ids({"w2.0r", "w2.1"}));
  EXPECT_EQ(after("only_straight_on", 5), Ids({"w5.0r", "w5.1"}));
  EXPECT_EQ(after("only_u_turn", 7), Ids({"w7.0r"}));
  EXPECT_EQ(after("no_left_turn", 404).size(), 4);

  const StreetMap map = map_of(grid(way(7, {0, 4}) + restriction("no_u_turn", 1, "way", 7, 2)));
  EXPECT_EQ(exits(map, "w7.0").size(), 4);
  const std::string copy = *exits(map, "w1.0r").rbegin();
  EXPECT_TRUE(copy.starts_with("w7.0/"));
  EXPECT_EQ(exits(map, copy), Ids({"w5.0r", "w5.1"}));
}

const char* const kConfig = R"(
problem: parking
map: {file: town.osm}
spots: {file: spots.csv, defaults: {free_for: 3min, taken_for: 7min}}
start: {lat: 0, lon: 0.0005, heading: 270}
destination: {lat: 0.00095, lon: 0.0015}
)";

Town town_in(const Scratch& scratch, std::vector<std::string> overrides = {}) {
  Config config = Config::load(scratch.write("plan.yaml", kConfig), std::move(overrides));
  return TownReader(config).town();
}

TEST(StreetMap, SnapsSpotsToTheirKerb) {
  const Scratch scratch;
  scratch.write("town.osm", grid());
  scratch.write("spots.csv",
                "id,street,lat,lon,free\nsouth,Mill Lane,0.00095,0.0005,yes\nnorth,Mill "
                "Lane,0.00105,0.0005,\n");
  const Town town = town_in(scratch);
  EXPECT_EQ(town.streets[town.start].id, "w1.0r");
  EXPECT_EQ(town.streets[town.spots[0].street].id, "w2.0");
  EXPECT_EQ(town.streets[town.spots[1].street].id, "w2.0r");
  EXPECT_NEAR(town.spots[0].walk, 111.195 * 1.3 / (5 / 3.6), 0.01);
  EXPECT_TRUE(town.spots[0].free);
  EXPECT_EQ(town_in(scratch, {"map.drive_on=left"}).spots[0].street, town.spots[1].street);
  scratch.write("spots.csv", "id,lat,lon\nnear,0,0\nfar,0.01,0\n");
  EXPECT_TRUE(refuses([&] { town_in(scratch); }, {"spots.csv:3", "890 m"}));
  scratch.write("town.osm", grid().substr(0, 300));
  EXPECT_TRUE(refuses([&] { town_in(scratch); }, {"town.osm:", "not whole XML"}));
}

TEST(StreetMap, ReadsTheSameFromPbf) {
  const Scratch scratch;
  const std::string xml =
      scratch.write("town.osm", grid(restriction("only_left_turn", 2, "node", kPast32Bits + 4, 5)));
  scratch.write("spots.csv", "lat,lon\n0.001,0.0015\n");
  const std::optional<std::string> osmium = find_program("osmium", RONDO_OSMIUM);
  if (!osmium) GTEST_SKIP() << "osmium is not installed";
  ASSERT_EQ(run_program({*osmium, "cat", xml, "-o", scratch / "town.osm.pbf"}, 1000).complaint, "");
  const Town plain = town_in(scratch);
  const Town packed = town_in(scratch, {"map.file=town.osm.pbf"});
  ASSERT_EQ(packed.size(), plain.size());
  for (int at = 0; at < plain.size(); ++at) {
    EXPECT_EQ(packed.streets[at].id, plain.streets[at].id);
    EXPECT_EQ(packed.exits[at].size(), plain.exits[at].size());
  }
  scratch.write("town.osm.pbf", "no map");
  EXPECT_TRUE(refuses([&] { town_in(scratch, {"map.file=town.osm.pbf"}); },
                      {"town.osm.pbf", "cannot be read"}));
}

}  // namespace
}  // namespace rondo::test
