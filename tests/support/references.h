#pragma once

#include "core/service/schedule.h"
#include "core/service/strategy.h"

/// Slow and plain ways to the same answers, which share no method with the product.
namespace rondo::test {

/// Walks the schedule twice, and counts what the second lap earns.
double walked_value(const ServiceProblem& problem, const Schedule& schedule);

/// Whether every move and wait is allowed.
bool is_valid(const ServiceProblem& problem, const Schedule& schedule);

/// The best of all schedules whose period is at most `longest_period`.
Score best_by_enumeration(const ServiceProblem& problem, Time longest_period);

/// A strongly connected strategy's value, by following its probabilities through time.
double unrolled_value(const ServiceProblem& problem, const Strategy& strategy);

}  // namespace rondo::test
