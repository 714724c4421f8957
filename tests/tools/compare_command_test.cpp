#include <nlohmann/json.hpp>

#include "tests/support/command.h"

namespace rondo::test {
namespace {

class Comparing : public Command {
 protected:
  Comparing() {
    scratch.write("sites.csv", kSites);
    scratch.write("firm.yaml", R"(problem: service
unit: minute
sites: {file: sites.csv}
travel: {metric: euclidean}
calendar: {depot: yard, cycle: 1w, shift: 8-13}
training: {steps: 2, restarts: 1}
search: {effort: 0.05}
)");
  }

  static Words compare(const Words& more) {
    Words words{"compare", "firm.yaml", "--vary", "calendar.crews=1,2", "--device", "cpu"};
    words.insert(words.end(), more.begin(), more.end());
    return words;
  }

  static constexpr const char* kSites = "id,x,y,every\nyard,0,0,\na,30,0,1w\nb,0,30,1w\n";
};

TEST_F(Comparing, LeavesATableAPageAndRunsThatGoOn) {
  const Outcome done = run(compare({"--json", "-o", "table.csv"}));
  ASSERT_EQ(done.code, 0) << done.errors;
  const fs::path folder = scratch / "runs/firm-compare";
  EXPECT_EQ(read_file(folder / "comparison.json"), done.out);
  EXPECT_EQ(read_file(folder / "comparison.csv"), read_file(scratch / "table.csv"));
  EXPECT_TRUE(fs::exists(folder / "comparison.html"));
  const std::string second = done.json()["variants"][1]["runs"][0]["run"];
  EXPECT_EQ(second, "runs/firm-compare/2-crews-2");
  const Outcome resumed = run({"resume", second, "--set", "training.restarts=2", "--json"});
  EXPECT_EQ(resumed.json()["summary"]["crews"].size(), 2);
}

TEST_F(Comparing, ReplacesOnlyWhatItMay) {
  for (const char* file : {"sites.csv", "table.xlsx", "nowhere/table.csv"}) {
    const Outcome refused = run(compare({"--out", "out", "-o", file}));
    EXPECT_EQ(refused.code, 2);
    EXPECT_TRUE(refused.says(file));
  }
  EXPECT_EQ(read_file(scratch / "sites.csv"), kSites);
  EXPECT_FALSE(fs::exists(scratch / "out"));

  const Words files{"-o", "a.csv", "-o", "a.html", "-o", "a.json"};
  EXPECT_EQ(run(compare(files)).code, 0);
  EXPECT_EQ(run(compare(files)).code, 0);
  EXPECT_TRUE(run(compare({"--out", "runs/firm-compare"})).says("--overwrite"));
  EXPECT_EQ(run(compare({"--out", "runs/firm-compare", "--overwrite"})).code, 0);
}

TEST_F(Comparing, SavesOnCtrlC) {
  const pid_t child = start(
      compare({"--out", "out", "--set", "training={restarts: 10000, checkpoint_every: 0.01s}"}));
  wait_for_work_in("out/1-crews-1");
  kill(child, SIGINT);
  EXPECT_EQ(finish(child).code, 0);
  const Json saved = Json::parse(read_file(scratch / "out/comparison.json"));
  EXPECT_EQ(saved["stopped"], "interrupted");
  EXPECT_EQ(saved["variants"][0]["outcome"], "interrupted");
  EXPECT_EQ(saved["variants"][1]["outcome"], "not run");
}

}  // namespace
}  // namespace rondo::test
