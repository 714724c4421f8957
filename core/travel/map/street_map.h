#pragma once

#include <array>
#include <functional>
#include <optional>
#include <vector>

#include "core/travel/map/profile.h"
#include "core/travel/street_graph.h"

namespace rondo {

/// An extract as one-way streets from junction to junction, and the turns between them.
class StreetMap {
 public:
  /// Where on the map a street comes from.
  struct Origin {
    OsmId way = 0, from = 0, to = 0;
    int piece = 0;  ///< It is the same for both directions of a road.
    double km = 0;
    Passage passage;
    bool forward = true;  ///< It runs along its way, and not against it.
    bool two_way = false;
    bool roundabout = false;
    bool copy = false;  ///< It repeats another street, for those whom a restriction binds.
  };

  StreetMap(const Extract& extract, const Profile& profile);
  /// The map by `ParkingProfile`.
  StreetMap(const Extract& extract, double turn_time);

  [[nodiscard]] const std::vector<Street>& streets() const { return streets_; }
  [[nodiscard]] const std::vector<Origin>& origins() const { return origins_; }
  [[nodiscard]] const Exits& exits() const { return exits_; }
  /// The number of streets in each street's strong component.
  [[nodiscard]] const std::vector<size_t>& component_sizes() const { return component_sizes_; }

  struct Snap {
    int street = -1;
    double metres = kNever;
  };
  struct SnapOptions {
    bool to_park = false;
    bool keep_left = false;
    std::optional<double> heading;  ///< Degrees from north.
  };
  /// Finds the nearest street from which the map's largest strong component can be reached. For a
  /// parking spot, the street must lie in that component. Of a road's two directions it takes the
  /// one nearer to the heading, or else the one on whose kerb the point lies.
  [[nodiscard]] Snap snap(const LatLon& point, const SnapOptions& options) const;

 private:
  /// Along a way, and against it.
  using Passages = std::array<std::optional<Passage>, 2>;

  void cut_ways(const Extract& extract, const Profile& profile);
  void cut_way(const Extract& extract, const Extract::Way& way, Passages passages,
               const std::function<bool(OsmId)>& ends_a_street);
  void join(const Extract& extract, const Profile& profile);
  void forbid_u_turns(const Profile& profile);
  void find_bulk();
  [[nodiscard]] bool turns_back(int from, int to) const {
    return from != to && origins_[from].piece == origins_[to].piece;
  }

  void apply(const Extract::Restriction& rule, const std::string& kind);
  /// The streets from `first` through the rule's via members, or none if they do not lead on to
  /// `to`.
  [[nodiscard]] std::vector<int> path_through(const Extract::Restriction& rule, int first) const;
  int copy_after(int before, int street);

  std::vector<Street> streets_;
  std::vector<Origin> origins_;
  Exits exits_;
  std::unordered_map<OsmId, std::vector<int>> streets_of_way_;
  std::vector<size_t> component_sizes_;
  std::vector<bool> in_bulk_, leads_to_bulk_;
};

}  // namespace rondo
