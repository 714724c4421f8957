#include "core/collection/generate.h"

#include <fmt/format.h>

#include <cmath>
#include <set>

#include "core/io/limits.h"
#include "core/io/options.h"
#include "core/run/random.h"

namespace rondo::collection {

std::string collection_config(int nodes, int chords, std::uint64_t seed) {
  expect_option_within("nodes", nodes, 2, kMostSites);
  expect_option_within("chords", chords, 0, nodes - 2);
  Random random(seed);
  std::string yaml = "problem: collection\nstart: n0\nnodes:\n";
  for (int node = 0; node < nodes; ++node) {
    const int rate = 1 + random.below(5);
    // A reward waits for a quarter of a lap to a whole one, so that the choice of nodes matters.
    const double survival = std::exp(-1 / random.around(nodes / 2.0, 2));
    yaml += fmt::format("  - {{id: n{}, rate: {}, survival: {:.4f}}}\n", node, rate, survival);
  }
  yaml += "edges:\n";
  for (int node = 0; node < nodes; ++node) {
    std::set<int> targets{(node + 1) % nodes};
    while (std::ssize(targets) <= chords)
      targets.insert((node + 1 + random.below(nodes - 1)) % nodes);
    for (const int target : targets) yaml += fmt::format("  - [n{}, n{}]\n", node, target);
  }
  return yaml;
}

}  // namespace rondo::collection
