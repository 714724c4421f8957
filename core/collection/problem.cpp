#include "core/collection/problem.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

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

Digraph edges_among(const Digraph& edges, const std::function<bool(int)>& kept) {
  Digraph part;
  for (int node = 0; node < edges.node_count(); ++node) {
    for (int arc = edges.first_arc(node); arc < edges.end_arc(node); ++arc) {
      if (kept(node) && kept(edges.target(arc))) part.add_arc(edges.target(arc));
    }
    part.end_node();
  }
  return part;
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
  for (int arc = edges.first_arc(from); arc < edges.end_arc(from); ++arc) {
    if (edges.target(arc) == to) return true;
  }
  return false;
}

std::vector<double> CollectionProblem::collected(std::span<const int> path) const {
  std::vector<Time> last_visit(size(), -1);
  std::vector<double> amounts;
  amounts.reserve(path.size());
  for (const int node : path) {
    const Time step = std::ssize(amounts);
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
         static_cast<double>(cycle.size());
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
  playable.edges = edges_among(edges, [&](int node) { return !doomed[node]; });
  const std::vector<int> steps = steps_from(playable.edges, start);
  playable.edges = edges_among(playable.edges, [&](int node) { return steps[node] >= 0; });
  return playable;
}

service::ServiceProblem CollectionProblem::as_service() const {
  const Digraph moves = without_dead_ends().edges;
  service::ServiceProblem service{.sites = {nodes.begin(), nodes.end()}};
  service.travel_times.assign(nodes.size() * nodes.size(), service::ServiceProblem::kNoMove);
  service.waits.assign(service.travel_times.size(), false);
  for (int node = 0; node < size(); ++node) {
    for (int arc = moves.first_arc(node); arc < moves.end_arc(node); ++arc)
      service.travel_times[service.pair(node, moves.target(arc))] = 1;
  }
  return service;
}

}  // namespace rondo::collection
