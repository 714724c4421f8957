#pragma once

#include <string>
#include <vector>

#include "core/run/checkpoint.h"
#include "core/service/bound/flow_network.h"

namespace rondo::service {

/// What a flow does in a set of sites, in each unit of time.
struct SetUse {
  double entries = 0;
  double inside = 0;  ///< The time of the arcs that have both ends in the set.
};

/// What the cuts on a set pay for an entry, and for a unit of time inside it.
struct SetReward {
  double entry = 0;
  double inside = 0;
};

/// A limit on what a site earns. A gap that leaves the set pays no more than the line, and one that
/// stays inside pays no more than the site's best rate.
struct FlowCut {
  int site = 0;
  int set = 0;
  PayoffLine line;
  double weight = 0;  ///< The dual variable. A site's weights sum to at most 1.
  int idle_rounds = 0;

  [[nodiscard]] SetReward reward(double best_rate) const {
    return {line.intercept, best_rate - line.slope};
  }
  [[nodiscard]] double limit(double best_rate, const SetUse& use) const {
    return line.slope + line.intercept * use.entries + (best_rate - line.slope) * use.inside;
  }
};

struct FlowColumn {
  FlowArc arc;
  double rate = 0;  ///< The primal variable.
  int idle_rounds = 0;
};

/// The arcs and the cuts of the linear programme that are in use, with its latest primal and dual
/// point. docs/method.md states the programme.
struct FlowProgramme {
  std::vector<FlowColumn> columns;
  /// Each lists its sites in rising order. The first sets are empty, one for each site: every visit
  /// of that site enters it, and nothing is inside it. Their cuts are the plain limits.
  std::vector<std::vector<int>> sets;
  std::vector<FlowCut> cuts;  ///< These are in the order of their sites.
  double time_price = 0;
  /// The duals of the conservation of flow. They stay 0 on a symmetric network.
  std::vector<double> potentials;

  /// An even flow on the network's first arcs, with no cuts.
  static FlowProgramme starting(const FlowNetwork& network);

  /// What an arc must pay apart from its time.
  [[nodiscard]] double toll(const FlowArc& arc) const {
    return arc.cost + potentials[arc.to] - potentials[arc.from];
  }
  [[nodiscard]] std::vector<double> rates() const;
  [[nodiscard]] std::vector<double> weights() const;
  /// What each set pays if the cuts have these weights.
  [[nodiscard]] std::vector<SetReward> set_rewards(const FlowNetwork& network,
                                                   const std::vector<double>& cut_weights) const;

  /// Drops the moves and the cuts that have long been idle, and the sets that have no cut.
  void drop_idle(const FlowBoundParams& params);

  void save(Checkpoint& checkpoint, const std::string& name) const;
  static FlowProgramme load(const Checkpoint& checkpoint, const std::string& name);
};

}  // namespace rondo::service
