#pragma once

#include "core/rota/dates/request.h"
#include "core/rota/result.h"
#include "core/run/progress.h"
#include "core/run/random.h"

namespace rondo::rota {

/// What a plan goes on from.
struct PlanBasis {
  RotaResult rota;  ///< This is a rota, or a plan, whose cycle is then followed.
  /// Customers were last told of this one. By default that is `rota`.
  std::optional<RotaResult> earlier;
};

/// Scores a rota's file for use in a PlanBasis. It passes over the sites that the problem lacks.
RotaResult rota_in_file(const InputFile& file, RotaProblem problem, Progress& progress);

/// Lays a rota on real dates. The plan keeps every hard rule that it can, and lists the others as
/// `unmet`. Within that, it makes up each lost visit once and soon, changes as little else as it
/// can, and returns to the cycle.
RotaResult plan_on_dates(RotaProblem problem, PlanBasis basis, const PlanRequest& request,
                         const Deadline& deadline, Random random, Progress& progress);

}  // namespace rondo::rota
