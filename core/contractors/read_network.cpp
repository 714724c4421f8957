#include "core/contractors/read_network.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "core/contractors/read_lists.h"
#include "core/io/config/entries.h"
#include "core/io/config/names.h"
#include "core/io/errors.h"

namespace rondo::contractors {
namespace {

constexpr size_t kMostLevels = 100;
constexpr size_t kMostRoadRows = 10'000;
constexpr int kLargestGain = 1'000'000;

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

std::vector<ColumnKind> pair_columns() {
  return {
      {"between", {"between", "activity 1", "activity a", "first", "activity", "a"}, Cells::kText},
      {"and", {"and", "activity 2", "activity b", "second", "with", "b"}, Cells::kText},
      {"cost", {"cost"}}};
}

/// Within its owner's list, an entry has no need of the key that names the owner.
std::vector<std::string> nested_keys(const EntryKind& kind, const std::string& owner) {
  std::vector<std::string> keys = kind.keys();
  std::erase(keys, owner);
  return keys;
}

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

class NetworkReader {
 public:
  explicit NetworkReader(Config& config) : config_(config), root_(config.root()) {}

  RoadNetwork read() && {
    faults_.attempt([&] {
      root_.allow({"problem", "horizon", "contractors", "roads", "activities", "interference",
                   "method", "rounds", "memory_limit_gb", "training"});
    });
    faults_.attempt([&] {
      network_.horizon = static_cast<int>(root_["horizon"].whole(1, kMostPeriods));
      read_contractors();
      if (root_["roads"].given()) read_road_table();
      if (root_["activities"].given()) read_activity_table();
      number_activities();
      read_interference(root_["interference"]);
    });
    faults_.raise();
    return std::move(network_);
  }

 private:
  /// Where a road is kept in the network.
  struct RoadPlace {
    std::string id;
    int contractor = 0;
    int road = 0;
    bool is_sound = false;
  };

  std::string read_id(const Setting& keys, const std::string& noun) {
    const Setting id = keys["id"];
    if (!id.given() || id.text().empty())
      id.reject(fmt::format("every {} needs an id of its own", noun));
    const auto [first, is_new] = first_use_[noun].emplace(id.text(), id.node().location());
    if (!is_new) {
      id.fail(fmt::format("repeats \"{}\", first used at {}; give each {} its own id", id.text(),
                          first->second, noun));
    }
    return id.text();
  }

  void read_contractors() {
    const Setting list = root_["contractors"];
    if (!list.given() && root_["roads"].given()) return;
    if (!list.is_list())
      list.reject("list the contractors, or give a table as roads: {file: roads.csv}");
    const std::vector<Setting> contractors = list.items();
    if (contractors.empty() || contractors.size() > kMostContractors) {
      list.fail(fmt::format("holds {} contractors; give from 1 to {}", contractors.size(),
                            kMostContractors));
    }
    for (const Setting& keys : contractors) faults_.attempt([&] { read_contractor(keys); });
  }

  void read_contractor(const Setting& keys) {
    faults_.attempt([&] { keys.allow({"id", "roads"}); });
    Contractor& contractor = network_.contractors.emplace_back();
    faults_.attempt([&] { contractor.id = read_id(keys, "contractor"); });
    if (!keys["roads"].given() && root_["roads"].given()) return;
    const ListReader lists(network_.horizon);
    std::vector<std::string> road_keys = nested_keys(road_kind(), "contractor");
    road_keys.emplace_back("activities");
    const std::vector<std::string> activity_keys = nested_keys(activity_kind(), "road");
    for (const Setting& road : keys["roads"].items()) {
      std::string id;
      faults_.attempt([&] { road.allow(road_keys); });
      faults_.attempt([&] { id = read_id(road, "road"); });
      add_road(id, network_.size() - 1, road, lists);
      for (const Setting& activity : optional_items(road["activities"])) {
        faults_.attempt([&] { activity.allow(activity_keys); });
        faults_.attempt([&] { id = read_id(activity, "activity"); });
        add_activity(id, places_.back(), activity, lists);
      }
    }
  }

  [[nodiscard]] ListReader lists_of(const Setting& table) const {
    return ListReader(network_.horizon, table.is_map() ? read_decimal_mark(table) : std::nullopt);
  }

  void read_road_table() {
    const ListReader lists = lists_of(root_["roads"]);
    EntryKind kind = road_kind();
    kind.try_out = [&](const Setting& keys) {
      Road road;
      expect_contractor(keys["contractor"]);
      read_road(keys, lists, road);
    };
    for (const Entry& entry : gather_entries(config_, kind, faults_)) {
      const Setting keys = entry.setting();
      faults_.attempt([&] { read_id(keys, "road"); });
      // A road without a contractor is still known by its id, to spare its activities an error.
      if (!faults_.attempt(
              [&] { add_road(entry.id, contractor_named(keys["contractor"]), keys, lists); }))
        places_.push_back({entry.id});
    }
    if (network_.contractors.empty()) faults_.raise();
  }

  static void expect_contractor(const Setting& name) {
    if (!name.given() || name.text().empty()) name.reject("name the contractor who has this road");
  }

  /// A contractor comes to be when a road first names it.
  int contractor_named(const Setting& name) {
    expect_contractor(name);
    const Names known(network_.contractors, "contractor");
    if (known.knows(name.text())) return known(name);
    if (network_.size() == kMostContractors)
      name.fail(fmt::format("passes the limit of {} contractors", kMostContractors));
    for (const Contractor& other : network_.contractors) {
      if (Heading(other.id).name == Heading(name.text()).name)
        warn(name, fmt::format(R"("{}" and "{}" count as two contractors)", other.id, name.text()));
    }
    network_.contractors.push_back({name.text()});
    return network_.size() - 1;
  }

  void read_activity_table() {
    const ListReader lists = lists_of(root_["activities"]);
    const Names road(places_, "road");
    const auto place_of = [&](const Setting& keys) {
      if (!keys["road"].given()) keys["road"].reject("name the road that this activity works on");
      return places_[road(keys["road"])];
    };
    EntryKind kind = activity_kind();
    kind.try_out = [&](const Setting& keys) {
      Activity activity;
      read_activity(keys, place_of(keys), lists, activity);
    };
    for (const Entry& entry : gather_entries(config_, kind, faults_)) {
      const Setting keys = entry.setting();
      RoadPlace place;
      faults_.attempt([&] { read_id(keys, "activity"); });
      faults_.attempt([&] { place = place_of(keys); });
      add_activity(entry.id, place, keys, lists);
    }
  }

  void add_road(const std::string& id, int contractor, const Setting& keys,
                const ListReader& lists) {
    std::vector<Road>& roads = network_.contractors[contractor].roads;
    places_.push_back({id, contractor, static_cast<int>(roads.size())});
    roads.push_back({id});
    places_.back().is_sound = faults_.attempt([&] { read_road(keys, lists, roads.back()); });
  }

  void add_activity(const std::string& id, const RoadPlace& place, const Setting& keys,
                    const ListReader& lists) {
    network_.activities.push_back({id, place.contractor, place.road});
    faults_.attempt([&] { read_activity(keys, place, lists, network_.activities.back()); });
  }

  void read_activity(const Setting& keys, const RoadPlace& place, const ListReader& lists,
                     Activity& activity) const {
    const Profile costs = lists.profile(keys, "cost", 1, read_amount);
    for (int period = 0; period < network_.horizon; ++period)
      activity.cost.push_back(costs.at(period, 0));
    activity.revenue = keys["revenue"].number_or(0);
    if (keys["success"].given()) activity.success = read_chance(keys["success"]);
    activity.duration = keys["duration"].count_or(1, 1, kMostPeriods);
    if (keys["disruption"].given()) activity.disruption = keys["disruption"].not_negative();
    read_delay(keys, activity);
    // Gains by level cannot be checked against a road that could not be read.
    if (!place.is_sound && keys["gain_by_level"].given()) return;
    const int levels =
        place.is_sound ? network_.contractors[place.contractor].roads[place.road].top() + 1 : 1;
    activity.varying_gain = lists.profile(keys, "gain", levels, read_gain);
    activity.gain = static_cast<int>(take_constant(activity.varying_gain));
  }

  /// The solvers count on a contractor's activities having consecutive numbers.
  void number_activities() {
    std::vector<Activity>& all = network_.activities;
    if (all.size() > kMostActivities) {
      root_[root_["activities"].given() ? "activities" : "contractors"].fail(
          fmt::format("holds {} activities, and the limit is {}", all.size(), kMostActivities));
    }
    std::ranges::stable_sort(
        all, {}, [](const Activity& one) { return std::pair(one.contractor, one.road); });
    for (int number = 0; number < std::ssize(all); ++number)
      network_.contractors[all[number].contractor].activities.push_back(number);
  }

  void read_interference(const Setting& pairs) {
    network_.interference.assign(network_.activities.size() * network_.activities.size(), 0);
    const Names activity(network_.activities, "activity");
    if (pairs.is_map()) {
      for (const Entry& row : table_entries(config_, pairs, pair_columns())) {
        const Setting pair = row.setting();
        faults_.attempt([&] {
          for (const char* key : {"between", "and"}) {
            if (!pair[key].given())
              pair[key].reject(R"(name two activities, in the columns "between" and "and")");
          }
          add_pair(pair, {activity(pair["between"]), activity(pair["and"])});
        });
      }
      return;
    }
    if (pairs.given() && !pairs.is_list())
      pairs.reject("give a list of pairs, or a table as {file: interference.csv}");
    for (const Setting& pair : optional_items(pairs)) {
      faults_.attempt([&] {
        pair.allow({"between", "cost"});
        const std::vector<Setting> ids = pair["between"].items(2, "[one activity, another]");
        add_pair(pair, {activity(ids[0]), activity(ids[1])});
      });
    }
  }

  void add_pair(const Setting& pair, std::pair<int, int> activities) {
    const auto [one, other] = activities;
    const double cost = pair["cost"].number();
    if (network_.activities[one].contractor == network_.activities[other].contractor) {
      warn(pair, "these activities are one contractor's, so they never meet");
      return;
    }
    if (network_.clash(one, other) != 0)
      warn(pair, "this pair is listed before, and both costs count");
    const size_t count = network_.activities.size();
    network_.interference[one * count + other] += cost;
    network_.interference[other * count + one] += cost;
  }

  void warn(const Setting& about, std::string_view warning) {
    config_.warn(fmt::format("{}: {}", about.node().location(), warning));
  }

  Config& config_;
  Setting root_;
  Faults faults_;
  RoadNetwork network_;
  std::vector<RoadPlace> places_;
  std::map<std::string, std::map<std::string, std::string>> first_use_;
};

}  // namespace

RoadNetwork read_road_network(Config& config) { return NetworkReader(config).read(); }

}  // namespace rondo::contractors
