#pragma once

#include <cstdint>
#include <vector>

#include "core/repair/fleet.h"

namespace rondo::repair {

/// How a bank of redundant assets stands, if none of them is repaired.
struct BankStanding {
  int spares = 0;     ///< So many more of its assets may fail. It is below 0 if too many have.
  double hazard = 0;  ///< This is the chance that it fails in the next step.

  BankStanding(const Fleet& fleet, const Bank& bank, const FleetState& state);
};

/// Gives each asset the number of its bank, or kNoBank.
std::vector<int> banks_of_assets(const Fleet& fleet);
constexpr int kNoBank = -1;

/// Whether a policy repairs every asset of a bank, or only as many as the bank needs.
enum class Spares : std::uint8_t { kKept, kGivenUp };

/// Gives, in order, the assets that are in no bank, and the cheapest to keep up that each bank
/// needs.
std::vector<int> needed_assets(const Fleet& fleet);

}  // namespace rondo::repair
