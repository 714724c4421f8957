#pragma once

#include <algorithm>
#include <limits>

#include "core/rota/model/timing.h"
#include "core/travel/roads.h"

/// Rotas by brute force. A set of sites or days is a mask of bits, and the customers come right
/// after site 0.
namespace rondo::test {

constexpr double kNothing = -std::numeric_limits<double>::infinity();

inline int customers_of(const rota::RotaProblem& problem) {
  return static_cast<int>(std::ranges::count(problem.rules, false, &rota::VisitRules::is_depot));
}

/// Looks at every half unit of the time for which the site must be open.
inline bool plainly_open(const rota::RotaProblem& problem, int site, int day, Time time) {
  const rota::VisitRules& rules = problem.rules[site];
  const Time stay =
      problem.finish_by_closing && !rules.is_depot ? problem.base.sites[site].service : 0;
  for (Time half = 2 * time; half <= 2 * (time + stay); ++half) {
    bool open = false;
    for (int later = 0; later < 3; ++later) {
      const Time clock = half - 2 * problem.day_length * later;
      for (const rota::Hours& window : rules.open.on((day + later) % 7))
        open = open || (2 * window.from <= clock && clock <= 2 * window.to);
    }
    if (!open) return false;
  }
  return true;
}

/// Plays a tour unit by unit with these breaks, and gives the time at which the crew is back.
inline Time plain_return(const rota::RotaProblem& problem, const rota::Crew& crew, int day,
                         const rota::Tour& tour, Time now, const std::vector<rota::Hours>& breaks) {
  const auto resting = [&](Time time, Time length) {
    return std::ranges::any_of(
        breaks, [&](rota::Hours pause) { return time + length > pause.from && time < pause.to; });
  };
  int here = crew.depot;
  Time stay = 0;
  for (size_t at = 0; at <= tour.size(); ++at) {
    const int next = at < tour.size() ? tour[at] : crew.end();
    now += stay;
    for (Time left = problem.base.move_time(here, next) - problem.base.sites[here].service;
         left > 0; ++now)
      left -= resting(now, 1) ? 0 : 1;
    stay = problem.base.sites[next].service +
           (at < tour.size() && crew.reloads_at(next) ? crew.reload.takes : 0);
    while (now <= crew.shift.to && (!plainly_open(problem, next, day, now) || resting(now, stay)))
      ++now;
    here = next;
  }
  return now;
}

/// The least time that the crew is out, over each time to leave and each start of each break.
inline std::optional<Time> plain_duration(const rota::RotaProblem& problem, const rota::Crew& crew,
                                          int day, const rota::Tour& tour) {
  std::optional<Time> least;
  std::vector<rota::Hours> breaks;
  const auto try_breaks = [&](const auto& self) -> void {
    if (std::ssize(breaks) < crew.break_count()) {
      const rota::Break& pause = crew.break_at(static_cast<int>(breaks.size()));
      for (Time from = pause.starts.from;
           from <= pause.starts.to && (!least || crew.counts_hours()); ++from) {
        breaks.push_back({from, from + pause.length});
        self(self);
        breaks.pop_back();
      }
      return;
    }
    for (Time leaves = crew.shift.from;
         leaves <= (crew.counts_hours() ? crew.shift.to : crew.shift.from); ++leaves) {
      const Time returns = plain_return(problem, crew, day, tour, leaves, breaks);
      if (returns <= crew.shift.to)
        least = std::min(returns - leaves, least.value_or(returns - leaves));
    }
  };
  try_breaks(try_breaks);
  return least > crew.longest_shift.value_or(problem.day_length) ? std::nullopt : least;
}

inline double plain_wages(const rota::RotaProblem& problem, const rota::Crew& crew, Time duration) {
  double wages = 0;
  for (Time unit = 0; unit < duration && crew.is_paid(); ++unit)
    wages += crew.overtime && unit >= crew.overtime->after ? crew.overtime->cost_per_hour
                                                           : crew.cost_per_hour;
  return wages * problem.base.clock.unit_seconds / 3600;
}

/// What a tour costs, or infinity if it breaks a rule or cannot cost less than `to_beat`.
inline double plain_tour_cost(const rota::RotaProblem& problem, const rota::Crew& crew, int day,
                              const rota::Tour& tour, double to_beat) {
  double cost = crew.shift_cost;
  double load = 0;
  for (size_t at = 0; at <= tour.size(); ++at) {
    const int from = at > 0 ? tour[at - 1] : crew.depot;
    const int to = at < tour.size() ? tour[at] : crew.end();
    load = crew.reloads_at(to) ? 0 : load + problem.rules[to].load;
    if (!problem.base.has_move(from, to) || load > crew.capacity) return -kNothing;
    cost += problem.base.cost_per_time * static_cast<double>(problem.base.travel(from, to));
    if (problem.cost_per_km > 0) cost += problem.cost_per_km * problem.base.roads->km(from, to);
    if (problem.rules[to].is_depot) cost += problem.base.sites[to].visit_cost;
  }
  if (cost >= to_beat || (crew.reload.before_end && !crew.reloads_at(tour.back())))
    return -kNothing;
  const std::optional<Time> duration = plain_duration(problem, crew, day, tour);
  return duration ? cost + plain_wages(problem, crew, *duration) : -kNothing;
}

/// What a site earns on the days in `mask`, or kNothing if they break its contract.
inline double plain_earnings(const rota::RotaProblem& problem, int site, unsigned mask) {
  const service::Site& base_site = problem.base.sites[site];
  const rota::VisitRules& rules = problem.rules[site];
  if (mask == 0)
    return base_site.required
               ? kNothing
               : base_site.payoff.final_slope() * static_cast<double>(problem.period());
  rota::Days days;
  double earned = 0;
  for (int day = 0; day < problem.days; ++day) {
    if ((mask >> day & 1U) == 0) continue;
    int gap = 1;
    while ((mask >> (day + gap) % problem.days & 1U) == 0) ++gap;
    if (gap < rules.min_gap || gap > rules.max_gap.value_or(gap)) return kNothing;
    if (gap < rules.limits.shortest_gap || (!rules.max_gap && gap > rules.limits.longest_gap))
      return kNothing;
    earned += base_site.payoff(problem.day_length * gap) - base_site.visit_cost;
    days.push_back(day);
  }
  const int quota = rules.limits.quota.value_or(problem.days);
  if (std::ssize(days) > quota || (rules.limits.whole_quota && std::ssize(days) < quota))
    return kNothing;
  return rules.patterns.empty() || std::ranges::count(rules.patterns, days) > 0 ? earned : kNothing;
}

/// The least cost of a shift with the sites in `mask`, over every order, and every choice of the
/// visits after which it reloads. It has at most one place for that.
inline double plain_shift_cost(const rota::RotaProblem& problem, int number, int day,
                               unsigned mask) {
  const rota::Crew& crew = problem.crews[number];
  rota::Tour visits;
  for (int site = 1; site < problem.size(); ++site) {
    if ((mask >> (site - 1) & 1U) == 0) continue;
    const rota::VisitRules& rules = problem.rules[site];
    if (!rules.weekdays[day % 7] ||
        (!rules.crews.empty() && std::ranges::count(rules.crews, number) == 0) ||
        !std::ranges::all_of(rules.needs,
                             [&](const std::string& skill) { return crew.has_skill(skill); }))
      return -kNothing;
    visits.push_back(site);
  }
  double least = -kNothing;
  do {
    for (unsigned reloads = 0; reloads < (crew.reload.at.empty() ? 1 : 1U << visits.size());
         ++reloads) {
      rota::Tour tour;
      for (size_t at = 0; at < visits.size(); ++at) {
        tour.push_back(visits[at]);
        if ((reloads >> at & 1U) != 0) tour.push_back(crew.reload.at.front());
      }
      least = std::min(least, plain_tour_cost(problem, crew, day, tour, least));
    }
  } while (std::ranges::next_permutation(visits).found);
  return least;
}

/// For each set of sites, its least cost on this day, over every way to share it among the crews.
inline std::vector<double> plain_day_costs(const rota::RotaProblem& problem, int day) {
  std::vector<double> costs(1U << customers_of(problem), -kNothing);
  costs[0] = 0;
  for (int crew = 0; crew < problem.crew_count(); ++crew) {
    const std::vector<double> before = costs;
    for (unsigned own = 1; own < costs.size() && problem.crews[crew].workdays[day % 7]; ++own) {
      const double cost = plain_shift_cost(problem, crew, day, own);
      for (unsigned others = 0; others < costs.size(); ++others) {
        if ((own & others) == 0)
          costs[own | others] = std::min(costs[own | others], before[others] + cost);
      }
    }
  }
  return costs;
}

/// The best value, over every set of sites on every day.
inline double plain_optimum(const rota::RotaProblem& problem) {
  std::vector<std::vector<double>> costs(problem.days);
  for (int day = 0; day < problem.days; ++day) costs[day] = plain_day_costs(problem, day);
  std::vector<unsigned> sites_on(problem.days);
  const auto best_from = [&](const auto& self, int day) -> double {
    double best = kNothing;
    if (day < problem.days) {
      for (unsigned sites = 0; sites < costs[day].size(); ++sites) {
        sites_on[day] = sites;
        if (costs[day][sites] < -kNothing)
          best = std::max(best, self(self, day + 1) - costs[day][sites]);
      }
      return best;
    }
    double earned = 0;
    for (int site = 1; site <= customers_of(problem) && earned > kNothing; ++site) {
      unsigned days = 0;
      for (int at = 0; at < problem.days; ++at) days |= (sites_on[at] >> (site - 1) & 1U) << at;
      earned += plain_earnings(problem, site, days);
    }
    return earned;
  };
  return best_from(best_from, 0) / static_cast<double>(problem.period());
}

}  // namespace rondo::test
