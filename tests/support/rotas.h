#pragma once

#include <fmt/format.h>

#include "core/service/calendar/read_calendar.h"
#include "core/service/calendar/search/first_rota.h"
#include "core/service/calendar/search/rota_search.h"

namespace rondo::test {

/// Reads a config called rota.yaml, which may name one more file, as `file: data`.
inline RotaProblem rota_from(const std::string& yaml, const std::string& data = "") {
  Config config({"rota.yaml", "problem: service\nunit: minute\n" + yaml},
                {{"data", {"data.csv", data}}});
  return read_rota_problem(config);
}

/// A problem with every kind of rule, cost and crew, on travel that has short cuts and holes.
inline RotaProblem random_rota(Random& random, int sites, int days, int crews) {
  std::string yaml = "sites:\n  - {id: yard}\n";
  for (int site = 1; site <= sites; ++site) {
    yaml += fmt::format("  - {{id: s{}, service: {}, load: {}, visit_cost: {}", site,
                        10 * random.below(7), random.below(5), random.below(3));
    const int gap = 1 + random.below(days);
    yaml += random.chance(0.7) ? fmt::format(", every: {}d, pays: {}", gap, 10 + random.below(40))
                               : fmt::format(", payoff: {{from: {}d, to: {}d, pays: 30}}", gap,
                                             gap + random.below(2));
    if (random.chance(0.2)) yaml += fmt::format(", min_gap: {}d", gap);
    if (random.chance(0.15)) yaml += fmt::format(", max_gap: {}d", gap + 1);
    if (random.chance(0.1)) yaml += fmt::format(", patterns: [[0], [{}]]", days - 1);
    if (random.chance(0.2) && days % 7 == 0) yaml += ", days: tue-thu";
    if (random.chance(0.3)) yaml += fmt::format(", open: '{0}:00-{0}:40'", 9 + random.below(2));
    yaml += "}\n";
  }
  yaml += fmt::format("travel:\n  cost_per_time: {}\n  matrix:\n", 0.1 * random.below(2));
  for (int from = 0; from <= sites; ++from) {
    for (int to = 0; to <= sites; ++to)
      yaml += (to == 0 ? "    - [" : ", ") +
              (from == to || random.chance(0.08) ? "null" : std::to_string(random.below(50)));
    yaml += "]\n";
  }
  yaml += fmt::format("calendar:\n  depot: yard\n  cycle: {}d\n  crews:\n", days);
  for (int crew = 0; crew < crews; ++crew) {
    yaml += fmt::format("    - {{shift: '08:00-{}:00', capacity: {}, shift_cost: {}, break: {}}}\n",
                        11 + random.below(2), 4 + random.below(8), 5 * random.below(2),
                        random.chance(0.5) ? "none" : "{length: 30, within: '09:30-10:30'}");
  }
  return rota_from(yaml);
}

inline BestRota searched(const Ground& ground, int legs = 2) {
  BestRota best;
  best.challenge(ground.problem, build_rota(ground, Rota(ground.problem.slots()), {}, Random(0)));
  RotaSearch search(ground);
  for (int unit = 0; search.legs_done() < legs; ++unit)
    search.advance({.walkers = 2, .effort = 0.2}, Random(unit), best);
  return best;
}

}  // namespace rondo::test
