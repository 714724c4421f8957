#include <algorithm>
#include <map>
#include <utility>

#include "core/collection/solve.h"
#include "core/collection/truncation.h"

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
    // Long edges lead to these states, by their step.
    std::map<Time, std::vector<int>> ahead;
    size_t states_ahead = 0;
    states_.push_back(0);

    for (int step = 0; step < horizon_; ++step) {
      const auto reach = [&](int target) {
        if (std::exchange(seen_at[target], step) != step) states_.push_back(target);
      };
      for (size_t at = first_of_step_[step]; at < first_of_step_[step + 1]; ++at) {
        const int state = states_[at];
        for (int arc = ages_.graph.first_arc(state); arc < ages_.graph.end_arc(state); ++arc) {
          if (ages_.time_of(arc) == 1) {
            reach(ages_.graph.target(arc));
          } else if (!overruns(step, arc)) {
            ahead[step + ages_.time_of(arc)].push_back(ages_.graph.target(arc));
            ++states_ahead;
          }
        }
      }
      if (const auto arriving = ahead.extract(step + 1)) {
        std::ranges::for_each(arriving.mapped(), reach);
        states_ahead -= arriving.mapped().size();
      }
      std::sort(states_.begin() + static_cast<std::ptrdiff_t>(first_of_step_.back()),
                states_.end());
      first_of_step_.push_back(states_.size());
      constexpr double kBytesForEach = 24;
      if (kBytesForEach * static_cast<double>(states_.size() + states_ahead) > limits.bytes ||
          limits.spent())
        return false;
    }
    return true;
  }

  /// The total that the collector can be sure of with the graph's present gains.
  std::optional<double> solve(const SolverLimits& limits) {
    choices_.assign(states_.size(), kStop);
    if (problem_.has_long_edges()) worths_.resize(states_.size());
    std::vector<double> now(ages_.graph.node_count());
    std::vector<double> later(now.size());
    for (int step = horizon_; step >= 0; --step) {
      if (limits.spent()) return std::nullopt;
      for (size_t at = first_of_step_[step]; at < first_of_step_[step + 1]; ++at) {
        now[states_[at]] = choose(at, step, later);
        if (!worths_.empty()) worths_[at] = now[states_[at]];
      }
      std::swap(now, later);
    }
    return problem_.nodes[problem_.start].payoff(1) + later[0];
  }

  [[nodiscard]] std::vector<int> path() const {
    std::vector<int> nodes{problem_.start};
    for (int step = 0, arc = choice(0, 0); arc != kStop && !overruns(step, arc);) {
      nodes.push_back(ages_.visited[arc]);
      step = step_after(step, arc);
      arc = choice(step, ages_.graph.target(arc));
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
          next.push_back(step_after(step, arc) * states + ages_.graph.target(arc));
      }
      return next;
    };
    return Machine::unfold([&](Key key) { return ages_.vertex[key % states]; }, successors);
  }

 private:
  /// A choice is an arc. Where the collector stops, it is kStop, or kStop - 1 - arc if the opponent
  /// would have taken that arc otherwise.
  static constexpr int kStop = -1;

  /// Whether the horizon falls before the arc's end. Play then ends on the way.
  [[nodiscard]] bool overruns(int step, int arc) const {
    return step + ages_.time_of(arc) > horizon_;
  }
  [[nodiscard]] int step_after(int step, int arc) const {
    return static_cast<int>(std::min<Time>(horizon_, step + ages_.time_of(arc)));
  }

  /// `later` has the worth of each state of the next step.
  [[nodiscard]] double worth_of(int step, int arc, const std::vector<double>& later) const {
    const int target = ages_.graph.target(arc);
    if (ages_.time_of(arc) == 1) return ages_.gain[arc] + later[target];
    if (overruns(step, arc)) return problem_.end ? kStranded : 0;
    return ages_.gain[arc] + worths_[place_of(step_after(step, arc), target)];
  }

  double choose(size_t at, int step, const std::vector<double>& later) {
    const int state = states_[at];
    const int node = ages_.vertex[state];
    const bool at_end = problem_.end == node;
    if (step == horizon_) return at_end || !problem_.end ? 0 : kStranded;
    const bool adversary = problem_.nodes[node].adversary;
    double best = kStranded;
    int& chosen = choices_[at];
    for (int arc = ages_.graph.first_arc(state); arc < ages_.graph.end_arc(state); ++arc) {
      const double worth = worth_of(step, arc, later);
      if (chosen != kStop && (adversary ? worth >= best : worth <= best)) continue;
      best = worth;
      chosen = arc;
    }
    if (!at_end || best > 0) return best;
    chosen = kStop - 1 - chosen;
    return 0;
  }

  [[nodiscard]] std::ptrdiff_t place_of(int step, int state) const {
    const int* all = states_.data();
    return std::lower_bound(all + first_of_step_[step], all + first_of_step_[step + 1], state) -
           all;
  }
  [[nodiscard]] int stored(int step, int state) const { return choices_[place_of(step, state)]; }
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
  std::vector<double> worths_;  ///< Only long edges look further ahead than the next step.
};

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
  if (*total == kStranded) explain_stranding(problem);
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
