#pragma once

#include "core/patrol/problem.h"

/// Proofs that the intruder takes at least so much, whatever the strategy and its memory. The map
/// must be one region.
namespace rondo::patrol {

/// Even a guard who protects one target alone needs time to come back to it.
double plain_least_take(const PatrolProblem& problem);

/// A stronger proof. A guard either never visits a target, and loses it, or leaves it now and then.
/// At such a moment, let the intruder draw a target from a lottery. No strategy does better against
/// that than the best single route from there.
///
/// `known_take` is what some strategy leaves, which shows the proof where to be tight. Its effort
/// is counted, and comes to less than a second.
double least_take(const PatrolProblem& problem, double known_take);

}  // namespace rondo::patrol
