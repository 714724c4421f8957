#include "tests/support/references.h"

#include <cmath>
#include <map>

namespace rondo::test {
namespace {

using namespace service;

void enumerate(const ServiceProblem& problem, Schedule& stops, Time time_left, Score& best) {
  const int from = stops.back().site;
  for (int to = stops.front().site; to < problem.size(); ++to) {
    if (!problem.has_move(from, to)) continue;
    const Time spare = time_left - problem.move_time(from, to);
    for (Time wait = 0; wait <= (problem.may_wait(from, to) ? spare : std::min<Time>(spare, 0));
         ++wait) {
      stops.back().wait = wait;
      if (to == stops.front().site && keeps_max_gaps(problem, stops)) {
        Score found = score(problem, stops);
        if (std::isfinite(found.value)) found.value = walked_value(problem, stops);
        if (found.beats(best)) best = found;
      }
      stops.push_back({to, 0});
      enumerate(problem, stops, spare - wait, best);
      stops.pop_back();
    }
  }
}

Time move_time(const ServiceProblem& problem, const Strategy& strategy,
               const Strategy::Move& move) {
  return problem.move_time(strategy.states[move.from].site, strategy.states[move.to].site);
}

std::vector<double> long_run_shares(const Strategy& strategy) {
  std::vector<double> share(strategy.states.size(),
                            1.0 / static_cast<double>(strategy.states.size()));
  for (int step = 0; step < 5000; ++step) {
    std::vector<double> next = share;
    for (const auto& move : strategy.moves) {
      next[move.from] -= share[move.from] * move.probability / 2;
      next[move.to] += share[move.from] * move.probability / 2;
    }
    share = next;
  }
  return share;
}

/// Σ share·E[P(gap) - slope·gap] for one site, with every length of wait spelled out.
double return_payoff(const ServiceProblem& problem, const Strategy& strategy,
                     const std::vector<double>& share, int site) {
  const Payoff& payoff = problem.sites[site].payoff;
  const auto level = [&](Time gap) {
    return payoff(gap) - payoff.final_slope() * static_cast<double>(gap);
  };
  const Time end = payoff.horizon() + 3;
  std::vector<std::vector<double>> mass(end, std::vector<double>(share.size()));
  double earned = 0;
  for (size_t state = 0; state < share.size(); ++state) {
    if (strategy.states[state].site == site) earned += (mass[0][state] = share[state]) * level(end);
  }
  for (Time now = 0; now < end; ++now) {
    for (const auto& move : strategy.moves) {
      double chance = mass[now][move.from] * move.probability * (1 - move.wait);
      for (Time arrival = now + move_time(problem, strategy, move); arrival < end; ++arrival) {
        if (strategy.states[move.to].site == site) {
          earned += chance * (level(arrival) - level(end));
        } else {
          mass[arrival][move.to] += chance;
        }
        chance *= move.wait;
      }
    }
  }
  return earned;
}

}  // namespace

double walked_value(const ServiceProblem& problem, const Schedule& schedule) {
  std::map<int, Time> last_visit;
  Time now = 0;
  double earned = 0;
  for (size_t step = 0; step < 2 * schedule.size(); ++step) {
    const auto [site, wait] = schedule[step % schedule.size()];
    const int next = schedule[(step + 1) % schedule.size()].site;
    if (step >= schedule.size()) {
      earned += problem.sites[site].payoff(now - last_visit[site]) - problem.move_cost(site, next) -
                problem.wait_cost * static_cast<double>(wait);
    }
    last_visit[site] = now;
    now += problem.move_time(site, next) + wait;
  }
  double value = 2 * earned / static_cast<double>(now);
  for (int site = 0; site < problem.size(); ++site) {
    if (!last_visit.contains(site)) value += problem.sites[site].payoff.final_slope();
  }
  return value;
}

bool is_valid(const ServiceProblem& problem, const Schedule& schedule) {
  for (size_t at = 0; at < schedule.size(); ++at) {
    const auto [site, wait] = schedule[at];
    const int next = schedule[(at + 1) % schedule.size()].site;
    if (!problem.has_move(site, next) || wait < 0 || (wait > 0 && !problem.may_wait(site, next)))
      return false;
  }
  return !schedule.empty();
}

bool keeps_max_gaps(const ServiceProblem& problem, const Schedule& schedule) {
  for (int site = 0; site < problem.size(); ++site) {
    const std::optional<Time> limit = problem.sites[site].max_gap;
    if (!limit) continue;
    if (std::ranges::count(schedule, site, &Stop::site) == 0) return false;
    Time away = 0;
    for (size_t step = 0; step < 2 * schedule.size(); ++step) {
      const auto [from, wait] = schedule[step % schedule.size()];
      if (from == site) away = 0;
      away += problem.move_time(from, schedule[(step + 1) % schedule.size()].site) + wait;
      if (away > *limit) return false;
    }
  }
  return true;
}

Score best_by_enumeration(const ServiceProblem& problem, Time longest_period) {
  Score best;
  for (int first = 0; first < problem.size(); ++first) {
    Schedule stops{{first, 0}};
    enumerate(problem, stops, longest_period, best);
  }
  return best;
}

double unrolled_value(const ServiceProblem& problem, const Strategy& strategy) {
  const std::vector<double> share = long_run_shares(strategy);
  double earned = 0;
  double time = 0;
  for (const auto& move : strategy.moves) {
    const double flow = share[move.from] * move.probability;
    const double waited = move.wait / (1 - move.wait);
    time += flow * (static_cast<double>(move_time(problem, strategy, move)) + waited);
    earned -=
        flow * (problem.wait_cost * waited +
                problem.move_cost(strategy.states[move.from].site, strategy.states[move.to].site));
  }
  for (int site = 0; site < problem.size(); ++site)
    earned += return_payoff(problem, strategy, share, site);
  return earned / time + problem.neglect_value();
}

}  // namespace rondo::test
