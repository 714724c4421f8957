#pragma once

#include <chrono>
#include <cstdint>
#include <memory>
#include <string>
#include <utility>
#include <variant>
#include <vector>

#include "core/io/json_map.h"
#include "core/service/result.h"
#include "core/travel/roads.h"

/// What the entry points return besides results.
namespace rondo::api {

/// A count, or a share of something.
using Measure = std::variant<std::int64_t, double>;
using ProblemSize = Named<Measure>;

struct CheckResult {
  std::string problem;  ///< Its kind.
  ProblemSize size;
  std::vector<std::string> warnings;
};

/// What pages, maps and calendars need that a result leaves out.
struct RunDescription {
  std::string name;
  std::string time_zone;  ///< Empty if the config names none.
  std::vector<service::SiteDescription> sites;
  /// The best value after so many seconds of training.
  std::vector<std::pair<double, double>> training_curve;
  std::chrono::sys_seconds revised;  ///< When the plan last changed.
  /// A calendar's event ids follow from `name`, as they do for a run folder of format 1.
  bool ids_from_name = false;
  /// With these, a map follows the streets. Their sites are numbered as `sites` are.
  std::shared_ptr<const Roads> roads;
  /// The streets for a map to draw, in a problem that lies on a map but has no `roads`.
  Backdrop backdrop;
};

/// The travel that a problem is planned with. Both matrices have a row for each origin.
struct TravelReport {
  static constexpr Time kNoMove = -1;

  std::vector<std::string> ids;
  std::string unit;  ///< Empty where times are bare numbers.
  std::vector<Time> times;
  /// It is empty where distances are unknown, and has 0 where there is no move.
  std::vector<double> km;
};

void map_json(JsonMap json, CheckResult& result);

}  // namespace rondo::api
