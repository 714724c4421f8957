#include "core/programme/policies.h"

#include <algorithm>
#include <utility>

#include "core/repair/fleet.h"

namespace rondo::programme {
namespace {

/// A repair that adds fewer steps in good condition is not worth making, even with money to spare.
constexpr double kLeastGain = 1e-3;
/// Repairs that are free count as costing this, so that they still have an order.
constexpr double kTokenCost = 1e-9;

/// An asset, after what ranks it. The lowest goes first.
using Candidate = std::pair<double, int>;

/// Takes each candidate in turn that the budget and the crews still allow.
std::vector<int> fill(const Portfolio& portfolio, const PortfolioState& state,
                      std::vector<Candidate> candidates) {
  std::ranges::sort(candidates);
  std::vector<int> chosen;
  double left = state.budget * (1 + repair::Fleet::kBudgetRounding);
  for (const auto& [rank, asset] : candidates) {
    if (std::ssize(chosen) == portfolio.crews) break;
    const double cost = portfolio.cost(portfolio.assets[asset], state.conditions[asset]);
    if (cost > left) continue;
    left -= cost;
    chosen.push_back(asset);
  }
  return chosen;
}

}  // namespace

Policy priced_policy(const Portfolio& portfolio, const Relaxation& relaxation, PolicyTerms terms) {
  return [&portfolio, &relaxation, terms = std::move(terms)](const PortfolioState& state) {
    const Prices& prices = terms.prices;
    const bool can_save = portfolio.carry_over && state.step + 1 < portfolio.horizon();
    const double worth_of_saving = can_save ? terms.thrift * prices.money[state.step + 1] : 0;
    const double crew = prices.crew[state.step];
    const double money = crew > 0 ? prices.money[state.step] : 1;
    std::vector<Candidate> candidates;
    for (int at = 0; at < portfolio.size(); ++at) {
      const Asset& asset = portfolio.assets[at];
      const double gain = relaxation.gain(at, state.step, state.conditions[at]);
      const double cost = portfolio.cost(asset, state.conditions[at]);
      if (gain > kLeastGain * asset.weight && gain >= worth_of_saving * cost)
        candidates.emplace_back((money * std::max(cost, kTokenCost) + crew) / gain, at);
    }
    return fill(portfolio, state, std::move(candidates));
  };
}

Policy worst_first(const Portfolio& portfolio, int threshold) {
  return [&portfolio, threshold](const PortfolioState& state) {
    std::vector<Candidate> candidates;
    for (int at = 0; at < portfolio.size(); ++at) {
      if (state.conditions[at] <= threshold) candidates.emplace_back(state.conditions[at], at);
    }
    return fill(portfolio, state, std::move(candidates));
  };
}

Policy quickest_gain(const Portfolio& portfolio) {
  return [&portfolio](const PortfolioState& state) {
    std::vector<Candidate> candidates;
    for (int at = 0; at < portfolio.size(); ++at) {
      const int condition = state.conditions[at];
      if (condition >= portfolio.good) continue;
      const Asset& asset = portfolio.assets[at];
      const std::vector<std::uint8_t>& outcomes = portfolio.outcomes(asset, condition);
      double gain = 0;
      for (const int outcome : outcomes)
        gain += portfolio.worth(outcome) - portfolio.worth(condition);
      gain *= asset.weight / static_cast<double>(outcomes.size());
      if (gain > 0) candidates.emplace_back(portfolio.cost(asset, condition) / gain, at);
    }
    return fill(portfolio, state, std::move(candidates));
  };
}

}  // namespace rondo::programme
