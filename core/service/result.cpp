#include "core/service/result.h"

#include <cmath>

#include "core/service/cycle/schedule.h"

namespace rondo::service {

Clock ScheduleResult::clock() const {
  return {unit, unit.empty() ? 0 : seconds_in_unit(unit).value_or(0)};
}

void ScheduleResult::set_bound(double proved) {
  // The two are summed in different orders, so a closed gap may be off in the last digits.
  const double rounding = 100 * value_tolerance(proved < value ? 1 + std::abs(value) : value);
  bound = std::abs(proved - value) <= rounding ? value : proved;
}

std::vector<std::string> CycleResult::agent_names() const {
  std::vector<std::string> names;
  while (names.size() < agents.size()) names.push_back(std::to_string(names.size()));
  return names;
}

void map_json(JsonMap json, Position& position) {
  json.field("lat", position.lat);
  json.field("lon", position.lon);
  json.field("x", position.x);
  json.field("y", position.y);
}

void map_json(JsonMap json, SiteDescription& site) {
  json.field("site", site.site);
  json.field("service", site.service);
  json.field("notes", site.notes);
  map_json(json, site.position);
}

void map_json(JsonMap json, Visit& visit) {
  json.field("site", visit.site);
  json.field("time", visit.time);
  json.field_unless_blank("wait_after", visit.wait_after);
  json.field("km", visit.km);
  json.field_unless_blank("reload", visit.reload);
}

void map_json(JsonMap json, SiteSummary& site) {
  json.field("site", site.site);
  json.field("visits", site.visits);
  json.field("shortest_gap", site.shortest_gap);
  json.field("longest_gap", site.longest_gap);
  json.field("asked_at_least", site.asked_at_least);
  json.field("early_by", site.early_by);
  json.field("asked_at_most", site.asked_at_most);
  json.field("late_by", site.late_by);
  map_json(json, site.position);
  json.field_unless_blank("notes", site.notes);
  json.field_unless_blank("days", site.days);
  json.field_unless_blank("rules", site.rules);
  json.field("min_gap", site.min_gap);
  json.field("max_gap", site.max_gap);
}

static void map_json(JsonMap json, TimeShares& shares) {
  json.field("travelling", shares.travelling);
  json.field("serving", shares.serving);
  json.field("waiting", shares.waiting);
}

void map_json(JsonMap json, Summary& summary) {
  json.field("time_shares", summary.time_shares);
  json.field("left_out", summary.left_out);
  json.field("sites", summary.sites);
}

static void map_json(JsonMap json, Cycle& cycle) {
  json.field("period", cycle.period);
  json.field("visits", cycle.visits);
  json.field("km", cycle.km);
  if (cycle.period < 1 || cycle.visits.empty()) throw JsonMismatch("an empty cycle");
}

void map_work(JsonMap json, ScheduleResult& result) {
  json.field("work", result.work);
  json.field_unless_blank("unit", result.unit);
  if (json.is_reading() && !result.unit.empty() && result.clock().unit_seconds < 1)
    throw JsonMismatch("no unit is called " + result.unit);
}

void map_bound(JsonMap json, ScheduleResult& result) {
  json.field("bound", result.bound);
  if (result.bound) json.derived("gap", result.gap());
  json.field("sampled_value", result.sampled_value);
}

void map_cycle(JsonMap json, CycleResult& result) {
  json.field("value", result.value);
  map_work(json, result);
  if (json.is_reading() ? json.at("schedule").has("agents") : !result.agents.empty()) {
    json.at("schedule").field("agents", result.agents);
    if (result.agents.empty()) throw JsonMismatch("no agent");
  } else {
    json.field("schedule", result.schedule);
  }
  json.field("summary", result.summary);
  map_bound(json, result);
  json.field("strategy_value", result.strategy_value);
  json.field("attained", result.attained);
}

void map_json(JsonMap json, CycleResult& result) {
  json.derived<std::string>("problem", "service");
  map_cycle(json, result);
  json.field("stopped", result.stopped);
}

void map_json(JsonMap json, StrategyResult& result) {
  json.derived<std::string>("problem", "service");
  json.field("value", result.value);
}

static void map_json(JsonMap json, StrategyTable::Move& move) {
  json.field("from", move.from);
  json.field("to", move.to);
  json.field("probability", move.probability);
  json.field("wait", move.wait);
  json.field_unless_blank("from_memory", move.from_memory);
  json.field_unless_blank("to_memory", move.to_memory);
}

void map_json(JsonMap json, StrategyTable& strategy) {
  json.at("strategy").field("moves", strategy.moves);
}

}  // namespace rondo::service
