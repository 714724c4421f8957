#include <nlohmann/json.hpp>

#include "tests/device/device_clock.h"
#include "tests/device/stand_in.h"
#include "tests/device/workloads.h"
#include "tests/support/runs.h"
#include "training/loop/adam.h"

namespace rondo::test {
namespace {

template <typename Base>
class WithWorkload : public Base, public ::testing::WithParamInterface<Workload> {
 protected:
  Json trained(const std::string& run, const std::string& on) {
    Progress listener([&](std::optional<double> fraction, std::string_view text) {
      if (fraction || !text.starts_with("device")) return;
      choices.emplace_back(text);
      if (after_choice) after_choice();
    });
    return without_run(train(config, {.out = scratch / run,
                                      .overrides = work.overrides,
                                      .device = on,
                                      .progress = std::move(listener)}));
  }

  /// The lines of a run's log that hold the figure.
  [[nodiscard]] std::vector<Json> steps_of(const std::string& run) const {
    std::vector<Json> lines = metrics_of(scratch / run);
    std::erase_if(lines, [&](const Json& line) { return !line.contains(work.figure); });
    return lines;
  }

  /// Rounding differs between devices, and training makes more of that with each step.
  void expect_like_the_cpu(const std::string& run, const Json& result) {
    if (on_cpu.is_null()) on_cpu = trained("on_cpu", "cpu");
    const auto expect_near = [&](double found, double wanted, double share) {
      EXPECT_NEAR(found, wanted, share * std::max(0.1, std::abs(wanted))) << run;
    };
    const std::vector<Json> found = steps_of(run);
    const std::vector<Json> wanted = steps_of("on_cpu");
    ASSERT_EQ(found.size(), wanted.size());
    ASSERT_GE(wanted.size(), kStepsCompared);
    for (size_t step = 0; step < kStepsCompared; ++step) {
      const Json& numbers = found[step][work.figure];
      auto other = wanted[step][work.figure].begin();
      const double tolerance = work.tolerance * (step == 0 ? 1 : work.drift);
      for (const Json& number : numbers) expect_near(number, *other++, tolerance);
    }
    EXPECT_EQ(result["stopped"], "finished");
    expect_near(result["value"], on_cpu["value"], 0.02);
  }

  /// Stops a run on one device after its first step, and resumes it on another.
  Json resumed(const std::string& run, at::Device first, const std::string& then, int unit) {
    train_for_units(Config::load(config, work.overrides), scratch / run, unit, first);
    return without_run(resume(scratch / run, {.device = then}));
  }

  /// Takes every unit of the task, and returns all that it and the optimiser then hold.
  std::string final_state(const std::function<void()>& after_unit) {
    Progress silent;
    const OneTorchThread one_torch_thread;
    const LoadedProblem loaded(Config::load(config, work.overrides), {}, silent);
    const std::unique_ptr<Task> task = loaded.trainable().task(&this->device);
    Adam optimiser(loaded.trainable().loop().adam);
    task->begin(Cutoff::never());
    for (int unit = 0; !task->finished(); ++unit) {
      StepContext context{optimiser, Random(unit), std::numeric_limits<double>::infinity()};
      task->advance(context);
      after_unit();
    }
    Checkpoint checkpoint;
    task->save(checkpoint);
    optimiser.save(checkpoint);
    return checkpoint.serialise();
  }

  static constexpr size_t kStepsCompared = 3;

  Workload work = GetParam();
  Scratch scratch;
  std::filesystem::path config = scratch.write("plan.yaml", work.config);
  std::vector<std::string> choices;
  std::function<void()> after_choice;
  Json on_cpu;
};

using Tasks = WithWorkload<OnDevice>;
using WatchedTasks = WithWorkload<OnStandIn>;

TEST_P(Tasks, AgreeWithTheCpuAndResumeToAndFromIt) {
  const Json unbroken = trained("unbroken", "cuda");
  expect_like_the_cpu("unbroken", unbroken);
  const int unit = steps_of("unbroken").at(0)["unit"];
  expect_like_the_cpu("to", resumed("to", at::kCPU, "cuda", unit));
  expect_like_the_cpu("from", resumed("from", device, "cpu", unit));
  EXPECT_EQ(resumed("within", device, "cuda", unit), unbroken);
  EXPECT_EQ(steps_of("within"), steps_of("unbroken"));
}

TEST_P(Tasks, RepeatBitForBit) {
  EXPECT_TRUE(final_state([] {}) == final_state([] {}));
}

TEST_P(WatchedTasks, SeldomCopyToTheHost) {
  std::int64_t most = 0;
  final_state([&] { most = std::max(most, stand_in().copies_to_host.exchange(0)); });
  EXPECT_GT(most, 0);
  EXPECT_LE(most, work.most_copies);
}

TEST_P(WatchedTasks, TakeTheQuickerDeviceAndSaySo) {
  std::int64_t in_rehearsals = 0;
  after_choice = [&] { in_rehearsals = stand_in().operations.exchange(0); };
  for (const auto& [seconds, name] : {std::pair{1e-6, "standin:0"}, {1e3, "cpu"}}) {
    const DeviceClock clock(stand_in(), seconds);
    stand_in().operations = 0;
    const Json result = trained(name, "auto");
    EXPECT_TRUE(choices.back().starts_with(fmt::format("device: {} ", name))) << choices.back();
    EXPECT_NE(choices.back().find(" ms on standin:0, and "), std::string::npos);
    EXPECT_GT(in_rehearsals, 0);
    const bool used = stand_in().operations > 0;
    EXPECT_EQ(used, seconds < 1);
    // The rehearsals must leave no trace.
    EXPECT_EQ(result, trained(fmt::format("{} by name", name), used ? "cuda" : "cpu"));
  }
}

TEST_P(WatchedTasks, GoOnOnTheCpuWhenTheGpuRunsOutOfMemory) {
  const DeviceClock clock(stand_in(), 1e-6);
  stand_in().traits.spoil = [&](const at::Tensor& /*copy*/) {
    if (choices.size() == 1) stand_in().traits.memory_bytes = 0;
  };
  const Json result = trained("midway", "auto");
  ASSERT_EQ(choices.size(), 2);
  EXPECT_EQ(choices[1], "device: cpu (the GPU ran out of memory)");
  expect_like_the_cpu("midway", result);

  EXPECT_EQ(trained("at_once", "auto"), on_cpu);
  EXPECT_TRUE(choices.back().ends_with("(standin:0 failed: out of memory)")) << choices.back();
  EXPECT_TRUE(refuses([&] { trained("named", "cuda"); }, {"ran out of memory", "cpu"}));
}

TEST_P(WatchedTasks, KnowAFullGpuWhicheverPartOfCudaFindsIt) {
  trained("whole", "cpu");
  const int unit = steps_of("whole").at(0)["unit"];
  train_for_units(Config::load(config, work.overrides), scratch / "begun", unit);
  stand_in().traits.memory_bytes = 0;
  int runs = 0;
  const auto train_anew = [&] { trained(std::to_string(++runs), "cuda"); };
  for (const char* words :
       {"CUDA error: out of memory",
        "CUDA error: CUBLAS_STATUS_ALLOC_FAILED when calling `cublasCreate(handle)`"}) {
    stand_in().traits.words_when_full = words;
    EXPECT_TRUE(refuses(train_anew, {"ran out of memory"}));
    EXPECT_TRUE(
        refuses([&] { resume(scratch / "begun", {.device = "cuda"}); }, {"ran out of memory"}));
  }
  stand_in().traits.words_when_full = "CUDA error: an illegal memory access was encountered";
  EXPECT_THROW(train_anew(), c10::Error);
}

INSTANTIATE_TEST_SUITE_P(, Tasks, ::testing::ValuesIn(workloads()),
                         ::testing::PrintToStringParamName());
INSTANTIATE_TEST_SUITE_P(, WatchedTasks, ::testing::ValuesIn(workloads()),
                         ::testing::PrintToStringParamName());

}  // namespace
}  // namespace rondo::test
