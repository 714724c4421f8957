#pragma once

#include <span>
#include <vector>

#include "core/contractors/joint_policy.h"

namespace rondo::contractors {

/// One contractor's decision process, cut down to what can matter to its group.
///
/// An option's regret is what the contractor loses by it against its best plan alone. Rewards are
/// replaced by regrets, options that no joint plan needs are dropped, and states with the same
/// regrets from then on become one node. So a road's level is forgotten once it can sway no choice.
class RegretModel {
 public:
  /// In every layer, this node stands for a contractor who will never work again.
  static constexpr int kFinished = 0;

  struct Edge {
    int next = 0;       ///< A node of the next layer.
    double weight = 0;  ///< The regret of a choice, or the chance of an outcome.
  };
  struct Node {
    int first_edge = 0, end_edge = 0;
    int activity = kIdle;  ///< After the choice, what is worked on in this period.
    /// The most that savings can bring from the next choice on, less the regret of seeking them.
    double best_case = 0;
    /// The most that interference and the regret of dodging it need cost from the next choice on.
    double worst_case = 0;
  };
  /// Each period has a layer of choices, with staying idle first, and then a layer of outcomes,
  /// with the likeliest first.
  struct Layer {
    std::vector<Node> nodes;
    std::vector<Edge> edges;

    [[nodiscard]] std::span<const Edge> edges_of(int node) const {
      return {edges.data() + nodes[node].first_edge, edges.data() + nodes[node].end_edge};
    }
  };

  RegretModel(const Works& works, int contractor, const std::vector<int>& group);

  [[nodiscard]] const Layer& choices(int period) const { return choices_[period]; }
  [[nodiscard]] const Layer& outcomes(int period) const { return outcomes_[period]; }
  /// The node of each state of the contractor's own model.
  [[nodiscard]] const std::vector<int>& nodes_of(int period) const { return nodes_of_[period]; }
  /// The most that a period of this activity can save with the group.
  [[nodiscard]] double saving(int activity) const {
    return activity == kIdle ? 0 : savings_[activity];
  }
  /// Its best expected profit less disruption, if it were alone.
  [[nodiscard]] double welfare_alone() const { return welfare_alone_; }
  /// Regrets that differ by less than this count as equal.
  [[nodiscard]] double resolution() const { return resolution_; }
  [[nodiscard]] double bytes() const;

 private:
  class Builder;

  std::vector<Layer> choices_, outcomes_;
  std::vector<std::vector<int>> nodes_of_;
  std::vector<double> savings_;
  double welfare_alone_ = 0;
  double resolution_ = 0;
};

}  // namespace rondo::contractors
