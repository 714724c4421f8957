#include "core/rota/model/day_chooser.h"

#include <cmath>

#include "core/graph/counting.h"

namespace rondo::rota {
namespace {

/// The passes over all days count, for each day, as this many looks at a pair of days.
constexpr double kWorkForADay = 10;

}  // namespace

double DayChooser::best_pattern(const service::Payoff& payoff, std::span<const double> costs,
                                double to_beat, Days& days) const {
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
  work_ += static_cast<double>(options_.size() - first);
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
    size_t next = at + 1;
    for (; next < options_.size() && options_[next].offset - offset <= longest; ++next) {
      Option& option = options_[next];
      if (const double way = loss + regrets_[option.offset - offset]; way < option.loss) {
        option.loss = way;
        option.before = static_cast<int>(at);
      }
    }
    work_ += static_cast<double>(next - at);
  }
}

double DayChooser::choose(int site, std::span<const double> costs, double overdue_price,
                          double to_beat, Days& days) {
  overdue_price_ = overdue_price;
  return best_days(site, costs, problem_.days, to_beat, days);
}

double DayChooser::choose_on(const DaySet& open_days, int site, double cost, double to_beat,
                             Days& days) {
  std::vector<double> costs(problem_.days);
  for (int day = 0; day < problem_.days; ++day) costs[day] = open_days[day] ? cost : kClosed;
  overdue_price_ = 0;
  // Where the open days repeat, any visits can be moved along until one is in the first repeat.
  int repeat = problem_.days;
  if (is_whole_weeks(problem_.days) && repeats_weekly(open_days)) repeat = kDaysInWeek;
  if (open_days.all()) repeat = 1;
  return best_days(site, costs, repeat, to_beat, days);
}

double DayChooser::best_days(int site, std::span<const double> costs, int first_within,
                             double to_beat, Days& days) {
  const service::Payoff& payoff = problem_.base.sites[site].payoff;
  rules_ = &problem_.rules[site];
  if (!rules_->patterns.empty()) return best_pattern(payoff, costs, to_beat, days);
  if (!rules_->limits.quota) return best_uncounted(payoff, costs, first_within, to_beat, days);
  if (!rules_->limits.whole_quota) {
    Days free;
    const double gain = best_uncounted(payoff, costs, first_within, to_beat, free);
    if (rules_->allows_count(static_cast<int>(free.size()))) {
      if (!free.empty()) days = free;
      return gain;
    }
  }
  return best_counted(payoff, costs, first_within, to_beat, days);
}

double DayChooser::best_counted(const service::Payoff& payoff, std::span<const double> costs,
                                int first_within, double to_beat, Days& days) {
  const int longest = std::min(problem_.days, rules_->longest_gap());
  gains_.assign(problem_.days + 1, -kClosed);
  for (int gap = rules_->shortest_gap(); gap <= longest; ++gap)
    gains_[gap] = payoff(gap * problem_.day_length);
  std::vector<int> firsts = numbers_below(std::min(longest, first_within));
  const auto cost_of = [&](int first) { return costs[day_at(first)] + overdue(first); };
  std::ranges::stable_sort(firsts, {}, cost_of);
  const double enough = work_ + most_work_;
  bool found = false;
  for (const int first : firsts) {
    if (cost_of(first) == kClosed || (found && work_ >= enough)) break;
    const double gain = count_from(first, costs, to_beat, days);
    found = found || gain > to_beat;
    to_beat = gain;
  }
  return to_beat;
}

// There is a layer of options for each visit, and an option's loss is its negated gain so far.
double DayChooser::count_from(int first, std::span<const double> costs, double to_beat,
                              Days& days) {
  const int cycle = problem_.days;
  const int quota = rules_->limits.quota.value_or(1);
  const int reach = cycle <= kLongestExactCount ? cycle : std::max(kDaysInWeek, cycle / quota / 2);
  options_.assign(1,
                  {.offset = first, .loss = costs[day_at(first)] + overdue(first), .before = -1});
  int best = -1;
  for (int visits = 1, layer = 0; layer < std::ssize(options_); ++visits) {
    const int end = static_cast<int>(options_.size());
    for (int at = layer; at < end && rules_->allows_count(visits); ++at) {
      const double gain = gains_[first + cycle - options_[at].offset] - options_[at].loss;
      if (gain <= to_beat) continue;
      to_beat = gain;
      best = at;
    }
    if (visits == quota) break;
    const int even = first + visits * cycle / quota;
    const int last =
        std::min({cycle - 1, even + reach, options_[end - 1].offset + rules_->longest_gap()});
    for (int offset = std::max(even - reach, options_[layer].offset + rules_->shortest_gap());
         offset <= last; ++offset) {
      Option next{.offset = offset, .loss = kClosed};
      const double cost = costs[day_at(offset)];
      for (int at = layer; at < end && options_[at].offset < offset && cost < kClosed; ++at) {
        const double loss = options_[at].loss + cost - gains_[offset - options_[at].offset];
        if (loss < next.loss) next = {.offset = offset, .loss = loss, .before = at};
      }
      work_ += end - layer;
      if (next.loss < kClosed) options_.push_back(next);
    }
    layer = end;
  }
  if (best < 0) return to_beat;
  days.clear();
  for (; best >= 0; best = options_[best].before) days.push_back(day_at(options_[best].offset));
  std::ranges::sort(days);
  return to_beat;
}

// This finds a shortest cycle through the days. Gains are measured down from the ideal, which is
// the best pace on the cheapest day, so that no step is negative and a poor start is dropped early.
double DayChooser::best_uncounted(const service::Payoff& payoff, std::span<const double> costs,
                                  int first_within, double to_beat, Days& days) {
  const int cycle = problem_.days;
  const int shortest = rules_->shortest_gap();
  const double cheapest = std::ranges::min(costs);
  int longest = std::min(cycle, rules_->longest_gap());
  if (cheapest == kClosed || shortest > longest) return to_beat;
  work_ += kWorkForADay * cycle;
  regrets_.assign(cycle + 1, kClosed);
  int best_gap = shortest;
  for (int gap = shortest; gap <= longest; ++gap) {
    regrets_[gap] = payoff(gap * problem_.day_length) - cheapest;
    if (regrets_[gap] * best_gap >= regrets_[best_gap] * gap) best_gap = gap;
  }
  const double rate = regrets_[best_gap] / best_gap;
  for (int gap = shortest; gap <= longest; ++gap)
    regrets_[gap] = std::max(0.0, rate * gap - regrets_[gap]);
  const double allowed_loss = least_loss_ = rate * cycle - to_beat;

  try_even_spacing(best_gap, costs, cheapest, days);
  options_.clear();
  for (int offset = 0; offset < cycle; ++offset) {
    const double extra = costs[day_at(offset)] - cheapest;
    if (extra < least_loss_) options_.push_back({offset, extra});
  }
  while (longest > 0 && regrets_[longest] >= least_loss_) --longest;
  firsts_.clear();
  while (firsts_.size() < options_.size() &&
         options_[firsts_.size()].offset < std::min(longest, first_within))
    firsts_.push_back(firsts_.size());
  std::ranges::sort(firsts_, {}, [&](size_t first) {
    return std::pair(options_[first].extra + overdue(options_[first].offset), first);
  });
  const double enough = work_ + most_work_;
  for (const size_t first : firsts_) {
    if (work_ >= enough && least_loss_ < kClosed) break;
    try_from(first, longest, days);
  }
  if (least_loss_ == allowed_loss) return to_beat;
  std::ranges::sort(days);
  return std::max(rate * cycle - least_loss_, std::nextafter(to_beat, kClosed));
}

}  // namespace rondo::rota
