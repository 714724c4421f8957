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

}  // namespace

bool FrequencyRule::allows(const RotaProblem& problem, int site, const Days& days) {
  const VisitRules& rules = problem.rules[site];
  return follows_a_pattern(rules, days) &&
         std::ranges::all_of(gaps_between(days, problem.days),
                             [&](int gap) { return rules.allows_gap(gap); });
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
  for (size_t at = 0; at < gaps.size(); ++at) {
    const size_t next = (at + 1) % gaps.size();
    if (gaps[at] == 0) {
      breaches.push_back(
          {slots[next], fmt::format("{} is visited twice on {}; once a day is the most", name,
                                    day_text(days[at]))});
    } else if (!rules.allows_gap(gaps[at])) {
      const bool early = gaps[at] < rules.min_gap;
      breaches.push_back(
          {slots[next],
           fmt::format("{} has a gap of {}d from day {} to day {}, but its {} is {}d", name,
                       gaps[at], days[at], days[next], early ? "min_gap" : "max_gap",
                       early ? rules.min_gap : rules.max_gap.value_or(0))});
    }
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
  if (rules.patterns.empty() && rules.allows_gap(problem.days)) return {};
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
  return rules.max_gap ? fmt::format("has a max_gap of {}d", *rules.max_gap) : "is required";
}

}  // namespace rondo::rota
