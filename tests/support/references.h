#pragma once

#include "core/service/cycle/schedule.h"
#include "core/service/cycle/strategy.h"

/// Slow and plain ways to the same answers, which share no method with the product.
namespace rondo::test {

/// Walks the schedule twice, and counts what the second lap earns.
double walked_value(const service::ServiceProblem& problem, const service::Schedule& schedule);

/// Whether every move and wait is allowed.
bool is_valid(const service::ServiceProblem& problem, const service::Schedule& schedule);

/// Whether each site with a `max_gap` is visited, and never later than that.
bool keeps_max_gaps(const service::ServiceProblem& problem, const service::Schedule& schedule);

/// The best of all schedules that keep the rules, and whose period is at most `longest_period`.
service::Score best_by_enumeration(const service::ServiceProblem& problem, Time longest_period);

/// A strongly connected strategy's value, by following its probabilities through time.
double unrolled_value(const service::ServiceProblem& problem, const service::Strategy& strategy);

}  // namespace rondo::test
