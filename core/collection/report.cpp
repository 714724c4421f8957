#include "core/collection/report.h"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "core/collection/read_collection.h"
#include "core/io/config/names.h"
#include "core/service/report.h"

namespace rondo::collection {
namespace {

Json ids_of(const CollectionProblem& problem, const std::vector<int>& nodes) {
  Json ids = Json::array();
  for (const int node : nodes) ids.push_back(problem.nodes[node].id);
  return ids;
}

Json machine_report(const CollectionProblem& problem, const Machine& machine) {
  if (machine.states.empty()) return nullptr;
  Json states = Json::array();
  for (const Machine::State& state : machine.states) {
    Json next = Json::object();
    for (const int target : state.next)
      next[problem.nodes[machine.states[target].node].id] = target;
    states.push_back({{"node", problem.nodes[state.node].id}, {"next", std::move(next)}});
  }
  return states;
}

/// Definition 2.
std::string decision(const CollectionProblem& problem, const CollectionAnswer& answer,
                     double wanted) {
  if (answer.value() >= wanted - answer.rounding()) return "yes";
  if (answer.upper < wanted - answer.rounding()) return "no";
  return answer.within(problem.tolerance) ? "within the tolerance" : "unknown";
}

void add_bounds(const CollectionProblem& problem, const CollectionAnswer& answer, Json& result) {
  result["problem"] = "collection";
  result["value"] = answer.value();
  result["lower"] = answer.lower;
  result["upper"] = std::max(answer.upper, answer.value());
  if (!problem.at_least) return;
  result["at_least"] = *problem.at_least;
  result["answer"] = decision(problem, answer, *problem.at_least);
}

void add_route(const CollectionProblem& problem, const std::vector<int>& route, Json& result) {
  if (problem.horizon) {
    result["path"] = ids_of(problem, route);
    result["collected"] = problem.collected(route);
    return;
  }
  const Lasso lasso = problem.lasso(route);
  result["prefix"] = ids_of(problem, lasso.prefix);
  result["cycle"] = ids_of(problem, lasso.cycle);
}

}  // namespace

Json collection_report(const CollectionProblem& problem, const CollectionAnswer& answer) {
  Json result;
  add_bounds(problem, answer, result);
  if (problem.horizon) result["horizon"] = *problem.horizon;
  if (problem.memory) result["memory"] = *problem.memory;
  result["stopped"] = answer.stopped;
  result["depth"] = answer.depth;
  result["states"] = answer.states;
  if (problem.is_game()) {
    result["strategy"] = {{"collector", machine_report(problem, answer.collector)},
                          {"adversary", machine_report(problem, answer.adversary)}};
    return result;
  }
  add_route(problem, answer.route, result);
  if (problem.horizon || problem.has_lasting_rewards()) return result;
  service::Schedule stops;
  for (const int node : problem.lasso(answer.route).cycle) stops.push_back({node});
  const Json as_schedule = service::schedule_report(problem.as_service(), stops);
  for (const char* key : {"work", "schedule", "summary"}) result[key] = as_schedule[key];
  if (!problem.memory) service::add_bound(result, result["upper"]);
  return result;
}

Json with_lasso(const CollectionProblem& problem, Json service_result) {
  const Names names(problem.nodes, "node");
  std::vector<int> cycle;
  for (const Json& visit : service_result["schedule"]["visits"])
    cycle.push_back(names.find(visit["site"]));
  add_bounds(problem, {.lower = service_result["value"], .upper = service_result["bound"]},
             service_result);
  add_route(problem, cycle, service_result);
  return service_result;
}

Json evaluate_route(const CollectionProblem& problem, const Setting& route) {
  Json result = {{"problem", "collection"}};
  if (problem.horizon) {
    const std::vector<int> path = read_walk(route["path"], problem);
    const auto steps = std::ssize(path) - 1;
    if (steps < 0 || steps > *problem.horizon || (!problem.end && steps < *problem.horizon))
      route["path"].fail(fmt::format("lists {} nodes, and a horizon of {} steps takes {}",
                                     path.size(), *problem.horizon, *problem.horizon + 1));
    if (problem.end && path.back() != *problem.end)
      route["path"].fail(
          fmt::format("must finish at the end, \"{}\"", problem.nodes[*problem.end].id));
    result["value"] = problem.total(path);
    result["horizon"] = *problem.horizon;
    add_route(problem, path, result);
    return result;
  }
  const std::vector<int> prefix =
      route["prefix"].given() ? read_walk(route["prefix"], problem) : std::vector<int>();
  const std::vector<int> walk = read_walk(route["cycle"], problem, prefix);
  const std::vector<int> cycle(walk.begin() + std::ssize(prefix), walk.end());
  if (cycle.empty() || !problem.has_edge(cycle.back(), cycle.front()))
    route["cycle"].fail("needs an edge from its last node to its first, which it does not repeat");
  result["value"] = problem.average(cycle);
  add_route(problem, cycle, result);
  return result;
}

Json next_move(const CollectionProblem& problem, const Json& result, const Setting& line) {
  const std::vector<int> path = read_walk(line["path"], problem);
  if (path.empty()) line["path"].fail("is empty; list the nodes so far, from the start");
  const bool adversary = problem.nodes[path.back()].adversary;
  const std::string side = adversary ? "adversary" : "collector";
  const Json& states = result.at("strategy").at(side);
  if (states.is_null())
    line.fail(fmt::format("cannot be answered: the {}'s strategy was too large to keep", side));
  size_t state = 0;
  for (size_t step = 1; step < path.size(); ++step) {
    const Json& next = states.at(state).at("next");
    const auto found = next.find(problem.nodes[path[step]].id);
    if (found == next.end())
      line["path"].fail(
          fmt::format("leaves the {}'s strategy, or the horizon, at step {}", side, step));
    state = *found;
  }
  const Json& next = states.at(state).at("next");
  return {{"side", side}, {"move", next.empty() ? Json() : Json(next.begin().key())}};
}

}  // namespace rondo::collection
