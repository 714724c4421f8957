#pragma once

#include <vector>

#include "core/io/config/entries.h"
#include "core/rota/model/problem.h"

namespace rondo::rota {

/// Reads the calendar's `holidays`, `away` and `closed`, each crew's `away` and each site's
/// `closed`. The problem must have its sites and crews.
DaysOff read_days_off(Config& config, const std::vector<Entry>& sites, const RotaProblem& problem);

/// Whether a cell has only dates, and ranges such as 2027-04-05..2027-04-16.
bool holds_dates(const std::string& text);

}  // namespace rondo::rota
