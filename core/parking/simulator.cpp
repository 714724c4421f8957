#include "core/parking/simulator.h"

#include <algorithm>

#include "core/run/cutoff.h"

namespace rondo::parking {
namespace {

class NearestFree {
 public:
  explicit NearestFree(const Town& town) : town_(&town) {
    for (const Spot& spot : town.spots) {
      check_cutoff();
      const std::vector<double> drives = town.drives_to(spot.street);
      drives_.emplace_back(drives.begin(), drives.end());
    }
  }

  Guidance operator()(const Sight& sight) const {
    for (const bool only_free : {true, false}) {
      const Guidance advice = Guidance::best(*town_, sight, [&](const Exit& turn) {
        double least = kNever;
        for (size_t spot = 0; spot < drives_.size(); ++spot) {
          if (sight.free[spot] || !only_free)
            least = std::min(least, drives_[spot][turn.street] + town_->spots[spot].walk);
        }
        return std::pair(least, least);
      });
      if (advice.upper < kNever) return advice;
    }
    return {};
  }

 private:
  const Town* town_;
  std::vector<std::vector<float>> drives_;
};

}  // namespace

Driver nearest_free_driver(const Town& town) { return NearestFree(town); }

double simulate_search(const Town& town, const Driver& driver, const Random& random) {
  Sight sight = town.first_sight();
  std::vector<Random> streams;
  std::vector<double> next_change(town.spots.size());
  const auto draw_stay = [&](size_t spot) {
    const Spot& its = town.spots[spot];
    next_change[spot] -=
        (sight.free[spot] ? its.free_for : its.taken_for) * std::log(streams[spot].uniform());
  };
  for (int spot = 0; spot < std::ssize(town.spots); ++spot) {
    streams.push_back(random.fork({spot}));
    draw_stay(spot);
  }
  double now = 0;
  // A search is cut off at this length, so that a poor driver cannot hang the simulation.
  constexpr int kMostStreetsDriven = 1'000'000;
  for (int driven = 0; driven < kMostStreetsDriven; ++driven) {
    check_cutoff();
    const Guidance advice = driver(sight);
    if (advice.take >= 0) return now + town.spots[advice.take].walk;
    if (advice.drive.street < 0) return kNever;
    sight.street = advice.drive.street;
    now += advice.drive.time;
    for (size_t spot = 0; spot < streams.size(); ++spot) {
      for (; next_change[spot] <= now; draw_stay(spot)) sight.free[spot].flip();
    }
  }
  return now;
}

LikelyRoute likely_route(const Town& town, const Driver& driver) {
  LikelyRoute route;
  std::vector<bool> driven(town.size());
  for (Sight sight = town.first_sight(); route.take < 0;) {
    route.streets.push_back(sight.street);
    if (driven[sight.street]) break;
    driven[sight.street] = true;
    const Guidance advice = driver(sight);
    route.take = advice.take;
    sight.street = advice.drive.street;
  }
  return route;
}

}  // namespace rondo::parking
