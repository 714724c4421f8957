#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "core/contractors/joint_policy.h"

namespace rondo::contractors {

/// One period of a group as an activity chain (Section 4.2): a token passes from member to member,
/// and each picks its m-th activity or none. A member's roads change independently of the others',
/// so its chance outcomes are averaged away at its own turn, once for all that follow.
class Chain {
 public:
  Chain(const Works& works, const std::vector<int>& members, int period);

  /// Adds an amount for each activity of the network to the rewards of work on it.
  void credit(const std::vector<double>& amounts);

  /// Fills this period's values and choices from the next period's values. `go_on` receives the
  /// work done since its last call. Returns false if `go_on` stopped it.
  bool back_up(const std::vector<double>& later, std::vector<double>& values,
               std::vector<std::uint32_t>& choices,
               const std::function<bool(double work)>& go_on) const;

  /// A joint state's options, as the digits of a number, and its chance.
  struct Flow {
    std::uint64_t options = 0;
    double chance = 0;
  };
  [[nodiscard]] std::uint64_t number(const std::vector<int>& options) const;
  /// The chances of the next period's joint states.
  [[nodiscard]] std::vector<double> spread(std::vector<Flow> flows) const;

 private:
  struct Link {
    int member = 0;
    const Stage* stage = nullptr;
    std::vector<double> rewards;
    std::uint32_t most_options = 0;
    size_t next_states = 0;
    size_t later_states = 1;  ///< The number of next joint states of the members after this one.
    std::uint64_t later_options = 1;    ///< The number of their joint options.
    std::vector<double> later_savings;  ///< For each option, the most that they can save with it.
  };
  class Descent;

  void spread(size_t turn, std::span<const Flow> flows,
              std::vector<std::vector<double>>& chances) const;

  const RoadNetwork& network_;
  std::vector<Link> links_;
};

}  // namespace rondo::contractors
