#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "core/contractors/joint_policy.h"
#include "core/run/random.h"

namespace rondo::contractors {

/// Plans in which each contractor looks only at its own roads (Section 4.5). They start as each
/// would make them alone.
class Responses {
 public:
  explicit Responses(const Works& works);

  /// In each round the contractors, in a random order, reply to the others' plans. Each pays for
  /// the interference that it adds (Equation 2), so the welfare never falls.
  /// `give_up` is told how many responses have been made, and that number is returned.
  std::int64_t respond(int rounds, Random random,
                       const std::function<bool(std::int64_t)>& give_up = {});

  [[nodiscard]] int option(int contractor, int period, int state) const {
    return plans_[contractor].options[period][state];
  }
  /// The chance that the activity is worked on in the period.
  [[nodiscard]] double works_on(int period, int activity) const {
    return chances_[period][activity];
  }
  [[nodiscard]] double profit(int contractor) const { return plans_[contractor].profit; }
  /// The disruption and the interference that road users would be spared without this contractor.
  [[nodiscard]] double nuisance(int contractor, int period) const;
  [[nodiscard]] double interference_between(int one, int other) const;
  [[nodiscard]] double welfare_without_clashes(int contractor) const;
  /// The welfare of a group that interferes with nobody else.
  [[nodiscard]] double welfare(const std::vector<int>& group) const;

 private:
  struct Plan {
    std::vector<std::vector<int>> options;  ///< By period and state.
    double profit = 0;
  };

  [[nodiscard]] double interference(int activity, int period) const;
  /// Returns false if the plan stays as it was.
  bool plan(int contractor, bool mind_others);
  void follow(int contractor);

  const Works* works_;
  std::vector<Plan> plans_;
  std::vector<std::vector<double>> chances_;
};

}  // namespace rondo::contractors
