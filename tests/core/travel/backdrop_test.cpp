#include "core/travel/map/backdrop.h"

#include <gtest/gtest.h>

#include "core/travel/map/geometry.h"
#include "tests/support/maps.h"

namespace rondo::test {
namespace {

TEST(SimplifiedLine, KeepsItsEndsAndWhatLiesBeyondTheTolerance) {
  // A hundred-thousandth of a degree is 1.1 m.
  const Line line{{0, 0}, {1e-5, 0.001}, {0, 0.002}, {0.001, 0.002}, {0.002, 0.002}};
  EXPECT_EQ(simplified(line, 2), (Line{line[0], line[2], line[4]}));
  EXPECT_EQ(simplified(line, 1), (Line{line[0], line[1], line[2], line[4]}));
  const Line loop{{0, 0}, {0, 0.001}, {0, 0}};
  EXPECT_EQ(simplified(loop, 2), loop);
  EXPECT_EQ(simplified(Line(1), 2), Line(1));
}

TEST(Backdrop, HasEachNearRoadOnceAndKeepsTheFastOnesFirst) {
  GridMap grid(10);
  grid.add_way({1, 11});
  grid.add_way({0, 1, 2}, {{"highway", "primary"}});
  grid.add_way({98, 99});
  const StreetMap map(Extract::parse({"town.osm", grid.xml()}), CarProfile());
  const Line sites{grid.position(0), grid.position(2)};

  const Backdrop whole = backdrop_around(sites, map);
  EXPECT_EQ(whole.main_roads, std::vector<Line>{sites});
  EXPECT_EQ(whole.side_streets, (std::vector<Line>{{grid.position(1), grid.position(11)}}));
  const Backdrop cut = backdrop_around(sites, map, 3);
  EXPECT_EQ(cut.main_roads, whole.main_roads);
  EXPECT_TRUE(cut.side_streets.empty());

  Checkpoint arrays;
  EXPECT_TRUE(load_backdrop(arrays).main_roads.empty());
  save_backdrop(whole, arrays);
  EXPECT_EQ(load_backdrop(arrays).main_roads, whole.main_roads);
  EXPECT_EQ(load_backdrop(arrays).side_streets, whole.side_streets);
}

}  // namespace
}  // namespace rondo::test
