#include "core/programme/works.h"

#include <algorithm>
#include <functional>

#include "core/repair/fleet.h"

namespace rondo::programme {
namespace {

Work work_of(const Asset& asset, int step, const RepairTally& tally, double trials) {
  const bool replacement = 2 * tally.replacements > tally.repairs;
  return {.step = step,
          .id = asset.id,
          .name = asset.name,
          .replacement = replacement,
          .cost = replacement ? asset.replacement_cost.value_or(asset.cost) : asset.cost,
          .condition = tally.before / tally.repairs,
          .condition_after = tally.after / tally.repairs,
          .chance = tally.repairs / trials,
          .notes = asset.notes};
}

}  // namespace

std::vector<Work> list_works(const Portfolio& portfolio, const std::vector<int>& first,
                             const Simulation& simulation,
                             const std::vector<std::vector<RepairTally>>& tallies) {
  const auto trials = static_cast<double>(simulation.values.size());
  std::vector<Work> works;
  double left = portfolio.budgets.front();
  for (const int asset : first) {
    works.push_back(work_of(portfolio.assets[asset], 0, tallies[0][asset], trials));
    left -= works.back().cost;
    // The trials dropped its fraction, which no drop or gain changes.
    const double fraction = portfolio.assets[asset].condition - works.back().condition;
    works.back().condition = portfolio.assets[asset].condition;
    works.back().condition_after = std::min<double>(kNew, works.back().condition_after + fraction);
  }
  // These are the repairs of each asset, and the spending, that are forecast but not yet listed.
  std::vector<double> owed(portfolio.size());
  double unlisted = 0;
  for (int step = 1; step < portfolio.horizon(); ++step) {
    left = (portfolio.carry_over ? std::max(0.0, left) : 0) +
           portfolio.budgets[step] * (1 + repair::Fleet::kBudgetRounding);
    unlisted += simulation.forecast.steps[step].spent;
    std::vector<int> due;
    for (int asset = 0; asset < portfolio.size(); ++asset) {
      owed[asset] += tallies[step][asset].repairs / trials;
      if (tallies[step][asset].repairs > 0 && owed[asset] > 0) due.push_back(asset);
    }
    std::ranges::stable_sort(due, std::greater(), [&](int asset) { return owed[asset]; });
    int listed = 0;
    for (const int asset : due) {
      if (listed == portfolio.crews) break;
      Work work = work_of(portfolio.assets[asset], step, tallies[step][asset], trials);
      // The list is rounded to the nearest repair, by its cost or, if it is free, by its chance.
      if (work.cost > left || (work.cost > 0 ? unlisted / work.cost : owed[asset]) < 0.5) continue;
      left -= work.cost;
      unlisted -= work.cost;
      owed[asset] -= 1;
      ++listed;
      works.push_back(std::move(work));
    }
  }
  return works;
}

}  // namespace rondo::programme
