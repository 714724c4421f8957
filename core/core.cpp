#include "rondo/core.h"

#include "core/io/files.h"
#include "core/service/agents/districts.h"
#include "core/service/agents/joint_report.h"
#include "core/service/bound/bound.h"
#include "core/service/read/read_plan.h"
#include "core/service/read/read_problem.h"
#include "core/service/report.h"

namespace rondo {
namespace {

service::ServiceProblem problem_without_calendar(const std::filesystem::path& path) {
  Config config = Config::load(path);
  const Setting root = config.root();
  if (root["problem"].text() != "service") root["problem"].reject("rondo::core reads only service");
  if (root["calendar"].given()) root["calendar"].fail("needs rondo::evaluate, from rondo::rondo");
  return service::read_service_problem(config);
}

}  // namespace

Json score_schedule(const std::filesystem::path& config, const std::filesystem::path& schedule) {
  const service::ServiceProblem problem = problem_without_calendar(config);
  const auto plan = service::read_plan({schedule.string(), read_file(schedule)}, problem);
  if (const auto* joint = std::get_if<service::JointSchedule>(&plan))
    return to_json(service::joint_report(problem, *joint));
  const auto* timed = std::get_if<service::TimedSchedule>(&plan);
  if (timed == nullptr)
    throw InputError(schedule.string() + ": a strategy needs rondo::evaluate, from rondo::rondo");
  return to_json(service::schedule_report(problem, timed->stops, timed->start));
}

double prove_bound(const std::filesystem::path& config) {
  const service::ServiceProblem problem = problem_without_calendar(config);
  return problem.agents > 1 ? service::upper_bound(service::open_part(problem)).value
                            : service::bound_of_all_regions(problem);
}

}  // namespace rondo
