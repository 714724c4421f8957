#include "training/api/shape_keeper.h"

#include <algorithm>

#include "core/run/cutoff.h"

namespace rondo {

ShapeKeeper::ShapeKeeper(const Problem& problem) {
  const service::ServiceProblem* travel = problem.sites_and_travel();
  if (travel == nullptr || !travel->roads) return;
  roads_ = travel->roads;
  for (int site = 0; site < travel->size(); ++site) numbers_[travel->sites[site].id] = site;
}

std::vector<SitePath> ShapeKeeper::paths_in(const Result& result) const {
  std::vector<SitePath> paths;
  const auto add_path = [&](SitePath path, const std::vector<service::Visit>& visits,
                            const std::optional<std::string>& end = {}) {
    if (visits.empty()) return;
    for (const service::Visit& visit : visits) path.push_back(numbers_.at(visit.site));
    path.push_back(end ? numbers_.at(*end) : path.front());
    paths.push_back(std::move(path));
  };
  if (const auto* cycles = std::get_if<service::CycleResult>(&result)) {
    add_path({}, cycles->schedule.visits);
    for (const service::Cycle& cycle : cycles->agents) add_path({}, cycle.visits);
  }
  if (const auto* rota = std::get_if<rota::RotaResult>(&result)) {
    for (const rota::PlannedShift& shift : rota->schedule.shifts) {
      const rota::CrewSummary& crew = rota->crews.at(shift.crew);
      add_path({numbers_.at(crew.depot)}, shift.visits, crew.ends);
    }
  }
  return paths;
}

void ShapeKeeper::keep(const Result& result, const Deadline& deadline, RunFolder& run,
                       Progress& progress) const {
  constexpr double kGrace = 1;
  if (!roads_) return;
  const Cutoff cutoff{{{}, std::max(0.0, deadline.seconds_left()) + kGrace}, kGrace};
  roads_->keep_shapes(paths_in(result), cutoff, run, progress);
}

}  // namespace rondo
