#include "core/service/cycle/lap_plan.h"

#include <algorithm>

namespace rondo::service {

std::vector<LapPattern> lap_patterns(int laps) {
  std::vector<LapPattern> patterns(1);
  for (int visits = 1; visits <= laps; ++visits) {
    if (laps % visits != 0) continue;
    for (int phase = 0; phase < laps / visits; ++phase) patterns.push_back({visits, phase});
  }
  return patterns;
}

Schedule schedule_of(const ShortestPaths& paths, const LapPlan& plan) {
  std::vector<Schedule> laps(plan.laps);
  for (const int site : plan.order) {
    for (int lap = 0; lap < plan.laps; ++lap) {
      if (plan.patterns[site].has(lap, plan.laps)) laps[lap].push_back({site, 0});
    }
  }
  if (std::ranges::all_of(laps, [](const Schedule& lap) { return lap.empty(); })) return {};
  return join_laps(paths, laps, plan.period);
}

Schedule join_laps(const ShortestPaths& paths, const std::vector<Schedule>& laps, Time period) {
  Schedule stops;
  std::vector<size_t> lap_ends;
  for (const Schedule& lap : laps) {
    stops.insert(stops.end(), lap.begin(), lap.end());
    lap_ends.push_back(stops.size());
  }
  Time now = 0;
  size_t at = 0;
  for (Time lap = 0; lap < std::ssize(laps); ++lap) {
    for (; at < lap_ends[lap]; ++at)
      now += paths.time(stops[at].site, stops[(at + 1) % stops.size()].site);
    const Time spare = period * (lap + 1) / std::ssize(laps) - now;
    if (at == 0 || spare <= 0) continue;
    stops[at - 1].wait += spare;
    now += spare;
  }
  Schedule valid;
  paths.connect(stops, valid);
  return valid;
}

void put_lap_plan(Checkpoint& checkpoint, const std::string& name, const LapPlan& plan) {
  std::vector<int> patterns;
  for (const LapPattern& pattern : plan.patterns)
    patterns.insert(patterns.end(), {pattern.visits, pattern.phase});
  checkpoint.put_number(name + ".laps", plan.laps);
  checkpoint.put(name + ".order", plan.order);
  checkpoint.put(name + ".patterns", patterns);
  checkpoint.put_number(name + ".period", plan.period);
}

LapPlan get_lap_plan(const Checkpoint& checkpoint, const std::string& name) {
  LapPlan plan{.laps = checkpoint.number<int>(name + ".laps"),
               .order = checkpoint.array<int>(name + ".order"),
               .period = checkpoint.number<Time>(name + ".period")};
  const std::vector<int> patterns = checkpoint.array<int>(name + ".patterns");
  for (size_t at = 0; at + 1 < patterns.size(); at += 2)
    plan.patterns.push_back({patterns[at], patterns[at + 1]});
  return plan;
}

}  // namespace rondo::service
