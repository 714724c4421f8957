#pragma once

#include <type_traits>

#include "autograd_ops/grid/pattern.h"
#include "autograd_ops/resolvent/grid_numbers.h"

namespace rondo::ops {

/// The resolvent by the CPU's sparse elimination, with GridComplex, or its backward pass, with
/// GridDual. A block takes a group of one batch item's points, one after another. Its threads share
/// the pairs of each step, in a matrix that is in shared memory where it fits.
template <typename Number>
struct ResolventKernel {
  using Index = std::int64_t;
  static constexpr bool kBackward = std::is_same_v<Number, GridDual>;

  /// Values and slopes lie apart, so that neighbouring threads use different banks.
  struct Numbers {
    GridComplex *values, *slopes;

    RONDO_HOST_DEVICE Number operator[](int at) const {
      if constexpr (kBackward) {
        return {values[at], slopes[at]};
      } else {
        return values[at];
      }
    }
    RONDO_HOST_DEVICE void set(int at, const Number& number) const {
      if constexpr (kBackward) {
        values[at] = number.value;
        slopes[at] = number.slope;
      } else {
        values[at] = number;
      }
    }
  };

  struct Memory {
    Numbers matrix;
    Numbers sums;         ///< The partial sums of one step.
    GridComplex* delays;  ///< exp(-s·time) for each distinct time.
  };

  GridPattern pattern;
  Index batch, points, groups;
  int wanted, times;
  const Index *rows, *columns, *time_index, *distinct_times;
  const GridComplex* point_values;
  const double *probability, *wait;
  GridComplex* entries;                    ///< [batch, points, wanted], in the forward pass.
  const GridComplex* gradient;             ///< The same, in the backward pass.
  double *probability_slope, *wait_slope;  ///< [batch, groups, moves], zero on entry.

  int block_threads = pattern.busy_threads();
  /// Eliminating a row joins all its neighbours, so none is wider than this.
  int widest = static_cast<int>(std::sqrt(2.0 * pattern.slots));

  [[nodiscard]] Index jobs() const { return batch * groups; }
  [[nodiscard]] int threads() const { return block_threads; }
  RONDO_HOST_DEVICE Memory claim(BlockMemory& memory) const {
    Memory own{};
    own.sums = take_numbers(memory, greater(block_threads, 2 * widest));
    own.matrix = take_numbers(memory, pattern.cells());
    own.delays = memory.take<GridComplex>(times);
    return own;
  }

  template <typename Block>
  RONDO_HOST_DEVICE void run(const Block& block, const Memory& own, Index job) const {
    const Index item = job / groups;
    for (Index point = job % groups; point < points; point += groups) {
      const Moves moves{probability + item * pattern.moves, wait + item * pattern.moves,
                        one_less_decayed(point_values[point])};
      const Index first_entry = (item * points + point) * wanted;
      fill_matrix(block, own, moves, point_values[point]);
      if constexpr (kBackward) add_gradient(block, own, gradient + first_entry);
      factorise(block, own.matrix);
      invert_factors(block, own.matrix, own.sums);
      if constexpr (kBackward) {
        add_slopes(block, own, moves, job);
      } else {
        block.each(wanted, [&](int at) {
          entries[first_entry + at] = own.matrix[pattern.cell_between(rows[at], columns[at])];
        });
      }
    }
  }

 private:
  /// One batch item's moves, at one point.
  struct Moves {
    const double *probability, *wait;
    GridComplex decay;  ///< 1 - exp(-s)

    /// 1 / (1 - w·exp(-s)), the sum over a geometric wait.
    [[nodiscard]] RONDO_HOST_DEVICE GridComplex waiting(int move) const {
      return inverse(GridComplex{1 - wait[move], 0} + wait[move] * decay);
    }
  };

  RONDO_HOST_DEVICE static Numbers take_numbers(BlockMemory& memory, int count) {
    auto* values = memory.take<GridComplex>(count);
    return {values, memory.take<GridComplex>(kBackward ? count : 0)};
  }

  template <typename Block>
  RONDO_HOST_DEVICE void fill_matrix(const Block& block, const Memory& own, const Moves& moves,
                                     GridComplex point) const {
    block.each(times, [&](int at) {
      own.delays[at] = decayed(static_cast<double>(distinct_times[at]) * point);
    });
    block.each(pattern.cells(), [&](int cell) {
      own.matrix.set(cell, Number{});
      if (cell < pattern.steps) own.matrix.values[cell].re = 1;
    });
    pattern.each_move(block, [&](int move) {
      GridComplex& cell = own.matrix.values[pattern.cell_of(move)];
      const double flow = moves.probability[move] * (1 - moves.wait[move]);
      cell = less_product(cell, flow * own.delays[time_index[move]], moves.waiting(move));
    });
  }

  template <typename Block>
  RONDO_HOST_DEVICE void add_gradient(const Block& block, const Memory& own,
                                      const GridComplex* incoming) const {
    block.each(wanted, [&](int at) {
      own.matrix.slopes[pattern.cell_between(columns[at], rows[at])] = {-incoming[at].re,
                                                                        incoming[at].im};
    });
  }

  /// Overwrites a matrix with L below the diagonal, and D·U on and above it. It is diagonally
  /// dominant, so it needs no pivoting.
  template <typename Block>
  RONDO_HOST_DEVICE void factorise(const Block& block, const Numbers& matrix) const {
    for (int step = 0; step < pattern.steps; ++step) {
      const GridPattern::Row row = pattern.row(step);
      block.each(row.width, [&](int at) {
        const int cell = pattern.below(row.first + at);
        matrix.set(cell, matrix[cell] * inverse(matrix[step]));
      });
      const auto update = [&](int cell, int a, int b) {
        matrix.set(cell,
                   less_product(matrix[cell], matrix[pattern.below(a)], matrix[pattern.above(b)]));
      };
      pattern.each_pair(block, row, [&](int a, int b) {
        const int cell = pattern.meeting(row, a, b);
        update(cell, a, b);
        if (a != b) update(pattern.transposed(cell), b, a);
      });
    }
  }

  /// Overwrites the factors with the inverse's entries at the same places, by Takahashi's
  /// equations. Each entry of a step's row and column is a sum, which is split into parts so that
  /// every thread has one.
  template <typename Block>
  RONDO_HOST_DEVICE void invert_factors(const Block& block, const Numbers& matrix,
                                        const Numbers& sums) const {
    for (int step = pattern.steps - 1; step >= 0; --step) {
      const GridPattern::Row row = pattern.row(step);
      const int width = row.width;
      const int parts = greater(1, lesser(width, block_threads / greater(1, 2 * width)));
      block.each(2 * width * parts, [&](int index) {
        const int slot = row.first + index % width;
        const bool in_column = index / width % 2 == 1;
        Number sum{};
        for (int other = row.first + index / (2 * width); other < row.first + width;
             other += parts) {
          const int cell = pattern.meeting(row, other, slot);
          sum = less_product(sum, matrix[in_column ? pattern.below(other) : pattern.above(other)],
                             matrix[in_column ? pattern.transposed(cell) : cell]);
        }
        sums.set(index, sum);
      });
      block.each(width, [&](int at) {
        Number in_row{};
        Number in_column{};
        for (int part = 0; part < parts; ++part) {
          in_row = in_row + sums[2 * width * part + at];
          in_column = in_column + sums[2 * width * part + width + at];
        }
        in_row = in_row * inverse(matrix[step]);
        sums.set(at, less_product(Number{}, in_row, matrix[pattern.below(row.first + at)]));
        matrix.set(pattern.above(row.first + at), in_row);
        matrix.set(pattern.below(row.first + at), in_column);
      });
      block.each(1, [&](int /*thread*/) {
        Number diagonal = inverse(matrix[step]);
        for (int at = 0; at < width; ++at) diagonal = diagonal + sums[at];
        matrix.set(step, diagonal);
      });
    }
  }

  template <typename Block>
  RONDO_HOST_DEVICE void add_slopes(const Block& block, const Memory& own, const Moves& moves,
                                    Index job) const {
    block.each(pattern.moves, [&](int move) {
      const GridComplex waiting = moves.waiting(move);
      const GridComplex by_flow = own.delays[time_index[move]] * waiting *
                                  own.matrix.slopes[pattern.transposed(pattern.cell_of(move))];
      probability_slope[job * pattern.moves + move] += (1 - moves.wait[move]) * by_flow.re;
      wait_slope[job * pattern.moves + move] -=
          moves.probability[move] * (by_flow * (waiting * moves.decay)).re;
    });
  }
};

}  // namespace rondo::ops
