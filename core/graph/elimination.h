#pragma once

#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "core/run/cutoff.h"

namespace rondo {

/// A step's work is the square of its width, so only wide steps check the deadline.
inline void check_cutoff_if_wide(std::int64_t width) {
  constexpr std::int64_t kWide = 100;
  if (width >= kWide) check_cutoff();
}

/// The entries that Gaussian elimination of a sparse matrix touches, with rows and columns
/// renumbered into steps so that there are few. The pattern is symmetric: slot s of step k stands
/// for both (k, later[s]) and (later[s], k).
struct EliminationPattern {
  /// There is one for each step, and one more that ends the last step.
  std::span<const std::int64_t> first_slot;
  std::span<const std::int64_t> later;  ///< These rise within each step.

  [[nodiscard]] std::int64_t steps() const { return std::ssize(first_slot) - 1; }
  [[nodiscard]] std::int64_t slots() const { return std::ssize(later); }

  /// Values are laid out as the diagonal, then above it, then below it.
  [[nodiscard]] std::int64_t entries() const { return steps() + 2 * slots(); }
  [[nodiscard]] std::int64_t above(std::int64_t slot) const { return steps() + 2 * slot; }
  [[nodiscard]] std::int64_t below(std::int64_t slot) const { return steps() + 2 * slot + 1; }
  [[nodiscard]] std::int64_t transposed(std::int64_t entry) const {
    return entry < steps() ? entry : steps() + ((entry - steps()) ^ 1);
  }
  /// The entry at a row and a column, both given as steps.
  [[nodiscard]] std::int64_t entry(std::int64_t row, std::int64_t column) const;

  /// The slot of (later[a], later[b]) for slots a < b of one step. `from` is where to start
  /// looking: the first slot of later[a], or the answer for a smaller b.
  [[nodiscard]] std::int64_t meeting(std::int64_t from, std::int64_t b) const {
    while (later[from] != later[b]) ++from;
    return from;
  }

  /// Counts the multiply-adds of one elimination.
  [[nodiscard]] double work() const;
};

struct EliminationPlan {
  std::vector<std::int64_t> step_of;  ///< The step that eliminates each row.
  std::vector<std::int64_t> first_slot;
  std::vector<std::int64_t> later;

  [[nodiscard]] EliminationPattern pattern() const { return {first_slot, later}; }
};

/// Plans for a matrix with these (row, column) entries, by approximate minimum degree.
EliminationPlan plan_elimination(int size, const std::vector<std::pair<int, int>>& entries);

}  // namespace rondo
