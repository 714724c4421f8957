#pragma once

#include <string>
#include <vector>

#include "core/rota/read/read_rota.h"
#include "core/rota/rules/broken_rules.h"

namespace rondo::rota {

/// Returns the file's rota, whose sites, crews and days must all exist. The problem takes the
/// file's cycle if it has none, and lines its start date up with the file's dates. A visit whose
/// row was moved since the export is placed as `apply_edits` describes.
WrittenRota match_rota(const RotaFile& file, RotaProblem& problem);

/// What is left of an earlier rota after sites, crews or the cycle have changed.
struct EarlierRota {
  Rota rota;
  std::vector<std::string> dropped;  ///< These sites of the earlier rota are not in the problem.
};

/// Returns what still fits of the file's rota. It also gives each site its `earlier_days`, and
/// carries the cycle on from the file's dates.
EarlierRota follow_on(const RotaFile& file, RotaProblem& problem);

/// What a changed visit day costs if the planner does not say: a hundredth of what a typical visit
/// pays, and a short move's cost. That outweighs a little less work, but not being late.
double usual_change_cost(const RotaProblem& problem);

}  // namespace rondo::rota
