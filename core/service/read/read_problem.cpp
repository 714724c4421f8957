#include "core/service/read/read_problem.h"

#include <fmt/format.h>

#include <algorithm>

#include "core/io/names.h"
#include "core/service/read/read_sites.h"
#include "core/service/read/read_travel.h"

namespace rondo {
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

}  // namespace

ServiceProblem read_places(Config& config, const EntryKind& kind, std::vector<Entry>& entries) {
  const Setting root = config.root();
  const Setting travel = root["travel"];
  travel.allow({"speed", "detour", "metric", "matrix", "edges", "file", "round", "cost_per_time"});

  ServiceProblem problem;
  problem.clock = Clock::read(root["unit"], travel["round"]);
  TravelFile file;
  if (travel["file"].given()) file = read_patrol_graph(config.open(travel["file"]));
  entries = gather_entries(config, kind, file.sites);
  problem.sites = read_sites(entries, problem.clock);
  problem.travel_times = read_travel(travel, file, entries, problem);
  if (travel["cost_per_time"].given())
    problem.cost_per_time = travel["cost_per_time"].not_negative();
  return problem;
}

ServiceProblem read_service_problem(Config& config) {
  const Setting root = config.root();
  if (root["from"].given())
    root["from"].fail("needs a calendar; a single agent's round always starts afresh");
  root.allow({"problem", "unit", "sites", "travel", "waits", "wait_cost", "calendar", "training",
              "search"});
  std::vector<Entry> entries;
  ServiceProblem problem = read_places(config, site_kind(), entries);
  problem.waits = read_waits(root["waits"], problem);
  if (root["wait_cost"].given()) problem.wait_cost = root["wait_cost"].not_negative();
  return problem;
}

std::vector<std::string> doubts_about(const ServiceProblem& problem) {
  std::vector<std::string> doubts;
  if (std::ranges::none_of(problem.sites, [](const Site& site) {
        return site.required || site.payoff.horizon() > 1 || site.payoff(1) != 0 ||
               site.payoff.final_slope() != 0;
      })) {
    doubts.emplace_back("no site pays anything; say how often each is due, as in every: 14d");
  }
  std::vector<std::pair<Time, int>> nearest;
  std::vector<Time> from_middle_site;
  for (int from = 0; from < problem.size(); ++from) {
    if (!problem.sites[from].lat) continue;
    std::vector<Time> times;
    for (int to = 0; to < problem.size(); ++to) {
      if (to != from && problem.has_move(from, to)) times.push_back(problem.travel(from, to));
    }
    if (times.size() < 3) continue;
    nearest.emplace_back(std::ranges::min(times), from);
    std::nth_element(times.begin(), times.begin() + std::ssize(times) / 2, times.end());
    from_middle_site.push_back(times[times.size() / 2]);
  }
  std::ranges::sort(from_middle_site);
  for (const auto& [time, site] : nearest) {
    if (time > 20 * std::max<Time>(1, from_middle_site[from_middle_site.size() / 2])) {
      doubts.push_back(
          fmt::format("\"{}\" is {} from the nearest other site; check its lat and lon",
                      problem.sites[site].id, problem.clock.format(time)));
    }
  }
  return doubts;
}

}  // namespace rondo
