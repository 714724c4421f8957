#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <functional>
#include <iostream>
#include <limits>
#include <string_view>

#include "core/run/stopping.h"

namespace rondo::bench {

/// The least of several timings, since other work on the machine only ever adds.
inline double least_seconds(int trials, const std::function<void()>& action) {
  double least = std::numeric_limits<double>::infinity();
  for (int trial = 0; trial < trials; ++trial) {
    const Stopwatch watch;
    action();
    least = std::min(least, watch.seconds());
  }
  return least;
}

/// Prints a row of a Markdown table.
inline void row(std::string_view measure, double seconds, std::string_view result) {
  std::cout << fmt::format("| {} | {:.4g} s | {} |\n", measure, seconds, result) << std::flush;
}

}  // namespace rondo::bench
