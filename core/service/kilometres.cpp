#include "core/service/kilometres.h"

namespace rondo::service {

std::optional<double> add_kilometres(const ServiceProblem& problem, const SitePath& path,
                                     std::vector<Visit>& visits) {
  if (!problem.roads) return std::nullopt;
  double total = 0;
  for (size_t at = 1; at < path.size(); ++at) {
    const double km = problem.roads->km(path[at - 1], path[at]);
    if (at <= visits.size()) visits[at - 1].km = km;
    total += km;
  }
  return to_the_metre(total);
}

void add_kilometres(const ServiceProblem& problem, const Schedule& stops, Cycle& cycle) {
  if (stops.empty()) return;
  SitePath path{stops.back().site};
  for (const auto& stop : stops) path.push_back(stop.site);
  cycle.km = add_kilometres(problem, path, cycle.visits);
}

}  // namespace rondo::service
