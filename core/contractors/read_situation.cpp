#include <algorithm>

#include "core/contractors/read_lists.h"
#include "core/contractors/read_network.h"
#include "core/io/config/names.h"

namespace rondo::contractors {
namespace {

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
