#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "core/io/config/entries.h"
#include "core/repair/wear.h"

namespace rondo::repair {

constexpr int kMostAssets = 20'000;
constexpr int kLongestFleetHorizon = 10'000;
constexpr std::int64_t kMostAssetSteps = 10'000'000;

/// A large fleet does not fit in the cache, so a loop over it prefetches this many assets ahead.
constexpr int kAssetsPrefetched = 16;

struct Asset {
  std::string id;
  Wear wear;
  int condition = kNew;
  double cost = 1;
  Notes notes;
};

/// All that a policy is told.
struct FleetState {
  int step = 0;
  double budget = 0;
  std::vector<std::uint8_t> conditions;
};

/// Assets that wear at random, and must all last for as long as they can (Vora and others, 2024).
struct Fleet {
  std::vector<Asset> assets;
  int horizon = 0;
  double budget = 0;
  int crews = 1;  ///< There are never more crews than assets.

  [[nodiscard]] int size() const { return static_cast<int>(assets.size()); }

  [[nodiscard]] FleetState start() const {
    // The small tolerance lets a budget of 0.3 pay for three repairs of 0.1.
    FleetState state{0, budget * (1 + 1e-12), {}};
    for (const Asset& asset : assets) state.conditions.push_back(asset.condition);
    return state;
  }
};

}  // namespace rondo::repair
