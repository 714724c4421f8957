#include "core/graph/mean_payoff_game.h"

#include <algorithm>
#include <cmath>

namespace rondo {
namespace {

/// Discounted values are 1e8 times the gains, and must still resolve a billionth of a gain.
using Wide = long double;
constexpr Wide kDiscount = 1 - 0x1p-27L;

class StrategyIteration {
 public:
  StrategyIteration(const Digraph& graph, const std::vector<double>& gain,
                    const std::vector<double>& time, std::vector<int>& choices)
      : graph_(graph), gain_(gain), time_(time), choices_(choices), values_(graph.node_count()) {
    const auto longest = static_cast<size_t>(time.empty() ? 1 : std::ranges::max(time));
    while (spans_.size() <= longest) {
      const Span last = spans_.back();
      spans_.push_back({last.discount * kDiscount, last.weight + last.discount});
    }
    for (const double paid : gain) tolerance_ = std::max(tolerance_, 1e-9 * std::abs(paid));
    for (auto node = static_cast<int>(choices.size()); node < graph.node_count(); ++node)
      choices.push_back(graph.first_arc(node));
  }

  void evaluate() {
    enum Mark : char { kNew, kOnPath, kDone };
    std::vector<Mark> mark(graph_.node_count(), kNew);
    std::vector<int> path;
    for (int first = 0; first < graph_.node_count(); ++first) {
      int node = first;
      for (; mark[node] == kNew; node = next(node)) {
        mark[node] = kOnPath;
        path.push_back(node);
      }
      if (mark[node] == kOnPath) values_[node] = cycle_value(node);
      for (; !path.empty(); path.pop_back()) {
        if (path.back() != node) values_[path.back()] = worth(choices_[path.back()]);
        mark[path.back()] = kDone;
      }
    }
  }

  /// Returns false if no node of this side can do better. `sign` is 1 for the side that maximises.
  bool improve(const std::vector<int>& side, int sign) {
    bool changed = false;
    for (const int node : side) {
      Wide best = sign * worth(choices_[node]) + tolerance_;
      for (int arc = graph_.first_arc(node); arc < graph_.end_arc(node); ++arc) {
        if (sign * worth(arc) <= best) continue;
        best = sign * worth(arc);
        choices_[node] = arc;
        changed = true;
      }
    }
    return changed;
  }

 private:
  /// The discount over some units of time, and the sum of the discounts within them.
  struct Span {
    Wide discount = 1;
    Wide weight = 0;
  };

  [[nodiscard]] const Span& span(int arc) const {
    return spans_[time_.empty() ? 1 : static_cast<size_t>(time_[arc])];
  }
  [[nodiscard]] int next(int node) const { return graph_.target(choices_[node]); }
  [[nodiscard]] Wide worth(int arc) const {
    return gain_[arc] + span(arc).discount * values_[graph_.target(arc)];
  }
  [[nodiscard]] Wide cycle_value(int root) const {
    Wide gains = 0;
    Wide weights = 0;
    Wide weight = 1;
    for (int node = root; weights == 0 || node != root; node = next(node)) {
      gains += weight * gain_[choices_[node]];
      weights += weight * span(choices_[node]).weight;
      weight *= span(choices_[node]).discount;
    }
    return gains / weights / (1 - kDiscount);
  }

  const Digraph& graph_;
  const std::vector<double>& gain_;
  const std::vector<double>& time_;
  std::vector<Span> spans_{Span()};  ///< By their time.
  std::vector<int>& choices_;
  std::vector<Wide> values_;
  double tolerance_ = 0;
};

}  // namespace

bool solve_mean_payoff_game(const Digraph& graph, const std::vector<double>& gain,
                            const std::function<bool(int node)>& minimises,
                            const std::function<bool()>& give_up, std::vector<int>& choices,
                            const std::vector<double>& time) {
  // This is far more than any game has needed. It only stops rounding errors from cycling for ever.
  constexpr int kMostSteps = 10'000;
  std::vector<int> minimisers;
  std::vector<int> maximisers;
  for (int node = 0; node < graph.node_count(); ++node) {
    if (graph.end_arc(node) - graph.first_arc(node) > 1)
      (minimises(node) ? minimisers : maximisers).push_back(node);
  }
  StrategyIteration iteration(graph, gain, time, choices);
  for (int step = 0; step < kMostSteps; ++step) {
    if (give_up()) return false;
    iteration.evaluate();
    // As Hoffman and Karp prescribe, one side changes its choices only against the other's best
    // reply.
    if (!iteration.improve(minimisers, -1) && !iteration.improve(maximisers, 1)) break;
  }
  return true;
}

}  // namespace rondo
