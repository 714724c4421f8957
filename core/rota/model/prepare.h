#pragma once

#include <cstdint>

#include "core/rota/model/problem.h"

namespace rondo::rota {

/// Longer gaps between visits are cut to this, which no cycle can tell from for ever.
constexpr int kLongestGapInDays = 1'000'000;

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

/// Marks the site as a depot. It keeps only its days, its hours and its visit cost.
void make_depot(RotaProblem& problem, int site);

/// Says whether a depot's hours or its days keep a crew from ever working.
enum class DepotClash : std::uint8_t { kNone, kHours, kDays };

/// Cuts the crew's shift and workdays to its depot's, unless that would leave it none.
[[nodiscard]] DepotClash keep_to_depot(Crew& crew, const VisitRules& depot);

/// Sets the start date, and with it when each site's first visit is due.
void set_start(RotaProblem& problem, Date start);

}  // namespace rondo::rota
