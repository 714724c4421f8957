#include "core/contractors/report.h"

#include <cmath>
#include <nlohmann/json.hpp>

namespace rondo::contractors {
namespace {

/// A payment is a difference of large sums, so none at all comes out as a speck.
double without_speck(double amount) { return std::abs(amount) < 1e-11 ? 0 : amount; }

Json plan_report(const RoadNetwork& network, const Forecast& forecast) {
  Json plan = Json::array();
  for (int period = 0; period < network.horizon; ++period) {
    Json work = Json::array();
    Json payments = Json::object();
    for (int at = 0; at < network.size(); ++at) {
      const Contractor& contractor = network.contractors[at];
      payments[contractor.id] = without_speck(forecast.payments[period][at]);
      for (const int number : contractor.activities) {
        const Activity& activity = network.activities[number];
        if (const double chance = forecast.works_on[period][number]; chance > 0) {
          work.push_back({{"contractor", contractor.id},
                          {"road", contractor.roads[activity.road].id},
                          {"activity", activity.id},
                          {"chance", std::min(1.0, chance)}});
        }
      }
    }
    plan.push_back(
        {{"period", period}, {"work", std::move(work)}, {"payments", std::move(payments)}});
  }
  return plan;
}

}  // namespace

Json contractors_report(const Coordination& coordination) {
  const RoadNetwork& network = coordination.network();
  double value = 0;
  double upper = 0;
  Json groups = Json::array();
  for (const Coordination::Group& group : coordination.groups()) {
    value += group.welfare;
    upper += std::max(group.upper, group.welfare);
    Json& entry =
        groups.emplace_back(Json{{"contractors", Json::array()}, {"exact", group.best != nullptr}});
    for (const int member : group.members)
      entry["contractors"].push_back(network.contractors[member].id);
  }
  const Forecast forecast = coordination.forecast();
  Json contractors = Json::object();
  for (int at = 0; at < network.size(); ++at) {
    double transfer = 0;
    for (const std::vector<double>& payments : forecast.payments) transfer += payments[at];
    contractors[network.contractors[at].id] = {
        {"utility", without_speck(forecast.profits[at] + transfer)},
        {"transfer", without_speck(transfer)},
        {"profit", forecast.profits[at]}};
  }
  const auto compared = [&](double welfare) {
    // The loss is against the optimum, which may lie anywhere from the value to the upper bound.
    return Json{{"value", welfare},
                {"loss", without_speck(upper - welfare)},
                {"least_loss", without_speck(value - welfare)}};
  };
  return {{"problem", "contractors"},
          {"value", value},
          {"lower", value},
          {"upper", upper},
          {"method", coordination.is_exact() ? "exact" : "best-response"},
          {"guaranteed", coordination.is_exact()},
          {"stopped", coordination.stopped()},
          {"contractors", std::move(contractors)},
          {"comparisons",
           {{"alone", compared(coordination.welfare_alone())},
            {"best_response", compared(coordination.welfare_of_responses())}}},
          {"groups", std::move(groups)},
          {"plan", plan_report(network, forecast)}};
}

Json decision_report(const RoadNetwork& network, const Situation& now, const Decision& decision) {
  Json answer = {{"start", Json::object()}, {"payments", Json::object()}};
  for (int at = 0; at < network.size(); ++at) {
    const std::string& id = network.contractors[at].id;
    if (now.standings[at].activity == kIdle && decision.activities[at] != kIdle)
      answer["start"][id] = network.activities[decision.activities[at]].id;
    answer["payments"][id] = without_speck(decision.payments[at]);
  }
  if (!decision.guaranteed) answer["guaranteed"] = false;
  return answer;
}

}  // namespace rondo::contractors
