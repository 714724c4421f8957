#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "core/io/config/entries.h"
#include "core/repair/banded_wear.h"

namespace rondo::programme {

using repair::ByCondition;
using repair::kNew;

constexpr std::int64_t kMostAssetSteps = 500'000;

/// For each condition, the equally likely conditions that a repair leaves.
using Restoring = ByCondition<std::vector<std::uint8_t>>;

struct Asset {
  std::string id;
  std::string name;
  double condition = kNew;  ///< Only its whole part matters.
  double cost = 1;
  /// With this, a failed asset is beyond repair, and can only be replaced by a new one.
  std::optional<double> replacement_cost;
  double weight = 1;
  int wear = 0;       ///< Its place among the portfolio's.
  int restoring = 0;  ///< Likewise.
  Notes notes;
};

/// All that a policy is told.
struct PortfolioState {
  int step = 0;
  double budget = 0;  ///< What can be spent in this step.
  std::vector<std::uint8_t> conditions;
};

/// Assets that wear at random, and should spend as much time in good condition as budgets allow.
struct Portfolio {
  std::vector<Asset> assets;
  std::vector<repair::BandedWear> wears;
  std::vector<Restoring> restorings;
  std::vector<double> budgets;  ///< What each step adds.
  bool carry_over = false;
  bool one_budget = false;  ///< Whether the config has one budget, which the first step adds.
  std::optional<int> crews;
  int good = 70;
  int fails_below = 0;
  double failure_penalty = 1;
  std::optional<int> first_year;

  [[nodiscard]] int size() const { return static_cast<int>(assets.size()); }
  [[nodiscard]] int horizon() const { return static_cast<int>(budgets.size()); }

  /// What a step that ends in this condition is worth, for each unit of weight.
  [[nodiscard]] double worth(int condition) const {
    return condition >= good ? 1 : (condition < fails_below ? -failure_penalty : 0);
  }
  [[nodiscard]] bool is_replaced(const Asset& asset, int condition) const {
    return asset.replacement_cost && condition < fails_below;
  }
  [[nodiscard]] double cost(const Asset& asset, int condition) const {
    return condition < fails_below ? asset.replacement_cost.value_or(asset.cost) : asset.cost;
  }
  /// The equally likely conditions after a repair or a replacement.
  [[nodiscard]] const std::vector<std::uint8_t>& outcomes(const Asset& asset, int condition) const {
    static const std::vector<std::uint8_t> as_new{kNew};
    return is_replaced(asset, condition) ? as_new : restorings[asset.restoring][condition];
  }

  [[nodiscard]] double total_weight() const {
    double total = 0;
    for (const Asset& asset : assets) total += asset.weight;
    return total;
  }

  /// Sets the one budget, or that of every step.
  void set_budget(double amount) {
    budgets.assign(budgets.size(), one_budget ? 0 : amount);
    budgets.front() = amount;
  }

  [[nodiscard]] PortfolioState start() const {
    PortfolioState state{0, budgets.front(), {}};
    for (const Asset& asset : assets)
      state.conditions.push_back(static_cast<std::uint8_t>(asset.condition));
    return state;
  }
};

}  // namespace rondo::programme
