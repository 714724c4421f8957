#pragma once

#include <fmt/format.h>

#include <map>

#include "core/repair/fleet.h"
#include "core/repair/read_fleet.h"
#include "core/run/random.h"

namespace rondo::test {

/// Reads a config called fleet.yaml, which may name one more file, as `file: data`.
inline repair::Fleet fleet_from(const std::string& yaml, const std::string& data = "") {
  Config config({"fleet.yaml", "problem: repair\n" + yaml}, {{"data", {"data.csv", data}}});
  return repair::read_fleet(config);
}

/// A few assets that start low and lose points in large drops, so that few states are reachable.
inline repair::Fleet coarse_fleet(Random& random, int assets) {
  repair::Fleet fleet{.horizon = 3 + random.below(6),
                      .budget = 0.5 * random.below(9),
                      .crews = 1 + random.below(assets)};
  for (int asset = 0; asset < assets; ++asset) {
    std::vector<double> chances(61);
    for (const int drop : {0, 20, 40, 60}) chances[drop] = random.uniform();
    fleet.assets.push_back({fmt::format("a{}", asset), repair::Wear::drops(chances),
                            20 * random.below(6), 0.5 * random.below(4)});
  }
  return fleet;
}

/// The optimum by plain recursion over every joint action and every joint drop.
class PlainRepair {
 public:
  explicit PlainRepair(const repair::Fleet& fleet) : fleet_(fleet) {}

  double value(const repair::FleetState& state) {
    if (state.step == fleet_.horizon) return 0;
    const auto key = std::tuple(state.step, state.budget, state.conditions);
    if (const auto found = known_.find(key); found != known_.end()) return found->second;
    double best = 0;
    for (unsigned chosen = 0; chosen < 1U << fleet_.size(); ++chosen) {
      repair::FleetState next = state;
      ++next.step;
      for (int asset = 0; asset < fleet_.size(); ++asset)
        next.budget -= (chosen >> asset & 1U) * fleet_.assets[asset].cost;
      if (next.budget >= 0 && std::popcount(chosen) <= fleet_.crews)
        best = std::max(best, after(next, chosen, 0));
    }
    return known_[key] = best;
  }

 private:
  double after(repair::FleetState state, unsigned chosen, int asset) {
    if (asset == fleet_.size()) return 1 + value(state);
    const int condition = state.conditions[asset];
    if ((chosen >> asset & 1U) != 0) {
      state.conditions[asset] = repair::kNew;
      return after(state, chosen, asset + 1);
    }
    double mean = 0;
    for (int drop = 0; drop < condition; ++drop) {
      const double chance = fleet_.assets[asset].wear.chance(drop);
      state.conditions[asset] = condition - drop;
      if (chance > 0) mean += chance * after(state, chosen, asset + 1);
    }
    return mean;
  }

  const repair::Fleet& fleet_;
  std::map<std::tuple<int, double, std::vector<std::uint8_t>>, double> known_;
};

}  // namespace rondo::test
