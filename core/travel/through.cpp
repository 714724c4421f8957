#include "core/travel/through.h"

#include <algorithm>
#include <iterator>

#include "core/graph/shortest_paths.h"
#include "core/run/parallel.h"
#include "core/travel/roads.h"

namespace rondo {

std::shared_ptr<const Roads> allow_passing(Through through, std::span<Time> times, int sites,
                                           std::shared_ptr<const Roads> roads) {
  if (through == Through::kNowhere) return roads;
  const Digraph moves = graph_of_moves(times, sites);
  std::vector<Time> lengths;
  std::ranges::remove_copy(times, std::back_inserter(lengths), TravelMatrix::kNoMove);
  const bool everywhere = through == Through::kEverywhere;
  std::vector<float> km(roads ? times.size() : 0);
  parallel_for(sites, [&](std::int64_t job) {
    const int from = static_cast<int>(job);
    const std::span<Time> row = times.subspan(job * sites, sites);
    std::vector<double> km_passing(roads ? sites : 0);
    for (int to = 0; roads && to < sites; ++to)
      km[job * sites + to] = static_cast<float>(roads->km(from, to));
    int left = everywhere ? sites - 1 : count_missing_moves(row, from);
    if (left == 0) return;
    find_shortest_paths(moves, lengths, from, [&](int to, Time time, int before) {
      if (roads) km_passing[to] = km_passing[before] + roads->km(before, to);
      if (!everywhere && row[to] != TravelMatrix::kNoMove) return true;
      row[to] = time;
      if (roads) km[job * sites + to] = static_cast<float>(km_passing[to]);
      return --left > 0;
    });
  });
  return roads ? std::make_shared<ListedRoads>(sites, std::move(km)) : nullptr;
}

}  // namespace rondo
