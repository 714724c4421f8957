#pragma once

#include <vector>

#include "core/parking/value_table.h"

namespace rondo::parking {

/// An upper bound that sees the spots which a table does not track. The driver heads for one
/// street and takes the best of its spots that is free on arrival. If none is, they circle that
/// street or go on by the table.
class KerbBound {
 public:
  /// In a large town, it keeps only the streets of the first of the `ranked` spots.
  KerbBound(const Town& town, const std::vector<int>& ranked);

  /// The least of `to_beat` and the expected time that is left after a turn.
  [[nodiscard]] double after(const Exit& turn, const std::vector<bool>& free,
                             const ValueTable& table, double to_beat) const;
  /// This is an estimate and not a bound. It assumes that finding a street full costs `penalty`
  /// more than its nearest spot's walk.
  [[nodiscard]] double estimate_after(const Exit& turn, const std::vector<bool>& free,
                                      double penalty) const;

 private:
  struct Kerb {
    int street = 0;
    std::vector<int> spots;      ///< The spots, with the shortest walk first.
    std::vector<double> drives;  ///< The drive from each street.
    double circling = kNever;    ///< The wait and the walk, if all its spots are taken.
  };

  /// `if_full` gives the time that is left at a kerb with no spot free.
  template <typename IfFull>
  [[nodiscard]] double least_after(const Exit& turn, const std::vector<bool>& free, double to_beat,
                                   IfFull if_full) const;

  const Town& town_;
  std::vector<Kerb> kerbs_;
};

}  // namespace rondo::parking
