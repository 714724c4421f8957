#pragma once

#include "autograd_ops/first_visit/arrays.h"
#include "autograd_ops/host_device.h"

namespace rondo::ops {

constexpr int kThreadsInBlock = 128;

template <typename Real>
RONDO_HOST_DEVICE std::int64_t grid_workspace_size(const FirstVisitArrays<Real>& arrays) {
  return 2 * arrays.states * arrays.times + arrays.moves;
}

/// The work of one block of threads: one target of one batch item.
///
/// `Threads::each(count, body)` shares body(0) to body(count - 1) among the block's threads, and
/// then waits for all of them. Within one call no body reads what another writes, so the host can
/// run the same code one thread after another.
template <typename Real>
class FirstVisitBlock {
 public:
  using Index = std::int64_t;

  RONDO_HOST_DEVICE FirstVisitBlock(const FirstVisitArrays<Real>& arrays, Real* workspace,
                                    Index job)
      : all_(arrays),
        job_(job),
        site_(arrays.sites[job % arrays.targets]),
        last_(arrays.horizons[job % arrays.targets] - 1),
        probability_(arrays.probability + job / arrays.targets * arrays.moves),
        wait_(arrays.wait + job / arrays.targets * arrays.moves),
        start_(arrays.start + job / arrays.targets * arrays.states),
        payoff_(arrays.payoff + job % arrays.targets * arrays.times),
        mass_(workspace + job * grid_workspace_size(arrays)),
        worth_(mass_ + arrays.states * arrays.times),
        pending_(worth_ + arrays.states * arrays.times) {}

  template <typename Threads>
  RONDO_HOST_DEVICE void run(const Threads& threads) const {
    // No move is shorter than this, so that many time steps need no barrier between them.
    Index stride = last_ + 1;
    for (Index move = 0; move < all_.moves; ++move) {
      stride = all_.time[move] < stride ? all_.time[move] : stride;
    }
    const int passes = all_.probability_slope != nullptr ? 2 : 1;
    for (int pass = 0; pass < passes; ++pass) {
      threads.each(all_.moves, [&](Index move) { pending_[move] = 0; });
      for (Index first = 0; first <= last_; first += stride) {
        threads.each(all_.states, [&](Index state) {
          for (Index now = first; now < first + stride && now <= last_; ++now) {
            pass == 0 ? step_backwards(state, last_ - now) : step_forwards(state, now);
          }
        });
      }
    }
    if (passes == 2) threads.each(all_.moves, [&](Index move) { correlate(move); });
  }

 private:
  /// Feeds a move's geometric wait, and returns what completes the move now.
  [[nodiscard]] RONDO_HOST_DEVICE Real complete(Index move, Real inflow) const {
    pending_[move] = wait_[move] * pending_[move] + inflow;
    return probability_[move] * (1 - wait_[move]) * pending_[move];
  }

  /// The mass at a state that has not yet returned to the target.
  RONDO_HOST_DEVICE void step_forwards(Index state, Index now) const {
    Real mass = 0;
    if (all_.state_site[state] == site_) {
      mass = now == 0 ? start_[state] : 0;
    } else {
      for (Index at = all_.in_start[state]; at < all_.in_start[state + 1]; ++at) {
        const Index move = all_.in_move[at];
        const Index left = now - all_.time[move];
        if (left >= 0) mass += complete(move, mass_[left * all_.states + all_.source[move]]);
      }
    }
    mass_[now * all_.states + state] = mass;
  }

  /// What mass that arrives at a state goes on to earn.
  RONDO_HOST_DEVICE void step_backwards(Index state, Index now) const {
    Real worth = 0;
    for (Index move = all_.out_start[state]; move < all_.out_start[state + 1]; ++move) {
      const Index due = now + all_.time[move];
      if (due <= last_) worth += complete(move, worth_[due * all_.states + all_.target[move]]);
    }
    const bool is_target = all_.state_site[state] == site_;
    if (is_target && now == 0) all_.start_slope[job_ * all_.states + state] = worth;
    worth_[now * all_.states + state] = is_target ? payoff_[now] : worth;
  }

  RONDO_HOST_DEVICE void correlate(Index move) const {
    const Real wait = wait_[move];
    Real pending = 0;
    Real pending_slope = 0;
    double by_flow = 0;
    double by_delay = 0;
    for (Index now = all_.time[move]; now <= last_; ++now) {
      pending_slope = wait * pending_slope + pending;
      pending = wait * pending + mass_[(now - all_.time[move]) * all_.states + all_.source[move]];
      const Real worth = worth_[now * all_.states + all_.target[move]];
      by_flow += pending * worth;
      by_delay += pending_slope * worth;
    }
    all_.probability_slope[job_ * all_.moves + move] = (1 - wait) * by_flow;
    all_.wait_slope[job_ * all_.moves + move] =
        probability_[move] * ((1 - wait) * by_delay - by_flow);
  }

  const FirstVisitArrays<Real>& all_;
  Index job_;
  Index site_;
  Index last_;  ///< The last time that pays.
  const Real *probability_, *wait_, *start_, *payoff_;
  Real *mass_, *worth_;  ///< [time, state]
  Real* pending_;        ///< [moves]
};

}  // namespace rondo::ops
