#include "core/rota/model/cycle.h"

#include <fmt/format.h>

#include <cmath>

#include "core/io/errors.h"
#include "core/rota/model/cycle_fit.h"
#include "core/rota/model/terms.h"
#include "core/rota/search/first_rota.h"

namespace rondo::rota {
namespace {

/// `auto` takes no longer cycle than this, in days, unless nothing shorter suits.
constexpr int kLongestChoice = 371;
/// Cycles of up to this many days are always tried, and longer ones only if some gap asks for them.
constexpr int kUsualLongest = 84;
/// The share of the payoff that may be given up for a cycle with less work.
constexpr double kToleratedLoss = 1e-3;
/// Cycles are ranked by the share of all visits that are surplus. The worst-hit site's share adds
/// to that, and so does each doubling of the cycle, since a long rota is harder to live by.
constexpr double kWorstSurplusWeight = 0.25;
constexpr double kDoublingWeight = 0.03;
constexpr int kMostTrialRotas = 8;
/// A cycle that is long already is not made longer for stretching, if this share of the visits
/// fits.
constexpr double kShareWithoutLengthening = 0.8;

/// Every cycle that `auto` may take, in rising order.
std::vector<int> possible_cycles(const RotaProblem& problem) {
  std::vector<int> cycles;
  for (int days = 1; days <= (cycles.empty() ? kLongestCycle : kLongestChoice); ++days) {
    if ((is_whole_weeks(days) || problem.prefer.same_weekday == 0) &&
        why_not_cycle(problem, days).empty())
      cycles.push_back(days);
  }
  if (cycles.empty())
    throw InputError("calendar.cycle: no cycle suits, since " +
                     why_not_cycle(problem, kLongestCycle));
  return cycles;
}

/// Keeps the cycles in which the most sites can have just the number of visits that they ask for.
std::vector<int> best_for_counts(const RotaProblem& problem, const std::vector<int>& cycles) {
  std::vector<int> best;
  auto fewest = std::numeric_limits<std::ptrdiff_t>::max();
  for (const int days : cycles) {
    const auto misfits = std::ranges::count_if(problem.rules, [&](const VisitRules& rules) {
      return rules.terms && rules.terms->counted && !fits_cycle(days, *rules.terms);
    });
    if (misfits < fewest) best.clear();
    if (misfits <= fewest) best.push_back(days);
    fewest = std::min(fewest, misfits);
  }
  return best;
}

/// No site's gaps call for a cycle of more days than this.
int longest_useful_cycle(const RotaProblem& problem) {
  Time longest = kUsualLongest;
  for (int site = 0; site < problem.size(); ++site) {
    const VisitRules& rules = problem.rules[site];
    const Time asked = problem.base.sites[site].payoff.latest.value_or(0) / problem.day_length;
    longest = std::max<Time>(
        {longest, rules.min_gap + kDaysInWeek - 1, rules.max_gap.value_or(0), asked});
  }
  return static_cast<int>(std::min<Time>(longest, kLongestChoice));
}

int best_fitting(std::vector<CycleFit> fits) {
  const int misfits = std::ranges::min(fits, {}, &CycleFit::misfits).misfits;
  std::erase_if(fits, [&](const CycleFit& fit) { return fit.misfits > misfits; });
  const double loss = std::ranges::min(fits, {}, &CycleFit::loss).loss;
  std::erase_if(fits, [&](const CycleFit& fit) { return fit.loss > loss + kToleratedLoss; });
  return std::ranges::min(fits, {},
                          [](const CycleFit& fit) {
                            return fit.surplus + kWorstSurplusWeight * fit.worst_surplus +
                                   kDoublingWeight * std::log2(fit.days);
                          })
      .days;
}

/// The fewest visits in a day that keep the required sites' contracts.
double required_visit_rate(const RotaProblem& problem, int days) {
  int visits = 0;
  for (int site = 0; site < problem.size(); ++site) {
    if (problem.base.sites[site].required)
      visits += (days - 1) / problem.rules[site].longest_gap() + 1;
  }
  return static_cast<double>(visits) / days;
}

/// Tries longer cycles until a trial rota has room for every required site. Each trial shows by how
/// much their visits must thin out. If none has room, the problem keeps its cycle.
void lengthen_for_room(RotaProblem& problem, const std::vector<int>& cycles) {
  constexpr double kRounding = 1 + 1e-9;
  const int first = problem.days;
  double least_rate = required_visit_rate(problem, first);
  for (const int days : cycles)
    least_rate = std::min(least_rate, required_visit_rate(problem, days));
  if (required_visit_rate(problem, first) <= kRounding * least_rate) return;
  for (int trial = 0; trial < kMostTrialRotas; ++trial) {
    const double share = share_with_room(RotaSearchData(problem, site_feasibility(problem)));
    if (share == 1) return;
    const double enough = std::max(least_rate, share * required_visit_rate(problem, problem.days));
    const auto next = std::ranges::find_if(cycles, [&](int days) {
      return days > problem.days && required_visit_rate(problem, days) <= kRounding * enough;
    });
    if (next == cycles.end()) break;
    problem.set_cycle(*next);
  }
  problem.set_cycle(first);
}

/// No gap can be longer than the cycle, so the cycle must hold the longest once that has stretched
/// by as much as a trial rota falls short.
void lengthen_for_stretching(RotaProblem& problem, const std::vector<int>& cycles) {
  const int first = problem.days;
  double longest = 0;
  for (const VisitRules& rules : problem.rules)
    longest = std::max(longest, std::min<double>(first, rules.terms ? rules.terms->interval : 0));
  const double share =
      share_of_visits_with_room(RotaSearchData(problem, site_feasibility(problem)));
  for (const int days : cycles) {
    if (problem.days * share >= longest ||
        (problem.days >= kUsualLongest && share >= kShareWithoutLengthening))
      break;
    if (days % first == 0) problem.days = days;
  }
  problem.set_cycle(problem.days);
}

}  // namespace

std::string why_not_cycle(const RotaProblem& problem, int days) {
  const int longest = std::min(kLongestCycle, kMostShifts / problem.crew_count());
  if (days > longest) return fmt::format("the longest cycle for these crews is {} days", longest);
  if (!is_whole_weeks(days) && problem.bound_to_weekdays())
    return "it must be whole weeks, since workdays, days or open sets a weekday apart";
  for (int site = 0; site < problem.size(); ++site) {
    for (const Days& pattern : problem.rules[site].patterns) {
      if (pattern.back() < days) continue;
      return fmt::format(
          "a pattern of \"{}\" has day {}, and days count from 0; lengthen the cycle, or mend the "
          "pattern",
          problem.base.sites[site].id, pattern.back());
    }
  }
  return "";
}

std::string why_not_that_cycle(const RotaProblem& problem, int days) {
  if (problem.chose_cycle || days == problem.days) return why_not_cycle(problem, days);
  return fmt::format("the calendar's cycle is {} days", problem.days);
}

void choose_cycle(RotaProblem& problem) {
  const std::vector<int> cycles = best_for_counts(problem, possible_cycles(problem));
  // Patterns are written for the cycle that just holds them.
  if (std::ranges::any_of(problem.rules,
                          [](const VisitRules& rules) { return !rules.patterns.empty(); })) {
    int days = 1;
    while (!why_not_cycle(problem, days).empty()) ++days;
    problem.set_cycle(days);
    return;
  }
  const auto too_long =
      std::upper_bound(cycles.begin() + 1, cycles.end(),
                       std::max(2 * cycles.front(), longest_useful_cycle(problem)));
  problem.set_cycle(best_fitting(fit_cycles(problem, {cycles.begin(), too_long})));
  if (2 * problem.days <= kLongestChoice) lengthen_for_room(problem, cycles);
  if (problem.contracts == Contracts::kStretch) lengthen_for_stretching(problem, cycles);
}

}  // namespace rondo::rota
