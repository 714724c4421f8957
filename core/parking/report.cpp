#include "core/parking/report.h"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "core/io/errors.h"
#include "core/parking/simulator.h"
#include "core/run/statistics.h"

namespace rondo::parking {
namespace {

Json lon_lat(const LatLon& position) { return {position[1], position[0]}; }

Driver driver_of(const Guide& guide) {
  return [&guide](const Sight& sight) { return guide.advise(sight); };
}

Json route_report(const Town& town, const LikelyRoute& route) {
  Json report = {{"streets", Json::array()},
                 {"take", route.take < 0 ? Json() : Json(town.spots[route.take].id)}};
  for (const int street : route.streets) {
    report["streets"].push_back(town.streets[street].id);
    for (const LatLon& position : town.streets[street].line) {
      Json& line = report["line"];
      if (line.empty() || line.back() != lon_lat(position)) line.push_back(lon_lat(position));
    }
  }
  return report;
}

Json spots_report(const Town& town) {
  Json spots = Json::array();
  for (const Spot& spot : town.spots) {
    Json& entry = spots.emplace_back(Json{{"spot", spot.id},
                                          {"street", town.streets[spot.street].id},
                                          {"free", spot.free},
                                          {"walk", spot.walk}});
    if (spot.position) entry["position"] = lon_lat(*spot.position);
    add_notes(spot.notes, entry);
  }
  return spots;
}

Json mean_report(const std::vector<double>& samples) {
  return {{"seconds", mean_of(samples)}, {"standard_error", standard_error_of(samples)}};
}

}  // namespace

Json action_report(const Town& town, const Sight& sight, const Guidance& advice) {
  if (advice.take >= 0) return {{"take", town.spots[advice.take].id}};
  if (advice.drive.street >= 0) return {{"drive", town.streets[advice.drive.street].id}};
  throw Infeasible(fmt::format(
      "no spot can be reached for sure from the end of \"{}\": it leads to none that a driver can "
      "come back to; add streets or spots, or start elsewhere",
      town.streets[sight.street].id));
}

Json parking_report(const Town& town, const GuideSettings& settings, const Guide& guide,
                    const std::string& stopped) {
  const Sight sight = town.first_sight();
  const Guidance advice = guide.advise(sight);
  const Json action = action_report(town, sight, advice);
  Json shortcuts = Json::array();
  if (settings.prune > 0) shortcuts.push_back("pruning");
  if (settings.merge &&
      std::ranges::any_of(town.spots_on, [](const auto& spots) { return spots.size() > 1; }))
    shortcuts.push_back("merging");
  Json result = {{"problem", "parking"},
                 {"value", advice.upper},
                 {"lower", advice.lower},
                 {"upper", advice.upper},
                 {"action", action},
                 {"approximate", !shortcuts.empty()},
                 {"approximated_by", shortcuts},
                 {"method", guide.method()},
                 {"spots_tracked", guide.spots_tracked()},
                 {"stopped", stopped},
                 {"route", route_report(town, likely_route(town, driver_of(guide)))},
                 {"spots", spots_report(town)}};
  if (town.destination) result["destination"] = lon_lat(*town.destination);
  return result;
}

Json simulation_report(const Town& town, const Guide& guide, int runs, std::uint64_t seed,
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
  return {{"runs", saved.size()},
          {"policy", mean_report(guided)},
          {"nearest_free", mean_report(by_rule)},
          {"saved", mean_report(saved)}};
}

}  // namespace rondo::parking
