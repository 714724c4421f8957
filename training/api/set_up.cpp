#include "training/api/set_up.h"

#include <fmt/format.h>

#include <algorithm>

#include "core/io/errors.h"
#include "core/io/options.h"
#include "core/run/cutoff.h"

namespace rondo {

void set_up_in_time(const std::string& config, Deadline deadline,
                    const std::function<void()>& work) {
  constexpr double kGrace = 0.9;
  // However short the limit, a small problem must get its answer.
  constexpr double kLeastSeconds = 0.5;
  if (deadline.limit)
    deadline.limit = std::max(*deadline.limit + kGrace, deadline.watch.seconds() + kLeastSeconds);
  if (finishes_before({deadline, kGrace}, work)) return;
  throw Infeasible(
      fmt::format("{}: {} before there was a first answer, and nothing was saved{}", config,
                  stop_requested() ? "it was interrupted" : "the time limit passed",
                  stop_requested() ? "" : "; give a longer " + option_name("time_limit")));
}

}  // namespace rondo
