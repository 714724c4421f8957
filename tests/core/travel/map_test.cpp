#include <array>

#include "core/travel/map/profile.h"
#include "core/travel/roads.h"
#include "tests/support/maps.h"
#include "tests/support/tables.h"

namespace rondo::test {
namespace {

struct MeasuredTown {
  service::ServiceProblem problem;
  std::vector<std::string> warnings;

  MeasuredTown(const GridMap& map, const std::vector<LatLon>& places,
               const std::string& more = "") {
    Config config({"plan.yaml", GridMap::config(places, more)},
                  {{"town.osm", {"town.osm", map.xml()}}});
    problem = service::read_service_problem(config);
    warnings = config.warnings();
  }

  [[nodiscard]] double blocks(int from, int to) const {
    return problem.roads->km(from, to) / GridMap::kBlockKm;
  }
};

/// The quickest walks between all nodes of a grid, by Floyd and Warshall.
class PlainWalks {
 public:
  static constexpr int kSide = 4;
  static constexpr int kNodes = kSide * kSide;

  /// Adds a block between each two neighbours to the map. Only the outer ring is sure to be
  /// two-way, and some blocks are slow.
  PlainWalks(GridMap& map, Random& random) {
    for (auto& row : seconds_) row.fill(1e9);
    for (int node = 0; node < kNodes; ++node) {
      const int row = node / kSide;
      const int column = node % kSide;
      if (column + 1 < kSide) add_block(map, random, node, node + 1, true);
      if (row + 1 < kSide) add_block(map, random, node, node + kSide, column % (kSide - 1) == 0);
    }
    for (int via = 0; via < kNodes; ++via) {
      for (auto& row : seconds_) {
        for (int to = 0; to < kNodes; ++to)
          row[to] = std::min(row[to], row[via] + seconds_[via][to]);
      }
    }
  }

  [[nodiscard]] double seconds(int from, int to) const { return seconds_[from][to]; }

 private:
  void add_block(GridMap& map, Random& random, int from, int to, bool surely_two_way) {
    if (random.chance(0.5)) std::swap(from, to);
    const bool muddy = random.chance(0.4);
    const bool one_way = !surely_two_way && random.chance(0.7);
    map.add_way({from, to},
                {{"surface", muddy ? "mud" : "asphalt"}, {"oneway:foot", one_way ? "yes" : "no"}});
    seconds_[from][to] = 3600 * GridMap::kBlockKm / (muddy ? 2.5 : 5);
    if (!one_way) seconds_[to][from] = seconds_[from][to];
  }

  std::array<std::array<double, kNodes>, kNodes> seconds_{};
};

TEST(MapTravel, AgreesWithPlainShortestPathsAndItsShapesHaveItsLengths) {
  Random random(1);
  for (int trial = 0; trial < 20; ++trial) {
    GridMap map(PlainWalks::kSide);
    const PlainWalks walks(map, random);
    std::vector<LatLon> places;
    places.reserve(PlainWalks::kNodes);
    for (int node = 0; node < PlainWalks::kNodes; ++node) places.push_back(map.position(node));
    const MeasuredTown town(map, places, ", profile: foot");
    for (int from = 0; from < PlainWalks::kNodes; ++from) {
      for (int to = 0; to < PlainWalks::kNodes; ++to) {
        if (from == to) continue;
        ASSERT_NEAR(town.problem.travel(from, to), walks.seconds(from, to) + 0.5, 0.7) << trial;
        const Line line = town.problem.roads->shapes(std::array{SitePath{from, to}}).at({from, to});
        double km = 0;
        for (size_t at = 1; at < line.size(); ++at)
          km += great_circle_kilometres(line[at - 1], line[at]);
        ASSERT_NEAR(km, town.problem.roads->km(from, to), 0.002) << trial;
      }
    }
  }
}

/// Two sites lie on the south side of a square, half a block from its middle node. The way round
/// the square is seven blocks.
class Square : public ::testing::Test {
 protected:
  [[nodiscard]] MeasuredTown measured(const TagList& east_tags = {},
                                      const std::string& profile = "car") const {
    GridMap all = map;
    const int west = all.add_way({0, 1});
    const int east = all.add_way({1, 2}, east_tags);
    all.add_way({2, 5, 8, 7, 6, 3, 0});
    if (!restriction.empty()) all.restrict(west, 1, east, restriction);
    return {all, {{0, 0.005}, {0, 0.015}}, ", profile: " + profile};
  }

  GridMap map{3};
  TagList restriction;
};

TEST_F(Square, GivesEachProfileItsSpeed) {
  for (const auto& [profile, speed] : {std::pair{"car", 25}, {"bike", 15}, {"foot", 5}})
    EXPECT_NEAR(measured({}, profile).problem.travel(0, 1), 3600 * GridMap::kBlockKm / speed, 1);
}

TEST_F(Square, KeepsCarsButNotWalkersToAOneWayStreet) {
  const MeasuredTown by_car = measured({{"oneway", "yes"}});
  EXPECT_NEAR(by_car.blocks(0, 1), 1, 0.01);
  EXPECT_NEAR(by_car.blocks(1, 0), 7, 0.01);
  EXPECT_NEAR(measured({{"oneway", "yes"}}, "foot").blocks(1, 0), 1, 0.01);
}

TEST_F(Square, StopsCarsAtBarriersAndClosedNodes) {
  const std::vector<std::pair<TagList, double>> cases{
      {{{"barrier", "yes"}}, 7},
      {{{"barrier", "bollard"}}, 7},
      {{{"access", "no"}}, 7},
      {{{"vehicle", "no"}}, 7},
      {{{"barrier", "yes"}, {"motor_vehicle", "yes"}}, 1},
      {{{"barrier", "gate"}}, 1},
      {{{"barrier", "cattle_grid"}}, 1}};
  for (const auto& [tags, blocks] : cases) {
    map.tag(1, tags);
    EXPECT_NEAR(measured().blocks(0, 1), blocks, 0.01) << tags.front().second;
  }
  map.tag(1, {{"barrier", "bollard"}});
  EXPECT_NEAR(measured({}, "bike").blocks(0, 1), 1, 0.01);
}

TEST_F(Square, KeepsToTheRestrictionsThatBindCars) {
  for (const char* key : {"restriction", "restriction:vehicle", "restriction:motorcar"}) {
    restriction = {{key, "no_straight_on"}};
    EXPECT_NEAR(measured().blocks(0, 1), 7, 0.01) << key;
    EXPECT_NEAR(measured().blocks(1, 0), 1, 0.01) << key;
  }
  restriction = {{"restriction:hgv", "no_straight_on"}};
  EXPECT_NEAR(measured().blocks(0, 1), 1, 0.01);
}

TEST(MapTravel, StartsOnADirectionThatNoTurnLeadsInto) {
  // The grid is large enough that its scraps are passed over.
  constexpr int kSide = 7;
  GridMap map(kSide);
  const int east = map.add_way({0, 1});
  const int south = map.add_way({kSide, 0});
  map.restrict(south, 0, east, {{"restriction", "no_left_turn"}});
  for (int node = 1; node < kSide * kSide; ++node) {
    if ((node + 1) % kSide != 0) map.add_way({node, node + 1});
    if (node + kSide < kSide * kSide) map.add_way({node, node + kSide});
  }
  EXPECT_NEAR(MeasuredTown(map, {{0, 0.005}, {0, 0.015}}).blocks(0, 1), 1, 0.01);
}

TEST(MapTravel, NamesASiteThatIsFarFromARoadOrCutOff) {
  GridMap map(3);
  map.add_way({0, 1, 2});
  map.add_way({6, 7, 8});
  EXPECT_TRUE(
      is_one_with(MeasuredTown(map, {{0, 0}, {-0.02, 0.01}}).warnings, {"\"s1\" (2.2 km)"}));
  const MeasuredTown parted(map, {{0, 0}, {0, 0.02}, {0.02, 0.01}});
  EXPECT_TRUE(is_one_with(parted.warnings, {"\"s2\" cannot be reached"}));
  EXPECT_FALSE(parted.problem.has_move(0, 2));
}

TEST(MapTravel, RefusesWhatItCannotMeasure) {
  GridMap map(2);
  map.add_way({0, 1}, {{"highway", "footway"}});
  const std::vector<LatLon> places{{0, 0}, {0, 0.01}};
  EXPECT_TRUE(
      refuses([&] { MeasuredTown(map, places); }, {"town.osm", "no road for this profile"}));
  EXPECT_TRUE(
      refuses([&] { MeasuredTown(map, places, ", profile: boat"); }, {"plan.yaml:3", "foot"}));
  EXPECT_TRUE(refuses([&] { MeasuredTown(map, places, ", detour: 2"); }, {"detour", "speed"}));
}

TEST(CarProfile, ReadsSpeedsAndAccess) {
  const std::vector<std::pair<TagList, double>> cases{
      {{{"highway", "primary"}}, 65},
      {{{"highway", "primary"}, {"maxspeed", "50"}}, 40},
      {{{"highway", "primary"}, {"maxspeed", "DE:rural"}}, 80},
      {{{"highway", "primary"}, {"surface", "cobblestone"}}, 30},
      {{{"highway", "primary"}, {"maxheight", "1.8"}}, 0},
      {{{"highway", "primary"}, {"oneway:vehicle", "-1"}}, 0},
      {{{"highway", "primary"}, {"vehicle", "no"}}, 0},
      {{{"highway", "primary"}, {"access", "no"}, {"motorcar", "yes"}}, 65},
      {{{"highway", "track"}}, 0}};
  for (const auto& [tags, speed] : cases) {
    EXPECT_EQ(CarProfile().passage(tags_of(tags), true).value_or(Passage()).speed, speed)
        << tags.back().first;
  }
}

}  // namespace
}  // namespace rondo::test
