#include "core/repair/report.h"

#include <algorithm>
#include <iterator>

namespace rondo::repair {
namespace {

constexpr double kSecondsForAnAssetStep = 3e-8;

int report_trials(const Fleet& fleet) { return trials_within(fleet, 2e7, 8); }

PolicyFigures figures_of(const Survival& survival) {
  PolicyFigures figures{
      survival.standard_error(), survival.spread(), survival.repairs, survival.spent, {1.0}};
  std::ranges::copy(survival.curve, std::back_inserter(figures.survival_curve));
  return figures;
}

std::vector<GroupSummary> groups_report(const Fleet& fleet, const Groups& groups) {
  std::vector<GroupSummary> report;
  for (const std::vector<int>& group : groups) {
    report.push_back({.crew = static_cast<int>(report.size()),
                      .budget = fleet.budget * static_cast<double>(group.size()) / fleet.size(),
                      .assets = asset_ids(fleet, group)});
  }
  return report;
}

std::vector<AssetSummary> assets_report(const Fleet& fleet) {
  std::vector<AssetSummary> report;
  for (const Asset& asset : fleet.assets) {
    const Wear::Lifetime lifetime = asset.wear.lifetime();
    report.push_back({asset.id, lifetime.mean, lifetime.variance, asset.notes});
  }
  return report;
}

}  // namespace

double repair_report_seconds(const Fleet& fleet, int policies) {
  return kSecondsForAnAssetStep * policies * report_trials(fleet) * (fleet.size() + 15.0) *
         fleet.horizon;
}

double shortest_repair_report_seconds(const Fleet& fleet) {
  // Where this matters, the fleet is too large for the cache, and a step is slower.
  constexpr double kSecondsOutOfCache = 4e-7;
  return kSecondsOutOfCache * fleet.size() * fleet.horizon;
}

std::vector<std::string> asset_ids(const Fleet& fleet, const std::vector<int>& assets) {
  std::vector<std::string> ids;
  ids.reserve(assets.size());
  for (const int asset : assets) ids.push_back(fleet.assets[asset].id);
  return ids;
}

RepairResult repair_report(const Fleet& fleet, const Groups& groups, const RepairPolicy& policy,
                           const std::vector<Baseline>& baselines, Random luck,
                           const Cutoff& cutoff) {
  std::vector<RepairPolicy> policies{policy};
  for (const Baseline& baseline : baselines) policies.push_back(baseline.policy);
  const std::vector<Survival> found = measure(fleet, policies, report_trials(fleet), luck, cutoff);
  const Survival& own = found.front();
  RepairResult result;
  result.value = own.mean();
  result.figures = figures_of(own);
  result.simulations = std::ssize(own.lives);
  result.horizon = fleet.horizon;
  result.budget = fleet.budget;
  for (size_t at = 0; at + 1 < found.size(); ++at) {
    const Survival& other = found[at + 1];
    const double lead = own.mean() - other.mean();
    const double error = own.standard_error_against(other);
    result.baselines.emplace_back(baselines[at].name,
                                  BaselineResult{other.mean(), figures_of(other), lead, error});
    if (lead < -2 * error - 1e-5 * own.mean()) result.beaten_by.push_back(baselines[at].name);
  }
  result.steps_simulated = own.cut_at;
  if (own.cut_at) result.figures.survival_curve.resize(*own.cut_at + 1);
  result.groups = groups_report(fleet, groups);
  result.assets = assets_report(fleet);
  return result;
}

}  // namespace rondo::repair
