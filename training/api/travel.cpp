#include "training/api/call.h"
#include "training/api/typed_api.h"

namespace rondo::api {
namespace {

TravelReport travel_report(const service::ServiceProblem& problem) {
  static_assert(TravelReport::kNoMove == service::ServiceProblem::kNoMove);
  TravelReport report{.unit = problem.clock.unit, .times = problem.travel_times};
  for (const service::Site& site : problem.sites) report.ids.push_back(site.id);
  for (int from = 0; problem.roads && from < problem.size(); ++from) {
    for (int to = 0; to < problem.size(); ++to)
      report.km.push_back(problem.has_move(from, to) ? problem.roads->km(from, to) : 0);
  }
  return report;
}

}  // namespace

TravelReport travel(const ConfigSource& config, const RunSettings& settings, RunContext context) {
  Call call(std::move(context), settings);
  TravelReport report;
  call.look_at(config, [&](const LoadedProblem& loaded) {
    const service::ServiceProblem* problem = loaded.problem().sites_and_travel();
    if (problem == nullptr)
      loaded.problem().refuse("only a service or a patrol problem has travel between sites");
    call.warn_of(loaded.config());
    report = travel_report(*problem);
  });
  return report;
}

}  // namespace rondo::api
