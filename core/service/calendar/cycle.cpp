#include "core/service/calendar/cycle.h"

#include <fmt/format.h>

#include <cmath>

#include "core/io/errors.h"
#include "core/run/parallel.h"
#include "core/service/calendar/rota_bound.h"

namespace rondo {

std::string why_not_cycle(const RotaProblem& problem, int days) {
  const int longest = std::min(kLongestCycle, kMostShifts / problem.crew_count());
  if (days > longest) return fmt::format("the longest cycle for these crews is {} days", longest);
  if (days % 7 != 0 && problem.bound_to_weekdays())
    return "it must be whole weeks, since workdays or days leaves a weekday out";
  for (int site = 0; site < problem.size(); ++site) {
    for (const Days& pattern : problem.rules[site].patterns) {
      if (pattern.back() < days) continue;
      return fmt::format(
          "a pattern of \"{}\" has day {}, and days count from 0; lengthen the cycle, or mend the "
          "pattern",
          problem.places.sites[site].id, pattern.back());
    }
  }
  return "";
}

int choose_cycle(const RotaProblem& problem) {
  constexpr int kLongestChoice = 371;
  constexpr int kUsualLongest = 84;
  struct Fit {
    int days = 0;
    int misfits = 0;
    double rate = 0, visits = 0;
  };
  int longest = kUsualLongest;
  double stake = 0;
  for (int site = 0; site < problem.size(); ++site) {
    const Pace pace = pace_in_any_cycle(problem, site, 0);
    stake += std::isfinite(pace.rate) ? std::abs(pace.rate) : 0;
    const Time asked = problem.places.sites[site].payoff.latest.value_or(0) / problem.day_length;
    longest =
        std::max({longest, problem.rules[site].min_gap + 6, problem.rules[site].max_gap.value_or(0),
                  static_cast<int>(std::min<Time>(asked, kLongestChoice))});
  }
  const bool patterned = std::ranges::any_of(
      problem.rules, [](const VisitRules& rules) { return !rules.patterns.empty(); });
  std::vector<Fit> fits;
  for (int days = 1;
       days <= kLongestCycle && (fits.empty() || days <= std::min(longest, kLongestChoice));
       ++days) {
    if (!why_not_cycle(problem, days).empty()) continue;
    // Patterns are written for the cycle that just holds them.
    if (patterned) return days;
    fits.push_back({days});
  }
  if (fits.empty())
    throw InputError("calendar.cycle: no cycle suits, since " +
                     why_not_cycle(problem, kLongestCycle));
  parallel_for(std::ssize(fits), [&](std::int64_t job) {
    Fit& fit = fits[job];
    for (int site = 0; site < problem.size(); ++site) {
      const Site& place = problem.places.sites[site];
      const auto period = static_cast<double>(fit.days * problem.day_length);
      Pace best;
      for (int visits = 1; visits <= fit.days; ++visits) {
        const int gap = fit.days / visits;
        const int longer = fit.days % visits;
        const VisitRules& rules = problem.rules[site];
        if (!rules.allows_gap(gap) || !rules.allows_gap(gap + std::min(1, longer))) continue;
        const double gain = (visits - longer) * place.payoff(gap * problem.day_length) +
                            longer * place.payoff((gap + 1) * problem.day_length) -
                            visits * place.visit_cost;
        if (best.visits == 0 || gain / period > best.rate + 1e-9 * std::abs(best.rate))
          best = {gain / period, visits / period};
      }
      if (best.visits == 0 && place.required) ++fit.misfits;
      if (best.visits == 0 || (!place.required && best.rate <= place.payoff.final_slope()))
        best = {place.payoff.final_slope(), 0};
      fit.rate += best.rate;
      fit.visits += best.visits;
    }
  });
  const auto keep_near_best = [&](auto loss, double tolerance) {
    const double least = loss(std::ranges::min(fits, {}, loss));
    std::erase_if(fits, [&](const Fit& fit) { return loss(fit) > least + tolerance; });
  };
  keep_near_best([](const Fit& fit) { return fit.misfits; }, 0);
  keep_near_best([](const Fit& fit) { return -fit.rate; }, 1e-3 * stake);
  keep_near_best([](const Fit& fit) { return std::log(fit.visits + 1e-12); }, 0.02);
  return fits.front().days;
}

}  // namespace rondo
