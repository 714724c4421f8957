#include "core/contractors/report.h"

#include <algorithm>
#include <cmath>

namespace rondo::contractors {
namespace {

/// A payment is a difference of large sums, so none at all comes out as a speck.
double without_speck(double amount) { return std::abs(amount) < 1e-11 ? 0 : amount; }

PeriodPlan period_report(const RoadNetwork& network, const Forecast& forecast, int period) {
  PeriodPlan plan{period};
  for (int at = 0; at < network.size(); ++at) {
    const Contractor& contractor = network.contractors[at];
    plan.payments.emplace_back(contractor.id, without_speck(forecast.payments[period][at]));
    for (const int number : contractor.activities) {
      const Activity& activity = network.activities[number];
      if (const double chance = forecast.works_on[period][number]; chance > 0) {
        plan.work.push_back({contractor.id, contractor.roads[activity.road].id, activity.id,
                             std::min(1.0, chance)});
      }
    }
  }
  return plan;
}

}  // namespace

ContractorsResult contractors_report(const Coordination& coordination) {
  const RoadNetwork& network = coordination.network();
  ContractorsResult result;
  result.guaranteed = coordination.is_exact();
  result.stopped = coordination.stopped();
  for (const Coordination::Group& group : coordination.groups()) {
    result.value += group.welfare;
    result.upper += std::max(group.upper, group.welfare);
    GroupSummary& summary = result.groups.emplace_back(GroupSummary{.exact = group.is_exact()});
    for (const int member : group.members)
      summary.contractors.push_back(network.contractors[member].id);
  }
  const Forecast forecast = coordination.forecast();
  for (int at = 0; at < network.size(); ++at) {
    double transfer = 0;
    for (const std::vector<double>& payments : forecast.payments) transfer += payments[at];
    result.contractors.emplace_back(
        network.contractors[at].id,
        Earnings{.utility = without_speck(forecast.profits[at] + transfer),
                 .transfer = without_speck(transfer),
                 .profit = forecast.profits[at]});
  }
  const auto compared = [&](double welfare) {
    return Comparison{.value = welfare,
                      .loss = without_speck(result.upper - welfare),
                      .least_loss = without_speck(result.value - welfare)};
  };
  result.alone = compared(coordination.welfare_alone());
  result.best_response = compared(coordination.welfare_of_responses());
  for (int period = 0; period < network.horizon; ++period)
    result.plan.push_back(period_report(network, forecast, period));
  return result;
}

Orders decision_report(const RoadNetwork& network, const Situation& now, const Decision& decision) {
  Orders orders;
  for (int at = 0; at < network.size(); ++at) {
    const std::string& id = network.contractors[at].id;
    if (now.standings[at].activity == kIdle && decision.activities[at] != kIdle)
      orders.start.emplace_back(id, network.activities[decision.activities[at]].id);
    orders.payments.emplace_back(id, without_speck(decision.payments[at]));
  }
  if (!decision.guaranteed) orders.guaranteed = false;
  return orders;
}

}  // namespace rondo::contractors
