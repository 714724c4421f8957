#include "core/parking/kerb_bound.h"

#include <algorithm>

#include "core/run/parallel.h"

namespace rondo::parking {
namespace {

constexpr size_t kMostKerbsTimesStreets = 4'000'000;

/// Equation 2, for the first of several spots to come free. They are in the order of their walks.
double circling_time(const Town& town, const std::vector<int>& spots) {
  const double lap = town.laps[spots.front()];
  if (lap == kNever) return kNever;
  double none_free = 1;
  double walk = 0;
  for (const int spot : spots) {
    const double frees = town.spots[spot].free_after(false, lap);
    walk += none_free * frees * town.spots[spot].walk;
    none_free *= 1 - frees;
  }
  return (lap + walk) / (1 - none_free);
}

}  // namespace

KerbBound::KerbBound(const Town& town, const std::vector<int>& ranked) : town_(town) {
  for (const int spot : ranked) {
    const int street = town.spots[spot].street;
    if (std::ranges::count(kerbs_, street, &Kerb::street) == 0 &&
        kerbs_.size() * town.size() < kMostKerbsTimesStreets)
      kerbs_.push_back({street, town.spots_on[street]});
  }
  parallel_for(std::ssize(kerbs_), [&](std::int64_t at) {
    Kerb& kerb = kerbs_[at];
    std::ranges::stable_sort(kerb.spots, {}, [&](int spot) { return town.spots[spot].walk; });
    kerb.drives = town.drives_to(kerb.street);
    kerb.circling = circling_time(town, kerb.spots);
  });
}

template <typename IfFull>
double KerbBound::least_after(const Exit& turn, const std::vector<bool>& free, double to_beat,
                              IfFull if_full) const {
  for (const Kerb& kerb : kerbs_) {
    const double drive = kerb.drives[turn.street];
    const double otherwise = if_full(kerb);
    if (otherwise == kNever || drive + town_.spots[kerb.spots.front()].walk >= to_beat) continue;
    double none_free = 1;
    double time = drive;
    for (const int number : kerb.spots) {
      const Spot& spot = town_.spots[number];
      if (spot.walk >= otherwise) break;
      const double is_free = spot.free_after(free[number], turn.time + drive);
      time += none_free * is_free * spot.walk;
      none_free *= 1 - is_free;
    }
    to_beat = std::min(to_beat, time + none_free * otherwise);
  }
  return to_beat;
}

double KerbBound::after(const Exit& turn, const std::vector<bool>& free, const ValueTable& table,
                        double to_beat) const {
  return least_after(turn, free, to_beat, [&](const Kerb& kerb) {
    return std::min(kerb.circling, table.longest(kerb.street));
  });
}

double KerbBound::estimate_after(const Exit& turn, const std::vector<bool>& free,
                                 double penalty) const {
  return least_after(turn, free, kNever, [&](const Kerb& kerb) {
    return town_.spots[kerb.spots.front()].walk + penalty;
  });
}

}  // namespace rondo::parking
