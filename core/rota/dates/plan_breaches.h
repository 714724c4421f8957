#pragma once

#include "core/rota/dates/outcomes.h"

namespace rondo::rota {

/// Adds to the result's `unmet` each hard rule of the site that the plan breaks, and to its
/// `reasons` each hard gap that a later plan will not be able to keep either, as things stand.
void report_breaches(const PlanContext& plan, int site, const std::vector<Outcome>& outcomes,
                     RotaResult& result);

}  // namespace rondo::rota
