#pragma once

#include <string>

#include "core/rota/dates/horizon.h"

namespace rondo::rota {

/// Says in a few words which day off bars this visit, or nothing if none does. Without a crew, it
/// looks only at holidays and the site's closures.
std::string day_off_against(const RotaProblem& problem, int site, std::optional<int> crew,
                            Date date);

/// Whether the weekly rules and the days off let this crew serve the site on this date.
bool may_serve_on(const RotaProblem& problem, int site, int crew, Date date);

/// Gives the problem whose days are those of the horizon, with its days off closed. It keeps the
/// rules of shifts and days. Those about a site's gaps are left to the Agenda, since they assume
/// that the days repeat.
RotaProblem dated_problem(RotaProblem problem, const Horizon& horizon);

/// Gives each day of a dated problem hours of its own: none for a site that is closed then, and
/// only the promised ones for a site that has a pin.
void narrow_hours(RotaProblem& dated, const Horizon& horizon, const std::vector<Pin>& pins);

}  // namespace rondo::rota
