#pragma once

#include <fmt/format.h>

#include <ostream>
#include <string>
#include <vector>

#include "core/repair/generate.h"
#include "core/service/model/generate.h"
#include "tests/support/patrols.h"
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
  /// The figure may differ from the CPU's by this share.
  double tolerance = 2e-3;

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

/// A short run of a round, with more settings.
inline std::vector<std::string> briefly(std::vector<std::string> more = {}) {
  more.insert(more.begin(), {"training.steps=4", "training.restarts=2", "search.effort=0.05",
                             "search.exact=false"});
  return more;
}

inline std::vector<Workload> workloads() {
  // Each kernel of `next_stop` ends a sweep at a place of its own past the cutoff, and a lap
  // strategy takes ten steps for each line of the log.
  constexpr double kLapTolerance = 0.03;
  const std::string grid = service::grid_config(1, 1);
  return {
      {"Exact", grid, briefly({"training.memory=1", "training.gradient=exact"}), "strategy_values",
       3},
      {"HorizonFree", grid, briefly({"training.memory=2", "training.gradient=horizon-free"}),
       "strategy_values", 3},
      {"Laps", due_sites(12, 60), briefly({"training.steps=11"}), "estimates", 3, kLapTolerance},
      {"ManyRestarts", due_sites(4, 20),
       briefly({"training.restarts=20", "training.batch=20", "training.route_moves=100",
                "search.effort=0.005"}),
       "strategy_values", 3},
      {"Agents", due_sites(8, 60) + "agents: 2\n",
       briefly({"training.steps=11", "training.restarts=1"}), "estimates", 3, kLapTolerance},
      {"Patrol",
       star_patrol(4, "worth: 10, attack_time: 6"),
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
