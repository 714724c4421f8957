#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "core/collection/read_collection.h"
#include "core/collection/solve.h"
#include "tests/support/support.h"

/// Small collection problems, and plain ways to solve them.
namespace rondo::test {

using collection::CollectionAnswer;
using collection::CollectionProblem;
using collection::Machine;
using collection::RewardNode;

using Path = std::vector<int>;
constexpr double kInfinity = CollectionAnswer::kInfinity;

inline CollectionProblem collection_from(const std::string& yaml,
                                         std::vector<std::string> overrides = {}) {
  Config config({"plan.yaml", yaml}, {}, std::move(overrides));
  return collection::read_collection(config);
}

inline std::string example(double survival) {
  return fmt::format(
      "problem: collection\nstart: a\nedges: [[a, b], [b, c], [c, a], [a, d], [d, a]]\nnodes:\n"
      "- {{id: a, rate: 1, survival: {0}}}\n- {{id: b, rate: 1, survival: {0}}}\n"
      "- {{id: c, rate: 1, survival: {0}}}\n- {{id: d, rate: 1, survival: {0}}}\n",
      survival);
}

inline CollectionAnswer solved(const CollectionProblem& problem, const SolverLimits& budget = {}) {
  Progress quiet;
  return solve_collection(problem, budget, quiet);
}

struct Kinds {
  double lasting = 0, profiles = 0.3, adversaries = 0, ring = 1;
};

inline CollectionProblem random_collection(Random& random, int size, const Kinds& kinds) {
  CollectionProblem problem;
  for (int at = 0; at < size; ++at) {
    RewardNode& node = problem.nodes.emplace_back();
    node.id = std::to_string(at);
    node.rate = random.below(5);
    node.survival = random.chance(kinds.lasting) ? 1 : 0.1 * random.below(7);
    if (random.chance(kinds.profiles)) {
      node.profile.resize(1 + random.below(4));
      for (double& share : node.profile) share = 0.25 * random.below(5);
    }
    node.adversary = random.chance(kinds.adversaries);
    node.set_payoff();
    for (int to = 0; to < size; ++to) {
      if (random.chance(to == (at + 1) % size ? kinds.ring : 0.25)) problem.edges.add_arc(to);
    }
    problem.edges.end_node();
  }
  return problem;
}

inline Path exits_of(const CollectionProblem& problem, int node) {
  Path exits;
  for (int to = 0; to < problem.size(); ++to) {
    if (problem.has_edge(node, to)) exits.push_back(to);
  }
  return exits;
}

/// Equation 1, term by term.
inline double plain_pay(const RewardNode& node, int gap) {
  double sum = 0;
  for (int age = 0; age < gap; ++age) {
    if (node.profile.empty()) sum += std::pow(node.survival, age);
    if (age < std::ssize(node.profile)) sum += node.profile[age];
  }
  return node.rate * sum;
}

inline double plain_total(const CollectionProblem& problem, const Path& path) {
  double total = 0;
  for (int step = 0; step < std::ssize(path); ++step) {
    int gap = 1;
    while (gap <= step && path[step - gap] != path[step]) ++gap;
    total += plain_pay(problem.nodes[path[step]], gap);
  }
  return total;
}

/// Plays every path. A side with a strategy follows it, from `state`.
inline double minimax(const CollectionProblem& problem, Path& path,
                      const Machine* strategy = nullptr, bool for_adversary = false,
                      int state = 0) {
  const bool last = std::ssize(path) > problem.horizon.value_or(0);
  const double on_stopping =
      (problem.end ? path.back() == *problem.end : last) ? plain_total(problem, path) : -kInfinity;
  if (last) return on_stopping;
  const bool adversary = problem.nodes[path.back()].adversary;
  std::vector<double> worths;
  const auto try_move = [&](int to, int next_state) {
    path.push_back(to);
    worths.push_back(minimax(problem, path, strategy, for_adversary, next_state));
    path.pop_back();
  };
  if (strategy == nullptr) {
    for (const int to : exits_of(problem, path.back())) try_move(to, 0);
  } else {
    const Path& next = strategy->states[state].next;
    if (adversary != for_adversary && !next.empty()) {
      EXPECT_EQ(next.size(), exits_of(problem, path.back()).size());
    }
    for (const int target : next) try_move(strategy->states[target].node, target);
  }
  if (worths.empty()) return on_stopping;
  const double on_going = adversary ? std::ranges::min(worths) : std::ranges::max(worths);
  return strategy != nullptr && !for_adversary ? on_going : std::max(on_stopping, on_going);
}

/// The best cycle within reach that visits no node more than `memory` times.
inline double best_of_all_cycles(const CollectionProblem& problem, int memory) {
  double best = -kInfinity;
  const std::function<void(Path)> extend = [&](Path cycle) {
    if (problem.has_edge(cycle.back(), cycle.front())) {
      Path twice = cycle;
      twice.insert(twice.end(), cycle.begin(), cycle.end());
      best = std::max(best, (plain_total(problem, twice) - plain_total(problem, cycle)) /
                                static_cast<double>(cycle.size()));
    }
    for (const int to : exits_of(problem, cycle.back())) {
      if (to < cycle.front() || std::ranges::count(cycle, to) == memory) continue;
      cycle.push_back(to);
      extend(cycle);
      cycle.pop_back();
    }
  };
  for (int home = 0; home < problem.size(); ++home) {
    if (steps_from(problem.edges, problem.start)[home] >= 0) extend({home});
  }
  return best;
}

inline CollectionProblem with_long_edges(CollectionProblem problem, Random& random, int longest) {
  for (int arc = 0; arc < problem.edges.arc_count(); ++arc)
    problem.edge_steps.push_back(1 + random.below(longest));
  return problem;
}

/// The same problem in edges of one step, with nodes that pay nothing along the long ones.
inline CollectionProblem subdivided(const CollectionProblem& problem) {
  CollectionProblem plain = problem;
  std::vector<Path> exits(problem.size());
  for (int node = 0; node < problem.size(); ++node) {
    for (int arc = problem.edges.first_arc(node); arc < problem.edges.end_arc(node); ++arc) {
      int from = node;
      for (Time step = 1; step < problem.steps_of(arc); ++step) {
        exits[from].push_back(plain.size());
        from = plain.size();
        plain.nodes.emplace_back().set_payoff();
        exits.emplace_back();
      }
      exits[from].push_back(problem.edges.target(arc));
    }
  }
  plain.edges = {};
  plain.edge_steps.clear();
  for (const Path& targets : exits) {
    for (const int target : targets) plain.edges.add_arc(target);
    plain.edges.end_node();
  }
  return plain;
}

/// A small problem with a horizon, perhaps with an end, dead ends and long edges.
inline CollectionProblem random_trip(Random& random, int longest_edge, double adversaries) {
  CollectionProblem problem = random_collection(
      random, 2 + random.below(4), {.lasting = 0.3, .adversaries = adversaries, .ring = 0.9});
  if (longest_edge > 1) problem = with_long_edges(problem, random, longest_edge);
  problem.horizon = random.below(6 + 3 * longest_edge);
  problem.tolerance = 0;
  if (random.chance(0.5)) problem.end = random.below(problem.size());
  return problem;
}

inline double best_of_all_plays(const CollectionProblem& problem) {
  Path path{problem.start};
  return minimax(subdivided(problem), path);
}

/// What a path collects by the horizon, if there is one.
inline double plain_timed_total(const CollectionProblem& problem, const Path& path) {
  std::vector<Time> last(problem.size(), -1);
  double total = 0;
  Time step = 0;
  for (size_t at = 0; at < path.size(); ++at) {
    if (at > 0) step += problem.steps_between(path[at - 1], path[at]);
    if (problem.horizon && step > *problem.horizon) break;
    total += plain_pay(problem.nodes[path[at]], static_cast<int>(step - last[path[at]]));
    last[path[at]] = step;
  }
  return total;
}

}  // namespace rondo::test
