#include <numeric>

#include "core/contractors/coordination.h"

namespace rondo::contractors {

std::vector<double> Coordination::rewards(const Group& group, int period,
                                          const std::vector<int>& options) const {
  std::vector<double> each;
  each.reserve(group.members.size() + 1);
  double nuisance = 0;
  for (const int member : group.members) {
    each.push_back(works_.models[member].profit(period, options[member]));
    const int mine = activity(member, period, options[member]);
    if (mine == kIdle) continue;
    nuisance += network().disruption(mine);
    for (const int other : group.members)
      nuisance +=
          other < member ? network().clash(mine, activity(other, period, options[other])) : 0;
  }
  each.push_back(-nuisance);
  return each;
}

/// This is the expectation of Equation 4. Groups that follow their own best policy cancel out of
/// it.
void Coordination::add_forecast(const Group& group, Forecast& forecast) const {
  for (const int member : group.members)
    forecast.profits[member] = works_.models[member].opening_profit();
  group.best->follow([&](int period, double chance, const std::vector<int>& states,
                         const std::vector<int>& options) {
    const bool over = period == network().horizon;
    const std::vector<double> each = over ? std::vector<double>() : rewards(group, period, options);
    const double all = std::accumulate(each.begin(), each.end(), 0.0);
    for (size_t at = 0; at < group.members.size(); ++at) {
      const int member = group.members[at];
      double without = 0;
      for (const JointPolicy* others : group.without[at]) without += others->value(period, states);
      if (period > works_.first_period) forecast.payments[period - 1][member] += chance * without;
      forecast.profits[member] +=
          chance * (over ? works_.models[member].final_profit(states[member]) : each[at]);
      if (over) continue;
      forecast.payments[period][member] += chance * (all - each[at] - without);
      if (const int mine = activity(member, period, options[member]); mine != kIdle)
        forecast.works_on[period][mine] += chance;
    }
  });
}

Forecast Coordination::forecast() const {
  const int horizon = network().horizon;
  Forecast forecast = empty_forecast(network());
  for (const Group& group : groups_) {
    if (group.searched) {
      group.searched->add_forecast(forecast);
      continue;
    }
    if (group.best != nullptr) {
      add_forecast(group, forecast);
      continue;
    }
    for (const int member : group.members) {
      forecast.profits[member] = responses_.profit(member);
      for (int period = works_.first_period; period < horizon; ++period) {
        forecast.payments[period][member] = -responses_.nuisance(member, period);
        for (const int mine : network().contractors[member].activities)
          forecast.works_on[period][mine] = responses_.works_on(period, mine);
      }
    }
  }
  return forecast;
}

std::optional<Decision> Coordination::decide(const Situation& now) const {
  const int period = now.period;
  std::vector<int> states(network().size());
  std::vector<int> options(states.size());
  for (int contractor = 0; contractor < network().size(); ++contractor) {
    states[contractor] = works_.models[contractor].find(period, now.standings[contractor]);
    if (states[contractor] < 0) return std::nullopt;
    options[contractor] = responses_.option(contractor, period, states[contractor]);
  }
  Decision decision{std::vector<int>(states.size()), std::vector<double>(states.size()),
                    is_exact()};
  for (const Group& group : groups_) {
    if (group.searched) {
      if (!group.searched->decide(period, states, decision)) return std::nullopt;
      continue;
    }
    if (group.best != nullptr) group.best->choose(period, states, options);
    for (const int member : group.members)
      decision.activities[member] = activity(member, period, options[member]);
    const std::vector<double> each = rewards(group, period, options);
    for (size_t at = 0; at < group.members.size(); ++at) {
      double& payment = decision.payments[group.members[at]];
      if (group.best == nullptr) {
        // With the others' plans held as they are, Equation 4 leaves only the nuisance caused.
        const int mine = decision.activities[group.members[at]];
        payment -= network().disruption(mine);
        for (const int other : group.members)
          payment -= network().clash(mine, decision.activities[other]);
        continue;
      }
      payment = std::accumulate(each.begin(), each.end(), -each[at]);
      for (const JointPolicy* others : group.without[at])
        payment += others->value_after(period, options) - others->value(period, states);
    }
  }
  return decision;
}

}  // namespace rondo::contractors
