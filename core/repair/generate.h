#pragma once

#include <cstdint>
#include <string>

namespace rondo::repair {

/// The YAML of a random swarm like the paper's: robots with Weibull wear, three crews for every
/// ten of them unless `crews` is above 0, and five repairs for each over 100 steps.
std::string fleet_config(int assets, int crews, std::uint64_t seed);

}  // namespace rondo::repair
