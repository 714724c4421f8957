#pragma once

#include <cmath>
#include <map>
#include <span>
#include <vector>

#include "core/io/positions.h"

namespace rondo {

struct Cutoff;
class Progress;
class RunFolder;

/// The way from one site to another, by their numbers.
struct Leg {
  int from = 0;
  int to = 0;

  auto operator<=>(const Leg&) const = default;
};

/// Sites in the order in which someone passes them.
using SitePath = std::vector<int>;
using Line = std::vector<LatLon>;
using Shapes = std::map<Leg, Line>;

/// The streets around the sites, for a map to draw under its routes.
struct Backdrop {
  std::vector<Line> main_roads, side_streets;
};

inline double to_the_metre(double km) { return std::round(1000 * km) / 1000; }

/// What a source of travel knows besides times: how long each leg is, and perhaps where it runs.
class Roads {
 public:
  virtual ~Roads() = default;

  /// It is given to the metre, and means nothing where there is no move.
  [[nodiscard]] virtual double km(int from, int to) const = 0;

  /// Has the line of each leg of these paths, as far as it is known, and asks no server.
  [[nodiscard]] virtual Shapes shapes(std::span<const SitePath> /*paths*/) const { return {}; }

  /// Adds to a run whatever `shapes` will need for these paths when the run is read again. Running
  /// into the cutoff, or any other failure to get it, is only a warning.
  virtual void keep_shapes(std::span<const SitePath> /*paths*/, const Cutoff& /*cutoff*/,
                           RunFolder& /*run*/, Progress& /*progress*/) const {}

  /// It is empty unless the travel was measured on a map.
  [[nodiscard]] virtual Backdrop backdrop() const { return {}; }
};

/// Roads whose lengths are listed, with a row for each origin.
class ListedRoads : public Roads {
 public:
  ListedRoads(int sites, std::vector<float> km) : sites_(sites), km_(std::move(km)) {}

  [[nodiscard]] double km(int from, int to) const final {
    return to_the_metre(km_[static_cast<size_t>(from) * sites_ + to]);
  }

 private:
  int sites_;
  std::vector<float> km_;
};

}  // namespace rondo
