#include "core/rota/model/terms.h"

#include <cmath>

#include "core/rota/model/rota.h"

namespace rondo::rota {
namespace {

/// A counted site is on time while its gaps are within this share of their mean. For a monthly
/// visit, that takes in both four weeks and five.
constexpr double kGapTolerance = 0.16;
/// A quota may be off by this share, so that 52 weeks count as a year.
constexpr double kQuotaTolerance = 0.005;

/// A stretched visit that is late by x times its due gap pays 1 - x - kStretchWeight·x³ times what
/// a prompt one does. What one more visit gains then depends on x alone, and grows fast with it.
constexpr double kStretchWeight = 4;
/// That curve is given by points whose gaps grow by this factor, and is straight after the last.
constexpr double kStretchStep = 1.25;
constexpr int kStretchPoints = 13;

struct GapRange {
  int shortest = 1;
  int longest = 1;
};

/// The longest wait for an open day, which no choice of days can shorten.
int longest_closure(Weekdays open) {
  int longest = 1;
  for (int day = 0, gap = 1; day < 2 * kDaysInWeek && open.any(); ++day) {
    longest = std::max(longest, gap);
    gap = falls_on(open, day) ? 1 : gap + 1;
  }
  return longest;
}

/// Spreads the visits evenly over the open days, in the best of a few phases.
GapRange evenest_gaps(const Days& open, int visits, int cycle) {
  const int count = static_cast<int>(open.size());
  GapRange best{1, cycle + 1};
  for (int phase = 0; phase < std::min(count, kDaysInWeek); ++phase) {
    Days days;
    for (int visit = 0; visit < visits; ++visit)
      days.push_back(open[(phase + (2 * visit * count + visits) / (2 * visits)) % count]);
    std::ranges::sort(days);
    const auto [shortest, longest] = std::ranges::minmax(gaps_between(days, cycle));
    if (std::pair(longest, -shortest) < std::pair(best.longest, -best.shortest))
      best = {shortest, longest};
  }
  return best;
}

/// Sets the quota, and returns the gaps that are on time. Some choice of open days keeps both.
GapRange count_visits(const Terms& terms, const DaySet& open_days, int cycle, Limits& limits) {
  Days open;
  for (int day = 0; day < cycle; ++day) {
    if (open_days[day]) open.push_back(day);
  }
  const int visits = std::min(quota_in(cycle, terms), std::max(1, static_cast<int>(open.size())));
  limits.quota = visits;
  const double mean = 1.0 * cycle / visits;
  const GapRange usual{
      static_cast<int>(std::min(std::floor(mean), std::ceil((1 - kGapTolerance) * mean))),
      static_cast<int>(std::max(std::ceil(mean), std::floor((1 + kGapTolerance) * mean)))};
  if (open.empty()) return usual;
  const GapRange even = evenest_gaps(open, visits, cycle);
  return {std::min(usual.shortest, even.shortest), std::max(usual.longest, even.longest)};
}

/// It rises to all that it pays at `soonest`, and is level from there until it is `due`.
service::Payoff payoff_by(const Terms& terms, double soonest, double due, bool stretches) {
  std::vector<service::Payoff::Point> points{{0, 0}, {soonest, terms.pays}};
  if (due > soonest) points.push_back({due, terms.pays});
  double slope = -terms.late;
  for (int point = 1; stretches && point <= kStretchPoints; ++point) {
    const double late = std::pow(kStretchStep, point) - 1;
    points.push_back(
        {due * (1 + late), terms.pays * (1 - late - kStretchWeight * std::pow(late, 3))});
    slope = -terms.pays * (1 + 3 * kStretchWeight * late * late) / due;
  }
  service::Payoff payoff(points, slope);
  payoff.latest = static_cast<Time>(due);
  return payoff;
}

void apply_site_terms(RotaProblem& problem, int site, const Terms& terms) {
  VisitRules& rules = problem.rules[site];
  service::Site& base_site = problem.base.sites[site];
  const DaySet open_days = problem.eligibility.days_for(site);
  const auto day = static_cast<double>(problem.day_length);
  const bool stretches = problem.contracts == Contracts::kStretch && terms.pays > 0;
  const bool binds = problem.contracts == Contracts::kHard || problem.contracts == Contracts::kDrop;
  base_site.required |= problem.contracts == Contracts::kHard;
  if (terms.counted && problem.days > 0) {
    const auto [shortest, longest] = count_visits(terms, open_days, problem.days, rules.limits);
    base_site.payoff = payoff_by(terms, shortest * day, longest * day, stretches);
    if (!binds) return;
    // A site's own gaps take the place of these.
    rules.limits = {rules.min_gap > 1 || rules.max_gap ? 1 : shortest, longest, rules.limits.quota,
                    true};
  } else if (stretches) {
    const double due = std::max(1.0, terms.interval) * day;
    base_site.payoff = payoff_by(terms, due, due, true);
  } else if (binds && !terms.counted) {
    rules.limits.longest_gap =
        std::max({static_cast<int>(std::min<double>(terms.interval, kLongestGapInDays)),
                  rules.min_gap, longest_closure(weekdays_among(open_days))});
  }
}

}  // namespace

int quota_in(int days, const Terms& terms) {
  return std::max(1, static_cast<int>(std::lround(days / terms.interval)));
}

bool fits_cycle(int days, const Terms& terms) {
  return std::abs(quota_in(days, terms) * terms.interval / days - 1) <= kQuotaTolerance;
}

void apply_terms(RotaProblem& problem) {
  for (int site = 0; site < problem.size(); ++site) {
    VisitRules& rules = problem.rules[site];
    rules.limits = {};
    // Patterns say all that there is to say of a site's days.
    if (rules.terms && rules.patterns.empty()) apply_site_terms(problem, site, *rules.terms);
  }
}

}  // namespace rondo::rota
