#include <algorithm>
#include <set>

#include "core/parking/bounds.h"
#include "core/parking/changes.h"

namespace rondo::parking {
namespace {

/// What an action comes to over the states that are finished: the chance of parking by way of
/// them, and the time on the way.
struct Tally {
  double parks = 0;
  double time = 0;

  [[nodiscard]] std::pair<double, double> priority() const { return {-parks, time}; }
};

class Sweep {
 public:
  explicit Sweep(const Town& town)
      : town_(town), sets_(size_t{1} << town.spots.size()), states_(town.size() * sets_) {
    for (const std::vector<Exit>& entries : town.entries) {
      first_action_.push_back(actions_.size());
      for (const Exit& turn : entries) actions_.insert(actions_.end(), sets_, {0, turn.time});
    }
    for (size_t number = 0; number < town.spots.size(); ++number) {
      const Spot& spot = town.spots[number];
      for (FreeSet free = 0; free < sets_; ++free) {
        if (((free >> number) & 1) != 0) offer(spot.street * sets_ + free, kTake, {1, spot.walk});
      }
    }
  }

  std::vector<double> bounds() && {
    while (!queue_.empty()) finish(queue_.extract(queue_.begin()).value().second);
    // The charge for failing to park must outweigh what each choice went on to gather.
    double charge = 0;
    for (const State& state : states_) {
      if (state.finished && state.action != kTake && actions_[state.action].parks > 0)
        charge = std::max(charge, actions_[state.action].time / actions_[state.action].parks);
    }
    std::vector<double> upper(states_.size());
    std::ranges::transform(states_, upper.begin(), [&](const State& state) {
      return state.finished ? state.best.time + (1 - state.best.parks) * charge : kNever;
    });
    return upper;
  }

 private:
  static constexpr size_t kTake = -1;

  struct State {
    Tally best{0, kNever};
    size_t action = kTake;
    bool finished = false;
  };

  void offer(size_t number, size_t action, const Tally& tally) {
    State& state = states_[number];
    if (state.finished ||
        (tally.priority() >= state.best.priority() && (action != state.action || action == kTake)))
      return;
    queue_.erase({state.best.priority(), number});
    state = {tally, action};
    queue_.emplace(tally.priority(), number);
  }

  void finish(size_t number) {
    State& state = states_[number];
    state.finished = true;
    // From here on its action's tally holds only what comes later.
    if (state.action != kTake) actions_[state.action] = {};
    const size_t street = number / sets_;
    size_t action = first_action_[street];
    for (const Exit& entry : town_.entries[street]) {
      const std::vector<double> chances = chances_into(town_.spots, number % sets_, entry.time);
      for (FreeSet before = 0; before < sets_; ++before, ++action) {
        actions_[action].parks += chances[before] * state.best.parks;
        actions_[action].time += chances[before] * state.best.time;
        offer(entry.street * sets_ + before, action, actions_[action]);
      }
    }
  }

  const Town& town_;
  size_t sets_;
  std::vector<State> states_;
  std::vector<Tally> actions_;  ///< By the street entered, the entry and the free set before.
  std::vector<size_t> first_action_;
  std::set<std::pair<std::pair<double, double>, size_t>> queue_;
};

}  // namespace

std::vector<double> ds_mpi_bound(const Town& town) { return Sweep(town).bounds(); }

}  // namespace rondo::parking
