#include <algorithm>
#include <cmath>
#include <set>

#include "core/collection/solve.h"
#include "core/collection/truncation.h"
#include "core/graph/best_cycle.h"
#include "core/graph/covering.h"
#include "core/graph/mean_payoff_game.h"

namespace rondo::collection {
namespace {

std::optional<BestCycle> best_cycle(const AgeGraph& ages, const SolverLimits& limits) {
  return best_ratio_cycle(ages.graph, ages.gain, ages.time, [&] { return limits.spent(); });
}

std::vector<int> nodes_of(const AgeGraph& ages, std::vector<int> arcs) {
  for (int& arc : arcs) arc = ages.visited[arc];
  return arcs;
}

std::set<int> lasting_nodes(const CollectionProblem& problem, const AgeGraph& ages,
                            const Component& component) {
  std::set<int> nodes;
  for (const int state : component.nodes) {
    if (problem.nodes[ages.vertex[state]].lasts()) nodes.insert(ages.vertex[state]);
  }
  return nodes;
}

/// Theorem 9: a reward that lasts earns its whole rate if it is fetched again and again, however
/// rarely. So each step in a strong component earns the rates of all such nodes in it.
void credit_lasting_rewards(const CollectionProblem& problem, AgeGraph& ages) {
  if (!problem.has_lasting_rewards()) return;
  for (const Component& component : cyclic_components(ages.graph)) {
    double rates = 0;
    for (const int node : lasting_nodes(problem, ages, component))
      rates += problem.nodes[node].rate;
    for (const int state : component.nodes) {
      for (int arc = ages.graph.first_arc(state); arc < ages.graph.end_arc(state); ++arc) {
        const RewardNode& node = problem.nodes[ages.visited[arc]];
        ages.gain[arc] =
            rates * static_cast<double>(ages.time_of(arc)) + (node.lasts() ? 0 : ages.gain[arc]);
      }
    }
  }
}

/// A route like the best cycle that also fetches the lasting rewards that it was credited with.
std::vector<int> with_lasting_rewards(const CollectionProblem& problem, const AgeGraph& ages,
                                      const BestCycle& best) {
  std::set<int> wanted;
  for (const Component& component : cyclic_components(ages.graph)) {
    if (std::ranges::binary_search(component.nodes, ages.graph.target(best.arcs.front())))
      wanted = lasting_nodes(problem, ages, component);
  }
  if (wanted.empty()) return nodes_of(ages, best.arcs);
  AgeGraph ways = keep_complete_components(
      ages.only([&](int /*state*/, int arc) { return best.tight[arc]; }), wanted);
  if (ways.graph.arc_count() == 0) ways = keep_complete_components(ages, wanted);
  const std::vector<int> cycle =
      best_ratio_cycle(ways.graph, ways.gain, ways.time).value_or(BestCycle()).arcs;
  // The trip to those rewards loses a little, which is spread over enough laps of the cycle.
  constexpr double kLongestCycle = 100'000;
  std::vector<int> once = nodes_of(ways, complete_cycle(ways, cycle, wanted, 0));
  const double loss =
      (best.ratio - problem.average(once)) * static_cast<double>(problem.period(once));
  if (loss <= 1e-9 * best.ratio) return once;
  const double visits_a_step = static_cast<double>(cycle.size()) /
                               static_cast<double>(problem.period(nodes_of(ways, cycle)));
  const double visits = std::min(kLongestCycle, 2 * loss / problem.tolerance * visits_a_step);
  return nodes_of(
      ways, complete_cycle(ways, cycle, wanted, 1 + static_cast<size_t>(visits) / cycle.size()));
}

bool lower_the_ceiling(const CollectionProblem& problem, const AgeGraph& optimistic,
                       const SolverLimits& limits, CollectionAnswer& answer) {
  const std::optional<BestCycle> best = best_cycle(optimistic, limits);
  if (!best) return false;
  answer.upper = std::min(answer.upper, best->ratio);
  answer.offer(problem, nodes_of(optimistic, best->arcs));
  return true;
}

/// Returns what is left of a game once one side has fixed its choices.
AgeGraph bound_to(const CollectionProblem& problem, const AgeGraph& ages,
                  const std::vector<int>& choices, bool adversary) {
  const AgeGraph bound = ages.only([&](int state, int arc) {
    return problem.nodes[ages.vertex[state]].adversary != adversary || arc == choices[state];
  });
  const std::vector<int> steps = steps_from(bound.graph, 0);
  return bound.only([&](int state, int /*arc*/) { return steps[state] >= 0; });
}

Machine machine_of(const AgeGraph& bound) {
  return Machine::unfold([&](Machine::Key state) { return bound.vertex[state]; },
                         [&](Machine::Key key) {
                           const auto state = static_cast<int>(key);
                           std::vector<Machine::Key> next;
                           for (int arc = bound.graph.first_arc(state);
                                arc < bound.graph.end_arc(state); ++arc)
                             next.push_back(bound.graph.target(arc));
                           return next;
                         });
}

}  // namespace

bool tighten_endless(const CollectionProblem& problem, Time depth, const SolverLimits& limits,
                     CollectionAnswer& answer) {
  const Truncation truncation(problem, depth);
  std::optional<AgeGraph> ages = truncation.pessimistic(limits);
  if (!ages) return false;
  credit_lasting_rewards(problem, *ages);
  const std::optional<BestCycle> best = best_cycle(*ages, limits);
  if (!best) return false;
  if (!problem.has_lasting_rewards()) {
    answer.offer(problem, nodes_of(*ages, best->arcs));
  } else {
    answer.approached = std::max(answer.approached, best->ratio);
    answer.offer(problem, with_lasting_rewards(problem, *ages, *best));
  }
  answer.depth = depth;
  answer.states = ages->graph.node_count();
  if (answer.within(problem.tolerance)) return true;
  if (!truncation.make_optimistic(*ages)) {
    answer.upper = std::min(answer.upper, best->ratio);
    return true;
  }
  if (!lower_the_ceiling(problem, *ages, limits, answer)) return false;
  if (answer.within(problem.tolerance) || problem.has_lasting_rewards()) return true;
  ages.reset();
  ages = truncation.tangent(limits);
  return !ages || lower_the_ceiling(problem, *ages, limits, answer);
}

bool tighten_endless_game(const CollectionProblem& problem, Time depth, const SolverLimits& limits,
                          CollectionAnswer& answer) {
  const Truncation truncation(problem, depth);
  std::optional<AgeGraph> found = truncation.pessimistic(limits);
  if (!found) return false;
  AgeGraph& ages = *found;
  std::vector<int> choices;
  const auto play = [&] {
    return solve_mean_payoff_game(
        ages.graph, ages.gain,
        [&](int state) { return problem.nodes[ages.vertex[state]].adversary; },
        [&] { return limits.spent(); }, choices, ages.time);
  };
  // Each bound is the other side's exact best reply to a strategy, so it holds even if that
  // strategy is not optimal.
  if (!play()) return false;
  AgeGraph bound = bound_to(problem, ages, choices, false);
  for (double& gain : bound.gain) gain = -gain;
  const std::optional<BestCycle> worst = best_cycle(bound, limits);
  if (!worst) return false;
  answer.offer_collector(std::abs(worst->ratio), [&] { return machine_of(bound); });

  if (truncation.make_optimistic(ages) && !play()) return false;
  bound = {};
  bound = bound_to(problem, ages, choices, true);
  credit_lasting_rewards(problem, bound);
  const std::optional<BestCycle> best = best_cycle(bound, limits);
  if (!best) return false;
  answer.offer_adversary(best->ratio, [&] { return machine_of(bound); });
  answer.depth = depth;
  answer.states = ages.graph.node_count();
  return true;
}

}  // namespace rondo::collection
