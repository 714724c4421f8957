#pragma once

#include <variant>

#include "core/io/config/document.h"
#include "core/service/cycle/schedule.h"
#include "core/service/cycle/strategy.h"

namespace rondo::service {

struct TimedSchedule {
  Schedule stops;
  Time start = 0;  ///< The time of the first visit.
};

/// Reads a schedule (JSON, YAML or CSV) or a strategy, and refuses one that breaks a rule.
std::variant<TimedSchedule, Strategy> read_plan(const InputFile& file,
                                                const ServiceProblem& problem);

}  // namespace rondo::service
