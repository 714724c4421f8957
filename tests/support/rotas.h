#pragma once

#include <fmt/format.h>

#include "core/rota/read/read_calendar.h"
#include "core/rota/search/first_rota.h"
#include "core/rota/search/search.h"

namespace rondo::test {

/// Reads a config called rota.yaml, which may name one more file, as `file: data`.
inline rota::RotaProblem rota_from(const std::string& yaml, const std::string& data = "") {
  Config config({"rota.yaml", "problem: service\nunit: minute\n" + yaml},
                {{"data", {"data.csv", data}}});
  return rota::read_rota_problem(config);
}

/// A problem with every kind of rule, cost and crew, on travel that has short cuts and holes.
inline rota::RotaProblem random_rota(Random& random, int sites, int days, int crews) {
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

/// A week with three workdays, on travel whose direct moves are often far slower than a detour.
/// Shifts may cost more than any one site pays, and some sites pay nothing.
inline rota::RotaProblem random_rota_with_detours(Random& random, int sites) {
  const auto one_of = [&](std::initializer_list<int> values) {
    return values.begin()[random.below(values.size())];
  };
  std::string yaml = "sites:\n  - {id: yard}\n";
  for (int site = 1; site <= sites; ++site) {
    yaml += fmt::format("  - {{id: s{}, service: {}, load: {}, visit_cost: {}", site,
                        one_of({0, 5, 20, 60}), random.below(4), one_of({0, 0, 1, 4}));
    const int gap = 1 + random.below(7);
    if (random.chance(0.45)) {
      yaml += fmt::format(", every: {}d, pays: {}", gap, one_of({5, 20}));
    } else if (random.chance(0.65)) {
      yaml += fmt::format(", payoff: {{from: {}d, to: {}d, pays: {}}}", gap, gap + random.below(4),
                          one_of({5, 20}));
    }
    if (random.chance(0.15)) yaml += fmt::format(", min_gap: {}d", 1 + random.below(4));
    if (random.chance(0.2)) yaml += fmt::format(", max_gap: {}d", 3 + random.below(5));
    if (random.chance(0.06)) yaml += ", patterns: [[1, 4], [2]]";
    if (random.chance(0.2)) yaml += random.chance(0.5) ? ", days: mon-wed" : ", days: wed-fri";
    if (random.chance(0.35)) yaml += fmt::format(", open: '{0}:00-{0}:45'", 8 + random.below(3));
    yaml += "}\n";
  }
  yaml += fmt::format("travel:\n  cost_per_time: {}\n  matrix:\n", 0.05 * one_of({0, 0, 1, 3}));
  for (int from = 0; from <= sites; ++from) {
    for (int to = 0; to <= sites; ++to)
      yaml +=
          (to == 0 ? "    - [" : ", ") + (from == to || random.chance(0.05)
                                              ? "null"
                                              : std::to_string(one_of({5, 15, 30, 60, 130, 130})));
    yaml += "]\n";
  }
  yaml += "calendar:\n  depot: yard\n  cycle: 1w\n  crews:\n";
  for (int crews = 1 + random.below(3); crews > 0; --crews) {
    yaml += fmt::format(
        "    - {{shift: '08:00-{}:00', workdays: [tue, wed, {}], capacity: {}, shift_cost: {}, "
        "break: {}}}\n",
        11 + random.below(2), random.chance(0.7) ? "fri" : "wed", one_of({4, 7, 99}),
        one_of({0, 0, 8, 25}), random.chance(0.7) ? "none" : "{length: 20, within: '09:30-10:30'}");
  }
  return rota_from(yaml);
}

inline rota::RotaIncumbent searched(const rota::RotaSearchData& data, int epochs = 2) {
  rota::RotaIncumbent best;
  best.challenge(data.problem,
                 rota::build_rota(data, rota::Rota(data.problem.slots()), {}, Random(0)).rota);
  rota::RotaSearch search(data);
  for (int unit = 0; search.epochs_done() < epochs; ++unit)
    search.advance({.annealers = 2, .effort = 0.2}, Random(unit), best);
  return best;
}

}  // namespace rondo::test
