#pragma once

#include <span>

#include "core/travel/map/router.h"

namespace rondo {

/// Measures the travel between all sites on a map in XML. The file that comes back has the table,
/// the streets that its routes use, and a backdrop.
InputFile measure_map(InputFile xml, const Profile& profile, std::span<const LatLon> sites);

/// Finds any route's shape again on those streets.
class MapRoads : public ListedRoads {
 public:
  MapRoads(RoadTable table, Router router, Backdrop backdrop = {})
      : ListedRoads(table.sites(), std::move(table.km)),
        router_(std::move(router)),
        backdrop_(std::move(backdrop)) {}

  [[nodiscard]] Shapes shapes(std::span<const SitePath> paths) const override;
  [[nodiscard]] Backdrop backdrop() const override { return backdrop_; }

 private:
  Router router_;
  Backdrop backdrop_;
};

}  // namespace rondo
