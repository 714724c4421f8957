#include "core/programme/relaxation.h"

#include <algorithm>
#include <bitset>
#include <cmath>
#include <limits>
#include <map>
#include <numeric>
#include <tuple>
#include <utility>

#include "core/run/parallel.h"

namespace rondo::programme {
namespace {

/// The search for prices takes as many rounds as fit in this many steps of one kind of asset.
constexpr double kPricingWork = 4e6;
constexpr double kFewestRounds = 40;
constexpr double kMostRounds = 600;
/// A round aims this far below the best bound at first, and the search ends at the last aim.
constexpr double kFirstAim = 0.05;
constexpr double kLastAim = 1e-6;
/// The aim halves after so many rounds that gain nothing.
constexpr int kRoundsOfPatience = 8;
/// This share of the last direction is kept, which damps zigzags.
constexpr double kDeflection = 0.5;

/// The nearest numbers that never rise, by pooling adjacent violators.
void make_falling(std::vector<double>& numbers) {
  std::vector<std::pair<double, int>> pools;
  for (const double number : numbers) {
    double sum = number;
    int count = 1;
    for (; !pools.empty() && pools.back().first * count < sum * pools.back().second;
         pools.pop_back()) {
      sum += pools.back().first;
      count += pools.back().second;
    }
    pools.emplace_back(sum, count);
  }
  auto at = numbers.begin();
  for (const auto& [sum, count] : pools) at = std::fill_n(at, count, sum / count);
}

/// Moves prices along a direction, to the nearest that are allowed.
std::vector<double> moved(std::vector<double> prices, const std::vector<double>& direction,
                          double length, bool falling) {
  for (size_t step = 0; step < prices.size(); ++step) prices[step] += length * direction[step];
  if (falling) make_falling(prices);
  for (double& price : prices) price = std::max(0.0, price);
  return prices;
}

/// The squared length of the part of a direction that the limits on prices let through.
double free_square(const std::vector<double>& prices, const std::vector<double>& direction,
                   double length, bool falling) {
  const std::vector<double> after = moved(prices, direction, length, falling);
  double square = 0;
  for (size_t step = 0; step < prices.size(); ++step)
    square += std::pow((after[step] - prices[step]) / length, 2);
  return square;
}

}  // namespace

Relaxation::Relaxation(const Portfolio& portfolio) : portfolio_(portfolio) {
  std::map<std::tuple<int, int, double, double, double>, int> places;
  for (const Asset& asset : portfolio.assets) {
    if (asset.weight == 0) {
      kind_of_.push_back(-1);
      continue;
    }
    const auto [known, is_new] = places.emplace(
        std::tuple(asset.wear, asset.restoring, asset.cost / asset.weight,
                   asset.replacement_cost ? *asset.replacement_cost / asset.weight : -1,
                   portfolio.crews ? asset.weight : 0),
        std::ssize(kinds_));
    if (is_new)
      kinds_.push_back({&asset, {}, std::vector<ByCondition<float>>(portfolio.horizon())});
    kinds_[known->second].weights[static_cast<int>(asset.condition)] += asset.weight;
    kind_of_.push_back(known->second);
  }
}

Relaxation::Solution Relaxation::solve(Kind& kind, const Prices& prices) const {
  const Asset& asset = *kind.example;
  const repair::BandedWear& wear = portfolio_.wears[asset.wear];
  const int horizon = portfolio_.horizon();
  std::vector<std::bitset<kNew + 1>> is_repaired(horizon);
  ByCondition<double> values{};
  for (int step = horizon - 1; step >= 0; --step) {
    ByCondition<double> after = values;
    for (int condition = 0; condition <= kNew; ++condition)
      after[condition] += portfolio_.worth(condition);
    values = wear.expected(after);
    for (int condition = 0; condition <= kNew; ++condition) {
      const std::vector<std::uint8_t>& outcomes = portfolio_.outcomes(asset, condition);
      double sum = 0;
      for (const int outcome : outcomes) sum += after[outcome];
      const double added = sum / static_cast<double>(outcomes.size()) - values[condition];
      const double price =
          (prices.money[step] * portfolio_.cost(asset, condition) + prices.crew[step]) /
          asset.weight;
      kind.gains[step][condition] = static_cast<float>(added);
      is_repaired[step][condition] = added > price;
      values[condition] += std::max(0.0, added - price);
    }
  }
  Solution solution{std::inner_product(values.begin(), values.end(), kind.weights.begin(), 0.0),
                    std::vector<double>(horizon), std::vector<double>(horizon)};
  ByCondition<double> weights = kind.weights;
  for (int step = 0; step < horizon; ++step) {
    ByCondition<double> restored{};
    for (int condition = 0; condition <= kNew; ++condition) {
      if (!is_repaired[step][condition]) continue;
      const double weight = std::exchange(weights[condition], 0);
      solution.repairs[step] += weight / asset.weight;
      solution.spent[step] += weight / asset.weight * portfolio_.cost(asset, condition);
      const std::vector<std::uint8_t>& outcomes = portfolio_.outcomes(asset, condition);
      for (const int outcome : outcomes)
        restored[outcome] += weight / static_cast<double>(outcomes.size());
    }
    std::ranges::transform(wear.spread(weights), restored, weights.begin(), std::plus());
  }
  return solution;
}

Relaxation::Solution Relaxation::solve(const Prices& prices) {
  std::vector<Solution> parts(kinds_.size());
  parallel_for(std::ssize(kinds_),
               [&](std::int64_t kind) { parts[kind] = solve(kinds_[kind], prices); });
  const int horizon = portfolio_.horizon();
  Solution whole{0, std::vector<double>(horizon), std::vector<double>(horizon)};
  for (const Solution& part : parts) {
    whole.bound += part.bound;
    std::ranges::transform(whole.spent, part.spent, whole.spent.begin(), std::plus());
    std::ranges::transform(whole.repairs, part.repairs, whole.repairs.begin(), std::plus());
  }
  for (int step = 0; step < horizon; ++step) {
    whole.bound += prices.money[step] * portfolio_.budgets[step] +
                   prices.crew[step] * portfolio_.crews.value_or(0);
  }
  whole.bound /= portfolio_.total_weight() * horizon;
  bound_ = whole.bound;
  return whole;
}

Prices Relaxation::find_prices(const std::function<bool(double)>& go_on) {
  const int horizon = portfolio_.horizon();
  const bool falling = portfolio_.carry_over;
  const double whole = portfolio_.total_weight() * horizon;
  // Money counts in mean repairs, so that it is on the scale of the crews.
  double unit = 0;
  for (const Asset& asset : portfolio_.assets) unit += asset.cost / portfolio_.size();
  if (unit == 0) unit = 1;
  const double rounds = std::clamp(kPricingWork / static_cast<double>(kinds_.size() * horizon),
                                   kFewestRounds, kMostRounds);
  Prices prices{std::vector<double>(horizon), std::vector<double>(horizon)};
  Prices direction = prices;
  Prices best = prices;
  double lowest = std::numeric_limits<double>::infinity();
  double aim = kFirstAim;
  for (int round = 0, idle = 0; round < rounds && aim > kLastAim; ++round) {
    const Solution solution = solve(prices);
    idle = solution.bound < lowest - aim / kRoundsOfPatience ? 0 : idle + 1;
    if (solution.bound < lowest) {
      lowest = solution.bound;
      best = prices;
    }
    if (!go_on(round / rounds)) break;
    if (idle == kRoundsOfPatience) {
      aim /= 2;
      idle = 0;
    }
    for (int step = 0; step < horizon; ++step) {
      direction.money[step] = std::lerp((solution.spent[step] - portfolio_.budgets[step]) / unit,
                                        direction.money[step], kDeflection);
      if (!portfolio_.crews) continue;
      direction.crew[step] =
          std::lerp(solution.repairs[step] - *portfolio_.crews, direction.crew[step], kDeflection);
    }
    // Polyak's step would reach the aim if the bound were linear.
    const double probe = kLastAim * whole / std::pow(portfolio_.size(), 2);
    const double square = free_square(prices.money, direction.money, probe / unit, falling) +
                          free_square(prices.crew, direction.crew, probe, false);
    if (square == 0) break;
    const double length =
        (1 - kDeflection) * (solution.bound - lowest + aim) * whole / std::max(square, 1.0);
    prices = {moved(prices.money, direction.money, length / unit, falling),
              moved(prices.crew, direction.crew, length, false)};
  }
  solve(best);
  return best;
}

}  // namespace rondo::programme
