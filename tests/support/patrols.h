#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "core/patrol/assessment.h"
#include "core/patrol/read_patrol.h"
#include "tests/support/support.h"

namespace rondo::test {

inline patrol::PatrolProblem patrol_from(const std::string& yaml) {
  Config config({"plan.yaml", yaml});
  return patrol::read_patrol_problem(config);
}

/// Rooms r0, r1, ... around one hall, each 1 from it. `room` has each room's keys.
inline std::string star_patrol(int rooms, const std::string& room) {
  std::string sites = "{id: hall}";
  std::string edges;
  for (int number = 0; number < rooms; ++number) {
    sites += fmt::format(", {{id: r{}, {}}}", number, room);
    edges += fmt::format("[hall, r{0}, 1], [r{0}, hall, 1], ", number);
  }
  return fmt::format("problem: patrol\nsites: [{}]\ntravel: {{edges: [{}]}}\n", sites, edges);
}

/// A strongly connected patrol. Its first site, and most of the others, are targets.
inline patrol::PatrolProblem random_patrol(Random& random, int sites, int longest_attack,
                                           int shortest_move = 1) {
  patrol::PatrolProblem problem{random_problem(random, sites, longest_attack, shortest_move)};
  problem.sees = random.chance(0.5) ? patrol::Sees::kMove : patrol::Sees::kPosition;
  for (int site = 0; site < sites; ++site) {
    problem.map.sites[site] = {.id = problem.map.sites[site].id,
                               .service = problem.map.sites[site].service};
    if (site > 0 && random.chance(0.2)) continue;
    problem.targets.push_back({site, 1 + 2 * random.uniform(),
                               longest_attack - random.below(longest_attack / 2),
                               random.chance(0.3) ? 1 : random.uniform()});
  }
  return patrol::prepared(std::move(problem));
}

/// The chance that an attack goes unseen, if it begins as the guard sets out on this move. It sends
/// the guard's mass forwards in time, whereas Rondo works backwards.
inline double plain_unseen(const patrol::PatrolProblem& problem, const service::Strategy& strategy,
                           const patrol::Target& target, const service::Strategy::Move& first) {
  const auto time_of = [&](const service::Strategy::Move& move) {
    return problem.map.move_time(strategy.states[move.from].site, strategy.states[move.to].site);
  };
  std::map<std::pair<Time, int>, double> arriving{{{time_of(first), first.to}, 1}};
  double unseen = 0;
  for (auto [when_and_where, mass] : arriving) {
    const auto [now, state] = when_and_where;
    if (now > target.attack_time) {
      unseen += mass;
      continue;
    }
    if (strategy.states[state].site == target.site) mass *= 1 - target.detection;
    for (const service::Strategy::Move& move : strategy.moves) {
      if (move.from == state) arriving[{now + time_of(move), move.to}] += mass * move.probability;
    }
  }
  return unseen;
}

/// What the best attack takes from a strongly connected strategy.
inline double plain_take(const patrol::PatrolProblem& problem, const service::Strategy& strategy) {
  double take = 0;
  for (const patrol::Target& target : problem.targets) {
    std::vector<double> by_state(strategy.states.size());
    for (const service::Strategy::Move& move : strategy.moves) {
      const double its = target.worth * plain_unseen(problem, strategy, target, move);
      by_state[move.from] += move.probability * its;
      take = std::max(take, problem.sees == patrol::Sees::kMove ? its : by_state[move.from]);
    }
  }
  return take;
}

}  // namespace rondo::test
