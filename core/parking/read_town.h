#pragma once

#include <optional>

#include "core/io/config/config.h"
#include "core/io/config/names.h"
#include "core/parking/town.h"
#include "core/travel/map/street_map.h"
#include "core/travel/roads.h"

namespace rondo::parking {

/// Reads a parking config, and then the lines of `act` that are about it.
class TownReader {
 public:
  explicit TownReader(Config& config);

  [[nodiscard]] const Town& town() const { return town_; }
  [[nodiscard]] Sight read_sight(const Setting& line) const;
  /// The streets around the start and the spots. It is empty without a map.
  [[nodiscard]] Backdrop backdrop() const;

 private:
  void read_streets(Config& config, Faults& faults);
  void read_map(Config& config);
  void read_spots(Config& config, Faults& faults);
  [[nodiscard]] Spot read_spot(const Setting& keys) const;
  /// Reads a street's id, or on a map a position.
  [[nodiscard]] int read_street(const Setting& where) const;
  [[nodiscard]] int snap(const Setting& keys, StreetMap::SnapOptions options) const;

  Town town_;
  Names street_names_{std::vector<Street>(), "street"};
  std::optional<StreetMap> map_;
  bool keep_left_ = false;
  double farthest_snap_ = 100;
  double walking_speed_ = 5;
};

}  // namespace rondo::parking
