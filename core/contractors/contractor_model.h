#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "core/contractors/network.h"

namespace rondo::contractors {

/// The states that one contractor can be in at the start of a period, and where each choice leads.
struct Stage {
  struct Outcome {
    int next = 0;  ///< A state of the next stage.
    double chance = 0;
  };
  struct Option {
    int activity = kIdle;  ///< What it works on in this period.
    int level = 0;         ///< The level of that activity's road.
    double ends = 0;       ///< The chance that the work ends with this period.
    size_t first_outcome = 0, end_outcome = 0;
  };

  std::vector<std::uint64_t> keys;  ///< The keys of the states, in rising order.
  /// There is one for each state, and one more that ends the last. Where there is a choice, the
  /// first option is to stay idle.
  std::vector<int> first_option{0};
  std::vector<Option> options;
  std::vector<Outcome> outcomes;

  [[nodiscard]] int size() const { return static_cast<int>(keys.size()); }
  [[nodiscard]] std::span<const Outcome> outcomes_of(int option) const {
    return {outcomes.data() + options[option].first_outcome,
            outcomes.data() + options[option].end_outcome};
  }
  /// Looks up each option's activity. Staying idle gets 0.
  [[nodiscard]] std::vector<double> for_each_option(const std::vector<double>& by_activity) const;
};

/// One contractor's own decision process, M_i of Section 3.1, from a given period on. It covers
/// both of the paper's scenarios.
///
/// Once a road is settled, its expected quality cost is booked and its level is forgotten. That
/// moves no decision and no payment, and saves most of a portfolio's states.
class ContractorModel {
 public:
  /// `room` is how many outcomes it may still hold. It throws InputError past that.
  ContractorModel(const RoadNetwork& network, int contractor, int period, Standing standing,
                  std::int64_t& room);

  /// `period` may be from the first period to the horizon, where a stage has no options.
  [[nodiscard]] const Stage& stage(int period) const { return *stages_[period]; }
  [[nodiscard]] double bytes() const { return bytes_; }
  /// Returns -1 if the start cannot lead to this standing.
  [[nodiscard]] int find(int period, Standing standing) const;
  [[nodiscard]] int most_options() const {
    return 1 + static_cast<int>(contractor_->activities.size());
  }

  /// The contractor's expected revenue less its costs, without what road users bear.
  [[nodiscard]] double profit(int period, int option) const;
  /// Returns the profit less the disruption, for each option of a period.
  [[nodiscard]] std::vector<double> rewards(int period) const;
  [[nodiscard]] double final_profit(int state) const;
  /// The profit of the roads that were settled from the start.
  [[nodiscard]] double opening_profit() const { return opening_profit_; }

 private:
  struct Branch {
    std::uint64_t key = 0;
    double chance = 0;
  };

  void tabulate_final_costs();
  void lay_out_keys();
  /// Whether any wear or gain differs from that of the period before.
  [[nodiscard]] bool changes_in(int period) const;
  [[nodiscard]] Standing without_untouched_roads(Standing standing) const;
  [[nodiscard]] std::uint64_t encode(const Standing& standing) const;
  [[nodiscard]] Standing decode(std::uint64_t key) const;
  [[nodiscard]] std::vector<Branch> branches(int period, const Standing& from,
                                             const Stage::Option& option) const;
  [[nodiscard]] Stage::Option option_for(const Standing& from, int activity) const;
  /// Gives a stage its options, and returns the next stage's keys.
  std::vector<std::uint64_t> expand(int period, Stage& stage, std::int64_t& room) const;
  [[noreturn]] void refuse_size() const;

  const RoadNetwork* network_;
  const Contractor* contractor_;
  /// These are indexed by road, by the periods without work still to come, and by level.
  std::vector<std::vector<std::vector<double>>> final_costs_;
  std::vector<bool> untouched_;  ///< Roads that have no activities.
  std::vector<std::uint64_t> road_strides_;
  std::uint64_t longest_work_ = 1;
  std::uint64_t work_codes_ = 1;
  double opening_profit_ = 0;
  double bytes_ = 0;
  /// Periods in a row share one stage while the states, the wear and the gains stay the same.
  std::vector<std::shared_ptr<const Stage>> stages_;
};

constexpr std::int64_t kMostOutcomesEach = 20'000'000;
constexpr std::int64_t kMostOutcomes = 80'000'000;

std::vector<ContractorModel> contractor_models(const RoadNetwork& network, const Situation& from);

}  // namespace rondo::contractors
