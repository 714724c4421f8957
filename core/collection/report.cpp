#include "core/collection/report.h"

#include <fmt/format.h>

#include <algorithm>

#include "core/collection/read_collection.h"
#include "core/io/config/names.h"
#include "core/service/report.h"

namespace rondo::collection {
namespace {

std::vector<std::string> ids_of(const CollectionProblem& problem, const std::vector<int>& nodes) {
  std::vector<std::string> ids;
  ids.reserve(nodes.size());
  for (const int node : nodes) ids.push_back(problem.nodes[node].id);
  return ids;
}

std::optional<std::vector<StrategyState>> machine_report(const CollectionProblem& problem,
                                                         const Machine& machine) {
  if (machine.states.empty()) return std::nullopt;
  std::vector<StrategyState> states;
  for (const Machine::State& state : machine.states) {
    StrategyState& entry = states.emplace_back(StrategyState{problem.nodes[state.node].id});
    for (const int target : state.next)
      entry.next.emplace_back(problem.nodes[machine.states[target].node].id, target);
  }
  return states;
}

/// Definition 2.
Verdict verdict_on(const CollectionProblem& problem, const CollectionAnswer& answer,
                   double wanted) {
  if (answer.value() >= wanted - answer.rounding()) return Verdict::kYes;
  if (answer.upper < wanted - answer.rounding()) return Verdict::kNo;
  return answer.within(problem.tolerance) ? Verdict::kWithinTolerance : Verdict::kUnknown;
}

CollectionResult bounds_report(const CollectionProblem& problem, const CollectionAnswer& answer) {
  CollectionResult result;
  result.value = answer.value();
  result.lower = answer.lower;
  result.upper = std::max(answer.upper, answer.value());
  result.at_least = problem.at_least;
  if (problem.at_least) result.answer = verdict_on(problem, answer, *problem.at_least);
  return result;
}

void add_route(const CollectionProblem& problem, const std::vector<int>& route,
               CollectionResult& result) {
  if (problem.horizon) {
    result.path = ids_of(problem, route);
    result.collected = problem.collected(route);
    if (problem.has_long_edges()) result.arrivals = problem.arrivals(route);
    return;
  }
  const Lasso lasso = problem.lasso(route);
  result.prefix = ids_of(problem, lasso.prefix);
  result.cycle = ids_of(problem, lasso.cycle);
  if (!problem.has_long_edges()) return;
  std::vector<int> first_lap = lasso.prefix;
  first_lap.insert(first_lap.end(), lasso.cycle.begin(), lasso.cycle.end());
  result.arrivals = problem.arrivals(first_lap);
  result.period = problem.period(lasso.cycle);
}

void expect_whole_path(const CollectionProblem& problem, const std::vector<int>& path,
                       const Setting& ids) {
  const int horizon = problem.horizon.value_or(0);
  const Time steps = path.empty() ? 0 : problem.arrivals(path).back();
  if (!path.empty() && problem.may_stop(path.back(), steps)) return;
  if (problem.end && !path.empty() && steps <= horizon)
    ids.fail(fmt::format("must finish at the end, \"{}\"", problem.nodes[*problem.end].id));
  if (!problem.has_long_edges())
    ids.fail(fmt::format("lists {} nodes, and a horizon of {} steps takes {}", path.size(), horizon,
                         horizon + 1));
  ids.fail(fmt::format("takes {} steps, and the horizon is {}; {}", steps, horizon,
                       steps > horizon ? "list only the nodes that it reaches in time"
                                       : "go on until the horizon falls at a node or on an edge"));
}

}  // namespace

CollectionResult collection_report(const CollectionProblem& problem,
                                   const CollectionAnswer& answer) {
  CollectionResult result = bounds_report(problem, answer);
  result.horizon = problem.horizon;
  result.memory = problem.memory;
  result.stopped = answer.stopped;
  result.depth = answer.depth;
  result.states = answer.states;
  if (problem.is_game()) {
    result.strategy = {machine_report(problem, answer.collector),
                       machine_report(problem, answer.adversary)};
    return result;
  }
  add_route(problem, answer.route, result);
  if (problem.horizon || problem.has_lasting_rewards()) return result;
  service::Schedule stops;
  for (const int node : problem.lasso(answer.route).cycle) stops.push_back({node});
  service::CycleResult cycle = service::schedule_report(problem.as_service(), stops);
  cycle.value = result.value;
  if (!problem.memory) cycle.set_bound(std::max(answer.upper, answer.value()));
  result.as_service = std::move(cycle);
  return result;
}

CollectionResult trained_path_report(const CollectionProblem& problem,
                                     const CollectionAnswer& answer) {
  CollectionResult result = bounds_report(problem, answer);
  result.horizon = problem.horizon;
  if (answer.within(0)) result.upper = answer.lower;
  result.bound = result.upper;
  add_route(problem, answer.route, result);
  return result;
}

CollectionResult with_lasso(const CollectionProblem& problem, service::CycleResult trained) {
  const Names names(problem.nodes, "node");
  std::vector<int> cycle;
  cycle.reserve(trained.schedule.visits.size());
  for (const service::Visit& visit : trained.schedule.visits)
    cycle.push_back(names.find(visit.site));
  CollectionResult result = bounds_report(
      problem,
      {.lower = trained.value, .upper = trained.bound.value_or(CollectionAnswer::kInfinity)});
  add_route(problem, cycle, result);
  result.as_service = std::move(trained);
  return result;
}

CollectionResult evaluate_route(const CollectionProblem& problem, const Setting& route) {
  CollectionResult result;
  if (problem.horizon) {
    const std::vector<int> path = read_walk(route["path"], problem);
    expect_whole_path(problem, path, route["path"]);
    result.value = problem.total(path);
    result.horizon = problem.horizon;
    add_route(problem, path, result);
    return result;
  }
  const std::vector<int> prefix =
      route["prefix"].given() ? read_walk(route["prefix"], problem) : std::vector<int>();
  const std::vector<int> walk = read_walk(route["cycle"], problem, prefix);
  const std::vector<int> cycle(walk.begin() + std::ssize(prefix), walk.end());
  if (cycle.empty() || !problem.has_edge(cycle.back(), cycle.front()))
    route["cycle"].fail("needs an edge from its last node to its first, which it does not repeat");
  result.value = problem.average(cycle);
  add_route(problem, cycle, result);
  return result;
}

NextMove next_move(const CollectionProblem& problem, const GameStrategies& strategies,
                   const Setting& line) {
  const std::vector<int> path = read_walk(line["path"], problem);
  if (path.empty()) line["path"].fail("is empty; list the nodes so far, from the start");
  const bool adversary = problem.nodes[path.back()].adversary;
  const std::string side = adversary ? "adversary" : "collector";
  const auto& states = adversary ? strategies.adversary : strategies.collector;
  if (!states)
    line.fail(fmt::format("cannot be answered: the {}'s strategy was too large to keep", side));
  size_t state = 0;
  for (size_t step = 1; step < path.size(); ++step) {
    const size_t* found = find_named(states->at(state).next, problem.nodes[path[step]].id);
    if (found == nullptr)
      line["path"].fail(fmt::format("leaves the {}'s strategy, or the horizon, at step {}", side,
                                    problem.arrivals(path)[step]));
    state = *found;
  }
  const Named<size_t>& next = states->at(state).next;
  return {side, next.empty() ? std::nullopt : std::optional(next.front().first)};
}

}  // namespace rondo::collection
