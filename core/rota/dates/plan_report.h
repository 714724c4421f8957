#pragma once

#include "core/rota/dates/outcomes.h"
#include "core/rota/rules/broken_rules.h"

namespace rondo::rota {

/// Describes the plan's own dates, of a rota for the dated problem's whole horizon.
RotaResult plan_report(const PlanContext& plan, RotaProblem dated, WrittenRota written);

}  // namespace rondo::rota
