#pragma once

#include <cstdint>
#include <vector>

#include "core/parking/town.h"

namespace rondo::parking {

/// Bit i says whether spot i is free.
using FreeSet = std::uint64_t;
constexpr int kMostSpotsInASet = 62;

/// Section 5.1: from each street, the best drive and walk if every spot were free.
std::vector<double> shortest_path_bound(const Town& town);

/// Equation 3: from each street, the best drive, wait and walk if every spot were taken on arrival.
std::vector<double> longest_wait_bound(const Town& town);

/// The minimum expected wait time (Section 5.2): drive to one spot, and circle until it is free.
/// It counts the chance that the spot is free on arrival from every street, and not only from those
/// on its round trip, which keeps it monotone and makes it closer.
class WaitBound {
 public:
  /// `prune` lengthens the waits as in Equation 4.
  WaitBound(const Town& town, double prune);

  double operator()(int street, FreeSet free) const;

 private:
  size_t spots_;
  /// Each street and spot has two times: one if the spot is taken now, and one if it is free.
  std::vector<double> times_;
};

/// The Dijkstra sweep of McMahan, Likhachev and Gordon (2005): an upper bound for every state, by
/// street and then by free set. It takes time in the square of the number of free sets.
std::vector<double> ds_mpi_bound(const Town& town);

}  // namespace rondo::parking
