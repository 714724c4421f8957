#include "core/service/cycle/search/timeline.h"

#include <algorithm>
#include <numeric>
#include <utility>

namespace rondo::service {

void Timeline::reset(const Schedule& schedule, const Score& score, const Scorer& scorer) {
  stops_ = schedule;
  score_ = score;
  size_ = static_cast<int>(schedule.size());
  times_ = scorer.times();
  gaps_ = scorer.gaps();
  first_visit_.assign(problem_.size() + 1, 0);
  for (const Stop& stop : stops_) ++first_visit_[stop.site];
  std::partial_sum(first_visit_.begin(), first_visit_.end(), first_visit_.begin());
  visits_.resize(size_);
  for (int position = size_ - 1; position >= 0; --position)
    visits_[--first_visit_[stops_[position].site]] = position;
  for (std::vector<double>& prices : time_prices_) prices.clear();
}

int Timeline::position_at(Time time) const {
  return static_cast<int>(std::ranges::upper_bound(times_, time % score_.period) - times_.begin()) -
         1;
}

double Timeline::time_price(int position, bool longer) const {
  const std::vector<double>& prices = time_prices_[longer ? 1 : 0];
  if (prices.empty()) sum_slopes(longer);
  return prices[wrap(position)];
}

void Timeline::sum_slopes(bool longer) const {
  std::vector<double>& prices = time_prices_[longer ? 1 : 0];
  prices.assign(size_, 0);
  prices[0] = score_.value - problem_.outside_value;
  for (int site = 0; site < problem_.size(); ++site) {
    const Payoff& payoff = problem_.sites[site].payoff;
    const std::span<const int> positions = visits(site);
    if (positions.empty()) {
      prices[0] -= payoff.final_slope();
      continue;
    }
    // Each gap's slope holds from the visit before it up to its own.
    int previous = positions.back();
    for (const int position : positions) {
      const double slope = payoff.slope_before(gaps_[position] + (longer ? 1 : 0));
      prices[previous] -= slope;
      prices[position] += slope;
      if (previous >= position) prices[0] -= slope;
      previous = position;
    }
  }
  std::partial_sum(prices.begin(), prices.end(), prices.begin());
}

double Timeline::earnings(int site, std::span<const Time> times) const {
  const Site& own = problem_.sites[site];
  if (times.empty()) return own.payoff.final_slope() * static_cast<double>(score_.period);
  double earned = 0;
  Time previous = times.back() - score_.period;
  for (const Time time : times) {
    earned += own.payoff(time - std::exchange(previous, time)) - own.visit_cost;
  }
  return earned;
}

double Timeline::site_gain(int site, int dropped, Time added) const {
  const Site& own = problem_.sites[site];
  const Time period = score_.period;
  const auto worth_of_visit = [&](Time time) {
    Time since = period;
    Time until = period;
    bool alone = true;
    for (const int position : visits(site)) {
      if (position == dropped) continue;
      const Time ahead = times_[position] - time + (times_[position] > time ? 0 : period);
      until = std::min(until, ahead);
      since = std::min(since, period - ahead);
      alone = false;
    }
    if (alone) return own.payoff.levelled(period) - own.visit_cost;
    return own.payoff(since) + own.payoff(until) - own.payoff(since + until) - own.visit_cost;
  };
  return (added >= 0 ? worth_of_visit(added % period) : 0) -
         (dropped >= 0 ? worth_of_visit(times_[dropped]) : 0);
}

}  // namespace rondo::service
