#include "core/rota/bound.h"

#include <cmath>
#include <functional>
#include <map>

#include "core/graph/counting.h"
#include "core/rota/model/contract.h"
#include "core/rota/model/day_chooser.h"
#include "core/run/parallel.h"

namespace rondo::rota {
namespace {

constexpr double kNever = -std::numeric_limits<double>::infinity();
/// Each site gets its exact best days while the sites times the days squared stay within this.
constexpr double kMostWorkForExactDays = 5e7;
/// The search for the best price tries this many. Until one is too high, each is `kPriceGrowth`
/// times the last, and it gives up if that has not happened after `kMostPriceRises`.
constexpr int kPricesTried = 24;
constexpr int kMostPriceRises = 8;
constexpr double kPriceGrowth = 4;

Pace pace_in_cycle(const RotaProblem& problem, int site, const SiteFeasibility& feasible,
                   double charge) {
  const service::Site& base_site = problem.base.sites[site];
  const auto period = static_cast<double>(problem.period());
  if (problem.rules[site].limits.quota && problem.days > DayChooser::kLongestExactCount)
    return pace_in_any_cycle(problem, site, charge);
  Days days;
  const double gain = DayChooser(problem).choose_on(
      feasible.days, site, charge,
      base_site.required ? kNever : base_site.payoff.final_slope() * period, days);
  return {gain / period, static_cast<double>(days.size()) / period};
}

/// A Lagrangian relaxation, which puts a price on one thing that shifts supply, such as time.
struct Relaxation {
  const RotaProblem& problem;
  const std::vector<SiteFeasibility>& feasibility;
  const std::vector<service::VisitNeed>& needs;
  std::function<double(int site)> uses;
  std::function<double(const Crew&)> supplies;

  struct Outcome {
    double value = 0, price = 0;
    double demand = 0, supply = 0, all_supply = 0;
  };

  [[nodiscard]] Outcome at(double price) const {
    const bool exact = !problem.chose_cycle &&
                       1.0 * problem.size() * problem.days * problem.days <= kMostWorkForExactDays;
    std::vector<Pace> paces(problem.size());
    parallel_for(problem.size(), [&](std::int64_t job) {
      const int site = static_cast<int>(job);
      const double charge = needs[site].cost + price * uses(site);
      if (feasibility[site].days.none() && (!problem.chose_cycle || problem.rules[site].is_depot)) {
        paces[site] = {problem.base.sites[site].payoff.final_slope(), 0};
      } else {
        paces[site] = exact ? pace_in_cycle(problem, site, feasibility[site], charge)
                            : pace_in_any_cycle(problem, site, charge);
      }
    });
    Outcome outcome{.price = price};
    for (int site = 0; site < problem.size(); ++site) {
      outcome.value += paces[site].rate;
      outcome.demand += paces[site].visits * uses(site);
    }
    for (int index = 0; index < problem.crew_count(); ++index) {
      const Crew& crew = problem.crews[index];
      // A single day off is ignored, since the bound must hold wherever the cycle puts it.
      const size_t workdays = weekdays_among(problem.eligibility.workdays(index)).count();
      const double shifts =
          static_cast<double>(workdays) / static_cast<double>(kDaysInWeek * problem.day_length);
      const double profit = price * supplies(crew) - crew.shift_cost;
      outcome.all_supply += shifts * supplies(crew);
      if (profit < 0) continue;
      outcome.value += shifts * profit;
      outcome.supply += shifts * supplies(crew);
    }
    return outcome;
  }

  /// The bound is convex in the price, and falls for as long as the demand is above the supply.
  [[nodiscard]] Outcome least(Outcome free, double guess) const {
    Outcome best = free;
    double low = 0;
    double high = 0;
    for (int attempt = 0; attempt < kPricesTried && free.demand > free.supply; ++attempt) {
      const Outcome tried = at(high > 0 ? (low + high) / 2 : std::max(guess, kPriceGrowth * low));
      (tried.demand > tried.supply ? low : high) = tried.price;
      if (tried.value < best.value) best = tried;
      // A price that never brings the demand down shows only that the required visits do not fit.
      if (high == 0 && attempt == kMostPriceRises) return free;
    }
    return best;
  }
};

}  // namespace

std::vector<service::VisitNeed> visit_needs_of(const RotaProblem& problem) {
  constexpr double kBothEndsAlike = 0.5;
  std::vector<service::VisitNeed> needs = service::visit_needs(problem.base, kBothEndsAlike);
  const double wage = problem.least_wage();
  for (int site = 0; site < problem.size(); ++site) {
    const int times = problem.rules[site].times;
    needs[site] = {times * needs[site].time, times * (needs[site].cost + wage * needs[site].time)};
  }
  return needs;
}

Pace pace_in_any_cycle(const RotaProblem& problem, int site, double charge) {
  const service::Site& base_site = problem.base.sites[site];
  const VisitRules& rules = problem.rules[site];
  Pace best{base_site.required ? kNever : base_site.payoff.final_slope(), 0};
  const int longest = problem.chose_cycle ? kLongestCycle : problem.days;
  // The payoff of counted terms is concave, so no mixture beats their mean gap or a longer one.
  const double closest =
      rules.limits.quota ? 1.0 * problem.days / *rules.limits.quota : rules.shortest_gap();
  const double farthest =
      rules.limits.whole_quota ? closest : std::min(longest, rules.longest_gap());
  for (int days = static_cast<int>(closest); days <= farthest; ++days) {
    const double gap = std::max<double>(days, closest) * static_cast<double>(problem.day_length);
    const double rate = (base_site.payoff(static_cast<Time>(gap)) - charge) / gap;
    if (rate >= best.rate - 1e-13 * std::abs(best.rate))
      best = {std::max(rate, best.rate), 1 / gap};
  }
  return best;
}

RotaBound upper_bound(const RotaProblem& problem, const std::vector<SiteFeasibility>& feasibility,
                      const std::vector<service::VisitNeed>& needs) {
  const Relaxation by_time{
      problem, feasibility, needs, [&](int site) { return needs[site].time; },
      [](const Crew& crew) { return static_cast<double>(crew.working_time()); }};
  const Relaxation::Outcome free = by_time.at(0);
  const double stake = std::abs(free.value - problem.base.neglect_value()) + 1e-12;
  const Relaxation::Outcome timed = by_time.least(free, stake / free.all_supply);
  RotaBound bound{timed.value, timed.price};
  if (std::ranges::all_of(problem.crews, [](const Crew& crew) {
        return std::isfinite(crew.capacity) && crew.capacity > 0 && crew.reload.at.empty();
      })) {
    const Relaxation by_load{
        problem, feasibility, needs,
        [&](int site) { return problem.rules[site].load * problem.rules[site].times; },
        &Crew::capacity};
    const Relaxation::Outcome unloaded = by_load.at(0);
    bound.value = std::min(bound.value, by_load.least(unloaded, stake / unloaded.all_supply).value);
  }
  return bound;
}

std::vector<Days> ideal_days_of(const RotaProblem& problem,
                                const std::vector<SiteFeasibility>& feasibility) {
  std::map<Contract, int> first_with;
  std::vector<int> twin = numbers_below(problem.size());
  for (int site = 0; site < problem.size(); ++site) {
    const DaySet& open_days = feasibility[site].days;
    if (!problem.rules[site].patterns.empty() || !repeats_weekly(open_days)) continue;
    Contract contract =
        contract_of(problem, site, weekdays_among(open_days), problem.days).contract;
    twin[site] = first_with.emplace(std::move(contract), site).first->second;
  }
  std::vector<Days> days(problem.size());
  parallel_for(problem.size(), [&](std::int64_t job) {
    const int site = static_cast<int>(job);
    if (twin[site] != site) return;
    const service::Site& base_site = problem.base.sites[site];
    // A tiny charge on each visit breaks ties in favour of the fewest visits.
    const double tie_breaker =
        1e-9 * (std::abs(base_site.payoff(base_site.payoff.horizon())) + 1e-9);
    const double neglect = base_site.payoff.final_slope() * static_cast<double>(problem.period());
    DayChooser(problem).choose_on(feasibility[site].days, site,
                                  problem.day_cost(site) + tie_breaker,
                                  base_site.required ? kNever : neglect, days[site]);
  });
  for (int site = 0; site < problem.size(); ++site) days[site] = days[twin[site]];
  return days;
}

Demand demand_of(const RotaProblem& problem, const std::vector<SiteFeasibility>& feasibility) {
  const std::vector<service::VisitNeed> needs = visit_needs_of(problem);
  double time = 0;
  double capacity = 1e-9;
  for (int slot = 0; slot < problem.slots(); ++slot) {
    if (!problem.is_workday(slot)) continue;
    time += static_cast<double>(problem.crew_of(slot).working_time());
    const Crew& crew = problem.crew_of(slot);
    capacity += crew.reload.at.empty() ? crew.capacity : std::numeric_limits<double>::infinity();
  }
  const std::vector<Days> ideal = ideal_days_of(problem, feasibility);
  Demand demand;
  for (int site = 0; site < problem.size(); ++site) {
    const std::int64_t visits = std::ssize(ideal[site]);
    const int times = problem.rules[site].times;
    demand.visits += visits * times;
    demand.time += static_cast<double>(visits) * needs[site].time / time;
    demand.capacity += static_cast<double>(visits * times) * problem.rules[site].load / capacity;
  }
  return demand;
}

}  // namespace rondo::rota
