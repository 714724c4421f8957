#pragma once

#include <string>

#include "core/service/calendar/calendar.h"

namespace rondo {

/// Empty if the problem can have a cycle of so many days.
std::string why_not_cycle(const RotaProblem& problem, int days);

/// For `cycle: auto`: the shortest cycle in which the sites' gaps fit about as well as in any.
int choose_cycle(const RotaProblem& problem);

}  // namespace rondo
