#pragma once

#include <variant>

#include "core/io/config/document.h"
#include "core/service/cycle/earlier_plan.h"

namespace rondo::service {

/// Reads a schedule (JSON, YAML or CSV) or a strategy, and refuses one that breaks a rule. A
/// schedule is a joint one if the problem has several agents.
std::variant<TimedSchedule, Strategy, JointSchedule> read_plan(const InputFile& file,
                                                               const ServiceProblem& problem);

/// Reads the same files as a start for training. It minds neither broken rules nor unknown sites,
/// unless no site is known.
EarlierPlan read_earlier_plan(const InputFile& file, const ServiceProblem& problem);

}  // namespace rondo::service
