#include <nlohmann/json.hpp>

#include "tests/support/maps.h"
#include "tests/support/runs.h"
#include "tests/support/support.h"
#include "tools/export/export.h"

namespace rondo::test {
namespace {

TEST(RunOnAMap, CarriesKilometresAndFollowsTheStreetsOnceTheMapIsGone) {
  // The two sites are at opposite corners of a one-way square.
  GridMap map(2);
  map.add_way({0, 1, 3}, {{"oneway", "yes"}});
  map.add_way({3, 2, 0}, {{"oneway", "yes"}});
  const Scratch scratch;
  const std::filesystem::path file = scratch.write("town.osm", map.xml());
  const Json trained = train(
      scratch.write("plan.yaml", GridMap::config({map.position(0), map.position(3)})),
      {.out = scratch / "run", .overrides = {"training={steps: 2, restarts: 1}"}, .device = "cpu"});
  std::filesystem::remove(file);

  const Json resumed = resume(scratch / "run", {.overrides = {"training.restarts=2"}});
  EXPECT_EQ(resumed["value"], trained["value"]);
  const Json& schedule = resumed["schedule"];
  ASSERT_EQ(schedule["visits"].size(), 2);
  EXPECT_NEAR(schedule["visits"][0]["km"], 2 * GridMap::kBlockKm, 0.001);
  EXPECT_NEAR(schedule["km"], 4 * GridMap::kBlockKm, 0.002);
  EXPECT_NE(export_run(scratch / "run", "csv").find(",2.224\n"), std::string::npos);
  EXPECT_NE(export_run(scratch / "run", "html").find("4.4 km"), std::string::npos);
  const Json route = Json::parse(export_run(scratch / "run", "geojson"))["features"].back();
  EXPECT_EQ(route["properties"]["follows_streets"], true);
  const Json& corners = route["geometry"]["coordinates"];
  ASSERT_EQ(corners.size(), 5);
  for (const Json& corner : {Json{0.01, 0.0}, Json{0.0, 0.01}})
    EXPECT_EQ(std::count(corners.begin(), corners.end(), corner), 1) << corners;
}

}  // namespace
}  // namespace rondo::test
