#include <nlohmann/json.hpp>
#include <sstream>

#include "core/run/run_folder.h"
#include "tests/support/support.h"
#include "tools/export/export.h"

namespace rondo::test {
namespace {

namespace fs = std::filesystem;

const fs::path& source() {
  static const fs::path folder(RONDO_SOURCE);
  return folder;
}

Json answer(const fs::path& run, const std::string& line) {
  std::istringstream states(line);
  std::ostringstream decisions;
  act(run, states, decisions);
  return Json::parse(decisions.str());
}

TEST(SolvedRun, OfEachFormatStillActsAndExports) {
  const Scratch scratch;
  fs::copy(source() / "tests/samples", scratch / "samples", fs::copy_options::recursive);
  for (const char* sample : {"samples/contractors-format-1", "samples/contractors-format-2"}) {
    const Json first =
        answer(scratch / sample, R"({"period": 0, "quality": {"c1r1": 2, "c2r1": 1}})");
    const Json planned = best_result(scratch / sample)["plan"][0];
    EXPECT_EQ(first["start"].size(), planned["work"].size());
    EXPECT_NEAR(first["payments"]["c2"], planned["payments"]["c2"], 1e-9);
  }
  EXPECT_EQ(answer(scratch / "samples/parking-format-1",
                   R"({"street": "avenue", "free": ["behind-market"]})"),
            Json({{"drive", "cinema"}}));
  EXPECT_EQ(answer(scratch / "samples/collection-format-1", R"({"path": ["a"]})")["move"], "d");
  for (const auto& [kind, header] : {std::pair{"contractors", "period,contractor"},
                                     {"parking", "step,street"},
                                     {"collection", "side,state"}})
    EXPECT_NE(
        export_run(scratch / "samples" / (std::string(kind) + "-format-1"), "csv").find(header),
        std::string::npos);
}

TEST(SolvedRun, AsksForAnUpgradeWhenItsPolicyIsOfALaterFormat) {
  const Scratch scratch;
  solve(source() / "configs/contractors.yaml", {.out = scratch / "run"});
  {
    Progress quiet;
    RunFolder run = RunFolder::open_to_write(scratch / "run");
    Checkpoint policy = run.load_checkpoint(quiet).value_or(Checkpoint());
    policy.put_number("contractors.format", 99);
    run.save_checkpoint(policy);
  }
  EXPECT_TRUE(refuses([&] { answer(scratch / "run", "{}"); }, {"99", "upgrade"}));
}

TEST(SolvedRun, AnswersAfterADelayAndAfterTheUnforeseen) {
  const Scratch scratch;
  const fs::path config = source() / "configs/contractors.yaml";
  solve(config, {.out = scratch / "run"});
  const std::string roads = R"("quality": {"ring": 0, "bridge": 1, "high-street": 3})";
  const Json delayed =
      answer(scratch / "run",
             R"({"period": 4, "working": {"river": {"activity": "redeck", "started": 1}}, )" +
                 roads + "}");
  EXPECT_FALSE(delayed["start"].contains("river"));
  EXPECT_LE(delayed["payments"]["river"], -3);

  const Json unforeseen = answer(scratch / "run", R"({"period": 0, )" + roads + "}");
  const Json afresh = solve(config, {.overrides = {"contractors.0.roads.0.quality=0"}})["plan"][0];
  for (const Json& work : afresh["work"])
    EXPECT_EQ(unforeseen["start"][work.value("contractor", "")], work["activity"]);
  EXPECT_NEAR(unforeseen["payments"]["north"], afresh["payments"]["north"], 1e-9);
  EXPECT_TRUE(answer(scratch / "run", R"({"period": 8, )" + roads + "}").contains("error"));
  EXPECT_TRUE(refuses([&] { solve(config, {.out = scratch / "run"}); }, {"already here"}));
}

TEST(SolvedRun, WritesTheSearchOnAMapAsGeoJson) {
  const Scratch scratch;
  scratch.write("ring.osm",
                R"(<osm><node id="1" lat="60" lon="24"/><node id="2" lat="60" lon="24.002"/>
    <node id="3" lat="60.001" lon="24.001"/><way id="7"><nd ref="1"/><nd ref="2"/><nd ref="3"/><nd ref="1"/>
    <tag k="highway" v="residential"/><tag k="junction" v="roundabout"/></way></osm>)");
  solve(scratch.write("plan.yaml", R"(
problem: parking
map: {file: ring.osm}
spots: [{id: p, lat: 60, lon: 24.001, free_for: 180, taken_for: 420}]
start: {lat: 60, lon: 24}
destination: {lat: 60.0001, lon: 24.001}
)"),
        {.out = scratch / "run"});
  fs::remove(scratch / "ring.osm");
  const Json features = Json::parse(export_run(scratch / "run", "geojson"))["features"];
  ASSERT_EQ(features.size(), 3);
  EXPECT_EQ(features[0]["geometry"]["coordinates"][1], Json({24.002, 60}));
  EXPECT_EQ(features[1]["properties"]["street"], "w7.0");
  EXPECT_EQ(answer(scratch / "run", R"({"street": {"lat": 60, "lon": 24.001}, "free": ["p"]})"),
            Json({{"take", "p"},
                  {"turn", "park"},
                  {"name", nullptr},
                  {"say", "Take spot p on the roundabout"}}));
  EXPECT_EQ(features[0]["properties"]["directions"].back(),
            "Go round again from the roundabout, until a spot comes free");
}

}  // namespace
}  // namespace rondo::test
