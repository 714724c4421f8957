#include "core/contractors/read_entries.h"

#include <fmt/format.h>

namespace rondo::contractors {
namespace {

constexpr size_t kMostLevels = 100;
constexpr size_t kMostRoadRows = 10'000;
constexpr int kLargestGain = 1'000'000;

double read_chance(const Setting& chance) { return chance.number(0, 1); }
double read_amount(const Setting& amount) { return amount.number(); }
double read_gain(const Setting& gain) { return static_cast<double>(gain.whole(0, kLargestGain)); }

/// Gives the number of a profile that has only one, and leaves the profile without rows.
double take_constant(Profile& profile) {
  if (profile.rows.size() > 1 || profile.rows.front().size() > 1) return 0;
  const double constant = profile.at(0, 0);
  profile.rows.clear();
  return constant;
}

void read_delay(const Setting& keys, Activity& activity) {
  const Setting delay = keys["delay"];
  delay.allow({"periods", "chance"});
  const bool is_flat = keys["delay_periods"].given() || keys["delay_chance"].given();
  if (is_flat && delay.given())
    delay.fail("is given as well as delay_periods or delay_chance; keep one of the two forms");
  if (!is_flat && !delay.given()) return;
  const Setting periods = is_flat ? keys["delay_periods"] : delay["periods"];
  const Setting chance = is_flat ? keys["delay_chance"] : delay["chance"];
  // A row with a 0 in one of the two cells may leave the other empty.
  if (is_flat && periods.number_or(0) == 0 && chance.number_or(0) == 0) return;
  activity.delay_periods = static_cast<int>(periods.whole(0, kMostPeriods));
  activity.delay_chance = read_chance(chance);
  if (activity.delay_periods == 0) activity.delay_chance = 0;
}

}  // namespace

EntryKind road_kind() {
  return {.noun = "road",
          .example = "{id: ring, contractor: north, quality: 1, quality_cost: [20, 8, 0]}",
          .most = kMostRoadRows,
          .columns = {{"id", {"id", "road id", "road", "bridge id", "bridge"}, Cells::kText},
                      {"contractor", {"contractor", "firm"}, Cells::kText},
                      {"quality", {"quality", "level"}, Cells::kCounts},
                      {"quality_cost", {"quality cost", "quality costs"}, Cells::kText},
                      {"degrade", {"degrade"}},
                      {"degrade_by_period", {"degrade by period"}, Cells::kText},
                      {"degrade_by_level", {"degrade by level"}, Cells::kText},
                      {"once", {"once"}, Cells::kText}}};
}

EntryKind activity_kind() {
  return {.noun = "activity",
          .example = "{id: patch, road: ring, gain: 1, cost: 3}",
          .most = kMostActivities,
          .columns = {{"id", {"id", "activity id", "activity"}, Cells::kText},
                      {"road", {"road", "road id", "bridge", "bridge id"}, Cells::kText},
                      {"gain", {"gain"}, Cells::kCounts},
                      {"gain_by_period", {"gain by period"}, Cells::kText},
                      {"gain_by_level", {"gain by level"}, Cells::kText},
                      {"cost", {"cost"}},
                      {"cost_by_period", {"cost by period"}, Cells::kText},
                      {"revenue", {"revenue"}},
                      {"success", {"success"}},
                      {"duration", {"duration"}, Cells::kCounts},
                      {"delay_periods", {"delay periods"}, Cells::kCounts},
                      {"delay_chance", {"delay chance"}},
                      {"disruption", {"disruption"}}},
          .nested_key = "delay",
          .flat_keys = {"delay_periods", "delay_chance"},
          .flatten =
              [](const Setting& delay) {
                delay.allow({"periods", "chance"});
                std::vector<Node> keys = delay.node().children;
                for (Node& key : keys) key.key.insert(0, "delay_");
                return keys;
              },
          .irregular_plural = "activities"};
}

void read_road(const Setting& keys, const ListReader& lists, Road& road) {
  const Setting costs = keys["quality_cost"];
  road.quality_cost = lists.numbers(costs, read_amount);
  if (road.quality_cost.size() == 1 && !costs.is_list())
    costs.reject("list a cost for each level from 0, such as 60; 30; 0");
  if (road.quality_cost.empty() || road.quality_cost.size() > kMostLevels) {
    costs.fail(
        fmt::format("has {} levels; give from 1 to {}", road.quality_cost.size(), kMostLevels));
  }
  road.quality = static_cast<int>(keys["quality"].whole(0, road.top()));
  road.varying_degrade = lists.profile(keys, "degrade", road.top() + 1, read_chance);
  road.degrade = take_constant(road.varying_degrade);
  road.once = keys["once"].flag_or(false);
}

void read_activity(const Setting& keys, const Road* road, const ListReader& lists,
                   Activity& activity) {
  const Profile costs = lists.profile(keys, "cost", 1, read_amount);
  for (int period = 0; period < lists.horizon(); ++period)
    activity.cost.push_back(costs.at(period, 0));
  activity.revenue = keys["revenue"].number_or(0);
  if (keys["success"].given()) activity.success = read_chance(keys["success"]);
  activity.duration = keys["duration"].count_or(1, 1, kMostPeriods);
  if (keys["disruption"].given()) activity.disruption = keys["disruption"].not_negative();
  read_delay(keys, activity);
  if (road == nullptr && keys["gain_by_level"].given()) return;
  const int levels = road != nullptr ? road->top() + 1 : 1;
  activity.varying_gain = lists.profile(keys, "gain", levels, read_gain);
  activity.gain = static_cast<int>(take_constant(activity.varying_gain));
}

}  // namespace rondo::contractors
