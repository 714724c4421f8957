#include "training/tasks/cycle/strategy_axes.h"

#include <numeric>
#include <string>

#include "core/graph/counting.h"
#include "core/service/cycle/lap_plan.h"

namespace rondo::service {

Axis restart_axis(int begun, std::int64_t count) {
  std::vector<int> restarts(count);
  std::iota(restarts.begin(), restarts.end(), begun - static_cast<int>(count));
  return {"restart", count, {{"restart", std::move(restarts)}}};
}

Axis move_axis(const ServiceProblem& problem, const Strategy& shape) {
  std::vector<std::string> sources;
  std::vector<std::string> targets;
  std::vector<int> source_memories;
  std::vector<int> target_memories;
  for (const Strategy::Move& move : shape.moves) {
    sources.push_back(problem.sites[shape.states[move.from].site].id);
    targets.push_back(problem.sites[shape.states[move.to].site].id);
    source_memories.push_back(shape.states[move.from].memory);
    target_memories.push_back(shape.states[move.to].memory);
  }
  return {"move",
          std::ssize(shape.moves),
          {{"source", sources},
           {"target", targets},
           {"source_memory", source_memories},
           {"target_memory", target_memories}}};
}

Axis site_axis(const ServiceProblem& problem, const std::vector<int>& sites,
               const std::vector<int>& order) {
  std::vector<int> position_of(problem.size());
  for (int position = 0; position < std::ssize(order); ++position)
    position_of.at(order[position]) = position;
  std::vector<std::string> ids;
  std::vector<int> positions;
  for (const int site : sites) {
    ids.push_back(problem.sites[site].id);
    positions.push_back(position_of[site]);
  }
  return {"site", std::ssize(sites), {{"site", ids}, {"position", positions}}};
}

Axis pattern_axis(int laps) {
  std::vector<std::vector<int>> visited;
  for (const LapPattern& pattern : lap_patterns(laps)) {
    std::erase_if(visited.emplace_back(numbers_below(laps)),
                  [&](int lap) { return !pattern.has(lap, laps); });
  }
  return {"pattern", std::ssize(visited), {{"laps", visited}}};
}

}  // namespace rondo::service
