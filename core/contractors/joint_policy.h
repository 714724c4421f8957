#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <vector>

#include "core/contractors/contractor_model.h"
#include "core/run/checkpoint.h"

namespace rondo::contractors {

/// What all solvers of one network share.
struct Works {
  Works(const RoadNetwork& its_network, const Situation& from)
      : network(its_network),
        first_period(from.period),
        models(contractor_models(network, from)),
        start(from) {}

  const RoadNetwork& network;
  int first_period;
  std::vector<ContractorModel> models;
  Situation start;
};

/// The best policy of some contractors, as if there were no others. A joint state is a number whose
/// digits are the members' states, the first member's highest. Lists of states and options have an
/// entry for every contractor of the network.
class JointPolicy {
 public:
  /// It is called now and then, from any thread, with the share that is done and the work that this
  /// took.
  using GiveUp = std::function<bool(double share, double work)>;

  JointPolicy(const Works& works, std::vector<int> members)
      : works_(&works), members_(std::move(members)) {}

  /// The memory that the tables would take. It is infinite if the joint choices are too many to
  /// number.
  [[nodiscard]] double bytes() const;
  /// How many pairs of a joint state and a joint choice there are, over all periods.
  [[nodiscard]] double pairs() const;

  /// Has `solve` add an amount for each activity of the network to each period of work on it.
  void credit(std::vector<double> amounts) { credits_ = std::move(amounts); }
  /// Solves by backward induction. Returns false if `give_up` stops it.
  bool solve(const GiveUp& give_up = {});
  void save(Checkpoint& checkpoint) const;
  /// Returns false if the checkpoint does not hold this policy.
  bool load(const Checkpoint& checkpoint);

  [[nodiscard]] const std::vector<int>& members() const { return members_; }
  /// The members' best expected welfare from the start.
  [[nodiscard]] double welfare() const;
  /// The best expected welfare from a later period, without what has been booked already.
  [[nodiscard]] double value(int period, const std::vector<int>& states) const;
  /// The expected value of the next period, after these options.
  [[nodiscard]] double value_after(int period, const std::vector<int>& options) const;
  /// Writes each member's best option into `options`.
  void choose(int period, const std::vector<int>& states, std::vector<int>& options) const;

  /// Calls `visit` for each joint state that the policy can reach, period by period. At the
  /// horizon the options mean nothing.
  using Visit = std::function<void(int period, double chance, const std::vector<int>& states,
                                   const std::vector<int>& options)>;
  void follow(const Visit& visit) const;

 private:
  [[nodiscard]] const Stage& stage(int member, int period) const {
    return works_->models[member].stage(period);
  }
  [[nodiscard]] double state_count(int period) const;
  [[nodiscard]] double pair_count(int period) const;
  [[nodiscard]] size_t number(int period, const std::vector<int>& states) const;
  void split(int period, size_t number, std::vector<int>& states) const;
  [[nodiscard]] std::string name(int period, std::string_view table) const;

  const Works* works_;
  std::vector<int> members_;
  std::vector<double> credits_;
  std::vector<std::vector<double>> values_;
  std::vector<std::vector<std::uint32_t>> choices_;
};

}  // namespace rondo::contractors
