#pragma once

#include <vector>

#include "core/io/config/entries.h"
#include "core/io/config/setting.h"
#include "core/service/model/problem.h"
#include "core/travel/travel_file.h"

namespace rondo {

/// Throws if this kind of travel needs a position that the site lacks.
void expect_position(const Setting& site, const Setting& travel);

/// The travel times between a problem's sites, a row for each origin. `file` is the content of
/// `travel.file`, if that is given.
std::vector<Time> read_travel(const Setting& travel, const TravelFile& file,
                              const std::vector<Entry>& entries,
                              const service::ServiceProblem& problem);

/// From "30 km/h", "20 mph" or "1.5 m/s".
double read_kilometres_an_hour(const Setting& speed);

}  // namespace rondo
