#include "training/loop/placement.h"

#include <c10/util/Exception.h>
#include <fmt/format.h>

#include <algorithm>
#include <limits>

#include "core/io/errors.h"
#include "core/io/options.h"
#include "core/io/text/text.h"
#include "core/run/parallel.h"
#include "training/loop/adam.h"
#include "training/loop/device.h"

namespace rondo {
namespace {

struct PlacementParams {
  /// The first step also loads kernels and makes tables, so it is seldom the quickest.
  int rehearsals = 3;
  /// A GPU takes seconds to start, and that cannot be cut short.
  double least_seconds_for_a_gpu = 10;
  /// Each device's rehearsals may take this share of the time left.
  double rehearsal_share = 0.15;
  /// A task is made up to four times, so making it once may take only this share.
  double making_share = 0.02;
  /// The CPU has lost when its rehearsals have taken this many of the GPU's steps, and these
  /// seconds more.
  double hopeless_steps = 10;
  double hopeless_seconds = 1;
};
constexpr PlacementParams kPlacement;

/// What the trial of a GPU has shown.
struct Verdict {
  std::string reason;
  std::unique_ptr<Task> on_gpu;  ///< It is null unless the GPU has won.
};

std::string as_milliseconds(double seconds) {
  return fmt::format("{:.{}f} ms", 1000 * seconds, seconds < 0.01 ? 2 : 0);
}

/// Why a GPU is not worth a trial; empty if it is.
std::string why_no_trial(const Task& task, double seconds_to_make, const Deadline& deadline) {
  if (std::string obstacle = why_no_cuda(); !obstacle.empty()) return obstacle;
  if (!task.uses_device()) return "this run has no work for a GPU";
  if (deadline.seconds_left() <
      std::max(kPlacement.least_seconds_for_a_gpu, seconds_to_make / kPlacement.making_share))
    return "the time limit is too short to try the GPU";
  return "";
}

Verdict race(Task& on_cpu, const TaskMaker& make, c10::Device gpu, const Deadline& deadline) {
  const double allowance = kPlacement.rehearsal_share * deadline.seconds_left();
  const std::optional<double> gpu_seconds = step_seconds(*make(gpu), allowance);
  if (!gpu_seconds) return {fmt::format("no step ended in time on {}", gpu.str())};
  const double patience =
      std::min(allowance, kPlacement.hopeless_steps * *gpu_seconds + kPlacement.hopeless_seconds);
  const std::optional<double> cpu_seconds = step_seconds(on_cpu, patience);
  return {fmt::format("a step took {} on {}, and {}{} on the CPU", as_milliseconds(*gpu_seconds),
                      gpu.str(), cpu_seconds ? "" : "over ",
                      as_milliseconds(cpu_seconds.value_or(patience))),
          *gpu_seconds < cpu_seconds.value_or(patience) ? make(gpu) : nullptr};
}

/// A GPU that fails, for want of memory or for any other reason, has lost the race.
Verdict try_gpu(std::unique_ptr<Task> on_cpu, const TaskMaker& make, c10::Device gpu,
                const Deadline& deadline) {
  const auto failure = [&](std::string_view error) {
    return Verdict{fmt::format("{} failed: {}", gpu.str(), error.substr(0, error.find('\n')))};
  };
  try {
    return race(*on_cpu, make, gpu, deadline);
  } catch (const c10::Error& error) {
    return failure(error.what_without_backtrace());
  } catch (const std::runtime_error& error) {
    return failure(error.what());
  }
}

Placement place_by_timing(const TaskMaker& make, c10::Device gpu, const Deadline& deadline,
                          Team& team, Progress& progress) {
  const Stopwatch watch;
  std::unique_ptr<Task> on_cpu = make(c10::kCPU);
  Verdict verdict{why_no_trial(*on_cpu, watch.seconds(), deadline)};
  if (verdict.reason.empty()) {
    verdict = try_gpu(std::move(on_cpu), make, gpu, deadline);
    on_cpu = make(c10::kCPU);
  }
  // Members in lockstep must round alike, or their weights would drift apart.
  const bool together = on_cpu->in_lockstep() && team.size() > 1;
  if (together && team.sum(verdict.on_gpu ? 0 : 1) > 0 && verdict.on_gpu)
    verdict = {"another rank trains on its CPU"};
  if (!verdict.on_gpu) {
    progress.note(fmt::format("device: cpu with {} thread{} ({})", thread_count(),
                              thread_count() == 1 ? "" : "s", verdict.reason));
    return {std::move(on_cpu)};
  }
  progress.note(fmt::format("device: {} ({})", gpu.str(), verdict.reason));
  return {std::move(verdict.on_gpu), together ? nullptr : std::move(on_cpu)};
}

}  // namespace

std::optional<double> step_seconds(Task& task, double allowance) {
  Adam optimiser({});
  std::optional<double> least;
  finishes_before(Cutoff::after(allowance), [&] {
    for (int trial = 0; trial < kPlacement.rehearsals && !task.finished(); ++trial) {
      check_cutoff();
      StepContext context{optimiser, Random(trial), std::numeric_limits<double>::infinity()};
      const Stopwatch watch;
      task.rehearse(context);
      const double seconds = watch.seconds();
      least = std::min(seconds, least.value_or(seconds));
    }
  });
  return least;
}

Placement place_task(const std::string& wish, const TaskMaker& make, const Deadline& deadline,
                     Team& team, Progress& progress) {
  if (wish == "cpu") return {make(c10::kCPU)};
  if (wish != "auto" && wish != "cuda") {
    throw InputError(fmt::format("{} is \"{}\"; {}", option_name("device"), wish,
                                 suggest(wish, {"auto", "cpu", "cuda"})));
  }
  const c10::Device gpu = gpu_for(team);
  if (wish == "auto") return place_by_timing(make, gpu, deadline, team, progress);
  if (const std::string obstacle = why_no_cuda(); !obstacle.empty()) {
    throw InputError(fmt::format("{0} cuda: {1}; use {0} cpu, or see docs/gpu.md",
                                 option_name("device"), obstacle));
  }
  progress.note("device: " + gpu.str());
  Placement placement;
  if (!fits_on_gpu([&] { placement.task = make(gpu); })) refuse_full_gpu();
  return placement;
}

}  // namespace rondo
