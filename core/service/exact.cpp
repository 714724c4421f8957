#include "core/service/exact.h"

#include <algorithm>
#include <set>

#include "core/graph/best_cycle.h"
#include "core/service/age_graph.h"

namespace rondo {
namespace {

/// The same states, with only some of the arcs.
AgeGraph keep_arcs(const AgeGraph& ages, const std::function<bool(int state, int arc)>& keep) {
  AgeGraph part;
  for (int state = 0; state < ages.graph.node_count(); ++state) {
    for (int arc = ages.graph.first_arc(state); arc < ages.graph.end_arc(state); ++arc) {
      if (!keep(state, arc)) continue;
      part.graph.add_arc(ages.graph.target(arc));
      part.visited.push_back(ages.visited[arc]);
      part.gain.push_back(ages.gain[arc]);
      part.time.push_back(ages.time[arc]);
    }
    part.graph.end_node();
  }
  return part;
}

std::set<int> required_sites(const ServiceProblem& problem) {
  std::set<int> required;
  for (int site = 0; site < problem.size(); ++site) {
    if (problem.sites[site].required) required.insert(site);
  }
  return required;
}

/// The arcs of those strong components that visit every required site, and at least one site.
AgeGraph keep_complete_components(const AgeGraph& ages, const std::set<int>& required) {
  std::vector<int> label(ages.graph.node_count(), -1);
  for (const Component& component : cyclic_components(ages.graph)) {
    const int name = component.nodes.front();
    for (const int state : component.nodes) label[state] = name;
    std::set<int> seen;
    for (const int state : component.nodes) {
      for (int arc = ages.graph.first_arc(state); arc < ages.graph.end_arc(state); ++arc) {
        if (label[ages.graph.target(arc)] == name) seen.insert(ages.visited[arc]);
      }
    }
    seen.erase(AgeGraph::kWait);
    if (!seen.empty() && std::ranges::includes(seen, required)) continue;
    for (const int state : component.nodes) label[state] = -1;
  }
  return keep_arcs(ages, [&](int state, int arc) {
    return label[state] >= 0 && label[state] == label[ages.graph.target(arc)];
  });
}

/// Repeats a cycle, and then makes one trip to whatever it must visit and does not.
Schedule complete_cycle(const AgeGraph& ages, const std::vector<int>& cycle, std::set<int> missing,
                        size_t repeats) {
  const Digraph& graph = ages.graph;
  std::vector<int> walk;
  for (size_t lap = 0; lap < repeats; ++lap) walk.insert(walk.end(), cycle.begin(), cycle.end());
  const int home = graph.target(cycle.back());
  bool any_visit = false;
  const auto note_visits = [&](const std::vector<int>& arcs) {
    for (const int arc : arcs) {
      missing.erase(ages.visited[arc]);
      any_visit = any_visit || ages.visited[arc] != AgeGraph::kWait;
    }
  };
  const auto wanted_arc = [&](int state) {
    for (int arc = graph.first_arc(state); arc < graph.end_arc(state); ++arc) {
      const int site = ages.visited[arc];
      if (missing.empty() ? site != AgeGraph::kWait : missing.contains(site)) return arc;
    }
    return -1;
  };
  const auto go_to = [&](const std::function<bool(int)>& wanted) {
    if (wanted(graph.target(walk.back()))) return;
    const std::vector<int> path = shortest_arc_path(graph, graph.target(walk.back()), wanted);
    walk.insert(walk.end(), path.begin(), path.end());
  };
  for (note_visits(cycle); !any_visit || !missing.empty(); note_visits(walk)) {
    go_to([&](int state) { return wanted_arc(state) >= 0; });
    walk.push_back(wanted_arc(graph.target(walk.back())));
  }
  go_to([home](int state) { return state == home; });
  return ages.schedule(walk);
}

}  // namespace

std::optional<Optimum> solve_exactly(const ServiceProblem& problem, int most_states,
                                     const std::function<bool()>& give_up) {
  const std::optional<AgeGraph> ages = AgeGraph::explore(problem, most_states);
  if (!ages) return std::nullopt;
  const std::optional<BestCycle> best =
      best_ratio_cycle(ages->graph, ages->gain, ages->time, give_up);
  if (!best) return std::nullopt;
  const std::set<int> required = required_sites(problem);

  AgeGraph equals = keep_complete_components(
      keep_arcs(*ages, [&](int /*state*/, int arc) { return best->tight[arc]; }), required);
  std::ranges::transform(equals.visited, equals.gain.begin(),
                         [](int site) { return site == AgeGraph::kWait ? 1.0 : 0.0; });
  Champion champion;
  if (const auto idlest = best_ratio_cycle(equals.graph, equals.gain, equals.time)) {
    champion.challenge(problem, complete_cycle(equals, idlest->arcs, required, 1));
  } else {
    // The best cycles all shirk something, so it is done once in a long while.
    constexpr size_t kLongWhile = 1000;
    champion.challenge(
        problem, complete_cycle(*ages, best->arcs, required, 1 + kLongWhile / best->arcs.size()));
  }
  const double bound = best->ratio + problem.neglect_value();
  const bool reached =
      bound - champion.score.value <= value_tolerance(std::abs(best->ratio) + std::abs(bound));
  return Optimum{champion.schedule, reached ? champion.score.value : bound};
}

}  // namespace rondo
