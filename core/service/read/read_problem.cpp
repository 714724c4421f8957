#include "core/service/read/read_problem.h"

#include <fmt/format.h>

#include <algorithm>

#include "core/io/config/names.h"
#include "core/io/config/text_files.h"
#include "core/service/model/through.h"
#include "core/service/read/read_sites.h"
#include "core/travel/read_travel.h"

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

Through read_through(const Setting& root, const TravelFile& file, const ServiceProblem& problem) {
  // The quickest ways take a look at every move from every site.
  constexpr std::int64_t kMostSitesTimesMoves = 4'000'000'000;
  const Setting travel = root["travel"];
  if (!travel["through"].given()) {
    const bool listed = travel["edges"].given() || (travel["file"].given() && file.matrix.empty());
    return listed && root["calendar"].given() ? Through::kWhereNoMoveIsListed : Through::kNowhere;
  }
  // A straight line is the quickest way already.
  if (!travel["through"].flag() || travel["speed"].given() || travel["metric"].given())
    return Through::kNowhere;
  const std::int64_t moves = std::ssize(problem.travel_times) -
                             std::ranges::count(problem.travel_times, ServiceProblem::kNoMove);
  if (moves * problem.size() > kMostSitesTimesMoves) {
    travel["through"].reject(fmt::format(
        "with {} sites it takes at most {} moves, and there are {}; list only the direct ones",
        problem.size(), kMostSitesTimesMoves / problem.size(), moves));
  }
  return Through::kEverywhere;
}

}  // namespace

ServiceProblem read_places(Config& config, EntryKind kind, std::vector<Entry>& entries,
                           Faults& faults) {
  const Setting root = config.root();
  const Setting travel = root["travel"];
  faults.attempt([&] {
    travel.allow({"speed", "detour", "metric", "matrix", "edges", "file", "labels", "sheet",
                  "encoding", "decimal", "round", "cost_per_time", "through"});
  });
  ServiceProblem problem{.clock = Clock::read(root["unit"], travel["round"])};
  kind.try_out = [&, more = kind.try_out](const Setting& site) {
    Faults own;
    read_site(site, problem.clock, own);
    own.raise();
    expect_position(site, travel);
    if (more) more(site);
  };
  TravelFile file;
  const auto read_file = [&](std::optional<size_t> sites) {
    if (travel["file"].given())
      file = read_travel_file(open_text_file(config, travel), travel, problem.clock, sites);
  };
  const bool own_sites =
      root["sites"].is_list() || (root["sites"].is_map() && root["sites"]["file"].given());
  if (!own_sites) read_file(std::nullopt);
  entries = gather_entries(config, kind, faults, file.sites);
  for (const Entry& entry : entries) {
    Site& site = problem.sites.emplace_back(read_site(entry.setting(), problem.clock, faults));
    site.id = entry.id;
    site.notes = entry.notes;
  }
  faults.attempt([&] {
    if (own_sites) read_file(entries.size());
    problem.travel_times = read_travel(travel, file, entries, problem);
    allow_passing(read_through(root, file, problem), problem);
  });
  if (travel["cost_per_time"].given())
    faults.attempt([&] { problem.cost_per_time = travel["cost_per_time"].not_negative(); });
  return problem;
}

ServiceProblem read_service_problem(Config& config) {
  const Setting root = config.root();
  if (root["from"].given())
    root["from"].fail("needs a calendar; a single agent's round always starts afresh");
  Faults faults;
  faults.attempt([&] {
    root.allow({"problem", "unit", "sites", "travel", "waits", "wait_cost", "calendar", "training",
                "search"});
  });
  std::vector<Entry> entries;
  ServiceProblem problem;
  faults.attempt([&] { problem = read_places(config, site_kind(), entries, faults); });
  if (!problem.travel_times.empty())
    faults.attempt([&] { problem.waits = read_waits(root["waits"], problem); });
  if (root["wait_cost"].given())
    faults.attempt([&] { problem.wait_cost = root["wait_cost"].not_negative(); });
  faults.raise();
  return problem;
}

}  // namespace rondo::service
