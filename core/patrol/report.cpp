#include "core/patrol/report.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "core/graph/shortest_paths.h"
#include "core/service/cycle/sure_strategy.h"
#include "core/service/read/read_plan.h"
#include "core/service/report.h"

namespace rondo::patrol {
namespace {

WeakestPoint weakest_point(const PatrolProblem& problem, const Assessment& assessment) {
  const auto attack = std::ranges::max_element(assessment.attacks, {}, &Attack::take);
  const Strategy::Move& move = assessment.strategy.moves[attack->move];
  const Strategy::State& from = assessment.strategy.states[move.from];
  const Strategy::State& to = assessment.strategy.states[move.to];
  WeakestPoint weakest{
      .target = problem.id_of(problem.targets[attack - assessment.attacks.begin()]),
      .caught = attack->caught,
      .take = attack->take,
      .from = problem.map.sites[from.site].id,
      .from_memory = from.memory};
  if (problem.sees == Sees::kMove) {
    weakest.to = problem.map.sites[to.site].id;
    weakest.to_memory = to.memory;
  }
  return weakest;
}

std::vector<Passage> passages_of(const service::ServiceProblem& map, const Strategy& strategy) {
  const std::vector<double> shares = shares_of_states(strategy);
  std::map<std::pair<int, int>, double> traffic;
  for (const Strategy::Move& move : strategy.moves) {
    traffic[{strategy.states[move.from].site, strategy.states[move.to].site}] +=
        shares[move.from] * move.probability;
  }
  std::vector<Passage> passages;
  for (const auto& [ends, share] : traffic) {
    const auto [from, to] = ends;
    passages.push_back({map.sites[from].id, map.sites[to].id, map.move_time(from, to), share});
  }
  return passages;
}

}  // namespace

PatrolResult patrol_report(const PatrolProblem& problem, const Strategy& strategy) {
  const Assessment assessment = assess(problem, strategy);
  PatrolResult result;
  result.greatest_worth = problem.greatest_worth();
  result.value = result.greatest_worth - assessment.take;
  result.unit = problem.map.clock.unit;
  result.weakest = weakest_point(problem, assessment);
  for (size_t number = 0; number < problem.targets.size(); ++number) {
    const Target& target = problem.targets[number];
    result.targets.push_back({problem.id_of(target), target.worth, target.attack_time,
                              target.detection, assessment.attacks[number].caught});
  }
  for (const Strategy::State& state : assessment.strategy.states) {
    const std::string& id = problem.map.sites[state.site].id;
    if (result.memory.empty() || result.memory.back().first != id)
      result.memory.emplace_back(id, 0);
    ++result.memory.back().second;
  }
  result.passages = passages_of(problem.map, assessment.strategy);
  result.strategy = service::strategy_report(problem.map, strategy);
  return result;
}

PatrolResult evaluate_patrol(const PatrolProblem& problem, const InputFile& plan) {
  const auto written = service::read_plan(plan, problem.map);
  const auto* round = std::get_if<service::TimedSchedule>(&written);
  const Strategy strategy =
      round != nullptr ? service::strategy_that_follows(round->stops) : std::get<Strategy>(written);
  if (const auto limit = past_the_limits(problem, static_cast<double>(strategy.states.size()),
                                         static_cast<double>(strategy.moves.size()))) {
    throw InputError(fmt::format("{}: this strategy is too large to score: {}; use a larger unit",
                                 plan.name, *limit));
  }
  return patrol_report(problem, strategy);
}

Strategy ready_to_deploy(const service::ServiceProblem& map, Strategy strategy) {
  std::vector<int> states_at(map.size());
  std::vector<int> first_state(map.size());
  for (int state = 0; state < std::ssize(strategy.states); ++state) {
    auto& [site, memory] = strategy.states[state];
    memory = states_at[site]++;
    if (memory == 0) first_state[site] = state;
  }
  // The moves are reversed, and one more node leads to each site of the strategy.
  Digraph backwards;
  std::vector<Time> lengths;
  for (int to = 0; to <= map.size(); ++to) {
    for (int from = 0; from < map.size(); ++from) {
      if (to == map.size() ? states_at[from] == 0 : !map.has_move(from, to)) continue;
      backwards.add_arc(from);
      lengths.push_back(to == map.size() ? 0 : map.move_time(from, to));
    }
    backwards.end_node();
  }
  find_shortest_paths(backwards, lengths, map.size(), [&](int site, Time /*time*/, int next) {
    if (states_at[site] > 0) return true;
    first_state[site] = static_cast<int>(strategy.states.size());
    strategy.states.push_back({site, 0});
    strategy.moves.push_back({first_state[site], first_state[next], 1});
    return true;
  });
  return strategy;
}

}  // namespace rondo::patrol
