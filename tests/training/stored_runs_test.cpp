#include <sstream>

#include "core/io/files.h"
#include "rondo/api.h"
#include "tests/support/runs.h"
#include "tests/support/support.h"
#include "tools/export/export.h"

namespace rondo::test {
namespace {

namespace fs = std::filesystem;

TEST(StoredRun, WithACheckpointOfFormat2Or3StillResumes) {
  const Scratch scratch;
  for (const char* name : {"run-format-2", "rota-format-2", "repair-format-2", "run-format-3",
                           "agents-format-3", "patrol-format-3", "roads-format-3"}) {
    const fs::path run = scratch.copy_of_sample(name);
    const Json stored = best_result(run);
    const Json resumed = resume(run, {.overrides = {"training.steps=4"}});
    EXPECT_EQ(resumed["stopped"], "finished") << name;
    EXPECT_GE(resumed["value"],
              stored.value("value", 0.0) - 5 * stored.value("standard_error", 0.0))
        << name;
  }
}

TEST(StoredRun, InAFolderOfFormat2KeepsItsKilometresAndStreets) {
  const Scratch scratch;
  const fs::path run = scratch.copy_of_sample("roads-format-3");
  ASSERT_EQ(Json::parse(read_file(run / "run.json"))["format"], 2);
  fs::remove(run / "result.json");
  // The route is a square whose sides are a hundredth of a degree, on the equator.
  EXPECT_NEAR(best_result(run)["schedule"]["km"], 4.448, 0.002);
  const Json route = Json::parse(export_run(run, "geojson"))["features"].back();
  EXPECT_EQ(route["geometry"]["coordinates"].size(), 5);
}

TEST(StoredRun, OfAPlanStillExportsAndIsPlannedOnFrom) {
  const Scratch scratch;
  const fs::path run = scratch.copy_of_sample("plan-format-1");
  // The kiosk's visit on the holiday was cancelled.
  EXPECT_NE(export_run(run, "ics").find("STATUS:CANCELLED"), std::string::npos);
  const rota::RotaResult next = api::plan(
      run / "inputs/0/firm.yaml",
      {.rota = run,
       .start = "2027-03-11",
       .days = "3",
       .done = scratch.write("done.csv", "site,date\nkiosk,2027-03-09\nclinic,2027-03-09\n")},
      {.out = scratch / "next"});
  // Without the stored plan, Thursday would go back to the crew that is away.
  EXPECT_TRUE(present(next.plan).changes.empty());
  ASSERT_EQ(next.schedule.shifts.size(), 2U);
  EXPECT_EQ(next.schedule.shifts.front().crew_name, "north");
}

TEST(StoredRun, OfAnAgentWithoutAPriorDecidesAsItDid) {
  const Scratch scratch;
  std::istringstream states(R"({"step": 0, "budget": 6, "conditions": [100, 100]}
{"step": 3, "budget": 6, "conditions": [10, 95]}
)");
  std::ostringstream decisions;
  api::act(scratch.copy_of_sample("repair-from-nothing"), states, decisions);
  EXPECT_EQ(decisions.str(), R"({"repair":[],"crews":[],"group_budgets":[3.0,3.0]}
{"repair":["1"],"crews":[1],"group_budgets":[3.0,2.0]}
)");
}

TEST(StoredRun, OfAnAgentThatGaveUpItsSpareStillLeavesItAndResumes) {
  const Scratch scratch;
  const fs::path run = scratch.copy_of_sample("repair-without-spares");
  const auto decision = [&] {
    std::istringstream state(R"({"step": 9, "budget": 5, "conditions": [0, 2, 90]})");
    std::ostringstream answer;
    api::act(run, state, answer);
    return Json::parse(answer.str())["repair"];
  };
  EXPECT_EQ(decision(), Json({"slow"}));
  EXPECT_TRUE(
      resume(run, {.overrides = {"training.steps=31"}})["baselines"].contains("without_spares"));
  EXPECT_EQ(decision(), Json({"slow"}));
}

/// The place of every value, but only in the first item of each list.
void list_places(const Json& value, const Json::json_pointer& place,
                 std::vector<Json::json_pointer>& places) {
  if (!place.empty()) places.push_back(place);
  if (value.is_array() && !value.empty()) list_places(value.front(), place / 0, places);
  if (!value.is_object()) return;
  for (const auto& item : value.items()) list_places(item.value(), place / item.key(), places);
}

TEST(StoredRun, WithADamagedResultIsExportedOrRefusedButNeverCrashes) {
  const Scratch scratch;
  // A calendar that is stamped with the present waits for the next second.
  const ExportOptions stamped{.stamp = std::chrono::sys_seconds()};
  int refused = 0;
  for (const char* kind : {"run", "rota", "repair", "collection", "contractors", "parking"}) {
    const fs::path run = scratch.copy_of_sample(std::string(kind) + "-format-1");
    const Json whole = best_result(run);
    // Without these, a result that is past use would be made again each time.
    fs::remove_all(run / "checkpoints");
    std::vector<Json::json_pointer> places;
    list_places(whole, Json::json_pointer(), places);
    for (const Json::json_pointer& place : places) {
      for (const Json& wrong : {Json(), Json("text"), Json(0), Json(-7), Json(9'000'000),
                                Json::array(), Json::object()}) {
        Json damaged = whole;
        damaged[place] = wrong;
        if (Json& parent = damaged[place.parent_pointer()]; wrong.is_null() && parent.is_object())
          parent.erase(place.back());
        std::ofstream(run / "result.json") << damaged;
        for (const char* format : {"csv", "html", "ics", "geojson"}) {
          try {
            EXPECT_FALSE(export_run(run, format, {}, stamped).empty());
          } catch (const InputError&) {
            ++refused;
          }
        }
      }
    }
  }
  EXPECT_GT(refused, 1000);
}

TEST(StoredRun, WithAnEmptyResultHasItMadeAgain) {
  const Scratch scratch;
  const fs::path run = scratch.copy_of_sample("rota-format-1");
  const std::string table = export_run(run, "csv");
  write_file(run / "result.json", "{}");
  EXPECT_EQ(export_run(run, "csv"), table);
}

}  // namespace
}  // namespace rondo::test
