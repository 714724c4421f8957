#include "core/contractors/contractor_model.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "core/graph/numbering.h"
#include "core/io/errors.h"
#include "core/run/cutoff.h"

namespace rondo::contractors {

std::vector<double> Stage::for_each_option(const std::vector<double>& by_activity) const {
  std::vector<double> amounts;
  amounts.reserve(options.size());
  for (const Option& option : options)
    amounts.push_back(option.activity == kIdle ? 0 : by_activity[option.activity]);
  return amounts;
}

ContractorModel::ContractorModel(const RoadNetwork& network, int contractor, int period,
                                 Standing standing, std::int64_t& room)
    : network_(&network),
      contractor_(&network.contractors[contractor]),
      untouched_(contractor_->roads.size(), true),
      stages_(network.horizon + 1) {
  for (const int activity : contractor_->activities)
    untouched_[network.activities[activity].road] = false;
  tabulate_final_costs();
  lay_out_keys();
  for (size_t road = 0; road < untouched_.size(); ++road) {
    if (untouched_[road] && standing.levels[road] != Standing::kSettled)
      opening_profit_ -= final_costs_[road][network.horizon - period][standing.levels[road]];
  }
  const std::int64_t allowed = std::min(room, kMostOutcomesEach);
  std::int64_t own_room = allowed;
  std::vector<std::uint64_t> keys{encode(without_untouched_roads(std::move(standing)))};
  for (; period < network.horizon; ++period) {
    if (period > 0 && stages_[period - 1] && stages_[period - 1]->keys == keys &&
        !changes_in(period)) {
      stages_[period] = stages_[period - 1];
      continue;
    }
    Stage stage{.keys = std::move(keys)};
    keys = expand(period, stage, own_room);
    stage.outcomes.shrink_to_fit();
    stages_[period] = std::make_shared<Stage>(std::move(stage));
  }
  room -= allowed - own_room;
  bytes_ = static_cast<double>((allowed - own_room) * sizeof(Stage::Outcome));
  stages_.back() = std::make_shared<Stage>(Stage{.keys = std::move(keys)});
}

void ContractorModel::tabulate_final_costs() {
  for (const Road& road : contractor_->roads) {
    auto& costs = final_costs_.emplace_back(network_->horizon + 1, road.quality_cost);
    for (size_t left = 1; left < costs.size(); ++left) {
      const int period = network_->horizon - static_cast<int>(left);
      for (int level = 1; level <= road.top(); ++level)
        costs[left][level] = std::lerp(costs[left - 1][level], costs[left - 1][level - 1],
                                       road.degrade_at(period, level));
    }
  }
}

/// A key's lowest digit is the work in hand, and each road has one for its level.
void ContractorModel::lay_out_keys() {
  for (const int number : contractor_->activities) {
    const Activity& activity = network_->activities[number];
    longest_work_ =
        std::max<std::uint64_t>(longest_work_, activity.duration + activity.delay_periods);
  }
  work_codes_ = longest_work_ * most_options();
  std::uint64_t stride = work_codes_;
  for (size_t road = 0; road < untouched_.size(); ++road) {
    road_strides_.push_back(stride);
    if (!untouched_[road] &&
        __builtin_mul_overflow(stride, contractor_->roads[road].top() + 2, &stride))
      refuse_size();
  }
}

bool ContractorModel::changes_in(int period) const {
  return std::ranges::any_of(contractor_->activities, [&](int number) {
    const Activity& activity = network_->activities[number];
    return activity.varying_gain.changes_in(period) ||
           contractor_->roads[activity.road].varying_degrade.changes_in(period);
  });
}

Standing ContractorModel::without_untouched_roads(Standing standing) const {
  for (size_t road = 0; road < untouched_.size(); ++road) {
    if (untouched_[road]) standing.levels[road] = Standing::kSettled;
  }
  return standing;
}

std::uint64_t ContractorModel::encode(const Standing& standing) const {
  std::uint64_t key = standing.periods_worked;
  if (standing.activity != kIdle)
    key += longest_work_ * (1 + standing.activity - contractor_->activities.front());
  for (size_t road = 0; road < road_strides_.size(); ++road)
    key += road_strides_[road] * (standing.levels[road] + 1);
  return key;
}

Standing ContractorModel::decode(std::uint64_t key) const {
  Standing standing{.periods_worked = static_cast<int>(key % longest_work_)};
  if (const std::uint64_t work = key % work_codes_ / longest_work_; work > 0)
    standing.activity = contractor_->activities[work - 1];
  for (size_t road = 0; road < road_strides_.size(); ++road) {
    const std::uint64_t digits = untouched_[road] ? 1 : contractor_->roads[road].top() + 2;
    standing.levels.push_back(static_cast<int>(key / road_strides_[road] % digits) - 1);
  }
  return standing;
}

Stage::Option ContractorModel::option_for(const Standing& from, int activity) const {
  if (activity == kIdle) return {};
  const Activity& work = network_->activities[activity];
  const int worked = from.periods_worked + 1;
  const double ends = worked == work.duration + work.delay_periods ? 1
                      : worked == work.duration                    ? 1 - work.delay_chance
                                                                   : 0;
  return {activity, from.levels[work.road], ends};
}

/// Equation 1, with the failures of Section 4.3 and the delays of Section 4.4.
std::vector<ContractorModel::Branch> ContractorModel::branches(int period, const Standing& from,
                                                               const Stage::Option& option) const {
  std::vector<Branch> found;
  int worked_road = -1;
  if (option.activity == kIdle) {
    found.push_back({encode(from), 1});
  } else {
    const Activity& work = network_->activities[option.activity];
    const Road& road = contractor_->roads[work.road];
    worked_road = work.road;
    Standing after{from.levels, option.activity, from.periods_worked + 1};
    if (option.ends < 1) found.push_back({encode(after), 1 - option.ends});
    after = {from.levels};
    const int raised = std::min(road.top(), option.level + work.gain_at(period, option.level));
    const double changes = road.once ? 1 : (raised == option.level ? 0 : work.success);
    if (option.ends * (1 - changes) > 0)
      found.push_back({encode(after), option.ends * (1 - changes)});
    after.levels[work.road] = road.once ? Standing::kSettled : raised;
    if (option.ends * changes > 0) found.push_back({encode(after), option.ends * changes});
  }
  for (int road = 0; road < std::ssize(from.levels); ++road) {
    if (road == worked_road || from.levels[road] <= 0) continue;
    const double degrade = contractor_->roads[road].degrade_at(period, from.levels[road]);
    if (degrade == 0) continue;
    if (std::ssize(found) > kMostOutcomesEach / 2) refuse_size();
    for (size_t at = 0, count = found.size(); at < count; ++at) {
      const Branch worse{found[at].key - road_strides_[road], found[at].chance * degrade};
      found[at].chance -= worse.chance;
      (degrade == 1 ? found[at] : found.emplace_back()) = worse;
    }
  }
  return found;
}

std::vector<std::uint64_t> ContractorModel::expand(int period, Stage& stage,
                                                   std::int64_t& room) const {
  Numbering numbers;
  const auto add = [&](const Standing& from, int activity) {
    Stage::Option option = option_for(from, activity);
    option.first_outcome = stage.outcomes.size();
    for (const Branch& branch : branches(period, from, option))
      stage.outcomes.push_back({numbers.number(&branch.key), branch.chance});
    option.end_outcome = stage.outcomes.size();
    stage.options.push_back(option);
    // An option takes the memory of two outcomes.
    room -= static_cast<std::int64_t>(2 + option.end_outcome - option.first_outcome);
    if (room < 0) refuse_size();
  };
  for (const std::uint64_t key : stage.keys) {
    constexpr size_t kStatesBetweenLooks = 1000;
    if (stage.first_option.size() % kStatesBetweenLooks == 1) check_cutoff();
    const Standing from = decode(key);
    add(from, from.activity);
    for (const int activity : contractor_->activities) {
      if (from.activity == kIdle &&
          from.levels[network_->activities[activity].road] != Standing::kSettled)
        add(from, activity);
    }
    stage.first_option.push_back(static_cast<int>(stage.options.size()));
  }
  std::vector<std::uint64_t> keys(numbers.key(0), numbers.key(0) + numbers.size());
  std::ranges::sort(keys);
  std::vector<int> rank(keys.size());
  for (int at = 0; at < std::ssize(keys); ++at) rank[numbers.find(&keys[at])] = at;
  for (Stage::Outcome& outcome : stage.outcomes) outcome.next = rank[outcome.next];
  return keys;
}

void ContractorModel::refuse_size() const {
  throw InputError(
      fmt::format("contractor \"{}\", with its {} roads, passes the limit of {} transitions for "
                  "one contractor or "
                  "{} for all; use fewer quality levels, or fewer roads",
                  contractor_->id, contractor_->roads.size(), kMostOutcomesEach, kMostOutcomes));
}

int ContractorModel::find(int period, Standing standing) const {
  if (!stages_[period]) return -1;
  const std::vector<std::uint64_t>& keys = stages_[period]->keys;
  const std::uint64_t key = encode(without_untouched_roads(std::move(standing)));
  const auto found = std::ranges::lower_bound(keys, key);
  return found != keys.end() && *found == key ? static_cast<int>(found - keys.begin()) : -1;
}

double ContractorModel::profit(int period, int option) const {
  const Stage::Option& chosen = stage(period).options[option];
  if (chosen.activity == kIdle) return 0;
  const Activity& work = network_->activities[chosen.activity];
  double at_its_end = work.success * work.revenue;
  if (const Road& road = contractor_->roads[work.road]; road.once) {
    const std::vector<double>& costs = final_costs_[work.road][network_->horizon - period - 1];
    const int raised = std::min(road.top(), chosen.level + work.gain_at(period, chosen.level));
    at_its_end -= std::lerp(costs[chosen.level], costs[raised], work.success);
  }
  return chosen.ends * at_its_end - work.cost[period];
}

std::vector<double> ContractorModel::rewards(int period) const {
  const std::vector<Stage::Option>& options = stage(period).options;
  std::vector<double> all(options.size());
  for (int option = 0; option < std::ssize(options); ++option)
    all[option] = profit(period, option) - network_->disruption(options[option].activity);
  return all;
}

double ContractorModel::final_profit(int state) const {
  const Standing standing = decode(stages_.back()->keys[state]);
  double profit = 0;
  for (size_t road = 0; road < standing.levels.size(); ++road) {
    if (standing.levels[road] != Standing::kSettled)
      profit -= contractor_->roads[road].quality_cost[standing.levels[road]];
  }
  return profit;
}

std::vector<ContractorModel> contractor_models(const RoadNetwork& network, const Situation& from) {
  std::vector<ContractorModel> models;
  models.reserve(network.size());
  std::int64_t room = kMostOutcomes;
  for (int contractor = 0; contractor < network.size(); ++contractor)
    models.emplace_back(network, contractor, from.period, from.standings[contractor], room);
  return models;
}

}  // namespace rondo::contractors
