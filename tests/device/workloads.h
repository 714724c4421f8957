#pragma once

#include <fmt/format.h>

#include <ostream>
#include <string>
#include <vector>

#include "core/repair/generate.h"
#include "core/service/model/generate.h"
#include "tests/support/support.h"

namespace rondo::test {

/// A short counted run of some task. Each row of `workloads` gets every test in tasks_test.cpp.
struct Workload {
  std::string name;
  std::string config;
  std::vector<std::string> overrides;
  /// A field of the metrics log that the device works out. It holds a number, or a list of them.
  std::string figure;
  /// How often one unit of work may copy from the device to the host.
  int most_copies = 0;
  /// The figure may differ from the CPU's by this share in the first line of the log, and by
  /// `drift` times that in later ones.
  double tolerance = 2e-3;
  double drift = 1;

  friend std::ostream& operator<<(std::ostream& out, const Workload& work) {
    return out << work.name;
  }
};

/// Sites on a square, which are due within one, two or four times `soonest`.
inline std::string due_sites(int sites, int soonest) {
  Random random(1);
  return scattered_config(random, sites, [&](int site) { return soonest << site % 3; });
}

inline std::string shops_on_a_rota() {
  Random random(1);
  std::string yaml = "problem: service\nunit: minute\nsites:\n  - {id: yard, x: 30, y: 30}\n";
  for (int site = 0; site < 20; ++site) {
    const int x = random.below(60);
    yaml += fmt::format("  - {{x: {}, y: {}, every: {}d, service: 30}}\n", x, random.below(60),
                        site % 3 == 0 ? 7 : 14);
  }
  return yaml +
         "travel: {metric: euclidean}\n"
         "calendar: {depot: yard, crews: 2, cycle: 2w, workdays: mon-fri, shift: 8-12}\n";
}

/// No two rooms are alike, since rounding alone would decide between those that were.
inline std::string unlike_rooms() {
  return R"(problem: patrol
sites:
  - {id: hall}
  - {id: vault, worth: 10, attack_time: 9, detection: 0.9}
  - {id: office, worth: 7, attack_time: 8, detection: 0.8}
  - {id: store, worth: 4, attack_time: 10, detection: 0.7}
travel:
  edges: [[hall, vault, 1], [vault, hall, 1], [hall, office, 2], [office, hall, 2],
          [hall, store, 1], [store, hall, 1]]
)";
}

/// A short run of a round, with more settings.
inline std::vector<std::string> briefly(std::vector<std::string> more = {}) {
  more.insert(more.begin(), {"training.steps=4", "training.restarts=2", "search.effort=0.05",
                             "search.exact=false"});
  return more;
}

inline std::vector<Workload> workloads() {
  // Each kernel of `next_stop` ends a sweep at a place of its own past the cutoff, and a lap
  // strategy takes ten steps for each line of the log.
  constexpr double kLapTolerance = 0.01;
  constexpr double kLapDrift = 7;
  const std::string grid = service::grid_config(1, 1);
  return {
      {"Exact", grid, briefly({"training.memory=1", "training.gradient=exact"}), "strategy_values",
       3},
      {"HorizonFree", grid, briefly({"training.memory=2", "training.gradient=horizon-free"}),
       "strategy_values", 3},
      {"Laps", due_sites(12, 60), briefly({"training.steps=11"}), "estimates", 3, kLapTolerance,
       kLapDrift},
      {"ManyRestarts", due_sites(4, 20),
       briefly({"training.restarts=20", "training.batch=20", "training.route_moves=100",
                "search.effort=0.005"}),
       "strategy_values", 3},
      {"Agents", due_sites(8, 60) + "agents: 2\n",
       briefly({"training.steps=11", "training.restarts=1"}), "estimates", 3, kLapTolerance,
       kLapDrift},
      {"Patrol",
       unlike_rooms(),
       {"training={steps: 20, restarts: 6, batch: 2}"},
       "strategy_values",
       3},
      {"Collection",
       "problem: collection\nstart: a\nedges: [[a, b], [b, c], [c, a], [a, c]]\n"
       "nodes: [{id: a, rate: 1, survival: 0.3}, {id: b, rate: 2, survival: 0.5}, "
       "{id: c, rate: 1, survival: 0.7}]",
       briefly(), "strategy_values", 3},
      {"Rota",
       shops_on_a_rota(),
       {"training.steps=6", "training.restarts=1", "search.effort=0.1"},
       "estimate",
       2},
      {"Repair",
       repair::fleet_config(3, 1, 3),
       {"horizon=30", "budget=3", "training.steps=4", "ppo.rollout=3000", "ppo.minibatch=256"},
       "explained_variance",
       4},
  };
}

}  // namespace rondo::test
