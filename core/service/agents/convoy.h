#pragma once

#include "core/service/cycle/schedule.h"

/// A convoy is several agents who follow one cycle, evenly spaced in time.
namespace rondo::service {

/// A single agent's problem in which a schedule is worth what it is to a convoy of `agents`. Its
/// gaps count in steps of 1/`agents`, and it bears the costs of them all. A dock's gaps stay the
/// agent's own, so if it is visited more than once, its payoff is only an estimate. Breach
/// penalties must be added after this, and not before.
ServiceProblem as_convoy(ServiceProblem problem, int agents);

/// The convoy's agents, each from its first visit after time 0. If the cycle is made of `repeats`
/// rounds, they are spread over one round.
JointSchedule spaced_out(const ServiceProblem& problem, const Schedule& cycle, int agents,
                         int repeats = 1);

/// The time of each stop, and then the period.
std::vector<Time> times_of(const ServiceProblem& problem, const Schedule& cycle);

}  // namespace rondo::service
