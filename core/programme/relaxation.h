#pragma once

#include <functional>
#include <vector>

#include "core/programme/portfolio.h"

namespace rondo::programme {

/// What a unit of money and a crew are worth in each step, in weighted steps in good condition.
struct Prices {
  std::vector<double> money, crew;
};

/// The Lagrangian relaxation: the budgets and the crews are paid for at given prices, and are no
/// longer limits. Each asset is then a small problem of its own, which backward induction solves.
class Relaxation {
 public:
  /// It refers to the portfolio.
  explicit Relaxation(const Portfolio& portfolio);

  struct Solution {
    /// No policy has a higher value. Where money carries over, its prices must never rise.
    double bound = 0;
    std::vector<double> spent, repairs;  ///< Their means in each step.
  };
  Solution solve(const Prices& prices);

  /// That of the last `solve`.
  [[nodiscard]] double bound() const { return bound_; }

  /// What a repair now adds, before its own price, at the prices of the last `solve`.
  [[nodiscard]] double gain(int asset, int step, int condition) const {
    const int kind = kind_of_[asset];
    return kind < 0 ? 0 : portfolio_.assets[asset].weight * kinds_[kind].gains[step][condition];
  }

  /// The prices with the lowest bound that a subgradient method finds while `go_on` holds. That is
  /// told the fraction done. The relaxation is left solved at those prices.
  Prices find_prices(const std::function<bool(double)>& go_on);

 private:
  /// Assets that are alike but for their size and their condition are solved together.
  struct Kind {
    const Asset* example = nullptr;
    ByCondition<double> weights{};  ///< How much starts in each condition.
    std::vector<ByCondition<float>> gains;
  };

  /// Its `bound` is the kind's own total, less what it pays.
  Solution solve(Kind& kind, const Prices& prices) const;

  const Portfolio& portfolio_;
  std::vector<Kind> kinds_;
  std::vector<int> kind_of_;  ///< It is -1 for an asset of no weight.
  double bound_ = 1;
};

}  // namespace rondo::programme
