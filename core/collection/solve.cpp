#include "core/collection/solve.h"

#include <fmt/format.h>

#include <cmath>
#include <ranges>

#include "core/service/bound/bound.h"

namespace rondo::collection {
namespace {

constexpr Time kDeepest = 1 << 24;

bool is_settled(const CollectionProblem& problem, const CollectionAnswer& answer) {
  if (answer.within(problem.tolerance)) return true;
  // Once the graphs are large, an `at_least` question that is already answered needs no tighter
  // bounds.
  constexpr std::int64_t kLarge = 200'000;
  return problem.at_least && answer.states > kLarge &&
         (answer.lower >= *problem.at_least ||
          answer.upper < *problem.at_least - answer.rounding());
}

/// The step in depth that should give a few times more states, by the last step's growth.
Time next_step(Time depth, Time last_step, double growth) {
  const double steps =
      static_cast<double>(last_step) * std::log(3) / std::log(std::max(growth, 1.01));
  return std::clamp<Time>(std::lround(steps), 1, std::min(2 * last_step, depth));
}

/// A shallow truncation undervalues long gaps. On a large graph, it is far better to go greedily to
/// the neighbour that pays most for each step.
void offer_greedy_route(const CollectionProblem& problem, CollectionAnswer& answer) {
  constexpr int kLaps = 20;
  std::vector<int> walk{problem.start};
  std::vector<Time> last_visit(problem.size(), -1);
  for (Time step = 0; problem.horizon ? step < *problem.horizon
                                      : std::ssize(walk) <= Time{kLaps} * problem.size();) {
    const int here = walk.back();
    last_visit[here] = step;
    const auto arcs = std::views::iota(problem.edges.first_arc(here), problem.edges.end_arc(here));
    if (arcs.empty()) return;
    const int best = std::ranges::max(arcs, {}, [&](int arc) {
      const int node = problem.edges.target(arc);
      const Time steps = problem.steps_of(arc);
      return problem.nodes[node].payoff(step + steps - last_visit[node]) /
             static_cast<double>(steps);
    });
    step += problem.steps_of(best);
    if (!problem.horizon || step <= *problem.horizon) walk.push_back(problem.edges.target(best));
  }
  if (problem.horizon) {
    while (problem.end && !walk.empty() && walk.back() != *problem.end) walk.pop_back();
  } else {
    walk.erase(walk.begin(),
               std::find(walk.begin() + std::ssize(walk) / 2, walk.end(), walk.back()) + 1);
  }
  if (!walk.empty()) answer.offer(problem, std::move(walk));
}

CollectionAnswer deepen(const CollectionProblem& problem, const SolverLimits& limits,
                        Progress& progress) {
  const auto tighten = problem.horizon     ? tighten_over_horizon
                       : problem.is_game() ? tighten_endless_game
                                           : tighten_endless;
  CollectionAnswer answer;
  // This is Lemma 6, extended to any rates. If the nodes are equal, a cycle through all of them
  // meets the bound at once.
  if (!problem.horizon && !problem.is_game() && !problem.has_lasting_rewards())
    answer.upper = service::bound_of_all_regions(problem.as_service());
  // The first graph is no larger than the problem's own, and there must be some answer.
  tighten(problem, 1, SolverLimits{.stoppable = false}, answer);
  for (Time step = 1; !is_settled(problem, answer);) {
    progress.update(0, fmt::format("depth {}  {} states  from {:.7g} to {:.7g}", answer.depth,
                                   answer.states, answer.lower, answer.upper));
    const auto states_before = static_cast<double>(answer.states);
    const Time depth = answer.depth + step;
    if (depth <= kDeepest && tighten(problem, depth, limits, answer)) {
      step = next_step(depth, step, static_cast<double>(answer.states) / states_before);
    } else if (step > 1 && depth <= kDeepest && !limits.spent()) {
      step /= 2;
    } else {
      answer.stopped = limits.reason_to_stop();
      if (!problem.is_game()) offer_greedy_route(problem, answer);
      break;
    }
  }
  progress.clear();
  answer.upper = answer.within(0) ? answer.value() : answer.upper;
  return answer;
}

}  // namespace

CollectionAnswer solve_collection(const CollectionProblem& problem, const SolverLimits& limits,
                                  Progress& progress) {
  if (problem.horizon) return deepen(problem, limits, progress);
  CollectionProblem playable = problem.without_dead_ends();
  if (!problem.memory) return deepen(playable, limits, progress);
  // The answer with unlimited memory only serves as a bound and a first guess, so it gets a small
  // budget.
  constexpr double kBytesForTheBound = 50e6;
  playable.at_least.reset();
  SolverLimits brief{limits.deadline, std::min(limits.bytes, kBytesForTheBound)};
  if (brief.deadline.limit) *brief.deadline.limit /= 2;
  return solve_with_memory(playable, deepen(playable, brief, progress), limits);
}

}  // namespace rondo::collection
