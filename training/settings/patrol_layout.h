#pragma once

#include "core/patrol/assessment.h"
#include "training/settings/patrol.h"
#include "training/settings/strategy_layout.h"

/// Which states, moves and times a patrol's training works with. The map must be one region.
namespace rondo::patrol {

using service::StrategyLayout;

/// Every move, unless they are too many; then those to the nearest sites and the nearest targets.
/// Each site has the memory that the settings say, or else one state. Throws an InputError if
/// that is past the limits.
StrategyLayout first_layout(const PatrolProblem& problem, const PatrolSettings& settings);

/// Adds the states that the guide's traffic asks for at this level, if a step then stays quick.
/// Returns whether they fit.
bool grow_memory(StrategyLayout& layout, const PatrolProblem& problem, const Strategy& guide,
                 int level);

/// The step of time in training. It is the problem's own tick, unless attacks last very many of
/// those. Training then takes each move to last a whole number of longer ones, rounded up, so a
/// strategy protects no less than it seems to.
Time training_tick(const PatrolProblem& problem);

/// An estimate of the nanoseconds that one strategy's gradient takes on one core.
double step_work(const PatrolProblem& problem, const StrategyLayout& layout);

}  // namespace rondo::patrol
