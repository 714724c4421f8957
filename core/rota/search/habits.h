#pragma once

#include <span>
#include <vector>

#include "core/rota/model/problem.h"

namespace rondo::rota {

/// The sets of `size` weekdays that are worth trying as a site's habit, given what a visit costs on
/// each day of a cycle of whole weeks.
std::vector<Weekdays> promising_habits(const RotaProblem& problem, int site, int size,
                                       std::span<const double> costs);

}  // namespace rondo::rota
