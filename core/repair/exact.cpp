#include "core/repair/exact.h"

#include <fmt/format.h>

#include <Eigen/Core>
#include <bit>
#include <set>

#include "core/run/parallel.h"

namespace rondo::repair {
namespace {

constexpr int kMostExactAssets = 3;
constexpr double kMostStates = 1e9;
constexpr double kMostLiveStates = 4e7;
constexpr size_t kMostBudgets = 10'000;
constexpr double kSlack = 1e-12;
constexpr size_t kSide = kNew + 1;

using Block = Eigen::Array<double, Eigen::Dynamic, 1>;

/// Takes the mean over one asset's wear, where a failure is worth 0. `inner` cells lie between one
/// of its conditions and the next.
std::vector<double> after_wear(const std::vector<double>& values, const Wear& wear, size_t inner) {
  std::vector<double> mean(values.size());
  for (size_t first = 0; first < values.size(); first += kSide * inner) {
    for (int drop = 0; drop <= std::min(wear.largest_drop(), kNew - 1); ++drop) {
      const auto length = static_cast<Eigen::Index>((kNew - drop) * inner);
      Eigen::Map<Block>(&mean[first + (drop + 1) * inner], length) +=
          wear.chance(drop) * Eigen::Map<const Block>(&values[first + inner], length);
    }
  }
  return mean;
}

/// The cells in which that asset is new.
std::vector<double> when_new(const std::vector<double>& values, size_t inner) {
  std::vector<double> slice;
  for (size_t first = kNew * inner; first < values.size(); first += kSide * inner)
    slice.insert(slice.end(), &values[first], &values[first] + inner);
  return slice;
}

}  // namespace

ExactRepair::ExactRepair(const Fleet& fleet) : fleet_(fleet) {
  if (fleet.size() > kMostExactAssets) return;
  for (int asset = 0; asset < fleet.size(); ++asset) cells_ *= kSide;
  list_actions();
  list_budgets();
}

void ExactRepair::list_actions() {
  for (unsigned chosen = 0; chosen < 1U << fleet_.size(); ++chosen) {
    if (std::popcount(chosen) > fleet_.crews) continue;
    Action& action = actions_.emplace_back();
    for (int asset = 0; asset < fleet_.size(); ++asset) {
      if ((chosen >> asset & 1U) == 0) continue;
      action.repair.push_back(asset);
      action.cost += fleet_.assets[asset].cost;
    }
  }
  std::ranges::stable_sort(actions_, {}, [](const Action& action) { return action.repair.size(); });
}

void ExactRepair::list_budgets() {
  ample_ = fleet_.budget >= fleet_.horizon * std::ranges::max(actions_, {}, &Action::cost).cost;
  std::set<double> waiting{0};
  while (!waiting.empty() && budgets_.size() <= kMostBudgets) {
    const double sum = waiting.extract(waiting.begin()).value();
    if (!budgets_.empty() && sum <= budgets_.back() * (1 + kSlack)) continue;
    budgets_.push_back(sum);
    for (const Asset& asset : fleet_.assets) {
      if (!ample_ && sum + asset.cost <= fleet_.budget * (1 + kSlack))
        waiting.insert(sum + asset.cost);
    }
  }
}

std::string ExactRepair::why_too_large() const {
  if (fleet_.size() > kMostExactAssets)
    return fmt::format("it has {} assets, and the limit is {}", fleet_.size(), kMostExactAssets);
  if (budgets_.size() > kMostBudgets)
    return fmt::format("its budget can take more than {} values", kMostBudgets);
  const auto live = static_cast<double>(cells_ * budgets_.size());
  if (live <= kMostLiveStates && live * fleet_.horizon <= kMostStates) return "";
  return fmt::format(
      "its conditions and budgets make {:.3g} states in each of {} steps, and the limits are {:g} "
      "in a step and {:g} in all",
      live, fleet_.horizon, kMostLiveStates, kMostStates);
}

int ExactRepair::level_of(double budget) const {
  const double slack = kSlack * fleet_.budget;
  return static_cast<int>(std::ranges::upper_bound(budgets_, budget + slack) - budgets_.begin()) -
         1;
}

size_t ExactRepair::cell_of(const FleetState& state) const {
  size_t cell = 0;
  for (const int condition : state.conditions) cell = cell * kSide + condition;
  return cell;
}

// The assets wear independently, so the mean is taken over one of them at a time.
ExactRepair::Grid ExactRepair::back_up(const std::vector<Grid>& later, int level,
                                       std::uint8_t* choices) const {
  Grid best(cells_, -1);
  for (size_t choice = 0; choice < actions_.size(); ++choice) {
    const Action& action = actions_[choice];
    const int level_after = ample_ ? 0 : level_of(budgets_[level] - action.cost);
    if (level_after < 0) continue;
    Grid values = later[level_after];
    std::array<size_t, kMostExactAssets> stride{};
    size_t inner = 1;
    for (int asset = fleet_.size() - 1; asset >= 0; --asset) {
      if (std::ranges::count(action.repair, asset) > 0) {
        values = when_new(values, inner);
      } else {
        stride[asset + kMostExactAssets - fleet_.size()] = inner;
        inner *= kSide;
      }
    }
    for (int asset = 0; asset < fleet_.size(); ++asset) {
      if (const size_t step = stride[asset + kMostExactAssets - fleet_.size()]; step > 0)
        values = after_wear(values, fleet_.assets[asset].wear, step);
    }
    for (size_t row = 0; row < cells_ / kSide; ++row) {
      const double* source = &values[row / kSide * stride[0] + row % kSide * stride[1]];
      for (size_t at = 0, cell = row * kSide; at < kSide; ++at, ++cell) {
        // A repair must gain more than a rounding error.
        if (source[at * stride[2]] <= best[cell] + kSlack * fleet_.horizon) continue;
        best[cell] = source[at * stride[2]];
        choices[cell] = choice;
      }
    }
  }
  return best;
}

bool ExactRepair::solve(const std::function<bool(double)>& go_on) {
  const size_t levels = budgets_.size();
  choices_.resize(fleet_.horizon * levels * cells_);
  // Each grid holds the point for the step just completed, plus the value from there on.
  std::vector<Grid> later(levels, Grid(cells_, 1));
  for (int step = fleet_.horizon - 1; step >= 0; --step) {
    if (!go_on(1 - (step + 1.0) / fleet_.horizon)) return false;
    std::vector<Grid> now(levels);
    parallel_for(std::ssize(now), [&](std::int64_t level) {
      now[level] =
          back_up(later, static_cast<int>(level), &choices_[(step * levels + level) * cells_]);
      for (double& value : now[level]) value += 1;
    });
    later = std::move(now);
  }
  value_ = later.back()[cell_of(fleet_.start())] - 1;
  return true;
}

std::vector<int> ExactRepair::best_repair(const FleetState& state) const {
  const size_t grid = state.step * budgets_.size() + level_of(state.budget);
  Action action = actions_[choices_[grid * cells_ + cell_of(state)]];
  // The given budget may be just short of its level through rounding, or less than the ample budget
  // that was solved.
  for (; !action.repair.empty() && action.cost > state.budget; action.repair.pop_back())
    action.cost -= fleet_.assets[action.repair.back()].cost;
  return action.repair;
}

}  // namespace rondo::repair
