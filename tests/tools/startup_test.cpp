#include <fmt/format.h>

#include "tests/support/command.h"

namespace rondo::test {
namespace {

class Startup : public Command {
 protected:
  static std::string shipped(const std::string& name) {
    return fs::path(RONDO_SOURCE) / "configs" / name;
  }

  /// The dynamic loader names each library that it loads.
  bool loads_torch(const Words& words) {
    launcher = {"/bin/sh", "-c", "LD_DEBUG=files exec \"$0\" \"$@\" </dev/null"};
    const Outcome outcome = run(words);
    EXPECT_EQ(outcome.code, 0) << words.front() << ' ' << words.back();
    EXPECT_TRUE(outcome.says("file=libc.so"));
    return outcome.says("file=libtorch") || outcome.says("file=libc10");
  }
};

TEST_F(Startup, OnlyCommandsThatNeedATensorLoadLibTorch) {
  std::string inspections = "id,date,condition\n";
  for (int asset = 0; asset < 12; ++asset) {
    for (int year = 0; year < 6; ++year) {
      inspections += fmt::format("a{},{}-05-01,{}\n", asset, 2015 + year,
                                 99 - year * (3 + asset % 4) - (asset + year) % 3);
    }
  }
  scratch.write("inspections.csv", inspections);
  scratch.write("fleet.yaml",
                "problem: repair\nhorizon: 5\nbudget: 2\ncrews: 1\n"
                "assets: [{id: a, wear: {weibull: {shape: 2, scale: 20}}}]\n");
  const std::string vending = shipped("vending.yaml");
  const std::string coolers = shipped("coolers.yaml");

  EXPECT_TRUE(loads_torch({"train", vending, "--out", "round", "--time-limit", "0.1s"}));
  EXPECT_TRUE(loads_torch({"train", coolers, "--out", "rota", "--time-limit", "0.1s"}));
  EXPECT_TRUE(loads_torch({"train", "fleet.yaml", "--out", "agent", "--set", "training.steps=1",
                           "--set", "ppo.rollout=2000", "--set", "baselines.enabled=false"}));

  const std::vector<Words> commands{
      {"--help"},
      {"init", shipped("vending.csv")},
      {"generate", "town"},
      {"fit", "inspections.csv"},
      {"check", vending},
      {"check", coolers},
      {"check", shipped("museum.yaml")},
      {"check", "fleet.yaml", "--set", "from=agent"},
      {"travel", coolers},
      {"export", "round", "-o", "round.csv"},
      {"export", "rota", "-o", "rota.html"},
      {"export", "agent", "-o", "agent.html"},
      {"evaluate", vending, "round.csv"},
      {"plan", coolers, "rota", "--days", "2"},
      {"solve", shipped("figure1.yaml")},
      {"solve", shipped("collection.yaml")},
      {"solve", shipped("contractors.yaml")},
      {"solve", shipped("footbridges.yaml"), "--set", "horizon=2"},
      {"solve", "fleet.yaml"},
      {"solve", shipped("parking.yaml"), "--out", "driver"},
      {"act", "driver"},
      {"budget", shipped("footbridges.yaml"), "--set", "horizon=2", "--target", "70%"}};
  for (const Words& words : commands)
    EXPECT_FALSE(loads_torch(words)) << words.front() << ' ' << words.back();
}

}  // namespace
}  // namespace rondo::test
