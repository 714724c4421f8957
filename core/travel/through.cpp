#include "core/travel/through.h"

#include <algorithm>
#include <iterator>

#include "core/graph/shortest_paths.h"
#include "core/run/parallel.h"

namespace rondo {

void allow_passing(Through through, std::span<Time> times, int sites) {
  if (through == Through::kNowhere) return;
  const Digraph moves = graph_of_moves(times, sites);
  std::vector<Time> lengths;
  std::ranges::remove_copy(times, std::back_inserter(lengths), TravelMatrix::kNoMove);
  const bool everywhere = through == Through::kEverywhere;
  parallel_for(sites, [&](std::int64_t job) {
    const int from = static_cast<int>(job);
    const std::span<Time> row = times.subspan(job * sites, sites);
    int left = everywhere ? sites - 1 : count_missing_moves(row, from);
    if (left == 0) return;
    find_shortest_paths(moves, lengths, from, [&](int to, Time time, int /*before*/) {
      if (!everywhere && row[to] != TravelMatrix::kNoMove) return true;
      row[to] = time;
      return --left > 0;
    });
  });
}

}  // namespace rondo
