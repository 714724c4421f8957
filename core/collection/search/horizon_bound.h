#pragma once

#include <string>
#include <vector>

#include "core/collection/pacing.h"
#include "core/collection/search/search_data.h"
#include "core/run/checkpoint.h"

namespace rondo::collection {

/// A Lagrangian bound on the total of any path. It relaxes the rule that the robot is on one edge
/// at a time. Each step has a price instead, and a visit pays for the steps of the shortest edge
/// into its node. Each node then chooses its own visits, among the steps at which a whole path can
/// pass it. The prices and the nodes' profits add up to a bound, whatever the prices, and a
/// subgradient method lowers it round by round.
class HorizonBound {
 public:
  /// It begins with one price for all steps. `data` must outlive it.
  explicit HorizonBound(const PathSearchData& data);

  [[nodiscard]] double value() const { return state_.lowest; }
  [[nodiscard]] bool has_settled() const;
  [[nodiscard]] double nominal_seconds_a_round() const;
  /// Takes one round. `reached` is the total of some path.
  void tighten(double reached);

  void save(Checkpoint& checkpoint, const std::string& name) const;
  void load(const Checkpoint& checkpoint, const std::string& name);

 private:
  struct State {
    double lowest = 0;
    double step_factor = 0.5;
    int rounds = 0;
    int rounds_without_gain = 0;

    template <typename Archive>
    void lay_out(Archive& archive) {
      archive.template array<double>(".state", lowest, step_factor, rounds, rounds_without_gain);
    }
  };

  /// Calls `visit` with each step from 1 on, each of the two knots around it, and that knot's
  /// weight.
  template <typename Visitor>
  void for_each_weight(Visitor visit) const;
  /// Returns the bound at the present prices, and counts how often each step is paid for.
  double relax(std::vector<int>& uses) const;

  const PathSearchData* data_;
  Pacing pacing_;
  /// The price is straight between these steps. They lie closest at both ends, where it bends most.
  std::vector<int> knots_;
  std::vector<double> prices_, direction_;
  State state_;
};

}  // namespace rondo::collection
