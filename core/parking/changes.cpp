#include "core/parking/changes.h"

#include <algorithm>
#include <queue>

namespace rondo::parking {
namespace {

bool has(FreeSet set, size_t spot) { return ((set >> spot) & 1) != 0; }

std::vector<Change> all_changes(const std::vector<Spot>& spots, FreeSet now, double time) {
  std::vector<Change> changes(size_t{1} << spots.size(), {0, 1});
  for (size_t spot = 0; spot < spots.size(); ++spot) {
    const double free = spots[spot].free_after(has(now, spot), time);
    const FreeSet bit = FreeSet{1} << spot;
    for (FreeSet set = 0; set < bit; ++set) {
      changes[set | bit] = {set | bit, changes[set].chance * free};
      changes[set].chance *= 1 - free;
    }
  }
  return changes;
}

}  // namespace

std::vector<Change> likely_changes(const std::vector<Spot>& spots, FreeSet now, double time,
                                   double prune) {
  if (prune == 0) return all_changes(spots, now, time);
  Change likeliest{0, 1};
  std::vector<Change> surprises;  // A spot's bit, and the odds of its less likely state.
  for (size_t spot = 0; spot < spots.size(); ++spot) {
    const double free = spots[spot].free_after(has(now, spot), time);
    const double usual = std::max(free, 1 - free);
    likeliest = {likeliest.free | (free > 0.5 ? FreeSet{1} << spot : 0), likeliest.chance * usual};
    surprises.push_back({FreeSet{1} << spot, (1 - usual) / usual});
  }
  std::ranges::stable_sort(surprises, std::greater(), &Change::chance);

  // In this order each outcome has one parent, so the paper's closed set is not needed: its last
  // surprise is either followed by the next, or swapped for it.
  struct Candidate {
    double chance;
    Change parent;
    size_t surprise;
    bool operator<(const Candidate& other) const { return chance < other.chance; }
  };
  std::priority_queue<Candidate> queue;
  const auto propose = [&](const Change& parent, size_t surprise) {
    if (surprise < surprises.size())
      queue.push({parent.chance * surprises[surprise].chance, parent, surprise});
  };
  std::vector<Change> changes{likeliest};
  double sum = likeliest.chance;
  for (propose(likeliest, 0);
       sum <= 1 - prune && !queue.empty() && changes.size() < kMostChanges;) {
    const Candidate next = queue.top();
    queue.pop();
    changes.push_back({next.parent.free ^ surprises[next.surprise].free, next.chance});
    sum += next.chance;
    propose(changes.back(), next.surprise + 1);
    propose(next.parent, next.surprise + 1);
  }
  for (Change& change : changes) change.chance /= sum;
  return changes;
}

std::vector<double> chances_into(const std::vector<Spot>& spots, FreeSet after, double time) {
  std::vector<double> chances(size_t{1} << spots.size(), 1);
  for (size_t spot = 0; spot < spots.size(); ++spot) {
    const auto chance_from = [&](bool free_before) {
      const double free = spots[spot].free_after(free_before, time);
      return has(after, spot) ? free : 1 - free;
    };
    const double from_free = chance_from(true);
    const double from_taken = chance_from(false);
    const FreeSet bit = FreeSet{1} << spot;
    for (FreeSet set = 0; set < bit; ++set) {
      chances[set | bit] = chances[set] * from_free;
      chances[set] *= from_taken;
    }
  }
  return chances;
}

}  // namespace rondo::parking
