#pragma once

#include <cstdint>
#include <string>

namespace rondo::service {

constexpr int kLargestGrid = 35;

/// The YAML of a random instance from the paper's experiments: a depot, `k` machines that need a
/// visit about every 6000 minutes, and 3k that pay for quick returns, on distinct cells of a
/// 12 by 12 grid.
std::string grid_config(int k, std::uint64_t seed);

}  // namespace rondo::service
