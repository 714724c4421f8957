#pragma once

#include <optional>

#include "core/service/cycle/schedule.h"
#include "core/service/cycle/strategy.h"

/// A strategy that leaves nothing to chance is a schedule without waits, and is worth the same.
namespace rondo::service {

/// The memory counts each site's visits. A wait becomes a random one of the same mean.
Strategy strategy_that_follows(const Schedule& schedule);

/// The schedule of a strongly connected strategy, if each of its states has one move and no wait.
std::optional<Schedule> sure_schedule_of(const Strategy& strategy);

}  // namespace rondo::service
