#include "core/parking/report.h"

#include <fmt/format.h>

#include <algorithm>

#include "core/io/errors.h"
#include "core/parking/directions.h"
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
  std::vector<size_t> points_so_far;
  for (const int street : route.streets) {
    report.streets.push_back(town.streets[street].id);
    for (const LatLon& position : town.streets[street].line) {
      if (report.line.empty() || report.line.back() != map_point(position))
        report.line.push_back(map_point(position));
    }
    points_so_far.push_back(report.line.size());
  }
  report.directions = directions_along(town, route);
  if (report.line.empty()) return report;
  for (Direction& direction : report.directions)
    direction.point = direction.step == 0 ? 0 : points_so_far[direction.step - 1] - 1;
  return report;
}

SpotSummary spot_report(const Town& town, const Spot& spot) {
  SpotSummary report{spot.id, town.streets[spot.street].id, spot.free, spot.walk, {}, spot.notes};
  if (spot.position) report.position = map_point(*spot.position);
  if (!town.signs.empty() && !town.signs[spot.street].name.empty())
    report.name = town.signs[spot.street].name;
  return report;
}

Simulation::Mean mean_report(const std::vector<double>& samples) {
  return {mean_of(samples), standard_error_of(samples)};
}

}  // namespace

Action action_report(const Town& town, const Sight& sight, const Guidance& advice) {
  const auto if_signposted = [&](Instruction instruction) {
    return has_signposts(town) ? std::optional(std::move(instruction)) : std::nullopt;
  };
  if (advice.take >= 0) {
    return {.take = town.spots[advice.take].id,
            .instruction = if_signposted(instruction_to_park(town, advice.take))};
  }
  if (const int street = advice.drive.street; street >= 0) {
    return {.drive = town.streets[street].id,
            .instruction = if_signposted(instruction_to_drive(town, sight.street, street))};
  }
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
