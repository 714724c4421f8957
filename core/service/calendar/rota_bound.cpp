#include "core/service/calendar/rota_bound.h"

#include <cmath>
#include <functional>

#include "core/run/parallel.h"
#include "core/service/calendar/day_chooser.h"
#include "core/service/calendar/read_calendar.h"

namespace rondo {
namespace {

constexpr double kNever = -std::numeric_limits<double>::infinity();

/// What one site earns, and how often it is visited, for each unit of time.
struct Pace {
  double rate = kNever;
  double visits = 0;
};

Pace pace_in_cycle(const RotaProblem& problem, int site, const Prospect& prospect, double charge) {
  const Site& place = problem.places.sites[site];
  const auto period = static_cast<double>(problem.period());
  Days days;
  const double gain = DayChooser(problem).choose(
      site, prospect.costs(problem.days, charge), 0,
      place.required ? kNever : place.payoff.final_slope() * period, days);
  return {gain / period, static_cast<double>(days.size()) / period};
}

/// With any one gap, for ever. No mixture of gaps does better.
Pace pace_in_any_cycle(const RotaProblem& problem, int site, double charge) {
  const Site& place = problem.places.sites[site];
  const VisitRules& rules = problem.rules[site];
  Pace best{place.required ? kNever : place.payoff.final_slope(), 0};
  const int longest = problem.chose_cycle ? kLongestCycle : problem.days;
  for (int days = rules.min_gap; days <= std::min(longest, rules.max_gap.value_or(longest));
       ++days) {
    const auto gap = static_cast<double>(days * problem.day_length);
    const double rate = (place.payoff(days * problem.day_length) - charge) / gap;
    if (rate >= best.rate - 1e-13 * std::abs(best.rate))
      best = {std::max(rate, best.rate), 1 / gap};
  }
  return best;
}

/// The bound where one thing that shifts have, such as time, is given a price.
struct Relaxation {
  const RotaProblem& problem;
  const std::vector<Prospect>& prospects;
  const std::vector<VisitNeed>& needs;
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
      if (prospects[site].weekdays.none() &&
          (!problem.chose_cycle || problem.rules[site].is_depot)) {
        paces[site] = {problem.places.sites[site].payoff.final_slope(), 0};
      } else {
        paces[site] = exact ? pace_in_cycle(problem, site, prospects[site], charge)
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
    for (int round = 0; round < 24 && free.demand > free.supply; ++round) {
      const Outcome tried = at(high > 0 ? (low + high) / 2 : std::max(guess, 4 * low));
      (tried.demand > tried.supply ? low : high) = tried.price;
      if (tried.value < best.value) best = tried;
      // A price that never brings the demand down shows only that the required visits do not fit.
      if (high == 0 && round == 8) return free;
    }
    return best;
  }
};

}  // namespace

RotaBound upper_bound(const RotaProblem& problem, const std::vector<Prospect>& prospects,
                      const std::vector<VisitNeed>& needs) {
  const Relaxation by_time{
      problem, prospects, needs, [&](int site) { return needs[site].time; },
      [](const Crew& crew) { return static_cast<double>(crew.working_time()); }};
  const Relaxation::Outcome free = by_time.at(0);
  const double stake = std::abs(free.value - problem.places.neglect_value()) + 1e-12;
  const Relaxation::Outcome timed = by_time.least(free, stake / free.all_supply);
  RotaBound bound{timed.value, timed.price};
  if (std::ranges::all_of(problem.crews, [](const Crew& crew) {
        return std::isfinite(crew.capacity) && crew.capacity > 0;
      })) {
    const Relaxation by_load{problem, prospects, needs,
                             [&](int site) { return problem.rules[site].load; }, &Crew::capacity};
    const Relaxation::Outcome unloaded = by_load.at(0);
    bound.value = std::min(bound.value, by_load.least(unloaded, stake / unloaded.all_supply).value);
  }
  return bound;
}

std::pair<Days, double> ideal_visits(const RotaProblem& problem, int site,
                                     const Prospect& prospect) {
  const Site& place = problem.places.sites[site];
  // A hair of a charge picks the fewest visits among equals.
  const double hair = 1e-9 * (std::abs(place.payoff(place.payoff.horizon())) + 1e-9);
  const double neglect = place.payoff.final_slope() * static_cast<double>(problem.period());
  Days days;
  const double gain =
      DayChooser(problem).choose(site, prospect.costs(problem.days, place.visit_cost + hair), 0,
                                 place.required ? kNever : neglect, days);
  return {days, gain};
}

Demand demand_of(const RotaProblem& problem, const std::vector<Prospect>& prospects) {
  const std::vector<VisitNeed> needs = visit_needs(problem.places, 0.5);
  double time = 0;
  double capacity = 1e-9;
  for (int slot = 0; slot < problem.slots(); ++slot) {
    if (!problem.is_workday(slot)) continue;
    time += static_cast<double>(problem.crew_of(slot).working_time());
    capacity += problem.crew_of(slot).capacity;
  }
  Demand demand;
  for (int site = 0; site < problem.size(); ++site) {
    const auto visits = std::ssize(ideal_visits(problem, site, prospects[site]).first);
    demand.visits += visits;
    demand.time += static_cast<double>(visits) * needs[site].time / time;
    demand.capacity += static_cast<double>(visits) * problem.rules[site].load / capacity;
  }
  return demand;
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
