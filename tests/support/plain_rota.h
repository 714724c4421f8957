#pragma once

#include <algorithm>
#include <limits>

#include "core/rota/model/timing.h"

/// Rotas by brute force. A set of sites or days is a mask of bits, and site 0 is the only depot.
namespace rondo::test {

constexpr double kNothing = -std::numeric_limits<double>::infinity();

/// Plays a tour minute by minute, for each start of the break.
inline bool plainly_fits(const rota::RotaProblem& problem, const rota::Crew& crew,
                         const rota::Tour& tour) {
  const rota::Break pause = crew.pause.value_or(rota::Break{0, {crew.shift.to, crew.shift.to}});
  for (Time from = pause.starts.from; from <= pause.starts.to; ++from) {
    const auto resting = [&](Time time, Time length) {
      return pause.length > 0 && time + length > from && time < from + pause.length;
    };
    Time now = crew.shift.from;
    int here = crew.depot;
    bool open = true;
    for (size_t at = 0; at <= tour.size(); ++at) {
      const int next = at < tour.size() ? tour[at] : crew.depot;
      const Time service = problem.base.sites[here].service;
      now += service;
      for (Time left = problem.base.move_time(here, next) - service; left > 0; ++now)
        left -= resting(now, 1) ? 0 : 1;
      while (now < problem.rules[next].open.span().from ||
             resting(now, problem.base.sites[next].service))
        ++now;
      open = open && problem.rules[next].open.contains(now);
      here = next;
    }
    if (open && now <= crew.shift.to) return true;
  }
  return false;
}

/// What a site earns on the days in `mask`, or kNothing if they break its contract.
inline double plain_earnings(const rota::RotaProblem& problem, int site, unsigned mask) {
  const service::Site& base_site = problem.base.sites[site];
  const rota::VisitRules& rules = problem.rules[site];
  if (mask == 0)
    return base_site.required ? kNothing : base_site.payoff.final_slope() * 1440 * problem.days;
  rota::Days days;
  double earned = 0;
  for (int day = 0; day < problem.days; ++day) {
    if ((mask >> day & 1U) == 0) continue;
    int gap = 1;
    while ((mask >> (day + gap) % problem.days & 1U) == 0) ++gap;
    if (gap < rules.min_gap || gap > rules.max_gap.value_or(gap)) return kNothing;
    earned += base_site.payoff(Time{1440} * gap) - base_site.visit_cost;
    days.push_back(day);
  }
  return rules.patterns.empty() || std::ranges::count(rules.patterns, days) > 0 ? earned : kNothing;
}

/// The least cost of a shift with the sites in `mask`, over every order.
inline double plain_shift_cost(const rota::RotaProblem& problem, const rota::Crew& crew,
                               unsigned mask) {
  rota::Tour tour;
  double load = 0;
  for (int site = 1; site < problem.size(); ++site) {
    if ((mask >> (site - 1) & 1U) == 0) continue;
    tour.push_back(site);
    load += problem.rules[site].load;
  }
  if (tour.empty()) return 0;
  double least = -kNothing;
  do {
    double cost = crew.shift_cost;
    for (size_t at = 0; at <= tour.size(); ++at) {
      const Time travel =
          problem.base.travel(at > 0 ? tour[at - 1] : 0, at < tour.size() ? tour[at] : 0);
      cost += travel < 0 ? -kNothing : problem.base.cost_per_time * static_cast<double>(travel);
    }
    if (load <= crew.capacity && cost < least && plainly_fits(problem, crew, tour)) least = cost;
  } while (std::ranges::next_permutation(tour).found);
  return least;
}

/// For each set of sites, its least cost on this day, over every way to share it among the crews.
inline std::vector<double> plain_day_costs(const rota::RotaProblem& problem, int day) {
  std::vector<double> costs(1U << (problem.size() - 1), -kNothing);
  costs[0] = 0;
  unsigned closed = 0;
  for (int site = 1; site < problem.size(); ++site)
    closed |= problem.rules[site].weekdays[day % 7] ? 0 : 1U << (site - 1);
  for (const rota::Crew& crew : problem.crews) {
    const std::vector<double> before = costs;
    for (unsigned own = 1; own < costs.size() && crew.workdays[day % 7]; ++own) {
      const double cost = (own & closed) == 0 ? plain_shift_cost(problem, crew, own) : -kNothing;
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
    for (int site = 1; site < problem.size() && earned > kNothing; ++site) {
      unsigned days = 0;
      for (int at = 0; at < problem.days; ++at) days |= (sites_on[at] >> (site - 1) & 1U) << at;
      earned += plain_earnings(problem, site, days);
    }
    return earned;
  };
  return best_from(best_from, 0) / static_cast<double>(problem.period());
}

}  // namespace rondo::test
