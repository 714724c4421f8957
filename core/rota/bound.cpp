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

Pace pace_in_cycle(const RotaProblem& problem, int site, const SiteFeasibility& feasible,
                   double charge) {
  const service::Site& base_site = problem.base.sites[site];
  const auto period = static_cast<double>(problem.period());
  Days days;
  const double gain = DayChooser(problem).choose_on(
      feasible.weekdays, site, charge,
      base_site.required ? kNever : base_site.payoff.final_slope() * period, days);
  return {gain / period, static_cast<double>(days.size()) / period};
}

/// The bound where one thing that shifts have, such as time, is given a price.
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
    constexpr double kAffordable = 5e7;
    const bool exact =
        !problem.chose_cycle && 1.0 * problem.size() * problem.days * problem.days <= kAffordable;
    std::vector<Pace> paces(problem.size());
    parallel_for(problem.size(), [&](std::int64_t job) {
      const int site = static_cast<int>(job);
      const double charge = needs[site].cost + price * uses(site);
      if (feasibility[site].weekdays.none() &&
          (!problem.chose_cycle || problem.rules[site].is_depot)) {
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
    for (const Crew& crew : problem.crews) {
      const double shifts =
          static_cast<double>(crew.workdays.count()) / static_cast<double>(7 * problem.day_length);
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
    for (int attempt = 0; attempt < 24 && free.demand > free.supply; ++attempt) {
      const Outcome tried = at(high > 0 ? (low + high) / 2 : std::max(guess, 4 * low));
      (tried.demand > tried.supply ? low : high) = tried.price;
      if (tried.value < best.value) best = tried;
      // A price that never brings the demand down shows only that the required visits do not fit.
      if (high == 0 && attempt == 8) return free;
    }
    return best;
  }
};

}  // namespace

Pace pace_in_any_cycle(const RotaProblem& problem, int site, double charge) {
  const service::Site& base_site = problem.base.sites[site];
  const VisitRules& rules = problem.rules[site];
  Pace best{base_site.required ? kNever : base_site.payoff.final_slope(), 0};
  const int longest = problem.chose_cycle ? kLongestCycle : problem.days;
  for (int days = rules.min_gap; days <= std::min(longest, rules.max_gap.value_or(longest));
       ++days) {
    const auto gap = static_cast<double>(days * problem.day_length);
    const double rate = (base_site.payoff(days * problem.day_length) - charge) / gap;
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
        return std::isfinite(crew.capacity) && crew.capacity > 0;
      })) {
    const Relaxation by_load{problem, feasibility, needs,
                             [&](int site) { return problem.rules[site].load; }, &Crew::capacity};
    const Relaxation::Outcome unloaded = by_load.at(0);
    bound.value = std::min(bound.value, by_load.least(unloaded, stake / unloaded.all_supply).value);
  }
  return bound;
}

std::vector<Days> ideal_days_of(const RotaProblem& problem,
                                const std::vector<SiteFeasibility>& feasibility) {
  std::map<Contract, int> first_with;
  std::vector<int> model = numbers_below(problem.size());
  for (int site = 0; site < problem.size(); ++site) {
    if (!problem.rules[site].patterns.empty()) continue;
    Contract contract =
        contract_of(problem, site, feasibility[site].weekdays, problem.days).contract;
    model[site] = first_with.emplace(std::move(contract), site).first->second;
  }
  std::vector<Days> days(problem.size());
  parallel_for(problem.size(), [&](std::int64_t job) {
    const int site = static_cast<int>(job);
    if (model[site] != site) return;
    const service::Site& base_site = problem.base.sites[site];
    // A hair of a charge picks the fewest visits among equals.
    const double hair = 1e-9 * (std::abs(base_site.payoff(base_site.payoff.horizon())) + 1e-9);
    const double neglect = base_site.payoff.final_slope() * static_cast<double>(problem.period());
    DayChooser(problem).choose_on(feasibility[site].weekdays, site, base_site.visit_cost + hair,
                                  base_site.required ? kNever : neglect, days[site]);
  });
  for (int site = 0; site < problem.size(); ++site) days[site] = days[model[site]];
  return days;
}

Demand demand_of(const RotaProblem& problem, const std::vector<SiteFeasibility>& feasibility) {
  const std::vector<service::VisitNeed> needs = service::visit_needs(problem.base, 0.5);
  double time = 0;
  double capacity = 1e-9;
  for (int slot = 0; slot < problem.slots(); ++slot) {
    if (!problem.is_workday(slot)) continue;
    time += static_cast<double>(problem.crew_of(slot).working_time());
    capacity += problem.crew_of(slot).capacity;
  }
  const std::vector<Days> ideal = ideal_days_of(problem, feasibility);
  Demand demand;
  for (int site = 0; site < problem.size(); ++site) {
    const std::int64_t visits = std::ssize(ideal[site]);
    demand.visits += visits;
    demand.time += static_cast<double>(visits) * needs[site].time / time;
    demand.capacity += static_cast<double>(visits) * problem.rules[site].load / capacity;
  }
  return demand;
}

}  // namespace rondo::rota
