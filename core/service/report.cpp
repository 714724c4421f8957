#include "core/service/report.h"

#include <algorithm>
#include <nlohmann/json.hpp>

namespace rondo::service {

namespace {

Json site_summary(const Site& site, const std::vector<Time>& gaps) {
  const auto [shortest, longest] = std::ranges::minmax(gaps);
  Json summary = {{"site", site.id},
                  {"visits", gaps.size()},
                  {"shortest_gap", shortest},
                  {"longest_gap", longest}};
  if (site.payoff.earliest) {
    summary["asked_at_least"] = *site.payoff.earliest;
    summary["early_by"] = std::max<Time>(0, *site.payoff.earliest - shortest);
  }
  if (site.payoff.latest) {
    summary["asked_at_most"] = *site.payoff.latest;
    summary["late_by"] = std::max<Time>(0, longest - *site.payoff.latest);
  }
  summary.update(position_of(site));
  add_notes(site.notes, summary);
  return summary;
}

}  // namespace

Json position_of(const Site& site) {
  Json position = Json::object();
  for (const auto& [key, value] :
       {std::pair{"lat", site.lat}, {"lon", site.lon}, {"x", site.x}, {"y", site.y}}) {
    if (value) position[key] = *value;
  }
  return position;
}

Json sites_summary(const ServiceProblem& problem, const std::vector<std::vector<Time>>& gaps) {
  Json summary = {{"left_out", Json::array()}, {"sites", Json::array()}};
  for (int site = 0; site < problem.size(); ++site) {
    if (gaps[site].empty()) {
      summary["left_out"].push_back(problem.sites[site].id);
    } else {
      summary["sites"].push_back(site_summary(problem.sites[site], gaps[site]));
    }
  }
  return summary;
}

Json schedule_report(const ServiceProblem& problem, const Schedule& schedule, Time start) {
  Scorer scorer(problem);
  const Score score = scorer(schedule);
  Json visits = Json::array();
  std::vector<std::vector<Time>> gaps(problem.size());
  Time serving = 0;
  for (size_t at = 0; at < schedule.size(); ++at) {
    const Site& site = problem.sites[schedule[at].site];
    visits.push_back({{"site", site.id}, {"time", start + scorer.times()[at]}});
    if (schedule[at].wait > 0) visits.back()["wait_after"] = schedule[at].wait;
    gaps[schedule[at].site].push_back(scorer.gaps()[at]);
    serving += site.service;
  }
  const auto share = [&](Time time) {
    return static_cast<double>(time) / static_cast<double>(score.period);
  };
  Json summary = {{"time_shares",
                   {{"travelling", share(score.busy - serving)},
                    {"serving", share(serving)},
                    {"waiting", share(score.period - score.busy)}}}};
  summary.update(sites_summary(problem, gaps));
  Json report = {{"problem", "service"}, {"value", score.value}, {"work", score.work()}};
  if (!problem.clock.unit.empty()) report["unit"] = problem.clock.unit;
  report["schedule"] = {{"period", score.period}, {"visits", std::move(visits)}};
  report["summary"] = std::move(summary);
  return report;
}

void add_bound(Json& report, double bound) {
  const double value = report["value"];
  // The two are summed in different orders, so a closed gap may be off in the last digits.
  const double rounding = 100 * value_tolerance(bound < value ? 1 + std::abs(value) : value);
  if (std::abs(bound - value) <= rounding) bound = value;
  report["bound"] = bound;
  report["gap"] = bound - value;
}

Json strategy_report(const ServiceProblem& problem, const Strategy& strategy) {
  Json moves = Json::array();
  for (const Strategy::Move& move : strategy.moves) {
    const Strategy::State& from = strategy.states[move.from];
    const Strategy::State& to = strategy.states[move.to];
    Json entry = {{"from", problem.sites[from.site].id},
                  {"to", problem.sites[to.site].id},
                  {"probability", move.probability},
                  {"wait", move.wait}};
    if (from.memory > 0) entry["from_memory"] = from.memory;
    if (to.memory > 0) entry["to_memory"] = to.memory;
    moves.push_back(std::move(entry));
  }
  return {{"strategy", {{"moves", std::move(moves)}}}};
}

}  // namespace rondo::service
