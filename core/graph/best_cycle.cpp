#include "core/graph/best_cycle.h"

#include <algorithm>
#include <cmath>

#include "core/run/cutoff.h"

namespace rondo {
namespace {

/// Runs Howard's policy iteration inside every cyclic component at once.
class PolicyIteration {
 public:
  PolicyIteration(const Digraph& graph, const std::vector<double>& gain,
                  const std::vector<double>& time)
      : graph_(graph),
        gain_(gain),
        time_(time),
        component_(graph.node_count(), -1),
        policy_(graph.node_count(), -1),
        ratio_(graph.node_count()),
        bias_(graph.node_count()) {
    for (const Component& component : cyclic_components(graph)) {
      for (const int node : component.nodes) component_[node] = component.nodes.front();
      nodes_.insert(nodes_.end(), component.nodes.begin(), component.nodes.end());
    }
    for (const int node : nodes_) {
      for_each_arc(node, [&](int arc, int /*target*/) {
        const int chosen = policy_[node];
        if (chosen < 0 || gain[arc] / time_of(arc) > gain[chosen] / time_of(chosen))
          policy_[node] = arc;
        largest_gain_ = std::max(largest_gain_, std::abs(gain[arc]));
      });
    }
  }

  [[nodiscard]] bool has_cycle() const { return !nodes_.empty(); }

  /// Gives each node the ratio of the cycle that its policy leads to, and its bias towards it.
  void evaluate() {
    enum Mark : char { kNew, kOnPath, kDone };
    std::vector<Mark> mark(graph_.node_count(), kNew);
    std::vector<int> path;
    for (int node : nodes_) {
      for (; mark[node] == kNew; node = next(node)) {
        mark[node] = kOnPath;
        path.push_back(node);
      }
      if (mark[node] == kOnPath) {
        // The same cycle always gets the same root, which is what makes the iteration end.
        const auto cycle = std::find(path.begin(), path.end(), node);
        std::rotate(cycle, std::min_element(cycle, path.end()), path.end());
        ratio_[*cycle] = cycle_ratio(*cycle);
        bias_[*cycle] = 0;
        mark[*cycle] = kDone;
      }
      for (; !path.empty(); path.pop_back()) {
        const int last = path.back();
        if (mark[last] == kDone) continue;
        ratio_[last] = ratio_[next(last)];
        bias_[last] = worth(policy_[last], ratio_[last]);
        mark[last] = kDone;
      }
    }
  }

  /// Returns false once no node can do better.
  bool improve() {
    bool changed = false;
    // Along a chain of waits, an improvement spreads against the sweep's order by only one node in
    // each iteration.
    backwards_ = !backwards_;
    for (size_t at = 0; at < nodes_.size(); ++at) {
      const int node = nodes_[backwards_ ? nodes_.size() - 1 - at : at];
      double ratio = ratio_[node];
      double best = bias_[node] + tolerance(node);
      for_each_arc(node, [&](int arc, int target) {
        if (ratio_[target] < ratio) return;
        if (ratio_[target] == ratio && worth(arc, ratio) <= best) return;
        ratio = ratio_[target];
        best = worth(arc, ratio);
        policy_[node] = arc;
        changed = true;
        // Later nodes build on this at once, which saves most of the iterations.
        ratio_[node] = ratio;
        bias_[node] = best;
      });
    }
    return changed;
  }

  [[nodiscard]] BestCycle answer() const {
    int start = *std::max_element(nodes_.begin(), nodes_.end(),
                                  [&](int a, int b) { return ratio_[a] < ratio_[b]; });
    BestCycle best{ratio_[start], {}, std::vector<bool>(graph_.arc_count())};
    for (size_t step = 0; step < nodes_.size(); ++step) start = next(start);
    for (int node = start; best.arcs.empty() || node != start; node = next(node)) {
      best.arcs.push_back(policy_[node]);
    }
    for (const int node : nodes_) {
      if (ratio_[node] < best.ratio - 1e-12 * std::abs(best.ratio)) continue;
      for_each_arc(node, [&](int arc, int /*target*/) {
        best.tight[arc] = worth(arc, ratio_[node]) >= bias_[node] - 4 * tolerance(node);
      });
    }
    return best;
  }

 private:
  template <typename Action>
  void for_each_arc(int node, Action action) const {
    for (int arc = graph_.first_arc(node); arc < graph_.end_arc(node); ++arc) {
      if (component_[graph_.target(arc)] == component_[node]) action(arc, graph_.target(arc));
    }
  }
  [[nodiscard]] double time_of(int arc) const { return time_.empty() ? 1 : time_[arc]; }
  [[nodiscard]] int next(int node) const { return graph_.target(policy_[node]); }
  [[nodiscard]] double worth(int arc, double ratio) const {
    return gain_[arc] - ratio * time_of(arc) + bias_[graph_.target(arc)];
  }
  [[nodiscard]] double tolerance(int node) const {
    return 1e-12 * (largest_gain_ + std::abs(bias_[node]));
  }
  [[nodiscard]] double cycle_ratio(int root) const {
    double gain = 0;
    double time = 0;
    for (int node = root; time == 0 || node != root; node = next(node)) {
      gain += gain_[policy_[node]];
      time += time_of(policy_[node]);
    }
    return gain / time;
  }

  const Digraph& graph_;
  const std::vector<double>& gain_;
  const std::vector<double>& time_;
  std::vector<int> nodes_;
  std::vector<int> component_;
  std::vector<int> policy_;
  std::vector<double> ratio_;
  std::vector<double> bias_;
  double largest_gain_ = 0;
  bool backwards_ = true;
};

}  // namespace

std::optional<BestCycle> best_ratio_cycle(const Digraph& graph, const std::vector<double>& gain,
                                          const std::vector<double>& time,
                                          const std::function<bool()>& give_up) {
  PolicyIteration iteration(graph, gain, time);
  if (!iteration.has_cycle()) return std::nullopt;
  do {
    if (give_up && give_up()) return std::nullopt;
    check_cutoff();
    iteration.evaluate();
  } while (iteration.improve());
  return iteration.answer();
}

}  // namespace rondo
