#include "training/settings/patrol_layout.h"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "core/graph/least.h"
#include "core/io/errors.h"
#include "core/patrol/starts.h"
#include "core/service/cycle/candidates.h"

namespace rondo::patrol {
namespace {

struct PatrolLayoutParams {
  /// What Rondo chooses by itself stays within these moves, and within this work for a step.
  double most_moves = 12'000;
  double most_work = 2e7;
  /// Where the memory is open, the moves must leave room for so many states at each site.
  int room_for_memory = 2;
  int nearest = 8;

  /// A longer tick is taken past so many for an attack, but a mean move keeps at least so many.
  Time most_ticks = 1000;
  Time ticks_per_move = 20;
  int targets_per_vector = 16;
};
constexpr PatrolLayoutParams kPatrolLayout;

/// Between many sites that are no targets, the nearest moves alone would not join the targets.
void admit_nearest_targets(StrategyLayout& layout, const PatrolProblem& problem, int nearest) {
  const std::vector<Target>& targets = problem.targets;
  Strategy links;
  for (const Target& target : targets) links.states.push_back({target.site});
  for (int from = 0; from < std::ssize(targets); ++from) {
    const auto travel = [&](int to) {
      return problem.map.travel(targets[from].site, targets[to].site);
    };
    const auto is_missing = [&](int to) { return travel(to) == service::ServiceProblem::kNoMove; };
    for (const int to : least_by(static_cast<int>(targets.size()), nearest, [&](int other) {
           return std::pair(is_missing(other), travel(other));
         })) {
      if (!is_missing(to)) links.moves.push_back({from, to, 1});
    }
  }
  layout.admit_moves_of(links);
}

std::optional<std::string> limit_passed_by(const StrategyLayout& layout,
                                           const PatrolProblem& problem) {
  return past_the_limits(problem, std::reduce(layout.memory.begin(), layout.memory.end()),
                         layout.moves());
}

}  // namespace

StrategyLayout first_layout(const PatrolProblem& problem, const PatrolSettings& settings) {
  const int states = settings.memory.value_or(kPatrolLayout.room_for_memory);
  const double all_moves = 1.0 * problem.map.move_graph().arc_count() * states * states;
  const int nearest = settings.candidates.value_or(
      all_moves <= kPatrolLayout.most_moves ? problem.map.size() : kPatrolLayout.nearest);
  StrategyLayout layout{service::candidate_moves(problem.map, nearest),
                        std::vector(problem.map.size(), settings.memory.value_or(1))};
  admit_nearest_targets(layout, problem, nearest);
  if (const std::optional<std::string> limit = limit_passed_by(layout, problem)) {
    throw InputError(fmt::format("a strategy for this patrol is too large: {}; {}", *limit,
                                 settings.memory > 1
                                     ? "lower training.memory"
                                     : "use a larger unit, or lower training.candidates"));
  }
  return layout;
}

bool grow_memory(StrategyLayout& layout, const PatrolProblem& problem, const Strategy& guide,
                 int level) {
  const std::vector<int> wanted = memory_by_traffic(problem, guide, level);
  StrategyLayout grown = layout;
  for (size_t site = 0; site < wanted.size(); ++site)
    grown.memory[site] = std::clamp(wanted[site], layout.memory[site], kMostMemory);
  // Without the first level, a strategy could not even follow a tour.
  const bool quick = level == 1 || (grown.moves() <= kPatrolLayout.most_moves &&
                                    step_work(problem, grown) <= kPatrolLayout.most_work);
  if (!quick || limit_passed_by(grown, problem)) return false;
  layout = std::move(grown);
  return true;
}

Time training_tick(const PatrolProblem& problem) {
  const service::ServiceProblem& map = problem.map;
  // A good strategy mostly makes short moves, so each site counts with its shortest.
  Time total = 0;
  for (int from = 0; from < map.size(); ++from) {
    Time shortest = kLongestDuration;
    for (int to = 0; to < map.size(); ++to) {
      if (to != from && map.has_move(from, to))
        shortest = std::min(shortest, map.move_time(from, to));
    }
    total += shortest;
  }
  const Time tick = problem.tick();
  const Time longer = std::min(problem.longest_attack() / kPatrolLayout.most_ticks,
                               total / map.size() / kPatrolLayout.ticks_per_move);
  return std::max<Time>(1, longer / tick) * tick;
}

double step_work(const PatrolProblem& problem, const StrategyLayout& layout) {
  const Time ticks = problem.longest_attack() / training_tick(problem) + 1;
  const auto vectors = (std::ssize(problem.targets) - 1) / kPatrolLayout.targets_per_vector + 1;
  return layout.moves() * static_cast<double>(ticks * vectors);
}

}  // namespace rondo::patrol
