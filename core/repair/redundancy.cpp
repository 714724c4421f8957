#include "core/repair/redundancy.h"

#include <algorithm>
#include <span>

#include "core/graph/counting.h"

namespace rondo::repair {

BankStanding::BankStanding(const Fleet& fleet, const Bank& bank, const FleetState& state)
    : spares(bank.spares()) {
  // These are the chances that 0, 1, 2, ... of the assets so far are down after the step.
  thread_local std::vector<double> down;
  down.assign(bank.spares() + 1, 0);
  down[0] = 1;
  for (const int asset : bank.assets) {
    spares -= state.conditions[asset] == 0 ? 1 : 0;
    const double fails = fleet.assets[asset].wear.hazard(state.conditions[asset]);
    hazard += fails * down.back();
    for (size_t count = down.size(); count-- > 0;)
      down[count] = (1 - fails) * down[count] + (count > 0 ? fails * down[count - 1] : 0);
  }
}

std::vector<int> banks_of_assets(const Fleet& fleet) {
  std::vector<int> numbers(fleet.size(), kNoBank);
  for (int bank = 0; bank < std::ssize(fleet.banks); ++bank) {
    for (const int asset : fleet.banks[bank].assets) numbers[asset] = bank;
  }
  return numbers;
}

std::vector<int> needed_assets(const Fleet& fleet) {
  const auto upkeep = [&](int number) {
    const Asset& asset = fleet.assets[number];
    return (asset.cost + fleet.setup_cost) / asset.wear.lifetime().mean;
  };
  std::vector<bool> is_spare(fleet.size());
  for (Bank bank : fleet.banks) {
    std::ranges::stable_sort(bank.assets, {}, upkeep);
    for (const int asset : std::span(bank.assets).subspan(bank.needs)) is_spare[asset] = true;
  }
  std::vector<int> assets = numbers_below(fleet.size());
  std::erase_if(assets, [&](int asset) { return is_spare[asset]; });
  return assets;
}

}  // namespace rondo::repair
