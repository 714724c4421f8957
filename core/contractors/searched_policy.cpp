#include "core/contractors/searched_policy.h"

#include <algorithm>

namespace rondo::contractors {
namespace {

/// The groups that lack one member are far smaller than the whole. If they need more than this
/// share of the limits, the whole is not tried.
constexpr double kShareForSubgroups = 0.2;
constexpr double kMostBytesKept = 100e6;
constexpr double kShareOfMemoryKept = 0.1;

}  // namespace

SearchedPolicy::SearchedPolicy(const Works& works, std::vector<int> members,
                               const SolverLimits& limits)
    : works_(works),
      search_(works, std::move(members), limits),
      for_decisions_{.bytes = limits.bytes, .stoppable = false} {}

RegretSearch::Key SearchedPolicy::start() const {
  return search_.key_of(works_.first_period, std::vector<int>(works_.network.size()));
}

void SearchedPolicy::solve(const SolverLimits& limits) {
  search_.allow(limits, kShareForSubgroups);
  for (int turn = 0; turn < search_.size(); ++turn)
    search_.least_loss(0, search_.without(start(), turn));
  search_.allow(limits);
  search_.least_loss(0, start());
  forecast_ = follow();
  search_.forget_all_but(std::min(kMostBytesKept, kShareOfMemoryKept * limits.bytes));
}

void SearchedPolicy::load(const Checkpoint& checkpoint) {
  search_.allow({.stoppable = false});
  search_.load(checkpoint);
}

/// The group was solved within its limits once, so here and for the forecast they are lifted.
double SearchedPolicy::welfare() {
  search_.allow({.stoppable = false});
  double sum = -search_.least_loss(0, start());
  for (int turn = 0; turn < search_.size(); ++turn) sum += search_.model(turn).welfare_alone();
  return sum;
}

/// In Equation 4, another member's reward and the change in its value alone sum to minus its
/// regret. So a member pays the others' regrets, its own disruption and all the interference, and
/// is paid what the others' least loss without it falls by.
RegretModel::Edge SearchedPolicy::choose(int step, RegretSearch::Key key, double chance,
                                         std::vector<double>& payments) {
  const RegretModel::Edge choice = search_.best_choice(step, key);
  const double interference = search_.interference(step, key, choice);
  const double disruption = works_.network.disruption(search_.activity(step, choice));
  const int chooser = search_.members()[step % search_.size()];
  for (const int member : search_.members())
    payments[member] -= chance * (interference + (member == chooser ? disruption : choice.weight));
  return choice;
}

bool SearchedPolicy::decide(int period, const std::vector<int>& states, Decision& decision) {
  const auto attempt = [&] {
    const int first = search_.first_step(period);
    const RegretSearch::Key before = search_.key_of(period, states);
    RegretSearch::Key after = before;
    for (const int member : search_.members()) decision.payments[member] = 0;
    for (int turn = 0; turn < search_.size(); ++turn) {
      const RegretModel::Edge choice = choose(first + turn, after, 1, decision.payments);
      decision.activities[search_.members()[turn]] = search_.activity(first + turn, choice);
      after = search_.with_node(after, turn, choice.next);
    }
    for (int turn = 0; turn < search_.size(); ++turn) {
      decision.payments[search_.members()[turn]] +=
          search_.least_loss(first, search_.without(before, turn)) -
          search_.least_loss(first + search_.size(), search_.without(after, turn));
    }
  };
  // The start has been solved once, so a decision there must never fail.
  search_.allow(period == works_.first_period ? SolverLimits{.stoppable = false} : for_decisions_);
  // Earlier decisions may have filled the memory, so a second attempt starts without them.
  for (int attempts = 0; attempts < 2; ++attempts) {
    try {
      attempt();
      return true;
    } catch (const RegretSearch::Stopped&) {
      search_.forget_all_but(0);
    }
  }
  return false;
}

void SearchedPolicy::add_forecast(Forecast& forecast) {
  if (!forecast_) {
    search_.allow({.stoppable = false});
    forecast_ = follow();
  }
  for (const int member : search_.members()) {
    forecast.profits[member] = forecast_->profits[member];
    for (int period = works_.first_period; period < works_.network.horizon; ++period) {
      forecast.payments[period][member] = forecast_->payments[period][member];
      for (const int activity : works_.network.contractors[member].activities)
        forecast.works_on[period][activity] = forecast_->works_on[period][activity];
    }
  }
}

Forecast SearchedPolicy::follow() {
  Forecast forecast = empty_forecast(works_.network);
  for (int turn = 0; turn < search_.size(); ++turn)
    forecast.profits[search_.members()[turn]] = search_.model(turn).welfare_alone();
  KeyTable chances;
  chances[start()].number = 1;
  for (int period = works_.first_period; period < works_.network.horizon; ++period) {
    book_losses_without(period, chances, forecast);
    for (int step = search_.first_step(period); step < search_.first_step(period + 1); ++step)
      chances = follow_step(period, step, chances, forecast);
  }
  search_.account_for(0);
  return forecast;
}

void SearchedPolicy::book_losses_without(int period, const KeyTable& chances, Forecast& forecast) {
  for (int turn = 0; turn < search_.size(); ++turn) {
    double loss = 0;
    for (const KeyTable::Entry& entry : chances.slots()) {
      if (entry.used == 0) continue;
      search_.account_for(chances.bytes());
      loss += entry.number *
              search_.least_loss(search_.first_step(period), search_.without(entry.key, turn));
    }
    const int member = search_.members()[turn];
    forecast.payments[period][member] += loss;
    if (period > works_.first_period) forecast.payments[period - 1][member] -= loss;
  }
}

KeyTable SearchedPolicy::follow_step(int period, int step, const KeyTable& chances,
                                     Forecast& forecast) {
  const int turn = step % search_.size();
  const bool is_choice = step - search_.first_step(period) < search_.size();
  KeyTable next(step + 1);
  for (const KeyTable::Entry& entry : chances.slots()) {
    if (entry.used == 0) continue;
    search_.account_for(chances.bytes() + next.bytes() + next.bytes_to_grow());
    const double chance = entry.number;
    if (!is_choice) {
      for (const RegretModel::Edge& outcome : search_.edges(step, entry.key))
        next[search_.with_node(entry.key, turn, outcome.next)].number += chance * outcome.weight;
      continue;
    }
    const RegretModel::Edge choice = choose(step, entry.key, chance, forecast.payments[period]);
    next[search_.with_node(entry.key, turn, choice.next)].number += chance;
    const int activity = search_.activity(step, choice);
    if (activity != kIdle) forecast.works_on[period][activity] += chance;
    // The welfare alone is net of the disruption, which a profit is not.
    forecast.profits[search_.members()[turn]] +=
        chance * (works_.network.disruption(activity) - choice.weight);
  }
  return next;
}

}  // namespace rondo::contractors
