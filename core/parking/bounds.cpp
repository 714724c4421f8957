#include "core/parking/bounds.h"

#include <algorithm>

namespace rondo::parking {
namespace {

/// Equation 2.
double expected_wait(const Town& town, size_t spot) {
  const double lap = town.laps[spot];
  return lap == kNever ? kNever : lap / town.spots[spot].free_after(false, lap);
}

std::vector<double> drive_and_walk(const Town& town, bool wait) {
  std::vector<double> times(town.size(), kNever);
  for (size_t spot = 0; spot < town.spots.size(); ++spot) {
    double& time = times[town.spots[spot].street];
    time = std::min(time, town.spots[spot].walk + (wait ? expected_wait(town, spot) : 0));
  }
  return shortest_times(town.entries, std::move(times));
}

int streets_in_lap(const Town& town, int home, const std::vector<double>& drives) {
  int count = 0;
  for (int street = home; count == 0 || street != home; ++count) {
    street = std::ranges::min(town.exits[street], {}, [&](const Exit& turn) {
               return turn.time + drives[turn.street];
             }).street;
  }
  return count;
}

}  // namespace

std::vector<double> shortest_path_bound(const Town& town) { return drive_and_walk(town, false); }

std::vector<double> longest_wait_bound(const Town& town) { return drive_and_walk(town, true); }

WaitBound::WaitBound(const Town& town, double prune)
    : spots_(town.spots.size()), times_(2 * spots_ * town.size(), kNever) {
  for (size_t number = 0; number < spots_; ++number) {
    const Spot& spot = town.spots[number];
    times_[2 * (spot.street * spots_ + number) + 1] = spot.walk;
    if (town.laps[number] == kNever) continue;
    const std::vector<double> drives = town.drives_to(spot.street);
    const double wait = expected_wait(town, number) /
                        std::pow(1 - prune, streets_in_lap(town, spot.street, drives));
    for (int street = 0; street < town.size(); ++street) {
      for (const int free : {0, 1}) {
        times_[2 * (street * spots_ + number) + free] =
            drives[street] + spot.walk + wait * (1 - spot.free_after(free == 1, drives[street]));
      }
    }
  }
}

double WaitBound::operator()(int street, FreeSet free) const {
  double least = kNever;
  for (size_t spot = 0; spot < spots_; ++spot)
    least = std::min(least, times_[2 * (street * spots_ + spot) + ((free >> spot) & 1)]);
  return least;
}

}  // namespace rondo::parking
