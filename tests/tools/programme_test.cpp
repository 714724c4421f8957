#include <sstream>

#include "tests/support/command.h"
#include "tools/export/typed_export.h"

namespace rondo::test {
namespace {

Json decision_of(const fs::path& run, const std::string& line) {
  std::istringstream states(line);
  std::ostringstream decisions;
  act(run, states, decisions);
  return Json::parse(decisions.str());
}

bool has_part(const std::string& text, const std::string& part) {
  return text.find(part) != std::string::npos;
}

using ProgrammeCommand = Command;

TEST_F(ProgrammeCommand, GoesFromInspectionsToAListByName) {
  scratch.write("records.csv",
                "id,name,road,2020,2021,2022,2023\n"
                "a,<b>Mill</b>,=A7,75,72,70,68\nb,Weir,B2,66,64,85,83\n");
  ASSERT_EQ(run({"fit", "records.csv", "--programme", "-o", "works.yaml"}).code, 0);
  const Outcome trained = run({"train", "works.yaml", "--out", "run", "--json"});
  ASSERT_EQ(trained.code, 0) << trained.errors;
  EXPECT_EQ(run({"solve", "works.yaml", "--json", "--threads", "1"}).json()["works"],
            trained.json()["works"]);
  EXPECT_EQ(run({"export", "run", "-f", "csv", "--table", "next"}).out,
            "year,id,name,work,cost,condition,condition_after,chance,road\n"
            "2024,a,<b>Mill</b>,repair,1.0,68.0,89.0,1.0,\"'=A7\"\n");
  EXPECT_EQ(
      std::ranges::count(run({"export", "run", "-f", "csv", "--table", "forecast"}).out, '\n'),
      1 + 10);
  const std::string page = run({"export", "run", "-f", "html"}).out;
  EXPECT_TRUE(has_part(page, "&#60;b&#62;Mill") && !has_part(page, "<b>Mill"));
  EXPECT_TRUE(run({"export", "run", "-f", "xlsx"}).out.starts_with("PK"));
  EXPECT_TRUE(run({"export", "run", "-f", "csv", "--table", "groups"}).says("next, works or"));
}

TEST_F(ProgrammeCommand, FindsABudgetWhoseProgrammeMeetsTheTarget) {
  scratch.write("works.yaml",
                "problem: repair\nobjective: good_time\nhorizon: 2\nstep_budget: 1\n"
                "wear: {drops: [1]}\nassets: [{condition: 9, cost: 2}, {condition: 9, cost: 3}]");
  const Json found = run({"budget", "works.yaml", "--target", "75%", "--json"}).json();
  EXPECT_EQ(found["budget"], 3);
  EXPECT_EQ(run({"solve", "works.yaml", "--set", "step_budget=3", "--json"}).json()["good_share"],
            found["good_share"]);
  EXPECT_TRUE(run({"budget", "works.yaml", "--target", "75"}).says("85%"));
}

TEST_F(ProgrammeCommand, SaysThatItHasNothingForTensorBoard) {
  scratch.write("works.yaml",
                "problem: repair\nobjective: good_time\nhorizon: 2\nstep_budget: 1\n"
                "wear: {drops: [1]}\nassets: [{condition: 9}]");
  const Outcome asked = run({"train", "works.yaml", "--tensorboard"});
  EXPECT_EQ(asked.code, 0);
  EXPECT_TRUE(has_part(asked.errors, "TensorBoard gets no metrics"));
  EXPECT_FALSE(has_part(run({"train", "works.yaml"}).errors, "TensorBoard"));
}

TEST_F(ProgrammeCommand, RefusesItsKeysForSurvival) {
  const std::string fleet = "problem: repair\nhorizon: 2\nbudget: 1\n";
  for (const char* keys :
       {"assets: [{drops: [1]}]\nfails_below: 40", "assets: [{drops: [1], weight: 2}]",
        "assets: [{wear: {bands: [{from: 0, drops: [1]}]}}]"}) {
    scratch.write("fleet.yaml", fleet + keys);
    EXPECT_TRUE(run({"check", "fleet.yaml"}).says("objective: good_time")) << keys;
  }
}

TEST(StoredProgramme, StillExportsAndDecides) {
  const fs::path run = fs::path(RONDO_SOURCE) / "tests/samples/programme-format-1";
  EXPECT_TRUE(has_part(api::export_run(run, api::Format::kCsv), "2027,b,Weir,repair"));
  EXPECT_TRUE(has_part(api::export_run(run, api::Format::kHtml), "To repair in 2027"));
  EXPECT_EQ(decision_of(run, R"({"step": 0, "conditions": [90, 66, 45]})")["repair"], Json({"b"}));
  EXPECT_EQ(decision_of(run, R"({"step": 1, "conditions": {"c": 95, "b": 90, "a": 67}})")["repair"],
            Json({"a"}));
  EXPECT_EQ(decision_of(run, R"({"step": 1, "budget": 0, "conditions": [67, 90, 95]})")["repair"],
            Json::array());
  const auto error = [&](const std::string& conditions) -> std::string {
    return decision_of(run, R"({"step": 0, "conditions": )" + conditions + '}')["error"];
  };
  EXPECT_TRUE(has_part(error(R"({"a": 9, "c": 9})"), "lacks \"b\""));
  EXPECT_TRUE(
      has_part(error(R"({"a": 9, "b": 9, "c": 9, "d": 9})"), "conditions.d names no asset"));
}

TEST_F(ProgrammeCommand, ASurvivalRunTakesConditionsByIdToo) {
  scratch.write("fleet.yaml",
                "problem: repair\nhorizon: 3\nbudget: 1\n"
                "assets: [{id: a, drops: [0, 1]}, {id: b, drops: [0, 1]}]");
  ASSERT_EQ(run({"solve", "fleet.yaml", "--out", "run"}).code, 0);
  EXPECT_EQ(decision_of(scratch / "run",
                        R"({"step": 0, "budget": 1, "conditions": {"b": 1, "a": 90}})")["repair"],
            Json({"b"}));
}

}  // namespace
}  // namespace rondo::test
