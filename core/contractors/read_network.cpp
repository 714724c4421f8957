#include "core/contractors/read_network.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "core/io/config/names.h"
#include "core/io/errors.h"

namespace rondo::contractors {
namespace {

constexpr size_t kMostLevels = 100;

double read_chance(const Setting& chance, double usual) {
  return chance.given() ? chance.number(0, 1) : usual;
}

std::vector<Setting> optional_items(const Setting& list) {
  return list.given() ? list.items() : std::vector<Setting>();
}

class NetworkReader {
 public:
  explicit NetworkReader(Config& config) : config_(config) {}

  RoadNetwork read() && {
    const Setting root = config_.root();
    faults_.attempt([&] {
      root.allow({"problem", "horizon", "contractors", "interference", "method", "rounds",
                  "memory_limit_gb", "training"});
    });
    faults_.attempt([&] {
      network_.horizon = static_cast<int>(root["horizon"].whole(1, kMostPeriods));
      const std::vector<Setting> contractors = root["contractors"].items();
      if (contractors.empty() || contractors.size() > kMostContractors) {
        root["contractors"].fail(fmt::format("holds {} contractors; give from 1 to {}",
                                             contractors.size(), kMostContractors));
      }
      for (const Setting& keys : contractors) faults_.attempt([&] { read_contractor(keys); });
      if (network_.activities.size() > kMostActivities) {
        root["contractors"].fail(fmt::format("holds {} activities, and the limit is {}",
                                             network_.activities.size(), kMostActivities));
      }
      read_interference(root["interference"]);
    });
    faults_.raise();
    return std::move(network_);
  }

 private:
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

  void read_contractor(const Setting& keys) {
    faults_.attempt([&] { keys.allow({"id", "roads"}); });
    Contractor& contractor = network_.contractors.emplace_back();
    faults_.attempt([&] { contractor.id = read_id(keys, "contractor"); });
    for (const Setting& road : keys["roads"].items()) {
      faults_.attempt([&] { read_road(road, contractor.roads.emplace_back()); });
      for (const Setting& activity : optional_items(road["activities"])) {
        contractor.activities.push_back(static_cast<int>(network_.activities.size()));
        network_.activities.push_back({.contractor = network_.size() - 1,
                                       .road = static_cast<int>(contractor.roads.size()) - 1});
        faults_.attempt([&] { read_activity(activity, network_.activities.back()); });
      }
    }
  }

  void read_road(const Setting& keys, Road& road) {
    keys.allow({"id", "quality", "degrade", "quality_cost", "once", "activities"});
    road.id = read_id(keys, "road");
    for (const Setting& cost : keys["quality_cost"].items())
      road.quality_cost.push_back(cost.number());
    if (road.quality_cost.empty() || road.quality_cost.size() > kMostLevels)
      keys["quality_cost"].fail(
          fmt::format("has {} levels; give from 1 to {}", road.quality_cost.size(), kMostLevels));
    road.quality = static_cast<int>(keys["quality"].whole(0, road.top()));
    road.degrade = read_chance(keys["degrade"], 0);
    road.once = keys["once"].flag_or(false);
  }

  [[nodiscard]] std::vector<double> read_costs(const Setting& cost) const {
    std::vector<double> costs(network_.horizon, cost.is_list() ? 0 : cost.number_or(0));
    if (!cost.is_list()) return costs;
    const std::vector<Setting> listed = cost.items();
    if (listed.size() != costs.size()) {
      cost.fail(fmt::format(
          "lists {} costs, but the horizon has {} periods; give one for each, or one number",
          listed.size(), costs.size()));
    }
    std::ranges::transform(listed, costs.begin(), [](const Setting& one) { return one.number(); });
    return costs;
  }

  void read_activity(const Setting& keys, Activity& activity) {
    activity.id = read_id(keys, "activity");
    keys.allow({"id", "gain", "cost", "revenue", "success", "duration", "delay", "disruption"});
    activity.gain = keys["gain"].count_or(0, 0, 1'000'000);
    activity.cost = read_costs(keys["cost"]);
    activity.revenue = keys["revenue"].number_or(0);
    activity.success = read_chance(keys["success"], 1);
    activity.duration = keys["duration"].count_or(1, 1, kMostPeriods);
    if (keys["disruption"].given()) activity.disruption = keys["disruption"].not_negative();
    if (const Setting delay = keys["delay"]; delay.given()) {
      delay.allow({"periods", "chance"});
      activity.delay_periods = static_cast<int>(delay["periods"].whole(0, kMostPeriods));
      activity.delay_chance = delay["chance"].number(0, 1);
      if (activity.delay_periods == 0) activity.delay_chance = 0;
    }
  }

  void read_interference(const Setting& list) {
    const size_t count = network_.activities.size();
    network_.interference.assign(count * count, 0);
    const Names activity(network_.activities, "activity");
    for (const Setting& pair : optional_items(list)) {
      faults_.attempt([&] {
        pair.allow({"between", "cost"});
        const std::vector<Setting> ids = pair["between"].items(2, "[one activity, another]");
        const int one = activity(ids[0]);
        const int other = activity(ids[1]);
        const double cost = pair["cost"].not_negative();
        if (network_.activities[one].contractor == network_.activities[other].contractor) {
          warn(pair, "these activities are one contractor's, so they never meet");
          return;
        }
        if (network_.clash(one, other) > 0)
          warn(pair, "this pair is listed before, and both costs count");
        network_.interference[one * count + other] += cost;
        network_.interference[other * count + one] += cost;
      });
    }
  }

  void warn(const Setting& about, std::string_view warning) {
    config_.warn(fmt::format("{}: {}", about.node().location(), warning));
  }

  Config& config_;
  Faults faults_;
  RoadNetwork network_;
  std::map<std::string, std::map<std::string, std::string>> first_use_;
};

void read_work_in_hand(const Setting& work, const RoadNetwork& network, int contractor,
                       Situation& situation) {
  Standing& standing = situation.standings[contractor];
  if (!work.is_map()) work.reject(R"(write work in hand as {"activity": "patch", "started": 3})");
  work.allow({"activity", "started"});
  standing.activity = Names(network.activities, "activity")(work["activity"]);
  const Activity& activity = network.activities[standing.activity];
  if (activity.contractor != contractor) work["activity"].reject("that is another contractor's");
  if (standing.levels[activity.road] == Standing::kSettled)
    work["activity"].reject("its road is listed as done");
  standing.periods_worked =
      situation.period - static_cast<int>(work["started"].whole(0, kMostPeriods));
  if (standing.periods_worked < 1)
    work["started"].reject("work in hand was started in an earlier period");
  if (standing.periods_worked >= activity.duration + activity.delay_periods)
    work["started"].reject("that work is over by now, even if it was delayed");
}

}  // namespace

RoadNetwork read_road_network(Config& config) { return NetworkReader(config).read(); }

Situation read_situation(const Setting& line, const RoadNetwork& network) {
  line.allow({"period", "quality", "working", "done"});
  Situation situation = network.start();
  situation.period = static_cast<int>(line["period"].whole(0, network.horizon - 1));
  std::vector<Road> roads;
  std::vector<int*> levels;
  std::vector<std::string> contractor_ids;
  for (int at = 0; at < network.size(); ++at) {
    contractor_ids.push_back(network.contractors[at].id);
    std::ranges::copy(network.contractors[at].roads, std::back_inserter(roads));
    for (int& level : situation.standings[at].levels) levels.push_back(&level);
  }
  std::vector<std::string> road_ids(roads.size());
  std::ranges::transform(roads, road_ids.begin(), &Road::id);
  line["quality"].allow(road_ids);
  line["working"].allow(contractor_ids);
  for (const Setting& id : optional_items(line["done"])) {
    const int road = Names(roads, "road")(id);
    if (!roads[road].once) id.reject("only a road with \"once\" is ever done");
    *levels[road] = Standing::kSettled;
  }
  for (size_t road = 0; road < roads.size(); ++road) {
    if (*levels[road] != Standing::kSettled)
      *levels[road] = static_cast<int>(line["quality"][road_ids[road]].whole(0, roads[road].top()));
  }
  for (int at = 0; at < network.size(); ++at) {
    if (const Setting work = line["working"][contractor_ids[at]]; work.given())
      read_work_in_hand(work, network, at, situation);
  }
  return situation;
}

}  // namespace rondo::contractors
