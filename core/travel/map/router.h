#pragma once

#include <limits>
#include <optional>
#include <span>
#include <vector>

#include "core/travel/map/kerbs.h"
#include "core/travel/ragged.h"
#include "core/travel/road_table.h"
#include "core/travel/roads.h"

namespace rondo {

/// Finds the routes between sites on a street map. A route has the least weight: its seconds, each
/// counted by its street's reluctance, and a toll for entering a restricted area.
class Router {
 public:
  Router(const StreetMap& map, std::span<const Kerb> kerbs);
  explicit Router(const Checkpoint& arrays);
  void save(Checkpoint& arrays) const;

  /// Fills in the seconds and the kilometres between all sites, and then forgets each street that
  /// lies on none of those routes.
  void measure_and_prune(RoadTable& table);

  /// The lines of the routes from one site to these others, where there is a route.
  [[nodiscard]] Shapes shapes(int from, std::span<const int> targets) const;

 private:
  struct Cost {
    float weight = 0;
    float seconds = 0;
    float km = 0;

    Cost operator+(const Cost& other) const {
      return {weight + other.weight, seconds + other.seconds, km + other.km};
    }
    Cost operator*(float share) const { return {weight * share, seconds * share, km * share}; }
  };
  static constexpr float kUnreached = std::numeric_limits<float>::infinity();

  /// A turn into a street. Its cost leaves out both streets.
  struct Arc {
    int street = 0;
    Cost cost;
  };

  /// The best way from a site to the start of a street.
  struct Label {
    Cost cost{kUnreached};
    /// The street before it. For the first street after the site's own, it is the complement of
    /// the number of the site's street point.
    int before = 0;
  };
  using Tree = std::vector<Label>;

  /// The best way to a site.
  struct Arrival {
    Cost cost{kUnreached};
    StreetPoint end;
    /// This is set if the route never leaves the street on which it starts.
    std::optional<StreetPoint> start;
  };

  Router() = default;

  /// Runs Dijkstra's algorithm from a site, until the targets' streets are settled.
  [[nodiscard]] Tree search(int from, std::span<const int> targets) const;
  [[nodiscard]] Arrival arrival(const Tree& tree, int from, int to) const;
  [[nodiscard]] Line line(const Tree& tree, int from, const Arrival& best) const;
  [[nodiscard]] Router only(const std::vector<bool>& streets) const;

  // These three have an entry for each street.
  std::vector<Cost> costs_;
  Ragged<Arc> arcs_;
  Ragged<LatLon> lines_;
  Ragged<StreetPoint> kerbs_;  ///< There is a list for each site.
};

}  // namespace rondo
