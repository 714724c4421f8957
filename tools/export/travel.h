#pragma once

#include <string>

#include "training/api/reports.h"

/// What `rondo travel` writes. A site that has no move to itself has 0 on the diagonal.
namespace rondo {

/// Has `ids`, `times` and, if they are known, `unit` and `km`. No move is null.
std::string travel_json(const api::TravelReport& travel);

/// A matrix with labels, which `travel.file` reads back. No move is an empty cell.
std::string times_csv(const api::TravelReport& travel);
/// The same for the kilometres, which must be known.
std::string kilometres_csv(const api::TravelReport& travel);

}  // namespace rondo
