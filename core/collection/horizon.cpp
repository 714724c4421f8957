#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "core/collection/solve.h"
#include "core/collection/truncation.h"
#include "core/io/errors.h"

namespace rondo::collection {
namespace {

constexpr double kStranded = -CollectionAnswer::kInfinity;

/// The dynamic programme of Theorem 4, over the states that each step can reach.
class Induction {
 public:
  Induction(const CollectionProblem& problem, const AgeGraph& ages, int horizon)
      : problem_(problem), ages_(ages), horizon_(horizon) {}

  /// Returns false if the steps have more states than the budget allows.
  bool unroll(const SolverLimits& limits) {
    std::vector<int> seen_at(ages_.graph.node_count(), -1);
    states_.push_back(0);

    for (int step = 0; step < horizon_; ++step) {
      for (size_t at = first_of_step_[step]; at < first_of_step_[step + 1]; ++at) {
        const int state = states_[at];
        for (int arc = ages_.graph.first_arc(state); arc < ages_.graph.end_arc(state); ++arc) {
          const int target = ages_.graph.target(arc);
          if (std::exchange(seen_at[target], step) != step) states_.push_back(target);
        }
      }
      std::sort(states_.begin() + static_cast<std::ptrdiff_t>(first_of_step_.back()),
                states_.end());
      first_of_step_.push_back(states_.size());
      constexpr double kBytesForEach = 24;
      if (kBytesForEach * static_cast<double>(states_.size()) > limits.bytes || limits.spent())
        return false;
    }
    return true;
  }

  /// The total that the collector can be sure of with the graph's present gains.
  std::optional<double> solve(const SolverLimits& limits) {
    choices_.assign(states_.size(), kStop);
    std::vector<double> now(ages_.graph.node_count());
    std::vector<double> later(now.size());
    for (int step = horizon_; step >= 0; --step) {
      if (limits.spent()) return std::nullopt;
      for (size_t at = first_of_step_[step]; at < first_of_step_[step + 1]; ++at)
        now[states_[at]] = choose(at, step, later);
      std::swap(now, later);
    }
    return problem_.nodes[problem_.start].payoff(1) + later[0];
  }

  [[nodiscard]] std::vector<int> path() const {
    std::vector<int> nodes{problem_.start};
    for (int arc = choice(0, 0); arc != kStop;) {
      nodes.push_back(ages_.visited[arc]);
      arc = choice(static_cast<int>(nodes.size()) - 1, ages_.graph.target(arc));
    }
    return nodes;
  }

  [[nodiscard]] Machine strategy(bool adversary) const {
    using Key = Machine::Key;
    const Key states = ages_.graph.node_count();
    const auto successors = [&](Key key) {
      const auto step = static_cast<int>(key / states);
      const auto state = static_cast<int>(key % states);
      std::vector<Key> next;
      if (step == horizon_ || (!adversary && stops(step, state))) return next;
      const bool own = problem_.nodes[ages_.vertex[state]].adversary == adversary;
      for (int arc = ages_.graph.first_arc(state); arc < ages_.graph.end_arc(state); ++arc) {
        if (!own || arc == move(step, state))
          next.push_back((step + 1) * states + ages_.graph.target(arc));
      }
      return next;
    };
    return Machine::unfold([&](Key key) { return ages_.vertex[key % states]; }, successors);
  }

 private:
  /// A choice is an arc. Where the collector stops, it is kStop, or kStop - 1 - arc if the opponent
  /// would have taken that arc otherwise.
  static constexpr int kStop = -1;

  double choose(size_t at, int step, const std::vector<double>& later) {
    const int state = states_[at];
    const int node = ages_.vertex[state];
    const bool at_end = problem_.end == node;
    if (step == horizon_) return at_end || !problem_.end ? 0 : kStranded;
    const bool adversary = problem_.nodes[node].adversary;
    double best = kStranded;
    int& chosen = choices_[at];
    for (int arc = ages_.graph.first_arc(state); arc < ages_.graph.end_arc(state); ++arc) {
      const double worth = ages_.gain[arc] + later[ages_.graph.target(arc)];
      if (chosen != kStop && (adversary ? worth >= best : worth <= best)) continue;
      best = worth;
      chosen = arc;
    }
    if (!at_end || best > 0) return best;
    chosen = kStop - 1 - chosen;
    return 0;
  }

  [[nodiscard]] int stored(int step, int state) const {
    const int* all = states_.data();
    return choices_[std::lower_bound(all + first_of_step_[step], all + first_of_step_[step + 1],
                                     state) -
                    all];
  }
  [[nodiscard]] bool stops(int step, int state) const { return stored(step, state) < 0; }
  [[nodiscard]] int move(int step, int state) const {
    const int code = stored(step, state);
    return code < 0 ? kStop - 1 - code : code;
  }
  [[nodiscard]] int choice(int step, int state) const {
    return std::max(kStop, stored(step, state));
  }

  const CollectionProblem& problem_;
  const AgeGraph& ages_;
  int horizon_;
  std::vector<int> states_;  ///< The states of each step, in rising order.
  std::vector<size_t> first_of_step_{0, 1};
  std::vector<int> choices_;
};

[[noreturn]] void explain_stranding(const CollectionProblem& problem, int horizon) {
  const std::string& start = problem.nodes[problem.start].id;
  if (!problem.end) {
    throw Infeasible(fmt::format(
        "{} {} steps from the start \"{}\" without a dead end; add an edge, shorten the horizon, "
        "or "
        "name an end",
        problem.is_game() ? "the opponent lets no play last" : "no path lasts", horizon, start));
  }
  const int steps = steps_from(problem.edges, problem.start)[*problem.end];
  const std::string reason = steps < 0 ? "no path leads there; add the missing edges"
                             : steps > horizon
                                 ? fmt::format("it is {} steps away; raise the horizon", steps)
                                 : "the opponent can keep the collector from it";
  throw Infeasible(fmt::format("the end \"{}\" cannot be reached from \"{}\" in {} steps: {}",
                               problem.nodes[*problem.end].id, start, horizon, reason));
}

}  // namespace

bool tighten_over_horizon(const CollectionProblem& problem, Time depth, const SolverLimits& limits,
                          CollectionAnswer& answer) {
  const int horizon = problem.horizon.value_or(0);
  const Truncation truncation(problem, depth);
  std::optional<AgeGraph> ages = truncation.pessimistic(limits);
  if (!ages) return false;
  Induction induction(problem, *ages, horizon);
  if (!induction.unroll(limits)) return false;
  std::optional<double> total = induction.solve(limits);
  if (!total) return false;
  if (*total == kStranded) explain_stranding(problem, horizon);
  if (problem.is_game()) {
    answer.offer_collector(*total, [&] { return induction.strategy(false); });
  } else {
    answer.offer(problem, induction.path());
  }
  if (truncation.make_optimistic(*ages)) total = induction.solve(limits);
  if (!total) return false;
  if (!problem.is_game()) answer.offer(problem, induction.path());
  answer.offer_adversary(*total,
                         [&] { return problem.is_game() ? induction.strategy(true) : Machine(); });
  answer.depth = depth;
  answer.states = ages->graph.node_count();
  return true;
}

}  // namespace rondo::collection
