#pragma once

#include <cstdint>
#include <string>

namespace rondo::parking {

/// A parking config: a grid in which every junction can reach every other, with spots that are free
/// for 3 minutes and taken for 7, and turns of 30 seconds, as in the paper's experiments.
std::string town_config(int junctions, int streets, int spots, std::uint64_t seed);

}  // namespace rondo::parking
