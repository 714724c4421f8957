#pragma once

#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "core/contractors/responses.h"
#include "core/contractors/searched_policy.h"
#include "core/run/progress.h"
#include "core/run/solver_limits.h"

namespace rondo::contractors {

struct CoordinationSettings {
  bool try_exact = true;
  int rounds = 3;  ///< The rounds of best response, as in the paper.
  std::uint64_t seed = 0;
  bool try_tables = true;  ///< If false, groups go straight to the search.
};

/// The joint plan and its payments, from some situation on. Each group of interfering contractors
/// gets its optimal policy with dynamic-VCG payments if that is within the budget, and otherwise
/// best responses.
class Coordination {
 public:
  struct Group {
    std::vector<int> members;
    const JointPolicy* best = nullptr;  ///< It is null if the group has no tables.
    /// For each member, the best policies of the groups that the others form without it.
    std::vector<std::vector<const JointPolicy*>> without;
    double welfare = 0;
    double upper = 0;
    std::shared_ptr<SearchedPolicy> searched;  ///< It takes the place of `best` and `without`.

    [[nodiscard]] bool is_exact() const { return best != nullptr || searched != nullptr; }
  };

  /// `stored` may hold policies that were solved before.
  Coordination(const RoadNetwork& network, const Situation& from,
               const CoordinationSettings& settings, const SolverLimits& limits, Progress& progress,
               const Checkpoint& stored = {});
  Coordination(const Coordination&) = delete;
  Coordination& operator=(const Coordination&) = delete;
  ~Coordination() = default;

  [[nodiscard]] const RoadNetwork& network() const { return works_.network; }
  [[nodiscard]] const std::vector<Group>& groups() const { return groups_; }
  [[nodiscard]] bool is_exact() const;
  /// Why some group is not exact.
  [[nodiscard]] StopReason stopped() const { return stopped_; }
  [[nodiscard]] double welfare_alone() const { return welfare_alone_; }
  [[nodiscard]] double welfare_of_responses() const {
    return responses_.welfare(network().everyone());
  }

  [[nodiscard]] Forecast forecast() const;
  /// Returns nothing if the start cannot lead to this situation, or if searching from it passes the
  /// memory limit. A plan with a searched group takes one call at a time.
  [[nodiscard]] std::optional<Decision> decide(const Situation& now) const;
  /// Saves which groups are exact, and their policies unless those are too large to store.
  [[nodiscard]] Checkpoint saved() const;

 private:
  /// Returns null if the policy is past the budget.
  const JointPolicy* policy_of(const std::vector<int>& members, const SolverLimits& limits,
                               const Checkpoint& stored);
  bool tabulate(Group& group, const SolverLimits& limits, const Checkpoint& stored);
  bool search(Group& group, SolverLimits limits);
  bool solve_exactly(Group& group, const CoordinationSettings& settings,
                     const SolverLimits& limits);
  /// Gives a group the method that it had when it was stored, whatever the budget.
  void restore(Group& group, const SolverLimits& limits, const Checkpoint& stored);
  [[nodiscard]] double upper_bound(const std::vector<int>& members, const Responses& alone,
                                   const SolverLimits& limits) const;
  /// What each member earns, and then what road users bear, in one period.
  [[nodiscard]] std::vector<double> rewards(const Group& group, int period,
                                            const std::vector<int>& options) const;
  void add_forecast(const Group& group, Forecast& forecast) const;
  [[nodiscard]] int activity(int contractor, int period, int option) const {
    return works_.models[contractor].stage(period).options[option].activity;
  }

  Works works_;
  Responses responses_;
  double welfare_alone_ = 0;
  std::vector<Group> groups_;
  std::map<std::vector<int>, JointPolicy> policies_;
  double bytes_used_ = 0;  ///< By the tables.
  double bytes_searched_ = 0;
  std::optional<std::int64_t> cut_after_responses_;
  StopReason stopped_ = StopReason::kFinished;
};

}  // namespace rondo::contractors
