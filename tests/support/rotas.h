#pragma once

#include <fmt/format.h>

#include "core/rota/read/read_calendar.h"
#include "core/rota/search/first_rota.h"
#include "core/rota/search/search.h"

namespace rondo::test {

/// Reads a config called rota.yaml, which may name one more file, as `file: data`.
inline rota::RotaProblem rota_from(const std::string& yaml, const std::string& data = "",
                                   const std::string& unit = "minute") {
  Config config({"rota.yaml", "problem: service\nunit: " + unit + '\n' + yaml},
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

/// A week of a firm with two workdays and every rule that a crew or a contract may have, but for
/// `times`. It counts in hours, so that every timetable can be tried. Its shifts may be at night.
inline rota::RotaProblem random_firm(Random& random, int sites) {
  const int start = random.chance(0.5) ? 6 : 18;
  const auto hours = [&](int from, int to) {
    return fmt::format("{:02}:00-{:02}:00", (start + from) % 24, (start + to) % 24);
  };
  const auto windows = [&] {
    const int first = random.below(5);
    const int second = first + 4 + random.below(4);
    return hours(first, first + 1 + random.below(3)) +
           (random.chance(0.7) ? ", " + hours(second, second + 2) : "");
  };
  const auto maybe = [&](double chance, const std::string& text) {
    return random.chance(chance) ? ", " + text : "";
  };
  const auto place = [&] {
    const int x = random.below(20);
    return fmt::format("x: {}000, y: {}000", x, random.below(20));
  };
  std::string yaml = "sites:\n  - {id: yard, " + place() + "}\n";
  for (int site = 1; site <= sites; ++site) {
    yaml += fmt::format("  - {{id: s{}, {}", site, place());
    yaml += fmt::format(", service: {}", 1 + random.below(2));
    yaml += fmt::format(", load: {}", 1 + random.below(4));
    yaml += fmt::format(", pays: {}", 20 + random.below(60));
    yaml +=
        ", every: " + random.pick(std::vector<std::string>{"1w", "4d", "1/week", "twice a week"});
    const std::string monday = windows();
    yaml += random.chance(0.3)
                ? fmt::format(", open: {{mon: '{}', thu-fri: '{}'}}", monday, windows())
                : maybe(0.6, "open: '" + monday + "'");
    yaml += maybe(0.25, "needs: [gas]");
    yaml += maybe(0.15, "crew: north");
    yaml += maybe(0.2, "priority: 2") + "}\n";
  }
  const std::string tip = place();
  yaml += fmt::format("  - {{id: tip, {}, visit_cost: 1}}\n  - {{id: home, {}}}\n", tip, place());
  yaml += "travel: {metric: manhattan, speed: 20 km/h, detour: 1" + maybe(0.5, "cost_per_km: 0.2") +
          "}\n";
  yaml += "calendar:\n  depot: yard\n  cycle: 1w\n  workdays: [mon, thu]\n";
  yaml += fmt::format("  finish_by_closing: {}\n", random.chance(0.4));
  yaml +=
      "  contracts: " + random.pick(std::vector<std::string>{"priced", "hard", "stretch", "drop"}) +
      "\n  crews:\n";
  for (const std::string own : {"name: north, skills: gas, ends: home", "name: south"}) {
    yaml += fmt::format("    - {{{}, shift: '{}', capacity: 5", own, hours(0, 13));
    if (own == "name: south" || random.chance(0.3))
      yaml += fmt::format(", reload: {{at: tip, takes: 1, before_end: {}}}", random.chance(0.4));
    yaml += maybe(0.4, "longest_shift: 8");
    yaml += maybe(0.6, "cost_per_hour: 2");
    yaml += maybe(0.3, "overtime: {after: 5, cost_per_hour: 5}");
    yaml +=
        maybe(0.5, fmt::format("break: [{{length: 1, within: '{}'}}, {{length: 1, within: '{}'}}]",
                               hours(3, 6), hours(8, 10)));
    yaml += "}\n";
  }
  return rota_from(yaml, "", "hour");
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
