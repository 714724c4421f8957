#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "core/io/config/entries.h"
#include "core/repair/wear.h"

namespace rondo::repair {

constexpr int kMostAssets = 20'000;
constexpr int kLargestBank = 50;
constexpr int kLongestFleetHorizon = 10'000;
constexpr int kLongestProgramme = 200;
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

/// Assets that back each other up. The fleet goes on while at least `needs` of them work, and one
/// that has failed can be repaired like any other.
struct Bank {
  std::vector<int> assets;
  int needs = 1;

  [[nodiscard]] int spares() const { return static_cast<int>(assets.size()) - needs; }
};

/// All that a policy is told.
struct FleetState {
  int step = 0;
  double budget = 0;
  std::vector<std::uint8_t> conditions;
  /// Where each group has its own budget, this is what each has left. It is empty while they all
  /// have their first shares.
  std::vector<double> group_budgets;
};

/// Assets that wear at random, and must all last for as long as they can (Vora and others, 2024).
struct Fleet {
  /// This small share more lets a budget of 0.3 pay for three repairs of 0.1.
  static constexpr double kBudgetRounding = 1e-12;

  std::vector<Asset> assets;
  int horizon = 0;
  double budget = 0;
  int crews = 1;            ///< There are never more crews than assets.
  double setup_cost = 0;    ///< This is paid once in each step that has any repair.
  std::vector<Bank> banks;  ///< No asset is in two.

  /// Whether its assets have only the budget and the crews in common, as in the paper.
  [[nodiscard]] bool is_plain() const { return setup_cost == 0 && banks.empty(); }
  [[nodiscard]] int size() const { return static_cast<int>(assets.size()); }

  [[nodiscard]] FleetState start() const {
    FleetState state{0, budget * (1 + kBudgetRounding), {}};
    for (const Asset& asset : assets) state.conditions.push_back(asset.condition);
    return state;
  }
};

}  // namespace rondo::repair
