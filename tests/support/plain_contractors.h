#pragma once

#include <vector>

#include "core/contractors/coordination.h"
#include "core/run/random.h"

/// Small road networks, and their optimum and takings by going through every future.
namespace rondo::test {

contractors::RoadNetwork random_network(Random& random, int contractors);

/// Makes some wear and gains depend on the period and the level, and some interference a saving.
contractors::RoadNetwork in_general_form(contractors::RoadNetwork network, Random& random);

/// Plain backward induction. Contractor `absent` does nothing and counts for nothing.
double best_welfare(const contractors::RoadNetwork& network, int absent = -1);

struct Takings {
  double welfare = 0;
  std::vector<double> profits, transfers;
};

/// Plays a plan's decisions through every future of the true network.
Takings play(const contractors::RoadNetwork& truth, const contractors::Coordination& plan);

}  // namespace rondo::test
