#pragma once

#include <string>

#include "core/service/bound/flow_bound.h"

namespace rondo::service {

struct BoundStageParams {
  /// By the clock, the flow bound may take this share of the whole time.
  double share = 0.12;
  /// It begins once the search has had this share of the whole time, or so many seconds if those
  /// are fewer. A run that soon meets the plain bound then spends nothing on it.
  double search_head_start = 0.2;
  double longest_head_start_seconds = 10;
  /// In a counted run, it earns this share of the search's nominal seconds.
  double counted_share = 0.1;
};

/// The time that a region's run has had and has left.
struct RunTime {
  bool by_clock = false;
  double search_seconds = 0;
  double other_seconds = 0;  ///< These are neither the search's nor the bound's.
  double seconds_left = 0;
};

/// Gives the flow bound its part of a run's time.
class BoundStage {
 public:
  BoundStage(const ServiceProblem& problem, std::string name);

  /// The seconds that it may still take. They are nominal in a counted run.
  [[nodiscard]] double seconds_owed(const RunTime& time) const;
  [[nodiscard]] bool wants_turn(const RunTime& time) const;
  /// Takes one round, and returns the better of its bound and the `known` one.
  double advance(const RunTime& time, double known);

  [[nodiscard]] const FlowBound& flow() const { return flow_; }

  void save(Checkpoint& checkpoint) const;
  void load(const Checkpoint& checkpoint);

 private:
  [[nodiscard]] double whole_seconds(const RunTime& time) const;

  BoundStageParams params_;
  std::string name_;
  FlowBound flow_;
  double seconds_ = 0;
};

}  // namespace rondo::service
