#pragma once

#include <string>

#include "tools/export/schedule/itinerary.h"

/// The buttons with which the reader of a page chooses a day and a crew.
namespace rondo {

/// Steps through a rota's days. It is empty if there are none.
std::string day_stepper(const Itinerary& itinerary);
/// A rota's days week by week, each with its visits and a bar of the crews' hours.
std::string day_calendar(const Itinerary& itinerary);
/// The legend of the crews' or the agents' colours. It is empty for a single agent.
std::string crew_legend(const Itinerary& itinerary);

}  // namespace rondo
