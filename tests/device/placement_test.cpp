#include "training/loop/placement.h"

#include <map>

#include "tests/device/device_clock.h"
#include "tests/device/stand_in.h"
#include "tests/device/workloads.h"
#include "training/api/loaded_problem.h"

namespace rondo::test {
namespace {

/// One of four ranks, of which all but the second share a machine.
struct Rank : Team {
  int number;
  double others_on_cpu;

  explicit Rank(int its_number, double on_cpu = 0) : number(its_number), others_on_cpu(on_cpu) {}
  [[nodiscard]] int rank() const override { return number; }
  [[nodiscard]] int size() const override { return 4; }
  std::vector<std::string> all_gather(const std::string& /*mine*/) override {
    return {"east", "west", "east", "east"};
  }
  void all_reduce(std::vector<double>& numbers) override { numbers.at(0) += others_on_cpu; }
};

class Placing : public OnStandIn {
 protected:
  /// Returns what was said about the choice.
  std::string place(const std::string& wish, const std::string& yaml, Team& team = Team::alone(),
                    std::optional<double> time_limit = {}) {
    Progress silent;
    const LoadedProblem loaded(Config({"plan.yaml", yaml}), {}, silent);
    std::string note;
    Progress listener(
        [&](std::optional<double> /*fraction*/, std::string_view text) { note = text; });
    const auto make = [&](at::Device on) {
      std::unique_ptr<Task> task = loaded.trainable().task(&on);
      devices[task.get()] = on.str();
      return task;
    };
    placement = place_task(wish, make, {{}, time_limit}, team, listener);
    return note;
  }

  std::string chosen() { return devices.at(placement.task.get()); }

  /// Time all but stands still for whatever is on the stand-in.
  DeviceClock clock{stand_in(), 1e-6};
  std::map<const Task*, std::string> devices;
  Placement placement;
};

TEST_F(Placing, GivesTheRanksOfAMachineItsGpusInTurn) {
  std::vector<std::string> gpus;
  for (int number = 0; number < 4; ++number) {
    Rank rank(number);
    const std::string note = place("cuda", kFigure1, rank);
    EXPECT_EQ(note, "device: " + chosen());
    gpus.push_back(chosen());
  }
  EXPECT_EQ(gpus, (std::vector<std::string>{"standin:0", "standin:0", "standin:1", "standin:0"}));
}

TEST_F(Placing, KeepsRanksInLockstepOnOneKindOfDevice) {
  const std::string fleet = repair::fleet_config(3, 1, 3);
  Rank agreeing(2);
  place("auto", fleet, agreeing);
  EXPECT_EQ(chosen(), "standin:1");
  EXPECT_EQ(placement.spare, nullptr);
  Rank outvoted(2, 1);
  EXPECT_TRUE(place("auto", fleet, outvoted).ends_with("(another rank trains on its CPU)"));
  EXPECT_EQ(chosen(), "cpu");
}

TEST_F(Placing, LeavesTheGpuAloneWhereItCannotPay) {
  EXPECT_TRUE(place("auto", kFigure1, Team::alone(), 5).ends_with("too short to try the GPU)"));
  EXPECT_TRUE(place("auto", shops_on_a_rota() + "search: {gradient: false}")
                  .ends_with("no work for a GPU)"));
  EXPECT_EQ(stand_in().peak_bytes, 0);
}

TEST_F(Placing, TakesTheCpuWhereOnlyTheGpuWouldPassTheMemoryLimit) {
  const std::string yaml = due_sites(200, 10) + "training: {memory: 1, memory_limit_gb: 0.03}";
  EXPECT_TRUE(refuses([&] { place("cuda", yaml); }, {"GB"}));
  EXPECT_NE(place("auto", yaml).find("standin:0 failed: "), std::string::npos);
  EXPECT_EQ(chosen(), "cpu");
}

}  // namespace
}  // namespace rondo::test
