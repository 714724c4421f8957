#pragma once

#include <string>

#include "core/rota/model/problem.h"

namespace rondo::rota {

/// Says why the problem cannot have a cycle of so many days. It is empty if the problem can.
std::string why_not_cycle(const RotaProblem& problem, int days);

/// Says the same of a rota's cycle, which must also be the calendar's if that names one.
std::string why_not_that_cycle(const RotaProblem& problem, int days);

/// Settles `cycle: auto`. It gives the problem a short cycle in which the sites' gaps fit about as
/// well as in any, or a longer one if the required sites have room only there.
void choose_cycle(RotaProblem& problem);

}  // namespace rondo::rota
