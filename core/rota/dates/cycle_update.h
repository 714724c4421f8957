#pragma once

#include "core/rota/model/problem.h"
#include "core/rota/result.h"
#include "core/run/progress.h"
#include "core/run/random.h"

namespace rondo::rota {

/// Finds a crew by its name.
std::optional<int> crew_named(const RotaProblem& problem, const std::optional<std::string>& name);

/// Gives a crew of the result that is no longer known the name of the one that now stands in its
/// place, if that one is new. Numbered crews get names in this way.
void follow_renamed_crews(const RotaProblem& problem, RotaResult& result);

/// A rota, after it has been brought in line with today's config.
struct UpdatedCycle {
  ShiftPlan cycle;
  std::vector<std::string> left_out;
  std::vector<UnmetSite> unmet;  ///< These are the required sites among those.
};

/// Takes former customers out of the rota, puts new ones in where they cost least, and places again
/// the sites whose visits now break a rule. All else keeps its day, its crew and, where it can, its
/// time. The problem must have the rota's cycle.
UpdatedCycle update_cycle(const RotaProblem& problem, const RotaResult& rota, Random random,
                          Progress& progress);

}  // namespace rondo::rota
