#pragma once

#include <cstdint>
#include <string>

namespace rondo::collection {

/// A collection config: a one-way ring, and `chords` more edges from each node to random others.
std::string collection_config(int nodes, int chords, std::uint64_t seed);

}  // namespace rondo::collection
