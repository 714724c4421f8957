#pragma once

#include <span>
#include <vector>

#include "core/rota/model/timing.h"

namespace rondo::rota {

/// A shift whose times are yet to be worked out.
struct TimedTour {
  int slot = 0;
  const Tour* tour = nullptr;
  std::vector<Hours> limits;  ///< There is one for each visit, or none at all.
  Timetable table;
};

/// Whether the tour visits a site whose visits on a day must be some time apart.
bool needs_spacing(const RotaProblem& problem, const Tour& tour);

/// Times the shifts of one day together, so that each site's visits are `apart`, whichever crews
/// make them. Of two crews, the one that can be there first goes first, or failing that the other.
/// Returns false if the hours cannot be kept that way. With `Aim::kSoonest`, a crew leaves later
/// only to keep its `longest_shift`.
bool space_visits(const RotaProblem& problem, std::span<TimedTour> shifts, Aim aim);

}  // namespace rondo::rota
