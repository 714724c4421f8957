#include "training/tasks/cycle/pricing_plan.h"

#include <algorithm>
#include <cmath>

#include "core/run/parallel.h"
#include "core/service/cycle/spectrum.h"

namespace rondo::service {
namespace {

// Costs are for vectors of 64 bytes, in nanoseconds. Only their ratios steer the plan.
constexpr double kVectorBytes = 64;
constexpr double kFloatLanes = 16;
constexpr double kDoubleLanes = 8;
constexpr double kExactStepCost = 1.3;   // For each move and time.
constexpr double kExactValueCost = 1.6;  // Likewise, on the safe side.
constexpr double kEliminationCost = 11;  // For each unit of elimination work.
constexpr double kTransformCost = 25;    // For each move.
/// Below this, the exact recursion is quick enough whatever the other costs.
constexpr double kNegligibleCost = 3e6;

constexpr Time kWidestBand = 4;
/// Up to here, a spectrum's blur is finer than the clock, and gains nothing.
constexpr Time kShortHorizon = 64;
constexpr double kLargestTable = 2e7;
constexpr double kLargestWorkspace = 4e8;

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
      kExactStepCost * lane_steps(problem, band, kFloatLanes) * (size.moves + 4 * size.states);
  const double horizon_free =
      Spectrum::kPoints / kDoubleLanes *
      (kEliminationCost * size.elimination_work + kTransformCost * size.moves);
  return exact <= std::max(horizon_free, kNegligibleCost) &&
         exact_workspace(horizon(problem, band.front()), size) <= kLargestWorkspace;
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
      return kWidestBand * horizon(problem, site) < longest;
    });
    const std::vector<int> band(std::exchange(first, end), end);
    if (longest > kShortHorizon && path != GradientPath::kExact &&
        (path == GradientPath::kHorizonFree || !prefers_exact(problem, band, size))) {
      plan.horizon_free.push_back(band);
      continue;
    }
    for (const int site : band) {
      if (plan.exact.empty() || horizon(problem, plan.exact.back().front()) *
                                        static_cast<double>(plan.exact.back().size()) >
                                    kLargestTable) {
        plan.exact.emplace_back();
      }
      plan.exact.back().push_back(site);
    }
  }
  return plan;
}

double PricingPlan::step_bytes(const ServiceProblem& problem, const ChainSize& size, int batch,
                               bool on_cpu) const {
  constexpr double kBytesForEachParameter = 300;  // Moments, and what autograd keeps.
  double held = kBytesForEachParameter * batch * size.moves + 16 * size.entries;
  double workspace = 0;
  double jobs = 0;
  for (const std::vector<int>& group : exact) {
    const double longest = horizon(problem, group.front());
    const double lane_groups = std::ceil(static_cast<double>(group.size()) / kFloatLanes);
    held +=
        12 * longest * static_cast<double>(group.size()) + 16 * batch * lane_groups * size.moves;
    workspace = std::max(workspace, exact_workspace(longest, size));
    jobs = std::max(jobs, batch * lane_groups);
  }
  const auto points = static_cast<double>(Spectrum::kPoints * horizon_free.size());
  if (points > 0 && on_cpu) {
    workspace = std::max(workspace, 4 * kVectorBytes * size.entries);
    jobs = std::max(jobs, batch * points / kDoubleLanes);
  } else {
    constexpr double kDenseBytes = 5 * 16;  // Five complex matrices at a time.
    held += kDenseBytes * batch * points * size.states * size.states;
  }
  return held + workspace * std::min<double>(jobs, thread_count());
}

double exact_value_seconds(const ServiceProblem& problem, const std::vector<int>& sites,
                           const ChainSize& size) {
  constexpr double kTableCost = 10;
  double nanoseconds = size.elimination_work;
  for (const std::vector<int>& group :
       PricingPlan::make(problem, sites, size, GradientPath::kExact).exact) {
    nanoseconds += kExactValueCost * lane_steps(problem, group, kDoubleLanes) *
                       (size.moves + 4 * size.states) +
                   kTableCost * lane_steps(problem, group, 1);
  }
  return nanoseconds * 1e-9;
}

}  // namespace rondo::service
