// Times the gradient against plain baselines in the same run, and prints a Markdown table.
#include <ATen/ATen.h>
#include <fmt/format.h>
#include <sys/resource.h>
#include <torch/csrc/autograd/autograd.h>

#include <iostream>
#include <nlohmann/json.hpp>

#include "autograd_ops/invariant/invariant.h"
#include "core/run/parallel.h"
#include "core/service/cycle/candidates.h"
#include "core/service/model/generate.h"
#include "core/service/read/read_problem.h"
#include "tools/bench/peak_rate.h"
#include "tools/bench/scalar_loop.h"
#include "tools/bench/timing.h"
#include "training/loop/adam.h"
#include "training/loop/device.h"
#include "training/tasks/cycle/gradient_stage.h"

namespace rondo::bench {
namespace {

using namespace service;

using at::Tensor;

ServiceProblem problem_from(const std::string& yaml) {
  Config config({"benchmark", yaml});
  return read_service_problem(config);
}

/// Sites at one density, so that only their number changes. Each is due within about a lap.
ServiceProblem scattered(int sites) {
  Random random(1);
  const double side = 100 * std::sqrt(sites);
  std::string yaml = "problem: service\ntravel: {metric: euclidean}\nsites:\n";
  for (int site = 0; site < sites; ++site) {
    const int x = random.below(side);
    yaml += fmt::format("  - {{x: {}, y: {}, every: {}}}\n", x, random.below(side),
                        (50 << site % 3) * sites);
  }
  return problem_from(yaml);
}

/// The grid, with every gap of at least `from` made `factor` times longer.
ServiceProblem with_longer_horizon(ServiceProblem problem, Time from, double factor) {
  for (Site& site : problem.sites) {
    if (site.payoff.horizon() < from) continue;
    std::vector<Payoff::Point> points;
    for (const Time gap : site.payoff.corners())
      points.push_back({factor * static_cast<double>(gap), site.payoff(gap)});
    site.payoff = Payoff(points, site.payoff.final_slope() / factor);
  }
  return problem;
}

/// The product's own gradient stage, without the sampling of routes.
class Trainer {
 public:
  Trainer(const ServiceProblem& problem, GradientPath path, int seed,
          std::optional<int> candidates = {}, int batch = 1)
      : settings_{.batch = batch, .candidates = candidates, .route_moves = 1, .path = path},
        stage_(problem, settings_, at::kCPU, "benchmark"),
        turn_{adam_, Random(seed), 0} {
    stage_.restart(batch, {}, turn_);
  }

  double step_seconds(int threads) {
    set_thread_count(threads);
    return least_seconds(20, [&] { stage_.step(turn_); });
  }

  const Strategy& trained() {
    while (stage_.under_way()) stage_.step(turn_);
    return stage_.strategy();
  }

 private:
  ServiceSettings settings_;
  GradientStage stage_;
  Adam adam_{{}};
  StepContext turn_;
};

double peak_gigabytes() {
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  return static_cast<double>(usage.ru_maxrss) * 1024 / 1e9;
}

/// The first-visit operation on the grid, with a random strategy.
class KernelCase {
 public:
  explicit KernelCase(const ServiceProblem& problem) : problem_(problem) {
    const StrategySpace space(
        problem, {candidate_moves(problem, problem.size()), std::vector(problem.size(), 1)},
        at::kCPU);
    Random random(1);
    const auto chances =
        space.chances(ops::real_tensor(space.random_logits(random)).view({1, 2, -1}));
    strategy_ = space.strategies(chances).front();
    chain_ = chain_of(problem, strategy_);
    inputs_ = {chances.probability, chances.wait, ops::invariant(chances.probability, chain_)};
    sites_ = PricingPlan::make(problem, sites_of(strategy_), size_of(chain_), GradientPath::kExact)
                 .exact.front();
    scalar_seconds_ = least_seconds(
        3, [&] { scalar_ = scalar_first_visit(problem, strategy_, ops::real_vector(inputs_[2])); });
    for (Tensor& input : inputs_) input = input.to(at::kFloat).requires_grad_();
  }

  [[nodiscard]] double scalar_seconds() const { return scalar_seconds_; }
  [[nodiscard]] double multiply_adds() const { return scalar_multiply_adds(problem_, strategy_); }

  /// Forward and backward, `together` sites at a time. The answer must be the scalar loop's.
  double seconds(decltype(&ops::first_visit) kernel, std::ptrdiff_t together, int trials) {
    std::vector<ops::Targets> groups;
    for (auto first = sites_.begin(); first != sites_.end();) {
      const auto end = first + std::min(together, sites_.end() - first);
      groups.push_back(targets_for(problem_, {std::exchange(first, end), end}, at::kFloat));
    }
    const double seconds = least_seconds(trials, [&] {
      for (const Tensor& input : inputs_) input.mutable_grad().reset();
      for (const ops::Targets& group : groups)
        kernel(inputs_[0], inputs_[1], inputs_[2], group, chain_).sum().backward();
    });
    const Tensor wanted =
        at::cat({ops::real_tensor(scalar_.by_probability), ops::real_tensor(scalar_.by_wait),
                 ops::real_tensor(scalar_.by_start)});
    const Tensor found =
        at::cat({inputs_[0].grad(), inputs_[1].grad(), inputs_[2].grad()}, 1).squeeze(0);
    TORCH_CHECK(((found - wanted).norm() / wanted.norm()).item<double>() < 1e-3,
                "the gradients disagree");
    return seconds;
  }

 private:
  const ServiceProblem& problem_;
  Strategy strategy_;
  ops::Chain chain_;
  std::vector<Tensor> inputs_;
  std::vector<int> sites_;
  ScalarResult scalar_;
  double scalar_seconds_ = 0;
};

void report_sizes(const ServiceProblem& grid) {
  const auto step = [](const ServiceProblem& problem, std::optional<int> candidates = {}) {
    return Trainer(problem, GradientPath::kAuto, 1, candidates).step_seconds(1);
  };
  const double usual = step(grid);
  const double longest = step(with_longer_horizon(grid, 1000, 100));
  row("Training step, the longest horizon 100 times longer", longest,
      fmt::format("{:.2f} times the time", longest / usual));
  const double every = step(with_longer_horizon(grid, 0, 100));
  row("Training step, every horizon 100 times longer", every,
      fmt::format("{:.2f} times the time", every / usual));
  const double hundred = step(scattered(100), 8);
  const double thousand = step(scattered(1000), 8);
  row("Training step, 100 sites with 8 candidates each", hundred, "");
  row("Training step, 1,000 sites likewise", thousand,
      fmt::format("{:.0f} times the time", thousand / hundred));
}

void report_values(const ServiceProblem& grid) {
  constexpr int kSeeds = 6;
  set_thread_count(0);
  for (const GradientPath path : {GradientPath::kAuto, GradientPath::kExact}) {
    double total = 0;
    for (int seed = 0; seed < kSeeds; ++seed)
      total += strategy_value(grid, Trainer(grid, path, seed).trained());
    std::cout << fmt::format(
        "| Exact value after 50 steps, mean of {} seeds, `gradient: {}` | | {:.4f} |\n", kSeeds,
        path == GradientPath::kAuto ? "auto" : "exact", total / kSeeds);
  }
}

void run() {
  const OneTorchThread one_torch_thread;
  const ServiceProblem grid = problem_from(grid_config(20, 1));
  set_thread_count(1);
  std::cout << fmt::format("Instruction set: {}\n\n| Measure | Time | Result |\n|---|---|---|\n",
                           instruction_set());
  KernelCase kernel(grid);
  const auto speed_up = [&](double seconds) {
    return fmt::format("{:.3g} times the scalar loop's speed", kernel.scalar_seconds() / seconds);
  };
  row("Plain scalar loop in doubles", kernel.scalar_seconds(), "");
  for (const GradientPath path : {GradientPath::kAuto, GradientPath::kExact}) {
    Trainer trainer(grid, path, 1);
    const std::string name =
        path == GradientPath::kAuto ? "Training step" : "Training step with `gradient: exact`";
    const double one = trainer.step_seconds(1);
    const double two = trainer.step_seconds(2);
    row(name, one, speed_up(one));
    row(name + ", two threads", two,
        fmt::format("{}; {:.2f} times one thread's", speed_up(two), one / two));
  }
  Trainer pair(grid, GradientPath::kAuto, 1, {}, ServiceSettings().batch);
  const double pair_on_one = pair.step_seconds(1);
  const double pair_on_two = pair.step_seconds(2);
  row("Training step of the default batch of two restarts, two threads", pair_on_two,
      fmt::format("{:.2f} times one thread's speed", pair_on_one / pair_on_two));
  set_thread_count(1);
  const double exact = kernel.seconds(ops::first_visit, grid.size(), 10);
  const double peak = peak_multiply_add_rate();
  row("Exact kernel alone", exact,
      fmt::format("{}; {:.0f}% of a core's peak of {:.0f} billion multiply-adds a second",
                  speed_up(exact), 100 * kernel.multiply_adds() / exact / peak, peak / 1e9));
  set_thread_count(2);
  const double exact_on_two = kernel.seconds(ops::first_visit, grid.size(), 10);
  row("Exact kernel alone, two threads", exact_on_two,
      fmt::format("{}; {:.2f} times one thread's", speed_up(exact_on_two), exact / exact_on_two));
  report_sizes(grid);
  report_values(grid);
  std::cout << fmt::format("| Peak memory of all the above | | {:.2f} GB |\n", peak_gigabytes());
  // Autograd keeps every time step, which for all sites at once would take tens of gigabytes.
  constexpr int kSitesAtOnce = 4;
  set_thread_count(1);
  const double plain = kernel.seconds(ops::first_visit_reference, kSitesAtOnce, 1);
  row("LibTorch's autograd on plain tensors", plain,
      fmt::format("{:.0f} times the exact kernel's time; {:.1f} GB", plain / exact,
                  peak_gigabytes()));
}

}  // namespace
}  // namespace rondo::bench

int main() {
  try {
    rondo::bench::run();
    return 0;
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
  }
}
