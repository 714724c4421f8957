#pragma once

#include "autograd_ops/grid/block.h"
#include "autograd_ops/next_stop/arrays.h"

namespace rondo::ops {

/// The next-stop operation on a grid, in one launch for each pass. A block takes one batch item's
/// `kNextStopLanes` lanes along the route, a tile of positions at a time. A thread sweeps from one
/// position in one lane, over stops that the tile has put into shared memory.
template <typename Real>
struct NextStopKernel {
  using Index = std::int64_t;
  static constexpr int kLanes = kNextStopLanes;
  static constexpr int kThreads = kMostThreadsInBlock;
  static constexpr int kTile = kThreads / kLanes;

  struct Memory {
    Real* stops;  ///< [tile + reach - 1, lanes]: those that follow the tile's first position.
    int* steps;   ///< [threads]: how far each sweep went.
    /// [reach, threads]: the chance of reaching each stop, and then the slope by it. Most sweeps
    /// touch only the first few rows.
    Real* terms;
  };

  NextStopArrays<Real> all;
  int reach = static_cast<int>(all.reach);

  [[nodiscard]] Index jobs() const { return all.batch * (all.lanes / kLanes); }
  [[nodiscard]] static int threads() { return kThreads; }
  RONDO_HOST_DEVICE Memory claim(BlockMemory& memory) const {
    const int sweeps = all.gradient != nullptr ? kThreads : 0;
    Memory own{};
    own.stops = memory.take<Real>(Index{kTile + reach - 1} * kLanes);
    own.steps = memory.take<int>(sweeps);
    own.terms = memory.take_global<Real>(Index{reach} * sweeps);
    return own;
  }

  template <typename Block>
  RONDO_HOST_DEVICE void run(const Block& block, const Memory& own, Index job) const {
    const Index item = job % all.batch;
    const Index first_lane = job / all.batch * kLanes;
    // Where a tile's cell is in a tensor, if the tile starts at this row.
    const auto cell_from = [&](Index row, int cell) {
      return (row + cell / kLanes) * all.lanes + first_lane + cell % kLanes;
    };
    for (Index first = 0; first < all.positions; first += kTile) {
      const auto positions = static_cast<int>(lesser<Index>(kTile, all.positions - first));
      const Index own_row = item * all.positions + first;
      const Index row_ahead = item * (all.positions + reach) + first + 1;
      const int cells_ahead = (positions + reach - 1) * kLanes;
      block.each(cells_ahead,
                 [&](int cell) { own.stops[cell] = all.stops[cell_from(row_ahead, cell)]; });
      block.each(positions * kLanes, [&](int thread) {
        const Sweep sweep{own.stops + thread, all.times + (own_row + thread / kLanes) * reach};
        if (all.gradient == nullptr) {
          all.output[cell_from(own_row, thread)] = forward(sweep);
        } else {
          own.steps[thread] =
              backward(sweep, all.gradient[cell_from(own_row, thread)], own.terms + thread);
        }
      });
      if (all.gradient == nullptr) continue;
      block.each(cells_ahead, [&](int cell) {
        all.output[cell_from(row_ahead, cell)] += slope_at(own, cell, positions);
      });
    }
  }

 private:
  /// What lies ahead of one position, in one lane.
  struct Sweep {
    const Real *stops, *times;

    [[nodiscard]] RONDO_HOST_DEVICE Real stop(Index step) const { return stops[step * kLanes]; }
  };

  [[nodiscard]] RONDO_HOST_DEVICE Real forward(const Sweep& sweep) const {
    Real next = 0;
    Real chance = 1;
    const int last = go_out(
        sweep, chance, [&](int step) { next += chance * sweep.stop(step) * sweep.times[step]; });
    return next + chance * sweep.times[last];
  }

  /// Goes out to find the chance of reaching each stop, and back to find what skipping it leads to.
  /// Returns the number of terms.
  RONDO_HOST_DEVICE int backward(const Sweep& sweep, Real weight, Real* terms) const {
    Real chance = 1;
    const int last = go_out(sweep, chance, [&](Index step) { terms[step * kThreads] = chance; });
    Real beyond = sweep.times[last];
    for (Index step = last - 1; step >= 0; --step) {
      const Real saving = sweep.times[step] - beyond;
      terms[step * kThreads] *= weight * saving;
      beyond += sweep.stop(step) * saving;
    }
    return last;
  }

  /// Adds up the terms of the tile's sweeps that passed one stop.
  [[nodiscard]] RONDO_HOST_DEVICE static Real slope_at(const Memory& own, int cell, int positions) {
    Real slope = 0;
    for (int position = 0; position < lesser(positions, cell / kLanes + 1); ++position) {
      const int thread = position * kLanes + cell % kLanes;
      const int step = cell / kLanes - position;
      if (step < own.steps[thread]) slope += own.terms[step * kThreads + thread];
    }
    return slope;
  }

  /// Calls `visit` for each stop, while `chance` holds that of reaching it. Returns the step whose
  /// stop counts as sure.
  template <typename Visit>
  RONDO_HOST_DEVICE int go_out(const Sweep& sweep, Real& chance, Visit visit) const {
    Real without_likeliest = 1;
    int step = 0;
    for (; step < reach - 1 && without_likeliest >= all.cutoff; ++step) {
      visit(step);
      const Real skipped = 1 - sweep.stop(step);
      without_likeliest = greater(chance, without_likeliest * skipped);
      chance *= skipped;
    }
    return step;
  }
};

}  // namespace rondo::ops
