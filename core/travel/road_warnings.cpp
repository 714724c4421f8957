#include "core/travel/road_warnings.h"

#include <fmt/ranges.h>

#include <algorithm>

#include "core/run/cutoff.h"
#include "core/travel/roads.h"
#include "core/travel/site_positions.h"

namespace rondo {
namespace {

/// A site that is further than this from its road is likely to be misplaced, or off the map.
constexpr double kFarFromARoadKm = 0.5;

std::string first_few(std::vector<std::string> items) {
  constexpr size_t kMostNamed = 10;
  const size_t more = items.size() - std::min(items.size(), kMostNamed);
  items.resize(items.size() - more);
  return fmt::format("{}{}", fmt::join(items, ", "),
                     more > 0 ? fmt::format(" and {} more", more) : "");
}

}  // namespace

void warn_of_sites_off_the_road(Config& config, const std::vector<Entry>& sites,
                                std::span<const float> off_road_km) {
  std::vector<size_t> far;
  for (size_t site = 0; site < sites.size(); ++site) {
    if (off_road_km[site] > kFarFromARoadKm) far.push_back(site);
  }
  if (far.empty()) return;
  std::ranges::stable_sort(far, std::greater(), [&](size_t site) { return off_road_km[site]; });
  std::vector<std::string> named;
  named.reserve(far.size());
  for (const size_t site : far)
    named.push_back(fmt::format("\"{}\" ({:.1f} km)", sites[site].id, off_road_km[site]));
  config.warn(fmt::format(
      "{} far from any usable road, and travel counts only from the road: {}; {}",
      far.size() == 1 ? "a site is" : fmt::format("{} sites are", far.size()), first_few(named),
      far.size() == sites.size() ? "the map may be of another place, or lat and lon may be swapped"
                                 : "check lat and lon, or use a larger map"));
}

void warn_of_unreachable_sites(Config& config, const std::vector<Entry>& sites,
                               const TravelMatrix& travel) {
  // The diagonal accounts for this many.
  if (std::ranges::count(travel.times, TravelMatrix::kNoMove) <= travel.sites) return;
  const Digraph moves = graph_of_moves(travel.times, travel.sites);
  std::vector<int> group{0};
  for (Component& component : cyclic_components(moves)) {
    if (component.nodes.size() > group.size()) group = std::move(component.nodes);
  }
  const std::vector<int> steps = steps_from(moves, group.front());
  std::vector<std::string> no_way_in;
  std::vector<std::string> no_way_back;
  for (int site = 0; site < travel.sites; ++site) {
    if (!std::ranges::binary_search(group, site))
      (steps[site] < 0 ? no_way_in : no_way_back).push_back('"' + sites[site].id + '"');
  }
  const auto warn = [&](const std::vector<std::string>& cut_off, std::string_view how) {
    if (cut_off.empty()) return;
    config.warn(
        fmt::format("{} {} \"{}\" by road; check lat and lon, and that the map has the "
                    "whole way",
                    first_few(cut_off), how, sites[group.front()].id));
  };
  warn(no_way_in, "cannot be reached from");
  warn(no_way_back, "can be reached, but with no way back to");
}

void warn_of_impossible_moves(Config& config, const std::vector<Entry>& sites,
                              const TravelMatrix& travel, const Clock& clock) {
  constexpr double kFastestKmAnHour = 150;
  std::vector<std::pair<int, EarthPoint>> placed;
  for (int site = 0; site < travel.sites; ++site) {
    if (const std::optional<LatLon> position = position_if_given(sites[site]))
      placed.emplace_back(site, *position);
  }
  for (const auto& [from, start] : placed) {
    check_cutoff();
    for (const auto& [to, end] : placed) {
      const Time time = travel.times[static_cast<size_t>(from) * travel.sites + to];
      if (time == TravelMatrix::kNoMove) continue;
      const double km = start.kilometres_to(end);
      const double hours = (static_cast<double>(time) + (clock.round_to_nearest ? 0.5 : 0)) *
                           clock.unit_seconds / 3600;
      const double furthest = travel.roads ? travel.roads->km(from, to) : kFastestKmAnHour * hours;
      if (km <= furthest + 2 * kFarFromARoadKm) continue;
      config.warn(fmt::format(
          "\"{}\" is {:.1f} km from \"{}\", but {} makes it {}; that file has no positions, so its "
          "rows must be in the order of the sites",
          sites[to].id, km, sites[from].id, config.root()["travel"]["file"].text(),
          travel.roads ? fmt::format("{:.1f} km by road", furthest) : clock.format(time)));
      return;
    }
  }
}

}  // namespace rondo
