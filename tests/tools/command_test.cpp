#include "tests/support/command.h"

#include <fmt/format.h>

#include "core/run/run_folder.h"
#include "training/loop/device.h"

namespace rondo::test {
namespace {

TEST_F(Command, ExportsWhatEvaluateReadsBack) {
  scratch.write("plan.yaml",
                "problem: service\ntravel: {metric: euclidean}\ntraining: {steps: 5, restarts: 1, "
                "memory: 2}\nsites:\n"
                "  - {id: '=1+1', x: 0, y: 0, every: 30}\n  - {id: \"Žižkov, \\\"north\\\"\", x: "
                "3, y: 4, every: 70}\n"
                "  - {id: '007', x: 9, y: 0, every: 70}\n");
  const Json result = run({"train", "plan.yaml", "--json"}).json();
  for (const std::string format : {"json", "csv", "strategy"}) {
    ASSERT_EQ(run({"export", "runs/plan", "--format", format, "-o", format}).code, 0);
    EXPECT_NEAR(run({"evaluate", "plan.yaml", format, "--json"}).json()["value"],
                result[format == "strategy" ? "strategy_value" : "value"], 1e-12);
  }
  EXPECT_NE(read_file(scratch / "csv").find("\"'=1+1\""), std::string::npos);
  EXPECT_EQ(run({"train", "plan.yaml", "--json"}).json()["run"], "runs/plan-2");
}

TEST_F(Command, SavesOnASignalAndResumes) {
  for (const int signal : {SIGINT, SIGTERM, SIGHUP}) {
    const std::string folder = "run" + std::to_string(signal);
    const Json stopped = train_until_signal(folder, signal).json();
    EXPECT_EQ(stopped["stopped"], "interrupted");
    EXPECT_EQ(run({"export", folder}).json()["schedule"], stopped["schedule"]);
    expect_resumes_to_the_unbroken_result(folder);
  }
}

TEST_F(Command, ExportsAndResumesAfterBeingKilled) {
  EXPECT_EQ(train_until_signal("run", SIGKILL).code, -SIGKILL);
  EXPECT_TRUE(run({"export", "run"}).json().contains("schedule"));
  expect_resumes_to_the_unbroken_result("run");
}

TEST_F(Command, ResumesAfterRunningOutOfSpace) {
  const Outcome full = finish(start(train_into("run"), 4000));
  EXPECT_EQ(full.code, 2);
  EXPECT_TRUE(full.says("free some space")) << full.errors;
  expect_resumes_to_the_unbroken_result("run");
}

TEST_F(Command, KeepsTheOldRunIfTheNewOneRunsOutOfSpace) {
  const Json old = run(train_into("run")).json();
  Words again = train_into("run");
  again.insert(again.end(), {"--overwrite", "--set", "sites.0.x=3"});
  // The first fails at the inputs, and the second at the checkpoint.
  for (const rlim_t bytes : {500, 1500}) {
    const pid_t child = start(again, bytes);
    EXPECT_EQ(finish(child).code, 2);
    // Under such a limit, LLVM's OpenMP leaves an empty file that crashes the next process of that
    // id.
    fs::remove(fmt::format("/dev/shm/__KMP_REGISTERED_LIB_{}_{}", child, getuid()));
    EXPECT_EQ(run({"export", "run"}).json()["schedule"], old["schedule"]);
    EXPECT_FALSE(fs::exists(scratch / "run/replacement.partial"));
  }
  const Json replaced = run(again).json();
  EXPECT_NE(replaced["schedule"], old["schedule"]);
  EXPECT_EQ(run({"export", "run"}).json()["schedule"], replaced["schedule"]);
}

TEST_F(Command, WritesNothingOverAnInputOrUnderAMisleadingName) {
  const std::string table = "x,y,every\n0,0,30\n3,4,30\n";
  scratch.write("sites.csv", table);
  scratch.write(
      "plan.json",
      R"({"problem": "service", "sites": {"file": "sites.csv"}, "travel": {"metric": "euclidean"}})");
  ASSERT_EQ(
      run({"train", "plan.json", "--out", "run", "--set", "training={steps: 1, restarts: 1}"}).code,
      0);
  scratch.write("sites.csv", table + "5,5,30\n");
  fs::create_symlink("sites.csv", scratch / "link.csv");
  for (const char* file : {"sites.csv", "link.csv", "plan.json", "run/run.json", "run/result.json",
                           "run/inputs/1/sites.csv", "plan.ods"})
    EXPECT_EQ(run({"export", "run", "-o", file}).code, 2) << file;
  EXPECT_EQ(run({"export", "run", "-f", "html", "-o", "plan.csv"}).code, 2);
  EXPECT_EQ(run({"generate", "grid", "-o", "sites.csv"}).code, 2);
  EXPECT_EQ(read_file(scratch / "sites.csv"), table + "5,5,30\n");
  EXPECT_EQ(run({"export", "run", "-o", "run/plan.csv"}).code, 0);
  EXPECT_TRUE(run({"export", "run", "-o", "run/plan.csv"}).says("replacing"));
  EXPECT_EQ(run({"export", "run", "-o", "sites.csv", "--overwrite"}).code, 0);
}

TEST_F(Command, ReadsBackAnEmptyRotaAndIdsThatDifferByBlanks) {
  const std::string sites =
      "problem: service\nunit: minute\ntravel: {metric: euclidean}\ntraining: {steps: 1, restarts: "
      "1}\n"
      "sites: [{id: yard, x: 0, y: 0}, {id: a, x: 1, y: 0, every: 1d}, {id: 'a ', x: 9, y: 0, "
      "every: 1d}, {id: ' a', x: 0, y: 5, every: 1d}]\n";
  for (const std::string calendar : {"", "calendar: {depot: yard, shift: 8-16, crews: [' x', 'x']}",
                                     "calendar: {depot: yard, shift: 8-16, shift_cost: 99}"}) {
    scratch.write("plan.yaml", sites + calendar);
    const Json result = run({"train", "plan.yaml", "--out", "run", "--overwrite", "--json"}).json();
    ASSERT_EQ(run({"export", "run", "-o", "plan.csv"}).code, 0);
    EXPECT_EQ(run({"evaluate", "plan.yaml", "plan.csv", "--json"}).json()["schedule"],
              result["schedule"]);
  }
}

TEST_F(Command, TakesOnlyPlainNumbers) {
  for (const char* seed : {"1,2,3", "1_000", "-1", "0x10", "1.5"})
    EXPECT_EQ(run({"generate", "grid", "--seed", seed}).code, 2) << seed;
  EXPECT_EQ(run({"generate", "grid", "-k", "1,2"}).code, 2);
  EXPECT_EQ(run({"generate", "grid", "--seed", "010"}).out,
            run({"generate", "grid", "--seed", "10"}).out);
}

TEST_F(Command, ExitsWithTheCodeForEachKindOfFailure) {
  scratch.write("typo.yaml", "problem: service\nsitse: []\n");
  const Outcome typo = run({"train", "typo.yaml", "--json"});
  EXPECT_EQ(typo.code, 2);
  EXPECT_TRUE(typo.says("typo.yaml:2: sitse is not a known key; did you mean \"sites\"?"));
  EXPECT_EQ(typo.out, "");
  scratch.write("stuck.yaml",
                "problem: service\nsites: [{id: a}, {id: b}]\ntravel: {edges: [[a, b, 1]]}");
  EXPECT_EQ(run({"train", "stuck.yaml"}).code, 3);
  EXPECT_EQ(run({"train"}).code, 2);
  EXPECT_EQ(run({"resume", "nowhere"}).code, 2);
  EXPECT_FALSE(fs::exists(scratch / "runs"));
  EXPECT_EQ(run({"--help"}).code, 0);
}

TEST_F(Command, SendsALargeProblemFromSolveToTrain) {
  ASSERT_EQ(run({"generate", "grid", "-k", "4", "-o", "grid.yaml"}).code, 0);
  const Outcome refused = run({"solve", "grid.yaml"});
  EXPECT_EQ(refused.code, 2);
  EXPECT_TRUE(refused.says("rondo train grid.yaml"));
}

TEST_F(Command, SaysWhyItCannotUseCuda) {
  if (why_no_cuda().empty()) GTEST_SKIP() << "this machine has a GPU";
  scratch.write("plan.yaml", kFigure1);
  const Outcome refused = run({"train", "plan.yaml", "--device", "cuda"});
  EXPECT_EQ(refused.code, 2);
  EXPECT_TRUE(refused.says(why_no_cuda()));
  EXPECT_TRUE(
      run({"train", "plan.yaml", "--set", "training={steps: 1, restarts: 1}"}).says("device: cpu"));
}

TEST_F(Command, GoesFromInspectionsToGroupsAndASurvivalCurve) {
  scratch.write("records.csv", "id,2020,2021,2022,2023\n=1+1,100,90,78,70\nb,80,75,69,66\n");
  ASSERT_EQ(run({"fit", "records.csv", "--horizon", "20", "-o", "fleet.yaml"}).code, 0);
  const Outcome trained = run({"train", "fleet.yaml", "--out", "run", "--json", "--set",
                               "training.steps=1", "--set", "ppo.rollout=1e4"});
  ASSERT_EQ(trained.code, 0) << trained.errors;
  EXPECT_EQ(run({"export", "run"}).json()["survival_curve"].size(), 21);
  const std::string groups = run({"export", "run", "-f", "csv", "--table", "groups"}).out;
  EXPECT_TRUE(groups.starts_with("group,asset,group_budget,mean_life\n0,\"'=1+1\",")) << groups;
  const std::string both = run({"export", "run", "-f", "csv"}).out;
  EXPECT_EQ(std::ranges::count(both, '\n'), 1 + 2 + 21);
  EXPECT_TRUE(run({"export", "run", "--table", "groups"}).says("--table is ignored"));
  EXPECT_EQ(run({"export", "run", "-f", "strategy"}).code, 2);
}

TEST_F(Command, RunsEveryExample) {
  int examples = 0;
  for (const auto& entry : fs::directory_iterator(fs::path(RONDO_SOURCE) / "configs")) {
    if (entry.path().extension() != ".yaml") continue;
    Outcome outcome = run({"train", entry.path(), "--time-limit", "2s"});
    if (outcome.says("is solved, not trained")) outcome = run({"solve", entry.path()});
    EXPECT_EQ(outcome.code, 0) << outcome.errors;
    EXPECT_NE(outcome.out.find("\nValue  "), std::string::npos) << entry.path();
    ++examples;
  }
  EXPECT_GE(examples, 3);
}

TEST_F(Command, SaysTheEncodingThatItTookEvenWhenItRefusesTheConfig) {
  scratch.write("sites.csv", "N\xE1zev \xE8,x,y\n\x8E\xEF,1,2\nb,3,4\n");
  scratch.write("plan.yaml",
                "problem: service\ntravel: {metric: euclidean}\n"
                "sites: {file: sites.csv, columns: {id: Název č}, defaults: {every: 9}}");
  const Outcome refused = run({"check", "plan.yaml"});
  EXPECT_EQ(refused.code, 2);
  EXPECT_TRUE(refused.says("windows-1252") && refused.says("sites.encoding")) << refused.errors;
  const Outcome stated = run({"check", "plan.yaml", "--set", "sites.encoding=cp1250"});
  EXPECT_EQ(stated.code, 0);
  EXPECT_FALSE(stated.says("encoding")) << stated.errors;
}

TEST_F(Command, WritesTheEncodingOfATableIntoItsFirstConfig) {
  scratch.write("sites.csv", "id,x,y\n\x8E\xEF,1,2\nb,3,4\n");
  EXPECT_TRUE(run({"init", "sites.csv", "-o", "guessed.yaml"}).says("sites.encoding"));
  const std::string guessed = read_file(scratch / "guessed.yaml");
  EXPECT_NE(guessed.find("encoding: windows-1252"), std::string::npos);
  EXPECT_EQ(guessed.find("unusable_rows"), std::string::npos);
  ASSERT_EQ(run({"init", "sites.csv", "-o", "stated.yaml", "--encoding", "cp1250"}).code, 0);
  scratch.write("visits.csv", "site\nŽď\nb\n");
  EXPECT_EQ(run({"evaluate", "stated.yaml", "visits.csv"}).code, 0);
  EXPECT_EQ(run({"evaluate", "guessed.yaml", "visits.csv"}).code, 2);
}

TEST_F(Command, CompletesCommandsFlagsAndChoices) {
  scratch.write("complete.sh", run({"completion"}).out + R"(
    COMP_WORDS=("${@:1}"); COMP_CWORD=$(($# - 1)); _rondo; echo "${COMPREPLY[*]}")");
  launcher = {"/bin/bash", "complete.sh"};
  EXPECT_EQ(run({"res"}).out, "resume\n");
  EXPECT_EQ(run({"train", "plan.yaml", "--ti"}).out, "--time-limit\n");
  EXPECT_EQ(run({"export", "run", "--format", "g"}).out, "geojson\n");
  EXPECT_EQ(run({"generate", "f"}).out, "fleet failures\n");
}

}  // namespace
}  // namespace rondo::test
