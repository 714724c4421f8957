#include "core/service/cycle/strategy.h"

#include <algorithm>

#include "core/graph/digraph.h"

namespace rondo::service {

std::vector<Strategy> bottom_components(const Strategy& strategy) {
  Digraph graph;
  std::vector<Strategy::Move> used;
  auto move = strategy.moves.begin();
  for (int state = 0; state < std::ssize(strategy.states); ++state) {
    for (; move != strategy.moves.end() && move->from == state; ++move) {
      if (move->probability <= 0) continue;
      graph.add_arc(move->to);
      used.push_back(*move);
    }
    graph.end_node();
  }
  std::vector<Strategy> parts;
  std::vector<int> renumbered(strategy.states.size());
  for (const Component& component : cyclic_components(graph)) {
    if (!component.bottom) continue;
    Strategy& part = parts.emplace_back();
    for (const int state : component.nodes) {
      renumbered[state] = static_cast<int>(part.states.size());
      part.states.push_back(strategy.states[state]);
    }
    for (const int state : component.nodes) {
      for (int arc = graph.first_arc(state); arc < graph.end_arc(state); ++arc) {
        part.moves.push_back(
            {renumbered[state], renumbered[used[arc].to], used[arc].probability, used[arc].wait});
      }
    }
  }
  return parts;
}

bool has_no_dead_end(const Strategy& strategy) {
  std::vector<bool> leads_on(strategy.states.size());
  for (const Strategy::Move& move : strategy.moves) leads_on[move.from] = true;
  return std::find(leads_on.begin(), leads_on.end(), false) == leads_on.end();
}

Strategy in_whole_problem(const Region& region, Strategy strategy) {
  for (Strategy::State& state : strategy.states) state.site = region.whole_site[state.site];
  return strategy;
}

void put_strategy(Checkpoint& checkpoint, const std::string& name, const Strategy& strategy) {
  std::vector<int> states;
  std::vector<int> ends;
  std::vector<double> chances;
  for (const auto& state : strategy.states) states.insert(states.end(), {state.site, state.memory});
  for (const auto& move : strategy.moves) {
    ends.insert(ends.end(), {move.from, move.to});
    chances.insert(chances.end(), {move.probability, move.wait});
  }
  checkpoint.put(name + ".states", states);
  checkpoint.put(name + ".moves", ends);
  checkpoint.put(name + ".chances", chances);
}

Strategy get_strategy(const Checkpoint& checkpoint, const std::string& name) {
  const auto states = checkpoint.array<int>(name + ".states");
  const auto ends = checkpoint.array<int>(name + ".moves");
  const auto chances = checkpoint.array<double>(name + ".chances");
  Strategy strategy;
  for (size_t at = 0; at + 1 < states.size(); at += 2) {
    strategy.states.push_back({states[at], states[at + 1]});
  }
  for (size_t at = 0; at + 1 < ends.size(); at += 2) {
    strategy.moves.push_back({ends[at], ends[at + 1], chances.at(at), chances.at(at + 1)});
  }
  return strategy;
}

}  // namespace rondo::service
