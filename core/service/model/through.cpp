#include "core/service/model/through.h"

#include "core/graph/shortest_paths.h"
#include "core/run/parallel.h"

namespace rondo::service {

void allow_passing(Through through, ServiceProblem& problem) {
  if (through == Through::kNowhere) return;
  const Digraph moves = problem.move_graph();
  std::vector<Time> times;
  std::ranges::remove_copy(problem.travel_times, std::back_inserter(times),
                           ServiceProblem::kNoMove);
  const bool everywhere = through == Through::kEverywhere;
  parallel_for(problem.size(), [&](std::int64_t job) {
    const int from = static_cast<int>(job);
    int left = everywhere ? problem.size() - 1 : problem.missing_moves(from);
    if (left == 0) return;
    find_shortest_paths(moves, times, from, [&](int to, Time time, int /*before*/) {
      if (!everywhere && problem.has_move(from, to)) return true;
      problem.travel_times[problem.pair(from, to)] = time;
      return --left > 0;
    });
  });
}

}  // namespace rondo::service
