#include "core/travel/match_rows.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/io/config/names.h"
#include "core/io/text/text.h"
#include "core/run/cutoff.h"
#include "core/travel/site_positions.h"

namespace rondo {
namespace {

std::vector<int> rows_in_order(const TravelFile& file, const Setting& path, size_t sites) {
  if (sites != file.sites.size()) {
    path.reject(
        fmt::format("it has times for {} sites, and the config has {}; give both the same sites, "
                    "in the same order",
                    file.sites.size(), sites));
  }
  std::vector<int> rows(sites);
  std::iota(rows.begin(), rows.end(), 0);
  return rows;
}

/// How well a site's position suits the place that a row stands for.
struct RowFit {
  int row = -1;
  double km = INFINITY;  ///< From the site to that place.
  /// So much of that distance is not explained by the engine's moving the site onto a road.
  double unexplained_km = INFINITY;
  bool says_how_far_it_moved = false;

  /// Engines measure on an ellipsoid, and differ from great circles by less than this share.
  static constexpr double kShapeOfTheEarth = 0.01;

  /// Lower is better. The nearer place wins where both distances are explained.
  [[nodiscard]] double rank() const { return unexplained_km + kShapeOfTheEarth * km; }
  /// This allows for a position that was rounded, or was looked up again.
  [[nodiscard]] bool is_near() const {
    constexpr double kRoundedKm = 0.25;
    constexpr double kFromAnyRoadKm = 1;
    return unexplained_km <=
           (says_how_far_it_moved ? kRoundedKm : kFromAnyRoadKm) + kShapeOfTheEarth * km;
  }
  /// Only a site at the very same place may use another's row.
  [[nodiscard]] bool is_exact() const {
    constexpr double kSameBuildingKm = 0.025;
    return unexplained_km <= kSameBuildingKm;
  }
};

class PositionMatcher {
 public:
  PositionMatcher(const TravelFile& file, const std::vector<Entry>& sites)
      : waypoints_(file.waypoints), taken_(waypoints_.size()) {
    for (const std::optional<Waypoint>& waypoint : waypoints_)
      places_.emplace_back(waypoint ? waypoint->position : LatLon());
    for (const Entry& site : sites) sites_.push_back(position_if_given(site));
  }

  /// Gives each site that has a position its best row. The others get the row -1.
  std::vector<RowFit> match() {
    std::vector<RowFit> fits(sites_.size());
    for (size_t site = 0; site < sites_.size(); ++site) {
      check_cutoff();
      fits[site] = best_fit(site);
      if (fits[site].row >= 0 && fits[site].is_near()) ++taken_[fits[site].row];
    }
    return fits;
  }

  [[nodiscard]] bool is_sound(const RowFit& fit) const {
    return fit.row >= 0 && fit.is_near() && (taken_[fit.row] == 1 || fit.is_exact());
  }
  [[nodiscard]] bool has_position(size_t site) const { return sites_[site].has_value(); }
  [[nodiscard]] bool is_taken(size_t row) const { return taken_[row] > 0; }

  /// Whether the rows could be the sites, one for one and in their order.
  [[nodiscard]] bool order_fits() const {
    if (sites_.size() != waypoints_.size()) return false;
    for (size_t at = 0; at < sites_.size(); ++at) {
      const std::optional<LatLon>& site = sites_[at];
      if (site && waypoints_[at] && !fit(EarthPoint(*site), at).is_near()) return false;
    }
    return true;
  }

 private:
  [[nodiscard]] RowFit fit(const EarthPoint& site, size_t row) const {
    const std::optional<Waypoint>& waypoint = waypoints_[row];
    if (!waypoint) return {};
    const double km = site.kilometres_to(places_[row]);
    return {static_cast<int>(row), km, std::min(km, std::abs(km - waypoint->moved_km.value_or(0))),
            waypoint->moved_km.has_value()};
  }

  /// Of equal rows it takes the first that is free.
  [[nodiscard]] RowFit best_fit(size_t site) const {
    const std::optional<LatLon>& position = sites_[site];
    RowFit best;
    if (!position) return best;
    const EarthPoint point(*position);
    for (size_t row = 0; row < waypoints_.size(); ++row) {
      const RowFit other = fit(point, row);
      if (other.rank() < best.rank() ||
          (other.row >= 0 && other.rank() == best.rank() && is_taken(best.row) && !is_taken(row)))
        best = other;
    }
    return best;
  }

  const std::vector<std::optional<Waypoint>>& waypoints_;
  std::vector<EarthPoint> places_;
  std::vector<std::optional<LatLon>> sites_;
  std::vector<int> taken_;  ///< So many sites have chosen each row.
};

}  // namespace

std::vector<int> rows_by_label(const TravelFile& file, const Setting& path,
                               const std::vector<Entry>& sites) {
  std::vector<Entry> named;
  named.reserve(file.sites.size());
  for (const Node& site : file.sites) named.push_back({.id = site.children.front().text});
  const Names labels(named, "row");
  const auto unknown =
      std::ranges::find_if(sites, [&](const Entry& site) { return !labels.knows(site.id); });
  const bool labelled =
      file.match == TravelFile::Match::kById || file.match == TravelFile::Match::kByIdOrOrder;
  if (labelled && unknown == sites.end()) {
    std::vector<int> rows(sites.size());
    std::ranges::transform(sites, rows.begin(),
                           [&](const Entry& site) { return labels.find(site.id); });
    return rows;
  }
  // Without an id column, the sites have only their order to go by.
  const bool unnamed = std::ranges::none_of(
      sites, [](const Entry& site) { return site.keys.find("id") != nullptr; });
  if (file.match == TravelFile::Match::kById && !unnamed) {
    std::vector<std::string> ids(named.size());
    std::ranges::transform(named, ids.begin(), &Entry::id);
    unknown->setting()["id"].fail(fmt::format("is \"{}\", which {} has no label for; {}",
                                              unknown->id, path.text(), suggest(unknown->id, ids)));
  }
  return rows_in_order(file, path, sites.size());
}

std::vector<int> rows_by_position(const TravelFile& file, const Setting& path,
                                  const std::vector<Entry>& sites) {
  PositionMatcher matcher(file, sites);
  const std::vector<RowFit> fits = matcher.match();
  std::vector<int> rows(sites.size());
  std::ranges::transform(fits, rows.begin(), &RowFit::row);
  std::vector<size_t> unplaced;
  std::vector<std::string> strangers;
  for (size_t site = 0; site < sites.size(); ++site) {
    if (matcher.is_sound(fits[site])) continue;
    unplaced.push_back(site);
    if (matcher.has_position(site))
      strangers.push_back(fmt::format("\"{}\" is {:.2f} km from the likeliest of its places",
                                      sites[site].id, fits[site].km));
  }
  if (unplaced.empty()) return rows;
  // Rounded positions can mix up close neighbours, although the order is right.
  if (!strangers.empty() && matcher.order_fits()) return rows_in_order(file, path, sites.size());
  std::vector<int> free_rows;
  for (int row = 0; row < std::ssize(file.sites); ++row) {
    if (!matcher.is_taken(row)) free_rows.push_back(row);
  }
  // A place for which the engine found no road has no position either.
  const auto nameless =
      std::ranges::count(file.waypoints, false, &std::optional<Waypoint>::has_value);
  if (!strangers.empty() &&
      (std::ssize(strangers) != nameless || free_rows.size() != unplaced.size())) {
    path.reject(
        "it has no row for some sites, so ask the engine again with the sites as they are now" +
        as_lines(strangers));
  }
  if (free_rows.size() != unplaced.size()) return rows_in_order(file, path, sites.size());
  for (size_t at = 0; at < unplaced.size(); ++at) rows[unplaced[at]] = free_rows[at];
  return rows;
}

}  // namespace rondo
