#pragma once

#include "autograd_ops/grid/pattern.h"

namespace rondo::ops {

/// The invariant distribution or its backward pass, with a block for each batch item. Both use the
/// elimination of Grassmann, Taksar and Heyman, as the CPU's forward pass does: a pivot is the sum
/// of what leaves its state, so no chance is ever subtracted from another.
struct InvariantKernel {
  using Index = std::int64_t;

  struct Memory {
    double* flow;   ///< [cells]. A diagonal cell becomes its step's pivot.
    double* leak;   ///< [steps]: the chance of a move to the anchor.
    double* value;  ///< [steps]: the excess reward and then the bias, or else the share.
    double* scale;  ///< One number: the mean reward, or else the sum of the shares.
    int* anchor;    ///< One state, whose bias is 0.
  };

  GridPattern pattern;
  Index batch;
  const double* probability;
  /// These two are [batch, states] in the backward pass, and else null.
  const double *distribution, *gradient;
  double* output;  ///< The distribution, or the gradient by `probability`.

  [[nodiscard]] Index jobs() const { return batch; }
  [[nodiscard]] int threads() const { return pattern.busy_threads(); }
  RONDO_HOST_DEVICE Memory claim(BlockMemory& memory) const {
    Memory own{};
    own.scale = memory.take<double>(1);
    own.anchor = memory.take<int>(1);
    own.leak = memory.take<double>(pattern.steps);
    own.value = memory.take<double>(pattern.steps);
    own.flow = memory.take<double>(pattern.cells());
    return own;
  }

  template <typename Block>
  RONDO_HOST_DEVICE void run(const Block& block, const Memory& own, Index item) const {
    block.each(pattern.cells(), [&](int cell) {
      own.flow[cell] = 0;
      if (cell < pattern.steps) own.leak[cell] = own.value[cell] = 0;
    });
    if (gradient == nullptr) {
      forward(block, own, item);
    } else {
      backward(block, own, item);
    }
  }

 private:
  /// This keeps a pivot from being 0 where all its chances have underflowed.
  static constexpr double kLeastPivot = 1e-200;
  /// Shares are scaled down when one passes this, so that none overflows.
  static constexpr double kLargestShare = 1e50;

  template <typename Block>
  RONDO_HOST_DEVICE void forward(const Block& block, const Memory& own, Index item) const {
    const double* chances = probability + item * pattern.moves;
    pattern.each_move(block, [&](int move) { own.flow[pattern.cell_of(move)] += chances[move]; });
    eliminate(block, own);
    block.each(1, [&](int /*thread*/) { find_shares(own); });
    block.each(pattern.steps, [&](int state) {
      output[item * pattern.steps + state] = own.value[pattern.step_of[state]] / *own.scale;
    });
  }

  /// Moving probability from staying at v to going to u gains x(v)·(h(u) - h(v)), where h is the
  /// bias of the chain that earns the incoming gradient in each state.
  template <typename Block>
  RONDO_HOST_DEVICE void backward(const Block& block, const Memory& own, Index item) const {
    const double* chances = probability + item * pattern.moves;
    const double* share = distribution + item * pattern.steps;
    const double* reward = gradient + item * pattern.steps;
    // The most visited state is reached soonest, so rounding errors add up least on the way to it.
    block.each(1, [&](int /*thread*/) {
      int anchor = 0;
      double mean = 0;
      for (int state = 0; state < pattern.steps; ++state) {
        if (share[state] > share[anchor]) anchor = state;
        mean += share[state] * reward[state];
      }
      *own.anchor = anchor;
      *own.scale = mean;
      own.leak[pattern.step_of[anchor]] = 1;
    });
    block.each(pattern.steps, [&](int state) {
      if (state != *own.anchor) own.value[pattern.step_of[state]] = reward[state] - *own.scale;
    });
    pattern.each_move(block, [&](int move) {
      if (pattern.source[move] == *own.anchor) return;
      double& cell = pattern.target[move] == *own.anchor
                         ? own.leak[pattern.step_of[pattern.source[move]]]
                         : own.flow[pattern.cell_of(move)];
      cell += chances[move];
    });
    eliminate(block, own);
    block.each(1, [&](int /*thread*/) { find_bias(own); });
    block.each(pattern.moves, [&](int move) {
      const Index from = pattern.source[move];
      output[item * pattern.moves + move] =
          share[from] *
          (own.value[pattern.step_of[pattern.target[move]]] - own.value[pattern.step_of[from]]);
    });
  }

  template <typename Block>
  RONDO_HOST_DEVICE void eliminate(const Block& block, const Memory& own) const {
    for (int step = 0; step < pattern.steps; ++step) {
      const GridPattern::Row row = pattern.row(step);
      block.each(1, [&](int /*thread*/) {
        double leaving = kLeastPivot + own.leak[step];
        for (int at = 0; at < row.width; ++at) leaving += own.flow[pattern.above(row.first + at)];
        own.flow[step] = leaving;
      });
      block.each(row.width, [&](int at) {
        const double entering = own.flow[pattern.below(row.first + at)] /= own.flow[step];
        own.leak[pattern.step_after(row.first + at)] += entering * own.leak[step];
        own.value[pattern.step_after(row.first + at)] += entering * own.value[step];
      });
      pattern.each_pair(block, row, [&](int a, int b) {
        if (a == b) return;
        const int cell = pattern.meeting(row, a, b);
        own.flow[cell] += own.flow[pattern.below(a)] * own.flow[pattern.above(b)];
        own.flow[pattern.transposed(cell)] +=
            own.flow[pattern.below(b)] * own.flow[pattern.above(a)];
      });
    }
  }

  RONDO_HOST_DEVICE void find_shares(const Memory& own) const {
    own.value[pattern.steps - 1] = 1;
    for (int step = pattern.steps - 2; step >= 0; --step) {
      const GridPattern::Row row = pattern.row(step);
      double share = 0;
      for (int slot = row.first; slot < row.first + row.width; ++slot)
        share += own.value[pattern.step_after(slot)] * own.flow[pattern.below(slot)];
      own.value[step] = share;
      for (int other = step; share > kLargestShare && other < pattern.steps; ++other)
        own.value[other] /= share;
    }
    double sum = 0;
    for (int step = 0; step < pattern.steps; ++step) sum += own.value[step];
    *own.scale = sum;
  }

  RONDO_HOST_DEVICE void find_bias(const Memory& own) const {
    for (int step = pattern.steps - 1; step >= 0; --step) {
      const GridPattern::Row row = pattern.row(step);
      double earned = own.value[step];
      for (int slot = row.first; slot < row.first + row.width; ++slot)
        earned += own.flow[pattern.above(slot)] * own.value[pattern.step_after(slot)];
      own.value[step] = earned / own.flow[step];
    }
  }
};

}  // namespace rondo::ops
