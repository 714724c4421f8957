#pragma once

#include <vector>

#include "core/run/random.h"
#include "core/run/stopping.h"
#include "core/service/cycle/search/search_data.h"

namespace rondo::service {

/// A start for the search, made of laps of one tour. Each site is visited on every lap, every
/// second lap and so on, as its pace asks, and waits may fill the laps up. Tries several periods
/// and numbers of laps, and returns the best.
Champion best_laps(const CycleSearchData& data, const std::vector<int>& tour,
                   const std::vector<Time>& paces, Random& random);

/// Adds waits wherever they raise the value, or lower the work at no loss.
Champion stretched(const CycleSearchData& data, Schedule schedule);

/// Joins waits wherever that loses nothing: a few long breaks are easier to keep than many short.
/// At the deadline, the rest stay as they are.
Schedule with_fewer_waits(const ServiceProblem& problem, Schedule schedule,
                          const Deadline& deadline = {});

}  // namespace rondo::service
