#include "core/patrol/read_patrol.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "core/service/read/read_problem.h"
#include "core/service/read/read_sites.h"

namespace rondo::patrol {
namespace {

Time read_attack_time(const Setting& time, const Clock& clock) {
  if (!time.given()) time.reject("a site with a worth needs the time that an attack on it takes");
  // The guard arrives at whole times only, so a fraction adds nothing.
  constexpr double kRounding = 1e-9;
  const auto whole = static_cast<Time>(clock.duration(time) + kRounding);
  if (whole < 1) time.reject("a move takes at least one unit, so give at least that");
  return whole;
}

/// Returns nothing for a site that is worth nothing.
std::optional<Target> read_target(const Setting& site, const Clock& clock) {
  Target target{.worth = 0};
  Faults faults;
  if (site["worth"].given()) faults.attempt([&] { target.worth = site["worth"].not_negative(); });
  if (target.worth > 0 || site["attack_time"].given())
    faults.attempt([&] { target.attack_time = read_attack_time(site["attack_time"], clock); });
  if (site["detection"].given())
    faults.attempt([&] { target.detection = site["detection"].number(0, 1); });
  faults.raise();
  return target.worth > 0 ? std::optional(target) : std::nullopt;
}

void read_targets(Config& config, const std::vector<Entry>& entries, PatrolProblem& problem) {
  Faults faults;
  for (int site = 0; site < std::ssize(entries); ++site) {
    faults.attempt([&] {
      const Entry& entry = entries[site];
      if (std::optional<Target> target = read_target(entry.setting(), problem.map.clock)) {
        target->site = site;
        problem.targets.push_back(*target);
      } else if (const Node own = entry.own_keys();
                 !entry.setting()["worth"].given() && Setting(own)["attack_time"].given()) {
        config.warn(fmt::format("{}: \"{}\" has an attack_time but no worth, so it is no target",
                                entry.keys.location(), entry.id));
      }
    });
  }
  faults.raise();
  if (problem.targets.empty()) {
    config.root()["sites"].fail(
        "holds no target; give at least one site a worth and an attack_time, as in {id: vault, "
        "worth: 100, attack_time: 60}");
  }
}

void refuse_long_attacks(const std::vector<Entry>& entries, const PatrolProblem& problem) {
  const Target longest = std::ranges::max(problem.targets, {}, &Target::attack_time);
  const Time tick = problem.tick();
  if (longest.attack_time / tick <= kLongestAttack) return;
  entries[longest.site].setting()["attack_time"].reject(
      fmt::format("with these moves the limit is {}; use a larger unit",
                  problem.map.clock.format(kLongestAttack * tick)));
}

Sees read_intruder(const Setting& intruder) {
  intruder.allow({"sees"});
  return intruder["sees"].given() ? static_cast<Sees>(intruder["sees"].choice({"move", "position"}))
                                  : Sees::kMove;
}

}  // namespace

EntryKind patrol_site_kind() {
  std::vector<ColumnKind> columns = service::site_kind().columns;
  std::erase_if(columns, [](const ColumnKind& column) {
    return std::ranges::count(std::array{"visit_cost", "required", "every", "pays", "late"},
                              column.key) > 0;
  });
  columns.insert(columns.end(), {{"worth", {"worth", "value"}},
                                 {"attack_time", {"attack_time", "attack duration"}, Cells::kTimes},
                                 {"detection", {"detection", "detection probability"}}});
  return {.noun = "site",
          .example = "{id: vault, worth: 100, attack_time: 60}",
          .most = kMostPatrolSites,
          .columns = std::move(columns)};
}

PatrolProblem read_patrol_problem(Config& config) {
  const Setting root = config.root();
  Faults faults;
  faults.attempt([&] {
    if (root["from"].given()) root["from"].fail("is for a round or a rota; train a patrol afresh");
    root.allow({"problem", "unit", "sites", "travel", "intruder", "training"});
  });
  PatrolProblem problem;
  faults.attempt([&] { problem.sees = read_intruder(root["intruder"]); });
  EntryKind kind = patrol_site_kind();
  kind.try_out = [&](const Setting& site) {
    read_target(site, Clock::read(root["unit"], root["travel"]["round"]));
  };
  std::vector<Entry> entries;
  faults.attempt([&] {
    problem.map = service::read_sites_and_travel(config, std::move(kind), entries, faults);
    read_targets(config, entries, problem);
  });
  faults.raise();
  for (const char* cost : {"cost_per_time", "cost_per_km"}) {
    if (root["travel"][cost].given())
      root["travel"][cost].fail("has no part in a patrol; remove it");
  }
  refuse_long_attacks(entries, problem);
  problem.map.waits.assign(problem.map.travel_times.size(), false);
  return problem;
}

}  // namespace rondo::patrol
