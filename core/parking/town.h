#pragma once

#include <cmath>
#include <optional>
#include <string>
#include <vector>

#include "core/io/config/entries.h"
#include "core/io/positions.h"
#include "core/parking/signposts.h"
#include "core/travel/street_graph.h"

namespace rondo::parking {

constexpr int kMostStreets = 200'000;
constexpr int kMostSpots = 1000;

struct Spot {
  std::string id;
  int street = 0;
  bool free = false;
  double free_for = 0;
  double taken_for = 0;
  double walk = 0;
  std::optional<LatLon> position;
  Notes notes;

  [[nodiscard]] double free_share() const { return free_for / (free_for + taken_for); }
  /// The chance that the spot is free after this time, by the two-state chain of Section 3.
  [[nodiscard]] double free_after(bool free_now, double time) const {
    const double forgotten = -std::expm1(-time / free_for - time / taken_for);
    return std::lerp(free_now ? 1.0 : 0.0, free_share(), forgotten);
  }
};

/// What the driver sees: the street just driven, and which spots are free.
struct Sight {
  int street = 0;
  std::vector<bool> free;
};

/// The dynamic resource routing problem of Schmoll and Schubert (2018).
struct Town {
  std::vector<Street> streets;
  Exits exits;
  std::vector<Spot> spots;
  int start = 0;
  std::optional<LatLon> destination;

  /// `prepare` derives the members below from those above.
  Exits entries;  ///< For each street, those that lead into it, the quickest turn first.
  std::vector<std::vector<int>> spots_on;
  /// For each spot, the time of the shortest loop back to it, or kNever.
  std::vector<double> laps;

  /// Only the directions read these. There is one for each street, or none at all.
  std::vector<Signpost> signs;

  /// Every spot may be taken on arrival, so a street is a dead end unless it leads to one that can
  /// be circled. This drops the turns into dead ends, and fills in the rest.
  void prepare();

  [[nodiscard]] int size() const { return static_cast<int>(streets.size()); }
  [[nodiscard]] Sight first_sight() const;
  /// Returns the free spot on the driver's street with the shortest walk, or -1 if there is none.
  [[nodiscard]] int best_free_spot(const Sight& sight) const;
  /// From each street, the drive to the end of this one.
  [[nodiscard]] std::vector<double> drives_to(int street) const;

  /// Merges the spots on each street into one, which is free if any of them is (Section 6).
  [[nodiscard]] Town merged() const;
};

}  // namespace rondo::parking
