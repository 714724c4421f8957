#pragma once

#include <cstdint>
#include <optional>
#include <string>

namespace rondo::contractors {

/// The shape of one of the paper's random instances. Every pair of two contractors' activities
/// interferes, at a cost from 1 to 10.
struct WorksFamily {
  /// Whether to make portfolios (Section 5.2) instead of activities with failures (Section 5.1).
  bool portfolio = false;
  int contractors = 3;
  int roads = 1;       ///< For each contractor.
  int activities = 3;  ///< For each road.
  int horizon = 12;
  /// This is the chance of success, or for a portfolio the chance of delay. By default each
  /// activity has its own.
  std::optional<double> chance;
};

std::string contractors_config(const WorksFamily& family, std::uint64_t seed);

}  // namespace rondo::contractors
