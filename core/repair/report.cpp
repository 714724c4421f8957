#include "core/repair/report.h"

#include <nlohmann/json.hpp>

namespace rondo::repair {
namespace {

constexpr double kSecondsForAnAssetStep = 3e-8;

int report_trials(const Fleet& fleet) { return trials_within(fleet, 2e7, 8); }

Json survival_report(const Survival& survival) {
  return {{"value", survival.mean()},
          {"standard_error", survival.standard_error()},
          {"spread", survival.spread()},
          {"repairs", survival.repairs},
          {"spent", survival.spent}};
}

Json curve_report(const Survival& survival) {
  Json curve = {1.0};
  for (const double chance : survival.curve) curve.push_back(chance);
  return curve;
}

Json groups_report(const Fleet& fleet, const Groups& groups) {
  Json report = Json::array();
  for (const std::vector<int>& group : groups) {
    Json ids = Json::array();
    for (const int asset : group) ids.push_back(fleet.assets[asset].id);
    report.push_back({{"crew", report.size()},
                      {"budget", fleet.budget * static_cast<double>(group.size()) / fleet.size()},
                      {"assets", ids}});
  }
  return report;
}

Json assets_report(const Fleet& fleet) {
  Json report = Json::array();
  for (const Asset& asset : fleet.assets) {
    const Wear::Lifetime lifetime = asset.wear.lifetime();
    report.push_back(
        {{"id", asset.id}, {"mean_life", lifetime.mean}, {"life_variance", lifetime.variance}});
    add_notes(asset.notes, report.back());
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

Json repair_report(const Fleet& fleet, const Groups& groups, const RepairPolicy& policy,
                   const std::vector<Baseline>& baselines, Random luck, const Cutoff& cutoff) {
  std::vector<RepairPolicy> policies{policy};
  for (const Baseline& baseline : baselines) policies.push_back(baseline.policy);
  const std::vector<Survival> found = measure(fleet, policies, report_trials(fleet), luck, cutoff);
  const Survival& own = found.front();
  Json result = {{"problem", "repair"}};
  result.update(survival_report(own));
  result.update(Json{{"simulations", own.lives.size()},
                     {"horizon", fleet.horizon},
                     {"budget", fleet.budget},
                     {"baselines", Json::object()},
                     {"beaten_by", Json::array()}});
  for (size_t at = 0; at + 1 < found.size(); ++at) {
    const Survival& other = found[at + 1];
    const double lead = own.mean() - other.mean();
    const double error = own.standard_error_against(other);
    Json report = survival_report(other);
    report.update(
        Json{{"lead", lead}, {"lead_error", error}, {"survival_curve", curve_report(other)}});
    result["baselines"][baselines[at].name] = std::move(report);
    if (lead < -2 * error - 1e-5 * own.mean()) result["beaten_by"].push_back(baselines[at].name);
  }
  result["survival_curve"] = curve_report(own);
  if (own.cut_at) {
    result["steps_simulated"] = *own.cut_at;
    result["survival_curve"].get_ref<Json::array_t&>().resize(*own.cut_at + 1);
  }
  result["groups"] = groups_report(fleet, groups);
  result["assets"] = assets_report(fleet);
  return result;
}

}  // namespace rondo::repair
