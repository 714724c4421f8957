#pragma once

#include <string>

#include "tools/export/schedule/itinerary.h"

/// The tables of a schedule's page. Each is empty if it would have no row.
namespace rondo {

/// Such as "late by 2d" or "left out". It is empty for a site that is on time, and for a depot.
std::string site_status(const Itinerary& itinerary, const Itinerary::Site& site);

/// Each site's gaps against its target, the worst first, under a box to find one.
std::string gap_table(const Itinerary& itinerary);
/// Each crew's share of the work.
std::string crew_table(const Itinerary& itinerary);
std::string reasons_table(const rota::RotaResult& result);
std::string overdue_table(const rota::RotaResult& result);

}  // namespace rondo
