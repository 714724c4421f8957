#include "core/rota/rules/frequency_rule.h"

#include <fmt/ranges.h>

#include "core/rota/model/day_chooser.h"
#include "core/rota/model/rota.h"

namespace rondo::rota {
namespace {

bool follows_a_pattern(const VisitRules& rules, const Days& days) {
  return rules.patterns.empty() || std::ranges::count(rules.patterns, days) > 0;
}

/// Gives text such as "min_gap of 3d and max_gap of 5d", or nothing if the site has neither.
std::string gaps_text(const VisitRules& rules) {
  std::vector<std::string> gaps;
  if (rules.min_gap > 1) gaps.push_back(fmt::format("min_gap of {}d", rules.min_gap));
  if (rules.max_gap) gaps.push_back(fmt::format("max_gap of {}d", *rules.max_gap));
  if (rules.terms && !rules.max_gap && rules.limits.longest_gap < kLongestGapInDays)
    gaps.push_back(fmt::format("contract of a visit within {}d", rules.limits.longest_gap));
  if (rules.limits.quota)
    gaps.push_back(fmt::format("frequency of {} visits a cycle", *rules.limits.quota));
  return fmt::to_string(fmt::join(gaps, " and "));
}

std::string open_days_text(const DaySet& open_days, int cycle) {
  if (repeats_weekly(open_days)) return weekdays_text(weekdays_among(open_days));
  Days days;
  for (int day = 0; day < cycle; ++day) {
    if (open_days[day]) days.push_back(day);
  }
  return fmt::format("days {}", fmt::join(days, ", "));
}

/// Names the limit that a gap breaks, as in "its max_gap is 7d".
std::string broken_gap_text(const VisitRules& rules, int gap) {
  if (gap < rules.min_gap) return fmt::format("its min_gap is {}d", rules.min_gap);
  if (gap < rules.shortest_gap())
    return fmt::format("its contract asks for at least {}d", rules.shortest_gap());
  return fmt::format("its {} {}d", rules.max_gap ? "max_gap is" : "contract allows at most",
                     rules.longest_gap());
}

void check_times(const RotaProblem& problem, int site, std::span<const int> slots,
                 std::vector<SiteBreach>& breaches) {
  const int times = problem.rules[site].times;
  while (!slots.empty()) {
    const int day = problem.day_of(slots.front());
    const auto visits = std::ranges::lower_bound(slots, problem.slot(day + 1, 0)) - slots.begin();
    if (visits != times) {
      const std::string count = visits > 2    ? fmt::format("{} times", visits)
                                : visits == 2 ? "twice"
                                              : "once";
      breaches.push_back(
          {slots[visits - 1],
           fmt::format(
               "{} is visited {} on {}; {}", problem.quoted_id(site), count, day_text(day),
               times == 1 ? "once a day is the most" : fmt::format("its times is {}", times))});
    }
    slots = slots.subspan(visits);
  }
}

}  // namespace

bool FrequencyRule::allows(const RotaProblem& problem, int site, const Days& days) {
  const VisitRules& rules = problem.rules[site];
  return follows_a_pattern(rules, days) && rules.allows_count(static_cast<int>(days.size())) &&
         std::ranges::all_of(gaps_between(days, problem.days),
                             [&](int gap) { return rules.allows_gap(gap); });
}

bool FrequencyRule::is_served(const RotaProblem& problem, int site, std::span<const int> slots) {
  const Days days = days_of(problem, slots);
  return !days.empty() && slots.size() == days.size() * problem.rules[site].times &&
         allows(problem, site, days);
}

std::vector<SiteBreach> FrequencyRule::check_site(const RotaProblem& problem, int site,
                                                  std::span<const int> slots) const {
  const VisitRules& rules = problem.rules[site];
  const std::string name = problem.quoted_id(site);
  if (slots.empty()) {
    if (!problem.base.sites[site].required) return {};
    return {{std::nullopt,
             fmt::format("{} is never visited, but it {}", name, requirement_text(problem, site))}};
  }
  std::vector<SiteBreach> breaches;
  const Days days = days_of(problem, slots);
  const std::vector<int> gaps = gaps_between(days, problem.days);
  check_times(problem, site, slots, breaches);
  for (size_t at = 0; at < gaps.size(); ++at) {
    if (rules.allows_gap(gaps[at])) continue;
    const int next = days[(at + 1) % gaps.size()];
    breaches.push_back({*std::ranges::lower_bound(slots, problem.slot(next, 0)),
                        fmt::format("{} has a gap of {}d from day {} to day {}, but {}", name,
                                    gaps[at], days[at], next, broken_gap_text(rules, gaps[at]))});
  }
  if (!rules.allows_count(static_cast<int>(days.size()))) {
    breaches.push_back(
        {slots.back(),
         fmt::format("{} has {} visit days in the cycle, but its frequency comes to {}", name,
                     days.size(), rules.limits.quota.value_or(0))});
  }
  if (!follows_a_pattern(rules, days)) {
    breaches.push_back(
        {slots.front(), fmt::format("{} is visited on days {}, which is none of its patterns {}",
                                    name, days, rules.patterns)});
  }
  return breaches;
}

std::string FrequencyRule::obstacle_for(const RotaProblem& problem, int site,
                                        const DaySet& open_days) {
  const VisitRules& rules = problem.rules[site];
  // One visit in a cycle is enough for such a site, whichever day it falls on.
  if (rules.patterns.empty() && rules.allows_gap(problem.days) && rules.allows_count(1)) return {};
  Days days;
  DayChooser(problem).choose_on(open_days, site, 0, -DayChooser::kClosed, days);
  if (!days.empty()) return {};

  const std::string gaps = gaps_text(rules);
  const std::string left = open_days.all() ? ""
                                           : fmt::format(" on the days left to it ({})",
                                                         open_days_text(open_days, problem.days));
  if (!rules.patterns.empty()) {
    return fmt::format(
        "none of its patterns can be kept{}{}; add a pattern, or loosen days, workdays or the gaps",
        left, gaps.empty() ? "" : " with its " + gaps);
  }
  return fmt::format(
      "its {} cannot be kept{} in a cycle of {} days; loosen the gaps{}, or change the cycle", gaps,
      left, problem.days, left.empty() ? "" : ", days or workdays");
}

std::string FrequencyRule::requirement_text(const RotaProblem& problem, int site) {
  const VisitRules& rules = problem.rules[site];
  if (!rules.patterns.empty()) return "must follow one of its patterns";
  if (rules.terms && !rules.max_gap && problem.contracts == Contracts::kHard)
    return "has a hard contract";
  return rules.max_gap ? fmt::format("has a max_gap of {}d", *rules.max_gap) : "is required";
}

}  // namespace rondo::rota
