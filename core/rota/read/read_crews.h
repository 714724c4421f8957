#pragma once

#include <string>
#include <vector>

#include "core/rota/model/problem.h"

namespace rondo::rota {

/// These part the skills or the crews in one cell.
constexpr std::string_view kMarksBetweenNames = ",;|\n";

/// The keys that a crew may have, and that the calendar may set for all.
const std::vector<std::string>& crew_keys();

/// Reads a list of skills, or a cell such as "gas; heights". Their case does not count.
std::vector<std::string> read_skills(const Setting& setting);

/// The problem must have its sites and its clock.
std::vector<Crew> read_crews(const Setting& calendar, const RotaProblem& problem);

}  // namespace rondo::rota
