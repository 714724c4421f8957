#include "core/contractors/responses.h"

#include <limits>
#include <numeric>

#include "core/run/cutoff.h"

namespace rondo::contractors {

Responses::Responses(const Works& works)
    : works_(&works),
      plans_(works.network.size()),
      chances_(works.network.horizon, std::vector<double>(works.network.activities.size())) {
  for (int contractor = 0; contractor < works.network.size(); ++contractor) plan(contractor, false);
}

std::int64_t Responses::respond(int rounds, Random random,
                                const std::function<bool(std::int64_t)>& give_up) {
  std::int64_t responses = 0;
  std::vector<int> order = works_->network.everyone();
  for (bool changed = true; changed && rounds-- > 0;) {
    changed = false;
    random.shuffle(order);
    for (const int contractor : order) {
      if (give_up && give_up(responses)) return responses;
      changed = plan(contractor, true) || changed;
      ++responses;
    }
  }
  return responses;
}

/// The plans are independent, so the chance that two activities meet is a product.
double Responses::interference(int activity, int period) const {
  const std::vector<double>& chances = chances_[period];
  return std::inner_product(chances.begin(), chances.end(),
                            &works_->network.interference[activity * chances.size()], 0.0);
}

bool Responses::plan(int contractor, bool mind_others) {
  const RoadNetwork& network = works_->network;
  const ContractorModel& model = works_->models[contractor];
  std::vector<std::vector<int>> options(network.horizon);
  std::vector<double> later(model.stage(network.horizon).size());
  for (int state = 0; state < std::ssize(later); ++state) later[state] = model.final_profit(state);
  std::vector<double> charges(network.activities.size());
  for (int period = network.horizon - 1; period >= works_->first_period; --period) {
    check_cutoff();
    for (const int activity : network.contractors[contractor].activities)
      charges[activity] = mind_others ? interference(activity, period) : 0;
    const Stage& stage = model.stage(period);
    const std::vector<double> rewards = model.rewards(period);
    std::vector<double> values(stage.size(), -std::numeric_limits<double>::infinity());
    options[period].resize(stage.size());
    for (int state = 0; state < stage.size(); ++state) {
      for (int option = stage.first_option[state]; option < stage.first_option[state + 1];
           ++option) {
        const int activity = stage.options[option].activity;
        double worth = rewards[option] - (activity == kIdle ? 0 : charges[activity]);
        for (const Stage::Outcome& outcome : stage.outcomes_of(option))
          worth += outcome.chance * later[outcome.next];
        if (worth <= values[state]) continue;
        values[state] = worth;
        options[period][state] = option;
      }
    }
    later = std::move(values);
  }
  if (options == plans_[contractor].options) return false;
  plans_[contractor].options = std::move(options);
  follow(contractor);
  return true;
}

void Responses::follow(int contractor) {
  const RoadNetwork& network = works_->network;
  const ContractorModel& model = works_->models[contractor];
  Plan& its = plans_[contractor];
  its.profit = model.opening_profit();
  std::vector<double> chances{1};
  for (int period = works_->first_period; period < network.horizon; ++period) {
    for (const int activity : network.contractors[contractor].activities)
      chances_[period][activity] = 0;
    const Stage& stage = model.stage(period);
    std::vector<double> next(model.stage(period + 1).size());
    for (int state = 0; state < stage.size(); ++state) {
      if (chances[state] == 0) continue;
      const int option = its.options[period][state];
      its.profit += chances[state] * model.profit(period, option);
      if (const int activity = stage.options[option].activity; activity != kIdle)
        chances_[period][activity] += chances[state];
      for (const Stage::Outcome& outcome : stage.outcomes_of(option))
        next[outcome.next] += chances[state] * outcome.chance;
    }
    chances = std::move(next);
  }
  for (int state = 0; state < std::ssize(chances); ++state) {
    if (chances[state] > 0) its.profit += chances[state] * model.final_profit(state);
  }
}

double Responses::nuisance(int contractor, int period) const {
  double sum = 0;
  for (const int activity : works_->network.contractors[contractor].activities) {
    if (chances_[period][activity] > 0)
      sum += chances_[period][activity] *
             (works_->network.disruption(activity) + interference(activity, period));
  }
  return sum;
}

double Responses::interference_between(int one, int other) const {
  const RoadNetwork& network = works_->network;
  double sum = 0;
  for (const std::vector<double>& chances : chances_) {
    for (const int mine : network.contractors[one].activities) {
      if (chances[mine] == 0) continue;
      for (const int theirs : network.contractors[other].activities)
        sum += chances[mine] * chances[theirs] * network.clash(mine, theirs);
    }
  }
  return sum;
}

double Responses::welfare_without_clashes(int contractor) const {
  double sum = profit(contractor);
  for (const std::vector<double>& chances : chances_) {
    for (const int activity : works_->network.contractors[contractor].activities)
      sum -= chances[activity] * works_->network.disruption(activity);
  }
  return sum;
}

double Responses::welfare(const std::vector<int>& group) const {
  double sum = 0;
  for (const int contractor : group) {
    double with_clashes = profit(contractor);
    for (int period = works_->first_period; period < works_->network.horizon; ++period)
      with_clashes -= nuisance(contractor, period);
    // Each side of a pair bears half of its cost.
    sum += (with_clashes + welfare_without_clashes(contractor)) / 2;
  }
  return sum;
}

}  // namespace rondo::contractors
