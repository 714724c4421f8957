#pragma once

#include "autograd_ops/grid/block.h"

namespace rondo::ops {

struct Chain;
class Launcher;

/// A chain and its EliminationPattern, as the blocks of a grid see them. A matrix's cells are the
/// diagonal, then all slots above it, then all below, so that neighbouring threads touch
/// neighbouring cells.
struct GridPattern {
  int steps, slots, moves;
  const std::int64_t *source, *target, *in_move, *move_entry;
  const std::int64_t *step_of, *first_slot, *later;

  static GridPattern of(const Chain& chain, Launcher& launcher);

  /// The slots of one step.
  struct Row {
    int first, width;
  };

  [[nodiscard]] RONDO_HOST_DEVICE int cells() const { return steps + 2 * slots; }
  [[nodiscard]] RONDO_HOST_DEVICE int above(int slot) const { return steps + slot; }
  [[nodiscard]] RONDO_HOST_DEVICE int below(int slot) const { return steps + slots + slot; }
  [[nodiscard]] RONDO_HOST_DEVICE int transposed(int cell) const {
    return cell < steps ? cell : cell < steps + slots ? cell + slots : cell - slots;
  }
  [[nodiscard]] RONDO_HOST_DEVICE int step_after(int slot) const {
    return static_cast<int>(later[slot]);
  }
  [[nodiscard]] RONDO_HOST_DEVICE Row row(int step) const {
    const auto first = static_cast<int>(first_slot[step]);
    return {first, static_cast<int>(first_slot[step + 1]) - first};
  }

  [[nodiscard]] RONDO_HOST_DEVICE int cell_of(int move) const {
    const auto entry = static_cast<int>(move_entry[move]);
    if (entry < steps) return entry;
    return (entry - steps) % 2 == 0 ? above((entry - steps) / 2) : below((entry - steps) / 2);
  }

  /// The cell that joins two states, which must be in the pattern.
  [[nodiscard]] RONDO_HOST_DEVICE int cell_between(std::int64_t from, std::int64_t to) const {
    const auto a = static_cast<int>(step_of[from]);
    const auto b = static_cast<int>(step_of[to]);
    if (a == b) return a;
    const Row own = row(lesser(a, b));
    const int slot = search(own.first, own.first + own.width - 1, greater(a, b));
    return a < b ? above(slot) : below(slot);
  }

  /// The cell of (later[a], later[b]), for any two slots of this row.
  [[nodiscard]] RONDO_HOST_DEVICE int meeting(Row of, int a, int b) const {
    if (a == b) return step_after(a);
    const int first = lesser(a, b);
    const int second = greater(a, b);
    // The row of later[first] has all slots that follow `first`. In a dense part it has no others,
    // and nothing is left to search.
    const Row next = row(step_after(first));
    const int slot =
        search(next.first + second - first - 1,
               next.first + next.width - (of.first + of.width - second), step_after(second));
    return a < b ? above(slot) : below(slot);
  }

  /// Calls body(a, b) for all slots a <= b of a row. The triangle is folded into a rectangle.
  template <typename Block, typename Body>
  RONDO_HOST_DEVICE void each_pair(const Block& block, Row of, Body body) const {
    block.each((of.width + 1) / 2 * (of.width + 1), [&](int index) {
      const int a = index / (of.width + 1);
      const int b = a + index % (of.width + 1);
      const int folded = of.width - 1 - a;
      if (b < of.width) {
        body(of.first + a, of.first + b);
      } else if (folded != a) {
        body(of.first + folded, of.first + folded + b - of.width);
      }
    });
  }

  /// Calls body(move) for every move. Moves that share a cell go to the same thread.
  template <typename Block, typename Body>
  RONDO_HOST_DEVICE void each_move(const Block& block, Body body) const {
    block.each(moves, [&](int first) {
      const std::int64_t entry = move_entry[in_move[first]];
      if (first > 0 && move_entry[in_move[first - 1]] == entry) return;
      for (int at = first; at < moves && move_entry[in_move[at]] == entry; ++at)
        body(static_cast<int>(in_move[at]));
    });
  }

  /// A step's work is the square of its width, and each thread should get a few pairs of it.
  [[nodiscard]] int busy_threads() const {
    constexpr int kCellsForAThread = 3;
    const int width = lesser(slots / steps, kMostThreadsInBlock);
    return lesser(rounded_up(1 + width * width / kCellsForAThread, kThreadsInWarp),
                  kMostThreadsInBlock);
  }

 private:
  /// The slot from `low` to `high` that leads to this step.
  [[nodiscard]] RONDO_HOST_DEVICE int search(int low, int high, int step) const {
    while (low < high) {
      const int middle = low + (high - low) / 2;
      if (later[middle] < step) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }
};

}  // namespace rondo::ops
