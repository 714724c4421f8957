#pragma once

#include <functional>
#include <string>

#include "core/run/stopping.h"

namespace rondo {

/// Runs the work that comes before there is any answer, such as reading. It has about a second's
/// grace past the deadline or a stop request, since even a poor answer is worth a short wait. After
/// that it is abandoned, with an Infeasible that names the config.
void set_up_in_time(const std::string& config, Deadline deadline,
                    const std::function<void()>& work);

}  // namespace rondo
