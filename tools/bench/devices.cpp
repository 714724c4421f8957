// Times a step of each task on the CPU and on a GPU, as "--device auto" does, and prints a Markdown
// table: bench_devices [RESTARTS]
#include <fmt/format.h>

#include <cmath>
#include <iostream>

#include "core/repair/generate.h"
#include "core/run/parallel.h"
#include "core/service/model/generate.h"
#include "training/api/loaded_problem.h"
#include "training/loop/device.h"
#include "training/loop/placement.h"

namespace rondo::bench {
namespace {

/// What one device's rehearsals of one row may take.
constexpr double kSecondsForATiming = 25;

/// Sites at one density, which are due within one, two or four times `soonest`.
std::string scattered(int sites, double spacing, int soonest) {
  Random random(1);
  const double side = spacing * std::sqrt(sites);
  std::string yaml = "problem: service\nunit: minute\ntravel: {metric: euclidean}\nsites:\n";
  for (int site = 0; site < sites; ++site) {
    const int x = random.below(side);
    yaml += fmt::format("  - {{id: s{}, x: {}, y: {}, every: {}}}\n", site, x, random.below(side),
                        soonest << site % 3);
  }
  return yaml;
}

void compare(const std::string& name, const std::string& yaml,
             const std::vector<std::string>& overrides = {}) {
  Progress silent;
  const LoadedProblem loaded(Config({"benchmark", yaml}, {}, overrides), {}, silent);
  const auto seconds_on = [&](c10::Device device) {
    return step_seconds(*loaded.trainable().task(&device), kSecondsForATiming);
  };
  const auto rate = [](std::optional<double> seconds) {
    return seconds ? fmt::format("{:.3g}", 1 / *seconds) : "too slow";
  };
  const std::optional<double> cpu = seconds_on(c10::kCPU);
  std::string gpu_and_ratio = "not run |";
  if (why_no_cuda().empty()) {
    const std::optional<double> gpu = seconds_on(gpu_for(Team::alone()));
    gpu_and_ratio = rate(gpu) + (cpu && gpu ? fmt::format(" | {:.1f}", *cpu / *gpu) : " |");
  }
  std::cout << fmt::format("| {} | {} | {} |\n", name, rate(cpu), gpu_and_ratio) << std::flush;
}

void run(int restarts) {
  const OneTorchThread one_torch_thread;
  const auto round = [](const std::string& name, const std::string& yaml, int batch,
                        std::vector<std::string> overrides) {
    overrides.insert(overrides.end(),
                     {fmt::format("training.batch={}", batch),
                      fmt::format("training.restarts={}", batch), "training.memory_limit_gb=40"});
    compare(fmt::format("{}, {} restarts", name, batch), yaml, overrides);
  };
  const std::string grid = service::grid_config(20, 1);
  const std::string town = scattered(1000, 100, 50'000);
  std::cout << fmt::format(
      "| Steps a second | CPU, {} threads | GPU | Ratio |\n|---|---|---|---|\n", thread_count());
  round("The paper's grid", grid, 2, {"training.memory=1"});
  round("The paper's grid", grid, restarts, {"training.memory=1"});
  round("The paper's grid, `gradient: exact`", grid, restarts,
        {"training.memory=1", "training.gradient=exact"});
  round("1,000 sites", town, restarts, {"training.memory=1"});
  round("1,000 sites, with a turn of lap strategies", town, restarts, {});
  constexpr int kWeek = 7 * 24 * 60;
  compare("A rota of 1,000 sites",
          scattered(1000, 2, kWeek) +
              "  - {id: yard, x: 30, y: 30}\ncalendar: {depot: yard, crews: 4, cycle: 4w, "
              "workdays: mon-fri, shift: 8-16}\n");
  compare("Repair, four minibatches", repair::fleet_config(100, 0, 1));
}

}  // namespace
}  // namespace rondo::bench

int main(int count, char** arguments) {
  try {
    rondo::bench::run(count > 1 ? std::stoi(arguments[1]) : 256);
    return 0;
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
  }
}
