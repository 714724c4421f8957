// Times the next-stop operation against plain baselines in the same run, and prints a Markdown
// table.
#include "autograd_ops/next_stop/next_stop.h"

#include <ATen/ATen.h>

#include <span>

#include "autograd_ops/chain.h"
#include "core/run/parallel.h"
#include "tools/bench/peak_rate.h"
#include "tools/bench/timing.h"
#include "training/loop/device.h"

namespace rondo::bench {
namespace {

using at::Tensor;

/// These are the sizes of a batch of lap strategies for 1,000 sites.
constexpr std::int64_t kBatch = 4;
constexpr std::int64_t kPositions = 1000;
constexpr std::int64_t kReach = 192;
constexpr std::int64_t kLanes = 16;
/// The plain loop below has so many for each stop within reach: two out, and two back.
constexpr double kMultiplyAddsForAStop = 4;

/// The derivative of the results' sum, as one would first write it: in doubles, on one thread, one
/// position and lane after another.
std::vector<double> scalar_slopes(std::span<const double> stops, std::span<const double> times) {
  std::vector<double> slopes(stops.size());
  std::vector<double> reached(kReach);
  for (std::int64_t source = 0; source < kBatch * kPositions; ++source) {
    const double* time = &times[source * kReach];
    const std::int64_t first = source + source / kPositions * kReach + 1;
    for (std::int64_t lane = 0; lane < kLanes; ++lane) {
      const auto cell = [&](std::int64_t step) { return (first + step) * kLanes + lane; };
      reached[0] = 1;
      for (std::int64_t step = 1; step < kReach; ++step)
        reached[step] = reached[step - 1] * (1 - stops[cell(step - 1)]);
      double beyond = time[kReach - 1];
      for (std::int64_t step = kReach - 2; step >= 0; --step) {
        slopes[cell(step)] += reached[step] * (time[step] - beyond);
        beyond += stops[cell(step)] * (time[step] - beyond);
      }
    }
  }
  return slopes;
}

void run() {
  const OneTorchThread one_torch_thread;
  at::manual_seed(1);
  // A site is on a fifth of the laps, on average.
  const Tensor stops = 0.4 * at::rand({kBatch, kPositions + kReach, kLanes}, at::kDouble);
  const Tensor times = 100 * at::rand({kBatch, kPositions, kReach}, at::kDouble);
  std::vector<double> slopes;
  const double scalar = least_seconds(10, [&] {
    slopes = scalar_slopes(ops::elements<double>(stops), ops::elements<double>(times));
  });
  const Tensor wanted = ops::real_tensor(slopes).view_as(stops);

  const Tensor float_stops = stops.to(at::kFloat).requires_grad_();
  const Tensor float_times = times.to(at::kFloat);
  const auto timed = [&](int trials, double tolerance, const std::function<Tensor()>& operation) {
    const double seconds = least_seconds(trials, [&] {
      float_stops.mutable_grad().reset();
      operation().sum().backward();
    });
    TORCH_CHECK(((float_stops.grad() - wanted).norm() / wanted.norm()).item<double>() < tolerance,
                "the gradients disagree");
    return seconds;
  };
  const auto kernel = [&](int threads, double cutoff) {
    set_thread_count(threads);
    return timed(200, 1e-4 + cutoff,
                 [&] { return ops::next_stop(float_stops, float_times, cutoff); });
  };
  const auto speed_up = [&](double seconds) {
    return fmt::format("{:.3g} times the scalar loop's speed", scalar / seconds);
  };

  std::cout << "| Measure | Time | Result |\n|---|---|---|\n";
  row("Plain scalar loop in doubles", scalar, "");
  const double whole = kernel(1, 0);
  const double rate = kMultiplyAddsForAStop * kBatch * kPositions * kReach * kLanes / whole;
  const double peak = peak_multiply_add_rate();
  row("Kernel, with no cutoff", whole,
      fmt::format("{}; {:.0f}% of a core's peak of {:.0f} billion multiply-adds a second",
                  speed_up(whole), 100 * rate / peak, peak / 1e9));
  const double on_two = kernel(2, 0);
  row("Likewise, on two threads", on_two,
      fmt::format("{:.2f} times one thread's speed", whole / on_two));
  const double cut = kernel(1, 0.002);
  row("Kernel, with training's cutoff", cut, speed_up(cut));
  const double plain =
      timed(3, 1e-4, [&] { return ops::next_stop_reference(float_stops, float_times); });
  row("LibTorch's autograd on plain tensors", plain,
      fmt::format("{:.0f} times the kernel's time with no cutoff", plain / whole));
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
