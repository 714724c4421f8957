#include "core/service/bound/shortest_gaps.h"

#include <algorithm>
#include <limits>

namespace rondo::service {

std::vector<Time> shortest_gaps(const ServiceProblem& problem) {
  // One agent may follow on the heels of another.
  if (problem.agents > 1 || problem.convoy > 1) {
    std::vector<Time> one_unit(problem.size(), 1);
    return one_unit;
  }
  constexpr Time kFar = std::numeric_limits<Time>::max() / 4;
  std::vector<Time> out(problem.size(), kFar);
  std::vector<Time> in = out;
  for (int from = 0; from < problem.size(); ++from) {
    const std::span<const Time> row = problem.travel_from(from);
    const Time service = problem.sites[from].service;
    Time quickest = kFar;
    for (int to = 0; to < std::ssize(row); ++to) {
      if (to == from || row[to] == ServiceProblem::kNoMove) continue;
      const Time time = std::max<Time>(1, service + row[to]);
      quickest = std::min(quickest, time);
      in[to] = std::min(in[to], time);
    }
    out[from] = quickest;
  }
  std::vector<Time> gaps(problem.size());
  for (int site = 0; site < problem.size(); ++site) {
    gaps[site] = std::min(problem.has_move(site, site) ? problem.move_time(site, site) : kFar,
                          out[site] + in[site]);
  }
  return gaps;
}

}  // namespace rondo::service
