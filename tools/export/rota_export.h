#pragma once

#include <nlohmann/json.hpp>
#include <optional>
#include <string>

#include "core/io/json.h"
#include "core/io/time/dates.h"
#include "core/io/time/duration.h"

namespace rondo {

inline bool is_rota(const Json& result) {
  return result.contains("schedule") && result.at("schedule").contains("shifts");
}

/// The clock of a result's times.
Clock clock_of(const Json& result);

/// Gives a rota's shifts their dates from `start` on, and puts them in that order. A rota that has
/// dates already carries its cycle on; another starts in its first week.
Json dated(Json result, std::optional<Date> start);

/// A row for each visit. `evaluate` and `train --from` read it back.
std::string rota_csv(const Json& result);

/// For the terminal: the shifts, and what is overdue, changed or unmet.
std::string shift_table(const Json& result);
std::string rota_remarks(const Json& result);

}  // namespace rondo
