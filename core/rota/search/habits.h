#pragma once

#include <span>
#include <vector>

#include "core/rota/model/problem.h"

namespace rondo::rota {

/// Gives the sets of `size` weekdays that are worth trying as a site's habit, given what a visit
/// costs on each day of a cycle of whole weeks. These are the `most` best sets, or every single
/// weekday if `size` is 1.
std::vector<Weekdays> promising_habits(const RotaProblem& problem, int site, int size, int most,
                                       std::span<const double> costs);

}  // namespace rondo::rota
