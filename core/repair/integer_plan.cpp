#include "core/repair/integer_plan.h"

#include <fmt/format.h>

#include <cmath>

#include "core/run/cutoff.h"

#ifdef RONDO_WITH_HIGHS
#include <Highs.h>
#endif

namespace rondo::repair {

#ifdef RONDO_WITH_HIGHS
namespace {

constexpr int kMostVariables = 2500;

/// The steps that an asset completes from this condition, if it loses its mean wear and so many
/// standard deviations more.
int steps_lasted(const Asset& asset, int condition, int horizon, double margin) {
  constexpr double kRounding = 1e-9;
  const double mean = asset.wear.mean();
  const double variance = std::max(0.0, asset.wear.variance());
  const auto lost_in = [&](int steps) {
    return steps * mean + margin * std::sqrt(steps * variance);
  };
  int steps = 0;
  while (steps < horizon && lost_in(steps + 1) < condition - kRounding) ++steps;
  return steps;
}

/// A plan that completes `steps` steps, if one is found. Variable `asset * steps + step` says
/// whether the asset is repaired in that step.
std::optional<RepairPlan> plan_lasting(const Fleet& fleet, int steps, double margin,
                                       double seconds) {
  Highs solver;
  solver.setOptionValue("output_flag", false);
  solver.setOptionValue("threads", 1);
  solver.setOptionValue("mip_max_nodes", 50);
  solver.setOptionValue("mip_rel_gap", 0.05);
  solver.setOptionValue("time_limit", seconds);
  const auto add_row = [&](double least, double most, int first, int count, int stride,
                           std::vector<double> weights = {}) {
    std::vector<HighsInt> variables(count);
    for (int at = 0; at < count; ++at) variables[at] = first + at * stride;
    weights.resize(count, 1);
    solver.addRow(least, most, count, variables.data(), weights.data());
  };
  std::vector<double> costs;
  for (const Asset& asset : fleet.assets) {
    const int first = static_cast<int>(costs.size());
    for (int step = 0; step < steps; ++step) {
      solver.addCol(1, 0, 1, 0, nullptr, nullptr);
      solver.changeColIntegrality(first + step, HighsVarType::kInteger);
      costs.push_back(asset.cost);
    }
    // Each step past the life of the asset's first condition needs a recent enough repair.
    const int lasts = steps_lasted(asset, kNew, steps, margin);
    for (int step = steps_lasted(asset, asset.condition, steps, margin); step < steps; ++step) {
      const int earliest = std::max(0, step - lasts);
      add_row(1, kHighsInf, first + earliest, step - earliest + 1, 1);
    }
  }
  for (int step = 0; step < steps; ++step) add_row(0, fleet.crews, step, fleet.size(), steps);
  add_row(0, fleet.budget, 0, fleet.size() * steps, 1, costs);
  solver.setCallback([](int, const std::string&, const auto*, auto* reply, void*) {
    reply->user_interrupt = cutoff_reached();
  });
  solver.startCallback(kCallbackMipInterrupt);
  solver.run();
  check_cutoff();
  if (solver.getInfo().primal_solution_status != kSolutionStatusFeasible) return std::nullopt;
  RepairPlan plan(steps);
  for (int variable = 0; variable < fleet.size() * steps; ++variable) {
    if (solver.getSolution().col_value[variable] > 0.5)
      plan[variable % steps].push_back(variable / steps);
  }
  return plan;
}

}  // namespace

std::string why_no_integer_plan(const Fleet& fleet) {
  if (!fleet.is_plain()) return "it knows no set-up cost and no banks";
  if (fleet.size() * fleet.horizon <= kMostVariables) return "";
  return fmt::format("it is tried only up to {} assets times steps", kMostVariables);
}

RepairPlan integer_plan(const Fleet& fleet, const Deadline& deadline, double margin) {
  RepairPlan best;
  int too_long = fleet.horizon + 1;
  while (std::ssize(best) + 1 < too_long && !deadline.passed()) {
    const int steps = (static_cast<int>(best.size()) + too_long) / 2;
    if (auto plan = plan_lasting(fleet, steps, margin, std::max(0.0, deadline.seconds_left()))) {
      best = *std::move(plan);
    } else {
      too_long = steps;
    }
  }
  return best;
}

#else

std::string why_no_integer_plan(const Fleet& /*fleet*/) { return "this build has no HiGHS"; }

RepairPlan integer_plan(const Fleet& /*fleet*/, const Deadline& /*deadline*/, double /*margin*/) {
  return {};
}

#endif

RepairPlan tuned_integer_plan(const Fleet& fleet, const Deadline& deadline,
                              const std::function<double(const RepairPlan&)>& merit) {
  // Survival rises and then falls with the margin. The climb starts from a usual best.
  constexpr int kFirstHalves = 5;
  constexpr int kMostHalves = 10;
  const auto plan_with = [&](int halves) { return integer_plan(fleet, deadline, halves / 2.0); };
  RepairPlan best = plan_with(kFirstHalves);
  double best_merit = merit(best);
  for (const int stride : {1, -1}) {
    int halves = kFirstHalves + stride;
    for (; halves >= 0 && halves <= kMostHalves && !deadline.passed(); halves += stride) {
      RepairPlan plan = plan_with(halves);
      const double its_merit = merit(plan);
      if (its_merit <= best_merit) break;
      best = std::move(plan);
      best_merit = its_merit;
    }
    if (halves != kFirstHalves + stride) break;
  }
  return best;
}

}  // namespace rondo::repair
