#pragma once

#include <vector>

#include "core/io/config/config.h"
#include "core/travel/server/osrm_client.h"

namespace rondo {

/// Roads that an OSRM server knows. There are too many routes to ask for all their shapes, so a run
/// keeps those of its plan.
class ServerRoads : public ListedRoads {
 public:
  /// A run's `config` has the shapes that it has kept so far.
  ServerRoads(RoadTable table, OsrmSettings server, std::vector<LatLon> sites,
              const Config& config);

  [[nodiscard]] Shapes shapes(std::span<const SitePath> paths) const override;
  void keep_shapes(std::span<const SitePath> paths, const Cutoff& cutoff, RunFolder& run,
                   Progress& progress) const override;

 private:
  void ask_for_missing(std::span<const SitePath> paths, Shapes& shapes) const;

  OsrmSettings server_;
  std::vector<LatLon> sites_;
  Shapes kept_;
};

}  // namespace rondo
