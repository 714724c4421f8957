#pragma once

#include <limits>
#include <optional>
#include <string>

#include "core/search/state_archive.h"
#include "core/service/bound/flow_programme.h"

namespace rondo::service {

/// The bound that knows about routes: a site that is visited often needs a flow of moves that ties
/// it to wherever the agent's time is spent. It tightens a round at a time, and is a proof after
/// each. The rounds are the same on any number of threads.
class FlowBound {
 public:
  /// `problem` is a region's, and must outlive this. No work is done before the first round.
  explicit FlowBound(const ServiceProblem& problem, const FlowBoundParams& params = {})
      : problem_(&problem), params_(params) {}

  /// Takes one round, and returns its nominal seconds. If it is abandoned at a cutoff, nothing has
  /// changed. `known` is the best bound from elsewhere, which tells when to give up.
  double advance(double known = std::numeric_limits<double>::infinity());

  /// No schedule is worth more. It is infinite before the first round.
  [[nodiscard]] double value() const { return state_.value; }
  /// Whether more rounds are unlikely to give a better bound than this or the known one.
  [[nodiscard]] bool converged() const { return state_.converged; }
  /// What one more unit of the agent's time would earn the flow. It is 0 before the first round.
  [[nodiscard]] double time_price() const { return programme_.time_price; }
  /// The moves and waits that the flow makes or nearly makes, with their rates.
  [[nodiscard]] const std::vector<FlowColumn>& columns() const { return programme_.columns; }

  void save(Checkpoint& checkpoint, const std::string& name) const;
  /// From a checkpoint that holds no rounds, it starts afresh.
  void load(const Checkpoint& checkpoint, const std::string& name);

 private:
  struct State {
    int rounds = 0;
    int last_gain_round = 0;
    int rounds_at_the_flow = 0;  ///< The latest rounds in a row whose flow earned the bound.
    bool converged = false;
    double value = std::numeric_limits<double>::infinity();
    double value_at_last_gain = std::numeric_limits<double>::infinity();

    void lay_out(StateArchive& archive) {
      archive.array<int>(".rounds", rounds, last_gain_round, rounds_at_the_flow, converged);
      archive.array<double>(".values", value, value_at_last_gain);
    }
  };

  void record_round(double proven, double flow_value, double known);

  const ServiceProblem* problem_;
  FlowBoundParams params_;
  std::optional<FlowNetwork> network_;
  FlowProgramme programme_;
  State state_;
};

}  // namespace rondo::service
