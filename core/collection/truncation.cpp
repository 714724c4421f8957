#include "core/collection/truncation.h"

#include <algorithm>

namespace rondo::collection {
namespace {

std::optional<AgeGraph> explore(const AgeRules& rules, const SolverLimits& limits, bool game) {
  // These estimate the memory of the graph and its solver together. A game also holds the graph of
  // one strategy.
  const std::int64_t for_a_state = game ? 90 : 64;
  const std::int64_t for_an_arc = (game ? 40 : 24) + (rules.unit_times ? 0 : 16);
  constexpr std::int64_t kMostArcs = 2'000'000'000;
  return AgeGraph::explore(rules, [&](const AgeGraph::Size& size) {
    const std::int64_t bytes =
        size.states * (for_a_state + 2 * size.state_bytes) + size.arcs * for_an_arc;
    return static_cast<double>(bytes) > limits.bytes || size.arcs > kMostArcs || limits.spent();
  });
}

}  // namespace

Truncation::Truncation(const CollectionProblem& problem, Time depth) : problem_(problem) {
  if (problem.horizon) depth = std::min<Time>(depth, *problem.horizon + 1);
  for (const RewardNode& node : problem.nodes) {
    // In an endless problem without an opponent, it only matters whether a lasting reward is ever
    // fetched.
    const bool timing_counts = problem.horizon || problem.is_game();
    depths_.push_back(node.lasts() && timing_counts ? depth
                                                    : std::min(depth, node.payoff.horizon()));
  }
}

AgeRules::Vertex Truncation::describe(int node) const {
  AgeRules::Vertex vertex;
  for (int arc = problem_.edges.first_arc(node); arc < problem_.edges.end_arc(node); ++arc)
    vertex.moves.push_back(
        {problem_.edges.target(arc), problem_.edges.target(arc), problem_.steps_of(arc)});
  if (std::ranges::max(depths_) == 1) return vertex;
  // An age is forgotten as soon as the next visit is sure to be late, which saves most states.
  const std::vector<Time> steps = problem_.distances_from(node);
  for (int other = 0; other < problem_.size(); ++other) {
    vertex.oldest.push_back(
        steps[other] < 0 ? AgeRules::kOutOfReach
                         : std::max<Time>(0, depths_[other] - std::max<Time>(1, steps[other])));
  }
  return vertex;
}

AgeRules Truncation::rules() const {
  AgeRules rules{.vertices = problem_.size(),
                 .describe = [this](int node) { return describe(node); },
                 .unit_times = !problem_.has_long_edges(),
                 .start = problem_.start};
  constexpr Time kTabled = 256;
  std::vector<std::vector<double>> table(problem_.size());
  for (int node = 0; node < problem_.size(); ++node) {
    rules.oldest.push_back(depths_[node] - 1);
    for (Time gap = 0; gap <= std::min(kTabled, depths_[node]); ++gap)
      table[node].push_back(problem_.nodes[node].payoff(gap));
  }
  rules.pays = [this, table = std::move(table)](int node, Time gap) {
    // A long edge may arrive after more steps than the depth.
    gap = std::min(gap, depths_[node]);
    return gap <= kTabled ? table[node][gap] : problem_.nodes[node].payoff(gap);
  };
  // A first visit at step s has the gap s + 1. In the long run, the first ages do not matter.
  rules.start_ages = problem_.horizon ? std::vector<Time>(problem_.size(), 1) : rules.oldest;
  rules.start_ages[problem_.start] = 0;
  if (problem_.horizon) rules.most_moves = *problem_.horizon;
  if (problem_.has_long_edges()) rules.horizon = problem_.horizon;
  return rules;
}

std::optional<AgeGraph> Truncation::pessimistic(const SolverLimits& limits) const {
  return explore(rules(), limits, problem_.is_game());
}

double Truncation::slack(int node) const {
  const service::Payoff& payoff = problem_.nodes[node].payoff;
  return payoff(problem_.horizon ? *problem_.horizon + 1
                                 : std::max(depths_[node], payoff.horizon())) -
         payoff(depths_[node]);
}

bool Truncation::make_optimistic(AgeGraph& ages) const {
  std::vector<double> slacks(problem_.size());
  for (int node = 0; node < problem_.size(); ++node) slacks[node] = slack(node);
  bool changed = false;
  for (int arc = 0; arc < ages.graph.arc_count(); ++arc) {
    if (!ages.overdue[arc] || slacks[ages.visited[arc]] == 0) continue;
    ages.gain[arc] += slacks[ages.visited[arc]];
    changed = true;
  }
  return changed;
}

std::optional<AgeGraph> Truncation::tangent(const SolverLimits& limits) const {
  AgeRules optimistic = rules();
  // No age is cut on the edge into its own node, so that visit pays for the whole edge.
  if (problem_.has_long_edges())
    optimistic.pays = [this](int node, Time gap) { return problem_.nodes[node].payoff(gap); };
  bool closer = false;
  for (int node = 0; node < problem_.size(); ++node) {
    const double rise = slack(node) > 0 ? problem_.nodes[node].steepest_rise(depths_[node]) : 0;
    optimistic.pays_when_cut.push_back(rise);
    closer = closer || rise * static_cast<double>(depths_[node]) < 3 * slack(node);
  }
  return closer ? explore(optimistic, limits, false) : std::nullopt;
}

}  // namespace rondo::collection
