#include "core/service/read/read_problem.h"

#include <fmt/format.h>

#include <algorithm>

#include "core/io/config/names.h"
#include "core/service/read/read_sites.h"
#include "core/travel/read_travel.h"
#include "core/travel/straight_lines.h"

namespace rondo::service {
namespace {

std::vector<bool> read_waits(const Setting& waits, const ServiceProblem& problem) {
  const bool everywhere =
      !waits.given() || (!waits.is_list() && waits.choice({"all", "none"}) == 0);
  std::vector<bool> allowed(problem.travel_times.size(), everywhere);
  if (!waits.is_list()) return allowed;
  const Names site(problem.sites, "site");
  for (const Setting& move : waits.items()) {
    const std::vector<Setting> ends = move.items(2, "[from, to]");
    if (!problem.has_move(site(ends[0]), site(ends[1]))) {
      move.fail(fmt::format("names the move from \"{}\" to \"{}\", which travel lacks; remove it",
                            ends[0].text(), ends[1].text()));
    }
    allowed[problem.pair(site(ends[0]), site(ends[1]))] = true;
  }
  return allowed;
}

std::optional<Time> read_max_gap(const Setting& site, const Clock& clock) {
  if (!site["max_gap"].given()) return std::nullopt;
  const auto limit = static_cast<Time>(clock.gap(site["max_gap"]));
  if (limit < 1) site["max_gap"].reject("a move takes at least one unit, so give at least that");
  return limit;
}

bool read_each_agent(const Setting& site) {
  const bool each_agent = site["each_agent"].flag_or(false);
  if (each_agent && !site["max_gap"].given())
    site["each_agent"].fail("says for whom a max_gap holds; give this site one, as in max_gap: 4h");
  return each_agent;
}

/// Reads the sites and the travel, with the rules that sites have where there is no calendar.
ServiceProblem read_without_calendar(Config& config, Faults& faults) {
  const Setting root = config.root();
  EntryKind kind = site_kind();
  kind.columns.push_back({.key = "max_gap",
                          .headers = {"max_gap", "maximum gap"},
                          .cells = Cells::kTimes,
                          .only_if_named = true});
  kind.columns.push_back({.key = "each_agent",
                          .headers = {"each_agent"},
                          .cells = Cells::kText,
                          .only_if_named = true});
  kind.try_out = [&](const Setting& site) {
    read_max_gap(site, Clock::read(root["unit"], root["travel"]["round"]));
  };
  std::vector<Entry> entries;
  ServiceProblem problem = read_sites_and_travel(config, std::move(kind), entries, faults);
  for (int at = 0; at < problem.size(); ++at) {
    Site& site = problem.sites[at];
    faults.attempt([&] { site.max_gap = read_max_gap(entries[at].setting(), problem.clock); });
    faults.attempt([&] { site.each_agent = read_each_agent(entries[at].setting()); });
    if (site.max_gap) site.required = true;
  }
  return problem;
}

}  // namespace

ServiceProblem read_sites_and_travel(Config& config, EntryKind kind, std::vector<Entry>& entries,
                                     Faults& faults) {
  const Setting root = config.root();
  const Setting travel = root["travel"];
  faults.attempt([&] { TravelReader::check_keys(travel); });
  ServiceProblem problem{.clock = Clock::read(root["unit"], travel["round"])};
  kind.try_out = [&, more = kind.try_out](const Setting& site) {
    Faults own;
    read_site(site, problem.clock, own);
    own.raise();
    expect_position(site, travel);
    if (more) more(site);
  };
  TravelReader travel_reader(config, problem.clock);
  const bool own_sites =
      root["sites"].is_list() || (root["sites"].is_map() && root["sites"]["file"].given());
  entries = own_sites ? gather_entries(config, kind, faults)
                      : gather_entries(config, kind, faults, travel_reader.named_sites());
  for (const Entry& entry : entries) {
    Site& site = problem.sites.emplace_back(read_site(entry.setting(), problem.clock, faults));
    site.id = entry.id;
    site.notes = entry.notes;
  }
  faults.attempt([&] {
    problem.travel_times = travel_reader.direct_times(entries);
    travel_reader.add_indirect_times(problem.travel_times, problem.size());
    problem.roads = travel_reader.roads();
  });
  if (travel["cost_per_time"].given())
    faults.attempt([&] { problem.cost_per_time = travel["cost_per_time"].not_negative(); });
  return problem;
}

ServiceProblem read_service_problem(Config& config) {
  const Setting root = config.root();
  Faults faults;
  faults.attempt([&] {
    root.allow({"problem", "unit", "agents", "sites", "travel", "waits", "wait_cost", "calendar",
                "from", "training", "search"});
  });
  ServiceProblem problem;
  faults.attempt([&] { problem = read_without_calendar(config, faults); });
  if (!problem.travel_times.empty())
    faults.attempt([&] { problem.waits = read_waits(root["waits"], problem); });
  if (root["travel"].is_map() && root["travel"]["cost_per_km"].given())
    faults.attempt([&] {
      root["travel"]["cost_per_km"].fail(
          "needs a calendar; without one, price travel by cost_per_time");
    });
  faults.attempt([&] { problem.agents = root["agents"].count_or(1, 1, kMostAgents); });
  if (root["wait_cost"].given())
    faults.attempt([&] { problem.wait_cost = root["wait_cost"].not_negative(); });
  faults.raise();
  return problem;
}

}  // namespace rondo::service
