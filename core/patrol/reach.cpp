#include "core/patrol/reach.h"

#include <fmt/format.h>

#include <algorithm>

#include "core/graph/shortest_paths.h"
#include "core/run/parallel.h"
#include "core/service/model/warnings.h"

namespace rondo::patrol {
namespace {

std::optional<std::string> warning_about(const PatrolProblem& problem, const Reach& reach,
                                         size_t number) {
  const Target& target = problem.targets[number];
  const Clock& clock = problem.map.clock;
  const std::string lead = fmt::format("\"{}\" cannot be reached within its attack_time of {}",
                                       problem.id_of(target), clock.format(target.attack_time));
  const auto how_long = [&](Time time) {
    return time == Reach::kNever ? "there is no way"
                                 : "the quickest way takes " + clock.format(time);
  };
  if (const Time back = reach.time(number, target.site); back > target.attack_time) {
    return fmt::format("{} once the guard has left it ({}), so an attack on it always succeeds",
                       lead, how_long(back));
  }
  if (target.detection == 0) {
    return fmt::format("\"{}\" has a detection of 0, so an attack on it always succeeds",
                       problem.id_of(target));
  }
  size_t farthest = 0;
  for (size_t other = 0; other < problem.targets.size(); ++other) {
    if (reach.time(other, target.site) > reach.time(farthest, target.site)) farthest = other;
  }
  const Time time = reach.time(farthest, target.site);
  if (time <= target.attack_time) return std::nullopt;
  return fmt::format("{} from \"{}\" ({}), so one guard cannot protect both", lead,
                     problem.id_of(problem.targets[farthest]), how_long(time));
}

}  // namespace

Reach::Reach(const PatrolProblem& problem) : times_(problem.targets.size()) {
  const service::ServiceProblem& map = problem.map;
  const Digraph graph = map.move_graph();
  std::vector<Time> lengths;
  for (int from = 0; from < map.size(); ++from) {
    for (int arc = graph.first_arc(from); arc < graph.end_arc(from); ++arc)
      lengths.push_back(map.move_time(from, graph.target(arc)));
  }
  parallel_for(std::ssize(times_), [&](std::int64_t target) {
    const int start = problem.targets[target].site;
    std::vector<Time>& times = times_[target];
    times.assign(map.size(), kNever);
    if (map.has_move(start, start)) times[start] = map.move_time(start, start);
    find_shortest_paths(graph, lengths, start, [&](int site, Time time, int /*before*/) {
      times[site] = time;
      if (map.has_move(site, start))
        times[start] = std::min(times[start], time + map.move_time(site, start));
      return true;
    });
  });
}

Defence Defence::of(const PatrolProblem& whole) {
  const auto stake_in = [&](const service::Region& region) {
    std::pair<double, double> greatest_and_total;
    for (const Target& target : whole.targets) {
      if (!std::ranges::binary_search(region.whole_site, target.site)) continue;
      greatest_and_total = {std::max(greatest_and_total.first, target.worth),
                            greatest_and_total.second + target.worth};
    }
    return greatest_and_total;
  };
  std::vector<service::Region> regions = service::viable_regions(whole.map);
  service::Region& region = *std::ranges::max_element(regions, {}, stake_in);
  Defence defence{{std::move(region.problem), {}, whole.sees}, std::move(region.whole_site)};
  const std::vector<int>& sites = defence.whole_site;
  const Reach reach(whole);
  for (size_t number = 0; number < whole.targets.size(); ++number) {
    Target target = whole.targets[number];
    if (!std::ranges::binary_search(sites, target.site) || target.detection == 0 ||
        reach.time(number, target.site) > target.attack_time) {
      defence.lost_worth = std::max(defence.lost_worth, target.worth);
      continue;
    }
    target.site = static_cast<int>(std::ranges::lower_bound(sites, target.site) - sites.begin());
    defence.problem.targets.push_back(target);
  }
  return defence;
}

std::vector<std::string> warnings_about(const PatrolProblem& problem) {
  // To a round, a target is a site that has to be visited.
  service::ServiceProblem round = problem.map;
  for (const Target& target : problem.targets) round.sites[target.site].required = true;
  std::vector<std::string> warnings = service::warnings_about(round);
  const Reach reach(problem);
  for (size_t target = 0; target < problem.targets.size(); ++target) {
    if (std::optional<std::string> warning = warning_about(problem, reach, target))
      warnings.push_back(*std::move(warning));
  }
  return warnings;
}

}  // namespace rondo::patrol
