#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <vector>

namespace rondo::repair {

/// The condition of a new asset. It has failed at 0.
constexpr int kNew = 100;

/// A number for each condition.
template <typename Number>
using ByCondition = std::array<Number, kNew + 1>;

/// How many points of condition an asset loses in a step.
class Wear {
 public:
  /// Loses floor(X), where X has this Weibull distribution.
  static Wear weibull(double shape, double scale);
  /// Loses 0, 1, 2, ... with chances in these proportions.
  static Wear drops(const std::vector<double>& chances);

  /// The chance of failing in one step from this condition.
  [[nodiscard]] double hazard(int condition) const { return at_least_[condition]; }
  [[nodiscard]] double chance(int drop) const { return at_least_[drop] - at_least_[drop + 1]; }
  /// Any larger drop is too rare to change a sum of doubles.
  [[nodiscard]] int largest_drop() const { return largest_drop_; }
  /// The mean of a step's drop, which is counted as at most 100.
  [[nodiscard]] double mean() const;
  [[nodiscard]] double variance() const;

  /// Prefetches the memory that a step from this condition reads.
  void prefetch(int condition) const {
    __builtin_prefetch(&at_least_[condition]);
    __builtin_prefetch(&at_least_.front());
    __builtin_prefetch(&guide_.front());
    __builtin_prefetch(&guide_[kGuides / 2]);
    __builtin_prefetch(&guide_.back());
  }

  /// The condition after a step that is known to be survived. `luck` is uniform from 0 to 1.
  [[nodiscard]] int worn(int condition, double luck) const {
    const double tail = at_least_[condition] + luck * (1 - at_least_[condition]);
    int drop = guide_[static_cast<int>(tail * kGuides)];
    // A first move is too common, and too hard to predict, to be left to a branch.
    drop += static_cast<int>(at_least_[drop + 1] >= tail) & static_cast<int>(drop < condition);
    while (at_least_[drop + 1] >= tail && drop < condition) ++drop;
    return std::max(1, condition - drop);
  }

  /// From each condition, the expected steps until the condition is `floor` or less.
  [[nodiscard]] ByCondition<double> steps_down_to(int floor) const;
  /// The expected steps that a new asset spends in each condition.
  [[nodiscard]] ByCondition<double> steps_spent() const;
  /// From each condition, the mean of `discount` to the power of the steps survived.
  [[nodiscard]] ByCondition<double> discounted_failure(double discount) const;

  struct Lifetime {
    double mean = 0;
    double variance = 0;
  };
  /// The time to failure of a new asset that is never repaired.
  [[nodiscard]] Lifetime lifetime() const { return lifetime_; }

 private:
  static constexpr int kGuides = 128;

  explicit Wear(const ByCondition<double>& at_least);
  [[nodiscard]] Lifetime find_lifetime() const;
  /// The chance of any drop. An asset that never wears counts as one that very rarely does.
  [[nodiscard]] double moving() const { return std::max(at_least_[1], 1e-6); }
  /// The sum of chance(drop) * values[condition - drop], over the drops from 1 that are survived.
  [[nodiscard]] double after_a_drop(const ByCondition<double>& values, int condition) const;

  std::array<double, kNew + 2> at_least_{};
  /// Where the search for a drop starts, for each slice of the unit interval.
  std::array<std::uint8_t, kGuides + 1> guide_{};
  int largest_drop_ = 0;
  Lifetime lifetime_;
};

}  // namespace rondo::repair
