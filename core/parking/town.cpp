#include "core/parking/town.h"

#include <algorithm>

#include "core/run/cutoff.h"

namespace rondo::parking {

void Town::prepare() {
  const std::vector<size_t> circled = component_sizes(exits);
  spots_on.assign(size(), {});
  std::vector<double> circled_spots(size(), kNever);
  for (int spot = 0; spot < std::ssize(spots); ++spot) {
    spots_on[spots[spot].street].push_back(spot);
    if (circled[spots[spot].street] > 0) circled_spots[spots[spot].street] = 0;
  }
  const std::vector<double> to_a_circled_spot = shortest_times(reversed(exits), circled_spots);
  for (std::vector<Exit>& turns : exits)
    std::erase_if(turns,
                  [&](const Exit& turn) { return to_a_circled_spot[turn.street] == kNever; });
  entries = reversed(exits);
  laps.clear();
  for (const Spot& spot : spots) {
    std::vector<double> times(size(), kNever);
    check_cutoff();
    for (const Exit& turn : exits[spot.street]) times[turn.street] = turn.time;
    laps.push_back(shortest_times(exits, std::move(times), spot.street)[spot.street]);
  }
}

Sight Town::first_sight() const {
  Sight sight{start};
  for (const Spot& spot : spots) sight.free.push_back(spot.free);
  return sight;
}

int Town::best_free_spot(const Sight& sight) const {
  int best = -1;
  for (const int spot : spots_on[sight.street]) {
    if (sight.free[spot] && (best < 0 || spots[spot].walk < spots[best].walk)) best = spot;
  }
  return best;
}

std::vector<double> Town::drives_to(int street) const {
  std::vector<double> times(size(), kNever);
  times[street] = 0;
  return shortest_times(entries, std::move(times));
}

Town Town::merged() const {
  Town town = *this;
  town.spots.clear();
  for (const std::vector<int>& members : spots_on) {
    if (members.empty()) continue;
    Spot& all = town.spots.emplace_back(spots[members.front()]);
    if (members.size() == 1) continue;
    // The merged spot becomes free as soon as any member does, and is free for the same share of
    // the time as the members together.
    double freeing = 0;
    double none_free = 1;
    double walks = 0;
    double shares = 0;
    for (const int member : members) {
      const Spot& spot = spots[member];
      all.free = all.free || spot.free;
      freeing += 1 / spot.taken_for;
      none_free *= 1 - spot.free_share();
      walks += spot.free_share() * spot.walk;
      shares += spot.free_share();
    }
    all.taken_for = 1 / freeing;
    all.free_for = all.taken_for * (1 - none_free) / std::max(none_free, 1e-100);
    all.walk = walks / shares;
  }
  town.prepare();
  return town;
}

}  // namespace rondo::parking
