#pragma once

#include <cstdint>

#include "core/rota/model/problem.h"

namespace rondo::rota {

/// Makes a problem that was filled in field by field ready to be solved, as the config reader does
/// for its own. Throws an InputError that names every site or crew and field at fault.
///
/// `rules` may be left empty if no site has any, and `days` at 0 to have the cycle chosen. Sites
/// without an id are numbered from 1, and crews from 0. The fields that are worked out from others,
/// such as `is_depot` and `due_in`, are overwritten. Rules that are sound but cannot be met are
/// left to `check_feasibility`. A problem that was read, or prepared before, comes back unchanged.
RotaProblem prepared(RotaProblem problem);

// The steps of `prepared` follow. The reader takes them one by one, to cite a line for each fault.

/// The length of a day in the clock's units, or 0 if a rota cannot be timed in them.
Time day_length_by(const Clock& clock);

/// Makes the site required if its rules cannot be kept without a visit.
void derive_required(RotaProblem& problem, int site);

/// Lists the sites at which the crews start, end or reload, each once.
std::vector<int> depots_of(const std::vector<Crew>& crews);

/// Marks the site as a depot. It keeps only its days, its hours and its visit cost, and its service
/// if no shift starts or ends there.
void make_depot(RotaProblem& problem, int site);

/// Says whether a depot's hours or its days keep a crew from ever working.
enum class DepotClash : std::uint8_t { kNone, kHours, kDays };

/// Cuts the crew's shift and workdays to what the depot at one of its two ends allows, unless that
/// would leave it none.
[[nodiscard]] DepotClash keep_to_depot(Crew& crew, int depot, const RotaProblem& problem);

/// Sets the start date, and with it when each site's first visit is due.
void set_start(RotaProblem& problem, Date start);

/// Gives the most days from one visit to the next that are on time, by the gap that a payoff has
/// `asked` for and by the site's `max_gap`.
std::optional<int> due_gap(const VisitRules& rules, std::optional<Time> asked, Time day_length);

}  // namespace rondo::rota
