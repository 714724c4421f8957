#pragma once

#include <string>

#include "core/rota/model/problem.h"

namespace rondo::rota {

/// Empty if the problem can have a cycle of so many days.
std::string why_not_cycle(const RotaProblem& problem, int days);

/// For `cycle: auto`: gives the problem a short cycle in which the sites' gaps fit about as well as
/// in any, or a longer one if the required sites have room only there.
void choose_cycle(RotaProblem& problem);

}  // namespace rondo::rota
