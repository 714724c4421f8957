#include "training/tasks/cycle/pricing_plan.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "autograd_ops/grid/block.h"
#include "core/run/parallel.h"
#include "core/service/cycle/spectrum.h"

namespace rondo::service {
namespace {

// Every estimate is for vectors of 64 bytes, so that the plan does not depend on the machine.
constexpr double kVectorBytes = 64;
constexpr double kFloatLanes = 16;
constexpr double kDoubleLanes = 8;

/// Estimates of time, in nanoseconds. Only their ratios steer the plan.
struct PricingCosts {
  double exact_step = 1.3;       ///< This is for each move and unit of time, in training.
  double exact_value = 1.6;      ///< This is the same for a reported value, on the safe side.
  double moves_for_a_state = 4;  ///< In those two, a state costs as much as this many moves.
  double table_cell = 10;
  double elimination = 11;  ///< This is for each unit of elimination work.
  double transform = 25;    ///< This is for each move.
  /// Below this, the exact recursion is quick enough whatever the other path costs.
  double negligible = 3e6;
};

/// Estimates of memory, in bytes.
struct PricingBytes {
  double parameter = 300;  ///< This covers Adam's moments and what autograd keeps.
  double pattern_entry = 16;
  double table_cell = 12;     ///< A payoff is held as a double and as a float.
  double move_gradient = 16;  ///< This is for each move, in each job of the exact recursion.
  double elimination_entry = 4 * kVectorBytes;  ///< This is a complex dual number in each lane.

  /// A GPU's block works in so much for each state and time, each move and each entry.
  double block_cell = 8;
  double block_move = 48;
  double block_entry = 32;
  /// This is for each entry of the resolvent that is wanted, with what autograd keeps of it.
  double probe = 160;
};

struct PricingParams {
  Time widest_band = 4;  ///< The horizons in one band are within this factor.
  /// Up to this horizon, a spectrum's blur is finer than the clock, and gains nothing.
  double short_horizon = 64;
  double most_table_cells = 2e7;
  double most_workspace_bytes = 4e8;
  PricingCosts costs;
  PricingBytes bytes;
};
constexpr PricingParams kPricing;

/// The work of one unit of time in the exact recursion, counted in moves.
double recursion_work(const ChainSize& size) {
  return size.moves + kPricing.costs.moves_for_a_state * size.states;
}

double horizon(const ServiceProblem& problem, int site) {
  return static_cast<double>(problem.sites[site].payoff.horizon());
}

double exact_workspace(double longest, const ChainSize& size) {
  return 2 * kVectorBytes * (size.states * longest + size.moves);
}

/// The time steps that the recursion takes for these sites, when `lanes` go together.
double lane_steps(const ServiceProblem& problem, const std::vector<int>& sites, double lanes) {
  double steps = 0;
  for (size_t at = 0; at < sites.size(); at += static_cast<size_t>(lanes))
    steps += horizon(problem, sites[at]);
  return steps;
}

bool prefers_exact(const ServiceProblem& problem, const std::vector<int>& band,
                   const ChainSize& size) {
  const double exact =
      kPricing.costs.exact_step * lane_steps(problem, band, kFloatLanes) * recursion_work(size);
  const double horizon_free =
      Spectrum::kPoints / kDoubleLanes *
      (kPricing.costs.elimination * size.elimination_work + kPricing.costs.transform * size.moves);
  return exact <= std::max(horizon_free, kPricing.costs.negligible) &&
         exact_workspace(horizon(problem, band.front()), size) <= kPricing.most_workspace_bytes;
}

/// What the kernels of a step take on the CPU, where each thread keeps one workspace.
double cpu_kernel_bytes(const PricingPlan& plan, const ServiceProblem& problem,
                        const ChainSize& size, int batch) {
  const PricingBytes& bytes = kPricing.bytes;
  double slopes = 0;
  double workspace = 0;
  double jobs = 0;
  for (const std::vector<int>& group : plan.exact) {
    const double lane_groups = std::ceil(static_cast<double>(group.size()) / kFloatLanes);
    slopes += bytes.move_gradient * batch * lane_groups * size.moves;
    workspace = std::max(workspace, exact_workspace(horizon(problem, group.front()), size));
    jobs = std::max(jobs, batch * lane_groups);
  }
  if (const auto points = static_cast<double>(Spectrum::kPoints * plan.horizon_free.size());
      points > 0) {
    workspace = std::max(workspace, bytes.elimination_entry * size.entries);
    jobs = std::max(jobs, batch * points / kDoubleLanes);
  }
  return slopes + workspace * std::min<double>(jobs, thread_count());
}

/// The same on a GPU, where one launch at a time has a workspace. None of it is taken to fit in
/// shared memory.
double gpu_kernel_bytes(const PricingPlan& plan, const ServiceProblem& problem,
                        const ChainSize& size, int batch) {
  const PricingBytes& bytes = kPricing.bytes;
  const auto launch = [&](std::int64_t parts, double block) {
    const auto jobs = static_cast<double>(batch * ops::groups_for(batch, parts));
    return jobs * bytes.move_gradient * (size.moves + size.states) +
           std::max(block, std::min<double>(jobs * block, ops::kGridWorkspaceBytes));
  };
  // The invariant distribution has one job for each batch item, and needs less than the resolvent.
  const std::int64_t points = Spectrum::kPoints * std::ssize(plan.horizon_free);
  double largest = launch(points, bytes.block_entry * size.entries);
  for (const std::vector<int>& group : plan.exact) {
    largest = std::max(largest, launch(std::ssize(group), bytes.block_cell * size.states *
                                                                  horizon(problem, group.front()) +
                                                              bytes.block_move * size.moves));
  }
  const double probes = size.states * size.states / problem.size();
  return largest + bytes.probe * batch * static_cast<double>(points) * probes;
}

}  // namespace

PricingPlan PricingPlan::make(const ServiceProblem& problem, std::vector<int> sites,
                              const ChainSize& size, GradientPath path) {
  // With a horizon of 1, every return pays the same.
  std::erase_if(sites, [&](int site) { return horizon(problem, site) <= 1; });
  std::ranges::stable_sort(sites, std::greater(), [&](int site) { return horizon(problem, site); });
  PricingPlan plan;
  for (auto first = sites.begin(); first != sites.end();) {
    const double longest = horizon(problem, *first);
    const auto end = std::find_if(first, sites.end(), [&](int site) {
      return kPricing.widest_band * horizon(problem, site) < longest;
    });
    const std::vector<int> band(std::exchange(first, end), end);
    if (longest > kPricing.short_horizon && path != GradientPath::kExact &&
        (path == GradientPath::kHorizonFree || !prefers_exact(problem, band, size))) {
      plan.horizon_free.push_back(band);
      continue;
    }
    for (const int site : band) {
      if (plan.exact.empty() || horizon(problem, plan.exact.back().front()) *
                                        static_cast<double>(plan.exact.back().size()) >
                                    kPricing.most_table_cells) {
        plan.exact.emplace_back();
      }
      plan.exact.back().push_back(site);
    }
  }
  return plan;
}

double PricingPlan::step_bytes(const ServiceProblem& problem, const ChainSize& size, int batch,
                               bool on_cpu) const {
  const PricingBytes& bytes = kPricing.bytes;
  double held = bytes.parameter * batch * size.moves + bytes.pattern_entry * size.entries;
  for (const std::vector<int>& group : exact)
    held += bytes.table_cell * horizon(problem, group.front()) * static_cast<double>(group.size());
  return held + (on_cpu ? cpu_kernel_bytes : gpu_kernel_bytes)(*this, problem, size, batch);
}

double exact_value_seconds(const ServiceProblem& problem, const std::vector<int>& sites,
                           const ChainSize& size) {
  double nanoseconds = size.elimination_work;
  for (const std::vector<int>& group :
       PricingPlan::make(problem, sites, size, GradientPath::kExact).exact) {
    nanoseconds += kPricing.costs.exact_value * lane_steps(problem, group, kDoubleLanes) *
                       recursion_work(size) +
                   kPricing.costs.table_cell * lane_steps(problem, group, 1);
  }
  return nanoseconds * 1e-9;
}

}  // namespace rondo::service
