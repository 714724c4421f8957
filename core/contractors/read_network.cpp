#include "core/contractors/read_network.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "core/contractors/read_entries.h"
#include "core/io/config/entries.h"
#include "core/io/config/names.h"
#include "core/io/errors.h"

namespace rondo::contractors {
namespace {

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
      read_activity(keys, sound_road(place_of(keys)), lists, activity);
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
    faults_.attempt(
        [&] { read_activity(keys, sound_road(place), lists, network_.activities.back()); });
  }

  [[nodiscard]] const Road* sound_road(const RoadPlace& place) const {
    return place.is_sound ? &network_.contractors[place.contractor].roads[place.road] : nullptr;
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
