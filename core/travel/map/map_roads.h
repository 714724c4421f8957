#pragma once

#include <span>

#include "core/travel/map/router.h"

namespace rondo {

/// Measures the travel between all sites on a map in XML. The file that comes back has the table,
/// and the streets that its routes use.
InputFile measure_map(InputFile xml, const Profile& profile, std::span<const LatLon> sites);

/// Finds any route's shape again on those streets.
class MapRoads : public ListedRoads {
 public:
  MapRoads(RoadTable table, Router router)
      : ListedRoads(table.sites(), std::move(table.km)), router_(std::move(router)) {}

  [[nodiscard]] Shapes shapes(std::span<const SitePath> paths) const override;

 private:
  Router router_;
};

}  // namespace rondo
