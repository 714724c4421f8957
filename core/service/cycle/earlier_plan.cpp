#include "core/service/cycle/earlier_plan.h"

#include <fmt/ranges.h>

#include <algorithm>
#include <optional>

#include "core/service/cycle/mending.h"

namespace rondo::service {
namespace {

std::optional<int> number_in(const Region& region, int whole_site) {
  const auto found = std::ranges::lower_bound(region.whole_site, whole_site);
  if (found == region.whole_site.end() || *found != whole_site) return std::nullopt;
  return static_cast<int>(found - region.whole_site.begin());
}

/// The plan's stops in the region, each as near to its old time as travel allows.
Schedule stops_at_old_times(const Region& region, const ShortestPaths& paths,
                            const EarlierPlan& plan) {
  std::vector<EarlierPlan::Visit> visits;
  for (const auto& [site, time] : plan.visits) {
    if (const std::optional<int> own = number_in(region, site)) visits.push_back({*own, time});
  }
  if (visits.empty()) return {};
  Time now = visits.front().time;
  visits.push_back({visits.front().site, now + plan.period});
  Schedule stops;
  for (size_t at = 0; at + 1 < visits.size(); ++at) {
    const Time arrival = now + paths.time(visits[at].site, visits[at + 1].site);
    now = std::max(arrival, visits[at + 1].time);
    stops.push_back({visits[at].site, now - arrival});
  }
  return stops;
}

std::string count_and_first_ids(const std::vector<std::string>& ids) {
  constexpr std::ptrdiff_t kMostNamed = 5;
  const auto named = std::min(std::ssize(ids), kMostNamed);
  return fmt::format("{} site{} (\"{}\"{})", ids.size(), ids.size() == 1 ? "" : "s",
                     fmt::join(ids.begin(), ids.begin() + named, "\", \""),
                     named < std::ssize(ids) ? " and more" : "");
}

}  // namespace

CycleIncumbent schedule_in(const Region& region, const ShortestPaths& paths,
                           const std::vector<int>& wanted, const EarlierPlan& plan) {
  const ServiceProblem& problem = region.problem;
  const Schedule timed = stops_at_old_times(region, paths, plan);
  if (timed.empty()) return {};
  Schedule without_waits = timed;
  for (Stop& stop : without_waits) stop.wait = 0;
  std::vector<int> required = wanted;
  std::erase_if(required, [&](int site) { return !problem.sites[site].required; });
  CycleIncumbent best;
  for (const Schedule& stops : {timed, without_waits}) {
    for (const std::vector<int>& sites : {required, wanted}) {
      best.challenge(problem, with_max_gaps_mended(problem, paths,
                                                   with_visits_to(problem, paths, stops, sites)));
    }
  }
  return best;
}

JointSchedule joint_schedule_in(const Region& region, const ShortestPaths& paths,
                                const EarlierPlan& plan) {
  JointSchedule joint;
  const auto add = [&](const EarlierPlan& agent) {
    const auto first = std::ranges::find_if(agent.visits, [&](const EarlierPlan::Visit& visit) {
      return number_in(region, visit.site).has_value();
    });
    if (first == agent.visits.end()) return;
    joint.push_back({.start = first->time});
    paths.connect(stops_at_old_times(region, paths, agent), joint.back().stops);
  };
  add(plan);
  std::ranges::for_each(plan.other_agents, add);
  return joint;
}

Strategy strategy_in(const Region& region, const EarlierPlan& plan) {
  Strategy part;
  std::vector<int> own_state;
  for (const auto& [site, memory] : plan.strategy.states) {
    const std::optional<int> own = number_in(region, site);
    own_state.push_back(own ? static_cast<int>(part.states.size()) : -1);
    if (own) part.states.push_back({*own, memory});
  }
  for (const Strategy::Move& move : plan.strategy.moves) {
    const int from = own_state[move.from];
    const int to = own_state[move.to];
    if (from < 0 || to < 0 ||
        !region.problem.has_move(part.states[from].site, part.states[to].site))
      continue;
    const bool may_wait = region.problem.may_wait(part.states[from].site, part.states[to].site);
    part.moves.push_back({from, to, move.probability, may_wait ? move.wait : 0});
  }
  return part;
}

std::vector<std::string> changes_since(const EarlierPlan& plan, const ServiceProblem& problem) {
  std::vector<bool> in_plan(problem.sites.size() + plan.gone.size());
  for (const EarlierPlan::Visit& visit : plan.visits) in_plan[visit.site] = true;
  for (const EarlierPlan& agent : plan.other_agents) {
    for (const EarlierPlan::Visit& visit : agent.visits) in_plan[visit.site] = true;
  }
  for (const Strategy::State& state : plan.strategy.states) in_plan[state.site] = true;
  std::vector<std::string> lacking;
  for (int site = 0; site < problem.size(); ++site) {
    if (!in_plan[site]) lacking.push_back(problem.sites[site].id);
  }
  std::vector<std::string> changes;
  if (!plan.gone.empty()) {
    changes.push_back(
        fmt::format("the earlier plan visits {} that the config lacks; skipping those",
                    count_and_first_ids(plan.gone)));
  }
  if (!lacking.empty()) {
    changes.push_back(
        fmt::format("the earlier plan lacks {}; adding those that pay or are required",
                    count_and_first_ids(lacking)));
  }
  return changes;
}

}  // namespace rondo::service
