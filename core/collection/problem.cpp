#include "core/collection/problem.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "core/graph/shortest_paths.h"
#include "core/io/errors.h"

namespace rondo::collection {
namespace {

/// The nodes from which the collector cannot keep moving for ever.
std::vector<bool> doomed_nodes(const CollectionProblem& problem) {
  std::vector<std::vector<int>> sources(problem.size());
  std::vector<int> exits_to_lose(problem.size());
  std::vector<int> queue;
  for (int node = 0; node < problem.size(); ++node) {
    const int exits = problem.edges.end_arc(node) - problem.edges.first_arc(node);
    exits_to_lose[node] = problem.nodes[node].adversary ? std::min(exits, 1) : exits;
    if (exits == 0) queue.push_back(node);
    for (int arc = problem.edges.first_arc(node); arc < problem.edges.end_arc(node); ++arc)
      sources[problem.edges.target(arc)].push_back(node);
  }
  std::vector<bool> doomed(problem.size());
  for (size_t next = 0; next < queue.size(); ++next) {
    doomed[queue[next]] = true;
    for (const int source : sources[queue[next]]) {
      if (--exits_to_lose[source] == 0) queue.push_back(source);
    }
  }
  return doomed;
}

void keep_edges_among(CollectionProblem& problem, const std::function<bool(int)>& kept) {
  const Digraph edges = std::exchange(problem.edges, {});
  const std::vector<Time> steps = std::exchange(problem.edge_steps, {});
  for (int node = 0; node < edges.node_count(); ++node) {
    for (int arc = edges.first_arc(node); arc < edges.end_arc(node); ++arc) {
      if (!kept(node) || !kept(edges.target(arc))) continue;
      problem.edges.add_arc(edges.target(arc));
      if (!steps.empty()) problem.edge_steps.push_back(steps[arc]);
    }
    problem.edges.end_node();
  }
}

/// Returns -1 if there is no such arc.
int arc_between(const Digraph& edges, int from, int to) {
  for (int arc = edges.first_arc(from); arc < edges.end_arc(from); ++arc) {
    if (edges.target(arc) == to) return arc;
  }
  return -1;
}

}  // namespace

void RewardNode::set_payoff() {
  if (profile.empty()) {
    payoff =
        survival == 1 ? service::Payoff({{0, 0}}, rate) : service::Payoff::decaying(rate, survival);
    return;
  }
  std::vector<service::Payoff::Point> points{{0, 0}};
  for (const double share : profile)
    points.push_back({points.back().time + 1, points.back().pays + rate * share});
  payoff = service::Payoff(points, 0);
}

double RewardNode::steepest_rise(Time gap) const {
  if (profile.empty()) return rate * std::pow(survival, gap);
  return gap >= std::ssize(profile)
             ? 0
             : rate * *std::max_element(profile.begin() + gap, profile.end());
}

bool CollectionProblem::is_game() const {
  return std::ranges::any_of(nodes, &RewardNode::adversary);
}

bool CollectionProblem::has_lasting_rewards() const {
  return std::ranges::any_of(nodes, &RewardNode::lasts);
}

bool CollectionProblem::has_edge(int from, int to) const {
  return arc_between(edges, from, to) >= 0;
}

Time CollectionProblem::steps_between(int from, int to) const {
  return has_long_edges() ? edge_steps.at(arc_between(edges, from, to)) : 1;
}

Time CollectionProblem::longest_exit(int node) const {
  Time longest = 0;
  for (int arc = edges.first_arc(node); arc < edges.end_arc(node); ++arc)
    longest = std::max(longest, steps_of(arc));
  return longest;
}

std::vector<Time> CollectionProblem::distances_from(int node) const {
  if (!has_long_edges()) {
    const std::vector<int> steps = steps_from(edges, node);
    return {steps.begin(), steps.end()};
  }
  std::vector<Time> distances(size(), -1);
  distances[node] = 0;
  find_shortest_paths(edges, edge_steps, node, [&](int other, Time distance, int /*before*/) {
    distances[other] = distance;
    return true;
  });
  return distances;
}

CollectionProblem CollectionProblem::reversed() const {
  std::vector<std::vector<std::pair<int, Time>>> entries(size());
  for (int node = 0; node < size(); ++node) {
    for (int arc = edges.first_arc(node); arc < edges.end_arc(node); ++arc)
      entries[edges.target(arc)].emplace_back(node, steps_of(arc));
  }
  CollectionProblem turned = *this;
  turned.edges = {};
  turned.edge_steps.clear();
  for (const auto& into_node : entries) {
    for (const auto& [source, steps] : into_node) {
      turned.edges.add_arc(source);
      if (has_long_edges()) turned.edge_steps.push_back(steps);
    }
    turned.edges.end_node();
  }
  return turned;
}

std::vector<Time> CollectionProblem::arrivals(std::span<const int> path) const {
  std::vector<Time> steps(path.size());
  for (size_t at = 1; at < path.size(); ++at)
    steps[at] = steps[at - 1] + steps_between(path[at - 1], path[at]);
  return steps;
}

Time CollectionProblem::period(std::span<const int> cycle) const {
  return arrivals(cycle).back() + steps_between(cycle.back(), cycle.front());
}

bool CollectionProblem::may_stop(int node, Time step) const {
  const Time left = horizon.value_or(0) - step;
  return left >= 0 && (end ? node == *end : left == 0 || longest_exit(node) > left);
}

std::vector<double> CollectionProblem::collected(std::span<const int> path) const {
  const std::vector<Time> steps = arrivals(path);
  std::vector<Time> last_visit(size(), -1);
  std::vector<double> amounts;
  amounts.reserve(path.size());
  for (const int node : path) {
    const Time step = steps[amounts.size()];
    amounts.push_back(nodes[node].payoff(step - std::exchange(last_visit[node], step)));
  }
  return amounts;
}

double CollectionProblem::total(std::span<const int> path) const {
  const std::vector<double> amounts = collected(path);
  return std::accumulate(amounts.begin(), amounts.end(), 0.0);
}

double CollectionProblem::average(const std::vector<int>& cycle) const {
  std::vector<int> two_laps = cycle;
  two_laps.insert(two_laps.end(), cycle.begin(), cycle.end());
  const std::vector<double> amounts = collected(two_laps);
  return std::accumulate(amounts.begin() + std::ssize(cycle), amounts.end(), 0.0) /
         static_cast<double>(period(cycle));
}

Lasso CollectionProblem::lasso(std::vector<int> cycle) const {
  std::vector<bool> on_cycle(size());
  for (const int node : cycle) on_cycle[node] = true;
  std::vector<int> prefix{start};
  if (!on_cycle[start]) {
    for (const int arc : shortest_arc_path(edges, start, [&](int node) { return on_cycle[node]; }))
      prefix.push_back(edges.target(arc));
  }
  std::ranges::rotate(cycle, std::ranges::find(cycle, prefix.back()));
  prefix.pop_back();
  return {std::move(prefix), std::move(cycle)};
}

CollectionProblem CollectionProblem::without_dead_ends() const {
  const std::vector<bool> doomed = doomed_nodes(*this);
  if (doomed[start]) {
    throw Infeasible(fmt::format(
        "there is no endless path: from the start \"{}\", {} a node with no edge out; add an edge "
        "back, or give a horizon",
        nodes[start].id, is_game() ? "the opponent can force play to" : "every path ends at"));
  }
  CollectionProblem playable = *this;
  keep_edges_among(playable, [&](int node) { return !doomed[node]; });
  const std::vector<int> steps = steps_from(playable.edges, start);
  keep_edges_among(playable, [&](int node) { return steps[node] >= 0; });
  return playable;
}

service::ServiceProblem CollectionProblem::as_service() const {
  const CollectionProblem playable = without_dead_ends();
  const Digraph& moves = playable.edges;
  service::ServiceProblem service{.sites = {nodes.begin(), nodes.end()}};
  service.travel_times.assign(nodes.size() * nodes.size(), service::ServiceProblem::kNoMove);
  service.waits.assign(service.travel_times.size(), false);
  for (int node = 0; node < size(); ++node) {
    for (int arc = moves.first_arc(node); arc < moves.end_arc(node); ++arc)
      service.travel_times[service.pair(node, moves.target(arc))] = playable.steps_of(arc);
  }
  return service;
}

void explain_stranding(const CollectionProblem& problem) {
  const int horizon = problem.horizon.value_or(0);
  const std::string& start = problem.nodes[problem.start].id;
  if (!problem.end) {
    throw Infeasible(fmt::format(
        "{} {} steps from the start \"{}\" without a dead end; add an edge, shorten the horizon, "
        "or name an end",
        problem.is_game() ? "the opponent lets no play last" : "no path lasts", horizon, start));
  }
  const Time steps = problem.distances_from(problem.start)[*problem.end];
  const std::string reason = steps < 0 ? "no path leads there; add the missing edges"
                             : steps > horizon
                                 ? fmt::format("it is {} steps away; raise the horizon", steps)
                                 : "the opponent can keep the collector from it";
  throw Infeasible(fmt::format("the end \"{}\" cannot be reached from \"{}\" in {} steps: {}",
                               problem.nodes[*problem.end].id, start, horizon, reason));
}

}  // namespace rondo::collection
