#include "core/contractors/read_network.h"

#include <map>

#include "tests/support/support.h"

namespace rondo::test {
namespace {

using contractors::RoadNetwork;

struct WorksTables {
  std::string roads =
      "Bridge,Firm,Quality,Quality cost,Degrade,Degrade by level,Once,Built\n"
      "mill,north,1,60; 30; 0,,0 | 0.1 0.2 0.3 | 0.05,,1962\n"
      "weir,south,0,\"€1,200; 0\",25%,,yes,1970\n"
      "ford,north,1,9 0,,,,1981\n";
  std::string activities =
      "id,road,gain,gain_by_period,cost,cost_by_period,duration,delay_periods,delay_chance\n"
      "redeck,weir,1,,4,,2,1,0.3\n"
      "paint,ford,1,,,\"1, 2, 3\",,0,\n"
      "patch,mill,,2;1;0,3,,,,\n";
  std::string pairs = "between,and,cost\npatch,redeck,8\nredeck,paint,-2.5\n";

  [[nodiscard]] RoadNetwork read(std::vector<std::string> overrides = {}) const {
    Config config({"plan.yaml",
                   "horizon: 3\nroads: {file: r.csv, defaults: {degrade: 0.5}}\n"
                   "activities: {file: a.csv}\ninterference: {file: p.csv}"},
                  {{"r.csv", {"r.csv", roads}},
                   {"a.csv", {"a.csv", activities}},
                   {"p.csv", {"p.csv", pairs}}},
                  std::move(overrides));
    return contractors::read_road_network(config);
  }
};

void expect_the_three_bridges(const RoadNetwork& network) {
  ASSERT_EQ(network.size(), 2);
  const contractors::Contractor& north = network.contractors[0];
  const contractors::Road& weir = network.contractors[1].roads.at(0);
  EXPECT_EQ(north.roads.at(0).quality_cost, (std::vector<double>{60, 30, 0}));
  EXPECT_EQ(north.roads[0].degrade_at(2, 1), 0.3);
  EXPECT_EQ(north.roads[0].degrade_at(1, 2), 0.05);
  EXPECT_EQ(north.roads.at(1).degrade, 0.5);
  EXPECT_EQ(weir.quality_cost, (std::vector<double>{1200, 0}));
  EXPECT_EQ(weir.degrade, 0.25);
  EXPECT_TRUE(weir.once);
  ASSERT_EQ(north.activities, (std::vector{0, 1}));
  EXPECT_EQ(network.activities[0].id, "patch");
  EXPECT_EQ(network.activities[0].gain_at(0, 1), 2);
  EXPECT_EQ(network.activities[0].gain_at(2, 1), 0);
  EXPECT_EQ(network.activities[1].road, 1);
  EXPECT_EQ(network.activities[1].cost, (std::vector<double>{1, 2, 3}));
  EXPECT_EQ(network.activities.at(2).delay_chance, 0.3);
  EXPECT_EQ(network.interference, (std::vector<double>{0, 0, 8, 0, 0, -2.5, 8, -2.5, 0}));
}

TEST(RoadTables, GiveTheSameNetworkAsLists) {
  expect_the_three_bridges(WorksTables().read());
  Config config({"plan.yaml", R"(horizon: 3
contractors:
  - id: north
    roads:
      - {id: mill, quality: 1, quality_cost: [60, 30, 0], degrade_by_level: [0, [0.1, 0.2, 0.3], 0.05],
         activities: [{id: patch, gain_by_period: [2, 1, 0], cost: 3}]}
      - {id: ford, quality: 1, quality_cost: [9, 0], degrade: 0.5, activities: [{id: paint, gain: 1, cost: [1, 2, 3]}]}
roads: [{id: weir, contractor: south, quality: 0, quality_cost: [1200, 0], degrade: 0.25, once: true}]
activities: [{id: redeck, road: weir, gain: 1, cost: 4, duration: 2, delay: {periods: 1, chance: 0.3}}]
interference: [{between: [patch, redeck], cost: 8}, {between: [redeck, paint], cost: -2.5}])"});
  expect_the_three_bridges(contractors::read_road_network(config));
}

TEST(RoadTables, TakeDecimalCommasInTheirLists) {
  const WorksTables tables{
      .roads =
          "id;contractor;quality;quality_cost;degrade;degrade_by_level;once\n"
          "mill;north;1;60 30 0;;0 | 0,1 0,2 0,3 | 0,05;\n"
          "weir;south;0;\"1 200,00; 0\";0,25;;x\n"
          "ford;north;1;9 0;;;\n",
      .pairs = "Activity 1;Activity 2;Cost\npatch;redeck;8\nredeck;paint;-2,5\n"};
  expect_the_three_bridges(tables.read());
}

TEST(RoadTables, NameTheCellThatIsWrong) {
  const auto with = [](std::string WorksTables::* table, const std::string& row) {
    return [=] {
      WorksTables tables;
      tables.*table += row;
      return tables.read();
    };
  };
  const std::map<std::string, std::vector<std::string>> roads{
      {"dam,,0,1 0", {"r.csv:5", "Firm", "name the contractor"}},
      {"mill,north,0,1 0", {"r.csv:5", "repeats", "r.csv:2"}},
      {"dam,north,0,5;;0", {"r.csv:5", "missing"}},
      {"dam,north,0,5", {"r.csv:5", "each level"}},
      {"dam,north,0,\"1,200 0\"", {"r.csv:5", "ambiguous"}},
      {"dam,north,0,1 0,,0 0.1 0.2", {"r.csv:5", "lists 3 levels", "has 2"}},
      {"dam,north,0,1 0,,0 1.5", {"r.csv:5", "from 0 to 1"}},
      {"dam,north,0,1 0,0.1,0 0.1", {"r.csv:5", "keep one"}}};
  for (const auto& [row, parts] : roads)
    EXPECT_TRUE(refuses(with(&WorksTables::roads, row), parts)) << row;
  EXPECT_TRUE(refuses(with(&WorksTables::activities, "seal,mil"), {"a.csv:5", "\"mill\""}));
  EXPECT_TRUE(refuses(with(&WorksTables::activities, "seal,mill,,1 2"), {"a.csv:5", "3 periods"}));
  EXPECT_TRUE(
      refuses(with(&WorksTables::activities, "seal,mill,,,,,,2"), {"a.csv:5", "delay_chance"}));
  EXPECT_TRUE(refuses(with(&WorksTables::pairs, "patch,,3"), {"p.csv:4", "two activities"}));
  EXPECT_TRUE(refuses([] { return WorksTables().read({"roads.defaults.degrade=[0, 1, 0]"}); },
                      {"degrade_by_period"}));
  EXPECT_TRUE(
      refuses([] { return WorksTables().read({"activities=a.csv"}); }, {"{file: activities.csv}"}));
}

TEST(RoadTables, LeaveOutUnusableRowsWhenAsked) {
  WorksTables tables;
  tables.roads += "dam,east,7,1 0\n";
  tables.activities += "seal,dam\n";
  expect_the_three_bridges(
      tables.read({"roads.unusable_rows=skip", "activities.unusable_rows=skip"}));
}

}  // namespace
}  // namespace rondo::test
