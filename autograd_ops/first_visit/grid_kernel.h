#pragma once

#include "autograd_ops/first_visit/arrays.h"
#include "autograd_ops/grid/block.h"

namespace rondo::ops {

/// The first-visit recursion on a grid. A block takes a group of one batch item's targets, one
/// after another. Several threads share each state's moves, and take them through a stride of times
/// at once. The recent past is a ring in shared memory, as are the moves' running sums.
///
/// The backward sweep comes first, and leaves what arriving mass is worth. The forward sweep then
/// adds up the slopes as it goes, so the mass is never stored.
template <typename Real>
struct FirstVisitKernel {
  using Index = std::int64_t;

  /// A move as its receiving end sees it.
  struct alignas(16) Arc {
    Real flow, wait;
    int other;  ///< The state at its other end.
    int lag;
  };

  struct Memory {
    Real* partial;  ///< [stride, states, parts]
    Real* ring;     ///< [states, pitch]
    /// These are [moves], in the order of the arcs.
    Real *pending, *pending_slope, *by_flow, *by_delay;
    Arc *out_arcs, *in_arcs;
    Real* worth;  ///< [times, states]
  };

  FirstVisitArrays<Real> all;
  Index shortest_move, longest_move;

  int states = static_cast<int>(all.states);
  int moves = static_cast<int>(all.moves);
  /// No move is shorter than a stride, so its times do not depend on each other.
  int stride = shortest_move >= 8 ? 8 : shortest_move >= 4 ? 4 : shortest_move >= 2 ? 2 : 1;
  int most_times = rounded_up(static_cast<int>(all.times), stride);
  /// How many threads share a state.
  int parts = greater(1, lesser(kMostThreadsInBlock / states, moves / states));

  [[nodiscard]] Index jobs() const { return all.batch * all.groups; }
  [[nodiscard]] int threads() const { return states * parts; }
  RONDO_HOST_DEVICE Memory claim(BlockMemory& memory) const {
    const int slopes = wants_slopes() ? moves : 0;
    Memory own{};
    own.partial = memory.take<Real>(Index{stride} * states * parts);
    own.ring = memory.take<Real>(Index{states} * sweep_for(0, most_times).pitch);
    own.pending = memory.take<Real>(moves);
    own.pending_slope = memory.take<Real>(slopes);
    own.by_flow = memory.take<Real>(slopes);
    own.by_delay = memory.take<Real>(slopes);
    own.out_arcs = memory.take<Arc>(moves);
    own.in_arcs = memory.take<Arc>(slopes);
    own.worth = memory.take_global<Real>(wants_slopes() ? Index{states} * most_times : 0);
    return own;
  }

  template <typename Block>
  RONDO_HOST_DEVICE void run(const Block& block, const Memory& own, Index turn) const {
    // The first groups have the longest horizons, so they start first, for every batch item.
    const Index item = turn % all.batch;
    const Index job = item * all.groups + turn / all.batch;
    gather_arcs(block, own, item);
    for (Index target = turn / all.batch; target < all.targets; target += all.groups) {
      Sweep sweep = sweep_for(target, static_cast<int>(all.horizons[target]));
      sweep.start = all.start + item * states;
      sweep.start_slope = all.start_slope + job * states;
      if (stride == 8) price<8>(block, own, sweep);
      if (stride == 4) price<4>(block, own, sweep);
      if (stride == 2) price<2>(block, own, sweep);
      if (stride == 1) price<1>(block, own, sweep);
    }
    if (wants_slopes()) write_slopes(block, own, item, job);
  }

 private:
  /// One target's way through the times.
  struct Sweep {
    Index target;
    int horizon;
    int times;   ///< The horizon, in whole strides.
    int length;  ///< The times that the ring holds.
    /// A row of the ring repeats its first stride at its end, so that no stride of reads wraps
    /// round. An odd pitch spreads the rows over the banks.
    int pitch;
    const Real* start;
    double* start_slope;
  };

  [[nodiscard]] RONDO_HOST_DEVICE bool wants_slopes() const {
    return all.probability_slope != nullptr;
  }

  [[nodiscard]] RONDO_HOST_DEVICE Sweep sweep_for(Index target, int horizon) const {
    const int times = rounded_up(horizon, stride);
    const int length = rounded_up(static_cast<int>(lesser<Index>(longest_move, times)), stride);
    return {target, horizon, times, length, (length + stride) | 1, nullptr, nullptr};
  }

  template <typename Block>
  RONDO_HOST_DEVICE void gather_arcs(const Block& block, const Memory& own, Index item) const {
    const auto arc_of = [&](Index move, const Index* other) {
      const Real wait = all.wait[item * moves + move];
      return Arc{all.probability[item * moves + move] * (1 - wait), wait,
                 static_cast<int>(other[move]),
                 static_cast<int>(lesser<Index>(all.time[move], most_times))};
    };
    block.each(moves, [&](int at) {
      own.out_arcs[at] = arc_of(at, all.target);
      if (!wants_slopes()) return;
      own.in_arcs[at] = arc_of(all.in_move[at], all.source);
      own.by_flow[at] = own.by_delay[at] = 0;
    });
  }

  template <int kStride, typename Block>
  RONDO_HOST_DEVICE void price(const Block& block, const Memory& own, const Sweep& sweep) const {
    propagate<kStride, false>(block, own, sweep);
    if (wants_slopes()) propagate<kStride, true>(block, own, sweep);
  }

  /// Forwards, follows the mass that has not yet returned to the target. Backwards, the same
  /// recursion over the reversed moves, from the last time down, gives what arriving mass earns.
  template <int kStride, bool kForwards, typename Block>
  RONDO_HOST_DEVICE void propagate(const Block& block, const Memory& own,
                                   const Sweep& sweep) const {
    block.each(moves, [&](int at) {
      own.pending[at] = 0;
      if (kForwards) own.pending_slope[at] = 0;
    });
    // A move that has just come into play looks back less than a stride before the first time.
    block.each(states * kStride, [&](int cell) {
      own.ring[Index{cell / kStride} * sweep.pitch + sweep.length - 1 - cell % kStride] = 0;
    });
    for (int now = 0; now < sweep.times; now += kStride) {
      const int head = now % sweep.length;
      block.each(states * parts,
                 [&](int share) { advance<kStride, kForwards>(own, sweep, share, now, head); });
      block.each(states * kStride, [&](int cell) {
        const int state = cell % states;
        const int ahead = cell / states;
        Real sum = 0;
        for (int part = 0; part < parts; ++part) sum += own.partial[cell * parts + part];
        sum = kForwards ? settle_mass(sweep, state, now + ahead, sum)
                        : settle_worth(own, sweep, state, sweep.times - 1 - now - ahead, sum);
        Real* row = own.ring + Index{state} * sweep.pitch;
        row[head + ahead] = sum;
        if (head == 0) row[sweep.length + ahead] = sum;
      });
    }
  }

  /// The hot loop: one thread's share of a state's moves, over a stride. A geometric wait is one
  /// running sum for each move.
  template <int kStride, bool kForwards>
  RONDO_HOST_DEVICE void advance(const Memory& own, const Sweep& sweep, int share, int now,
                                 int head) const {
    const int state = share / parts;
    const Index* first = kForwards ? all.in_start : all.out_start;
    Real sums[kStride] = {};   // NOLINT(modernize-avoid-c-arrays): std::array is the host's.
    Real worth[kStride] = {};  // NOLINT(modernize-avoid-c-arrays)
    for (int ahead = 0; kForwards && ahead < kStride; ++ahead)
      worth[ahead] = own.worth[Index{now + ahead} * states + state];
    const auto end = static_cast<int>(first[state + 1]);
    for (int at = static_cast<int>(first[state]) + share % parts; at < end; at += parts) {
      const Arc arc = (kForwards ? own.in_arcs : own.out_arcs)[at];
      if (arc.lag >= now + kStride) continue;
      const Real* inflow = own.ring + Index{arc.other} * sweep.pitch +
                           (head - arc.lag + (head < arc.lag ? sweep.length : 0));
      Real pending = own.pending[at];
      Real pending_slope = kForwards ? own.pending_slope[at] : 0;
      Real by_flow = 0;
      Real by_delay = 0;
      for (int ahead = 0; ahead < kStride; ++ahead) {
        pending_slope = arc.wait * pending_slope + pending;
        pending = arc.wait * pending + inflow[ahead];
        sums[ahead] += arc.flow * pending;
        by_flow += pending * worth[ahead];
        by_delay += pending_slope * worth[ahead];
      }
      own.pending[at] = pending;
      if (!kForwards) continue;
      own.pending_slope[at] = pending_slope;
      own.by_flow[at] += by_flow;
      own.by_delay[at] += by_delay;
    }
    for (int ahead = 0; ahead < kStride; ++ahead)
      own.partial[ahead * states * parts + share] = sums[ahead];
  }

  [[nodiscard]] RONDO_HOST_DEVICE bool is_target(const Sweep& sweep, int state) const {
    return all.state_site[state] == all.sites[sweep.target];
  }

  /// Mass starts at the target, and stops when it is back there.
  [[nodiscard]] RONDO_HOST_DEVICE Real settle_mass(const Sweep& sweep, int state, int time,
                                                   Real arriving) const {
    if (!is_target(sweep, state)) return arriving;
    return time == 0 ? sweep.start[state] : 0;
  }

  [[nodiscard]] RONDO_HOST_DEVICE Real settle_worth(const Memory& own, const Sweep& sweep,
                                                    int state, int time, Real onward) const {
    Real worth = onward;
    if (is_target(sweep, state)) {
      if (time == 0) sweep.start_slope[state] += onward;
      worth = time < sweep.horizon ? all.payoff[sweep.target * all.times + time] : 0;
    }
    if (wants_slopes()) own.worth[Index{time} * states + state] = worth;
    return worth;
  }

  template <typename Block>
  RONDO_HOST_DEVICE void write_slopes(const Block& block, const Memory& own, Index item,
                                      Index job) const {
    block.each(moves, [&](int at) {
      const Index move = all.in_move[at];
      const double leaves = 1 - static_cast<double>(own.in_arcs[at].wait);
      all.probability_slope[job * moves + move] = leaves * own.by_flow[at];
      all.wait_slope[job * moves + move] =
          all.probability[item * moves + move] * (leaves * own.by_delay[at] - own.by_flow[at]);
    });
  }
};

}  // namespace rondo::ops
