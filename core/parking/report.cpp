#include "core/parking/report.h"

#include <fmt/format.h>

#include <algorithm>

#include "core/io/errors.h"
#include "core/parking/simulator.h"
#include "core/run/statistics.h"

namespace rondo::parking {
namespace {

MapPoint map_point(const LatLon& position) { return {.lon = position[1], .lat = position[0]}; }

Driver driver_of(const Guide& guide) {
  return [&guide](const Sight& sight) { return guide.advise(sight); };
}

RouteSummary route_report(const Town& town, const LikelyRoute& route) {
  RouteSummary report;
  if (route.take >= 0) report.take = town.spots[route.take].id;
  for (const int street : route.streets) {
    report.streets.push_back(town.streets[street].id);
    for (const LatLon& position : town.streets[street].line) {
      if (report.line.empty() || report.line.back() != map_point(position))
        report.line.push_back(map_point(position));
    }
  }
  return report;
}

SpotSummary spot_report(const Town& town, const Spot& spot) {
  SpotSummary report{spot.id, town.streets[spot.street].id, spot.free, spot.walk, {}, spot.notes};
  if (spot.position) report.position = map_point(*spot.position);
  return report;
}

Simulation::Mean mean_report(const std::vector<double>& samples) {
  return {mean_of(samples), standard_error_of(samples)};
}

}  // namespace

Action action_report(const Town& town, const Sight& sight, const Guidance& advice) {
  if (advice.take >= 0) return {.take = town.spots[advice.take].id};
  if (advice.drive.street >= 0) return {.drive = town.streets[advice.drive.street].id};
  throw Infeasible(fmt::format(
      "no spot can be reached for sure from the end of \"{}\": it leads to none that a driver can "
      "come back to; add streets or spots, or start elsewhere",
      town.streets[sight.street].id));
}

ParkingResult parking_report(const Town& town, const GuideSettings& settings, const Guide& guide,
                             StopReason stopped) {
  const Sight sight = town.first_sight();
  const Guidance advice = guide.advise(sight);
  ParkingResult result;
  result.value = advice.upper;
  result.lower = advice.lower;
  result.action = action_report(town, sight, advice);
  if (settings.prune > 0) result.approximated_by.emplace_back("pruning");
  if (settings.merge &&
      std::ranges::any_of(town.spots_on, [](const auto& spots) { return spots.size() > 1; }))
    result.approximated_by.emplace_back("merging");
  result.method = guide.method();
  result.spots_tracked = guide.spots_tracked();
  result.stopped = stopped;
  result.route = route_report(town, likely_route(town, driver_of(guide)));
  for (const Spot& spot : town.spots) result.spots.push_back(spot_report(town, spot));
  if (town.destination) result.destination = map_point(*town.destination);
  return result;
}

Simulation simulation_report(const Town& town, const Guide& guide, int runs, std::uint64_t seed,
                             const Deadline& deadline) {
  const Driver rule = nearest_free_driver(town);
  std::vector<double> guided;
  std::vector<double> by_rule;
  std::vector<double> saved;
  for (int run = 0; run < runs && (run < 2 || !SolverLimits{deadline}.spent()); ++run) {
    const Random random = Random(seed).fork({run});
    guided.push_back(simulate_search(town, driver_of(guide), random));
    by_rule.push_back(simulate_search(town, rule, random));
    saved.push_back(by_rule.back() - guided.back());
  }
  return {.runs = std::ssize(saved),
          .policy = mean_report(guided),
          .nearest_free = mean_report(by_rule),
          .saved = mean_report(saved)};
}

}  // namespace rondo::parking
