#include "core/service/calendar/day_chooser.h"

#include <cmath>

namespace rondo {

double DayChooser::best_pattern(const Payoff& payoff, std::span<const double> costs, double to_beat,
                                Days& days) const {
  for (const Days& pattern : rules_->patterns) {
    double gain = 0;
    int first = problem_.days;
    int before = pattern.back() - problem_.days;
    for (const int day : pattern) {
      gain += rules_->allows_gap(day - before)
                  ? payoff((day - before) * problem_.day_length) - costs[day]
                  : -kClosed;
      first = std::min(first, problem_.days_until(day));
      before = day;
    }
    if (gain - overdue(first) > to_beat) {
      to_beat = gain - overdue(first);
      days = pattern;
    }
  }
  return to_beat;
}

void DayChooser::try_even_spacing(int gap, std::span<const double> costs, double cheapest,
                                  Days& days) {
  const int cycle = problem_.days;
  const int visits = (cycle + gap / 2) / gap;
  for (int first = 0; first < cycle / visits; ++first) {
    const auto offset = [&](int visit) { return first + visit * cycle / visits; };
    double loss = overdue(first);
    for (int visit = 0; visit < visits && loss < least_loss_; ++visit)
      loss += costs[day_at(offset(visit))] - cheapest + regrets_[offset(visit + 1) - offset(visit)];
    if (loss >= least_loss_) continue;
    least_loss_ = loss;
    days.clear();
    for (int visit = 0; visit < visits; ++visit) days.push_back(day_at(offset(visit)));
  }
}

void DayChooser::try_from(size_t first, int longest, Days& days) {
  for (size_t at = first; at < options_.size(); ++at) options_[at].loss = kClosed;
  options_[first].loss = overdue(options_[first].offset);
  const int lap = options_[first].offset + problem_.days;
  for (size_t at = first; at < options_.size(); ++at) {
    const int offset = options_[at].offset;
    const double loss = options_[at].loss + options_[at].extra;
    if (loss >= least_loss_) continue;
    if (loss + regrets_[lap - offset] < least_loss_) {
      least_loss_ = loss + regrets_[lap - offset];
      days.assign(1, day_at(options_[first].offset));
      for (size_t visit = at; visit != first; visit = options_[visit].before)
        days.push_back(day_at(options_[visit].offset));
    }
    for (size_t next = at + 1; next < options_.size() && options_[next].offset - offset <= longest;
         ++next) {
      Option& option = options_[next];
      if (const double way = loss + regrets_[option.offset - offset]; way < option.loss) {
        option.loss = way;
        option.before = static_cast<int>(at);
      }
    }
  }
}

// A shortest cycle through the days. Gains are measured down from the ideal, which is the best
// pace on the cheapest day, so that no step is negative and a poor start is dropped early.
double DayChooser::choose(int site, std::span<const double> costs, double overdue_price,
                          double to_beat, Days& days) {
  const Payoff& payoff = problem_.places.sites[site].payoff;
  const int cycle = problem_.days;
  rules_ = &problem_.rules[site];
  overdue_price_ = overdue_price;
  if (!rules_->patterns.empty()) return best_pattern(payoff, costs, to_beat, days);

  const double cheapest = std::ranges::min(costs);
  int longest = std::min(cycle, rules_->max_gap.value_or(cycle));
  if (cheapest == kClosed || rules_->min_gap > longest) return to_beat;
  regrets_.assign(cycle + 1, kClosed);
  int best_gap = rules_->min_gap;
  for (int gap = rules_->min_gap; gap <= longest; ++gap) {
    regrets_[gap] = payoff(gap * problem_.day_length) - cheapest;
    if (regrets_[gap] * best_gap >= regrets_[best_gap] * gap) best_gap = gap;
  }
  const double rate = regrets_[best_gap] / best_gap;
  for (int gap = rules_->min_gap; gap <= longest; ++gap)
    regrets_[gap] = std::max(0.0, rate * gap - regrets_[gap]);
  const double allowed_loss = least_loss_ = rate * cycle - to_beat;

  try_even_spacing(best_gap, costs, cheapest, days);
  options_.clear();
  for (int offset = 0; offset < cycle; ++offset) {
    const double extra = costs[day_at(offset)] - cheapest;
    if (extra < least_loss_) options_.push_back({offset, extra});
  }
  while (longest > 0 && regrets_[longest] >= least_loss_) --longest;
  for (size_t first = 0; first < options_.size() && options_[first].offset < longest; ++first)
    try_from(first, longest, days);
  if (least_loss_ == allowed_loss) return to_beat;
  std::ranges::sort(days);
  return std::max(rate * cycle - least_loss_, std::nextafter(to_beat, kClosed));
}

}  // namespace rondo
