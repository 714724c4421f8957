#pragma once

#include <cmath>

#include "autograd_ops/evasion/arrays.h"
#include "autograd_ops/grid/block.h"

namespace rondo::ops {

template <typename Real>
struct EvasionMemory {
  Real* top_and_sum;  ///< The greatest exponent, and the sum of the terms relative to it.
  Real* by_state;     ///< Each state's part of that maximum, and then of that sum.
  Real* attacks;      ///< [moves]: each attack's exponent, and then its term.
  /// [time, state]: the chance of detection from an arrival on, and the result's derivative by the
  /// same chance from a departure on.
  Real *detected, *carried;
};

/// One job: one target of one batch item.
template <typename Real>
class EvasionBlock {
 public:
  using Index = std::int64_t;

  RONDO_HOST_DEVICE EvasionBlock(const EvasionArrays<Real>& arrays,
                                 const EvasionMemory<Real>& memory, Index job)
      : all_(arrays),
        job_(job),
        site_(arrays.sites[job % arrays.targets]),
        last_(arrays.horizons[job % arrays.targets]),
        worth_(arrays.worth[job % arrays.targets]),
        detection_(arrays.detection[job % arrays.targets]),
        temperature_(arrays.temperature[job / arrays.targets]),
        probability_(arrays.probability + job / arrays.targets * arrays.moves),
        log_weight_(arrays.log_weight + job / arrays.targets * arrays.moves),
        detected_(memory.detected),
        carried_(memory.carried),
        by_state_(memory.by_state),
        attacks_(memory.attacks),
        top_(memory.top_and_sum),
        sum_(memory.top_and_sum + 1) {}

  template <typename Block>
  RONDO_HOST_DEVICE void run(const Block& block, Index stride) const {
    const auto states = static_cast<int>(all_.states);
    sweep(block, stride, [&](Index state, Index step) { descend(state, last_ - step); });
    block.each(states, [&](int state) { find_exponents(state); });
    block.each(1, [&](int /*only*/) { find_top(); });
    block.each(states, [&](int state) { exponentiate(state); });
    block.each(1, [&](int /*only*/) { find_value(); });
    if (all_.probability_slope == nullptr) return;
    sweep(block, stride, [&](Index state, Index now) { ascend(state, now); });
    block.each(static_cast<int>(all_.moves), [&](int move) { correlate(move); });
  }

 private:
  /// No move is shorter than a stride, so each state and time within one has a thread of its own.
  template <typename Block, typename Step>
  RONDO_HOST_DEVICE void sweep(const Block& block, Index stride, Step step) const {
    const auto states = static_cast<int>(all_.states);
    for (Index first = 0; first <= last_; first += stride) {
      block.each(static_cast<int>(lesser(stride, last_ + 1 - first)) * states,
                 [&](int cell) { step(cell % states, first + cell / states); });
    }
  }

  [[nodiscard]] RONDO_HOST_DEVICE Real detection_at(Index state, Index now) const {
    return now > 0 && all_.state_site[state] == site_ ? detection_ : 0;
  }

  [[nodiscard]] RONDO_HOST_DEVICE Real detected_after(Index move, Index now) const {
    const Index due = now + all_.time[move];
    return due <= last_ ? detected_[due * all_.states + all_.target[move]] : 0;
  }

  RONDO_HOST_DEVICE void descend(Index state, Index now) const {
    Real later = 0;
    for (Index move = all_.out_start[state]; move < all_.out_start[state + 1]; ++move) {
      if (probability_[move] > 0) later += probability_[move] * detected_after(move, now);
    }
    detected_[now * all_.states + state] = later + detection_at(state, now) * (1 - later);
  }

  RONDO_HOST_DEVICE void find_exponents(Index state) const {
    auto top = static_cast<Real>(kLogOfNothing);
    for (Index move = all_.out_start[state]; move < all_.out_start[state + 1]; ++move) {
      const Real detected = all_.knows_move ? detected_after(move, 0) : detected_[state];
      attacks_[move] = worth_ * (1 - detected) / temperature_ + log_weight_[move];
      if (probability_[move] > 0) top = greater(top, attacks_[move]);
    }
    by_state_[state] = top;
  }

  RONDO_HOST_DEVICE void find_top() const {
    Real top = by_state_[0];
    for (Index state = 1; state < all_.states; ++state) top = greater(top, by_state_[state]);
    *top_ = top;
  }

  RONDO_HOST_DEVICE void exponentiate(Index state) const {
    Real sum = 0;
    for (Index move = all_.out_start[state]; move < all_.out_start[state + 1]; ++move) {
      attacks_[move] = probability_[move] > 0 ? std::exp(attacks_[move] - *top_) : 0;
      sum += attacks_[move];
    }
    by_state_[state] = sum;
  }

  RONDO_HOST_DEVICE void find_value() const {
    Real sum = 0;
    for (Index state = 0; state < all_.states; ++state) sum += by_state_[state];
    *sum_ = sum;
    all_.value[job_] = temperature_ * (*top_ + std::log(sum));
  }

  /// The result's derivative by the chance of detection after leaving a state now. If the move is
  /// not known, a state's attacks are one, and set out from it at time 0.
  RONDO_HOST_DEVICE void ascend(Index state, Index now) const {
    const Real seed = -worth_ / *sum_;
    Real carried = now == 0 && !all_.knows_move ? seed * by_state_[state] : 0;
    for (Index at = all_.in_start[state]; at < all_.in_start[state + 1]; ++at) {
      const Index move = all_.in_move[at];
      const Index left = now - all_.time[move];
      if (left < 0 || probability_[move] <= 0) continue;
      carried += probability_[move] * carried_[left * all_.states + all_.source[move]];
      if (left == 0 && all_.knows_move) carried += seed * attacks_[move];
    }
    carried_[now * all_.states + state] = carried * (1 - detection_at(state, now));
  }

  RONDO_HOST_DEVICE void correlate(Index move) const {
    if (probability_[move] <= 0) return;
    Real slope = 0;
    for (Index now = 0; now + all_.time[move] <= last_; ++now)
      slope += carried_[now * all_.states + all_.source[move]] * detected_after(move, now);
    all_.probability_slope[job_ * all_.moves + move] = slope;
    all_.log_weight_slope[job_ * all_.moves + move] = temperature_ * attacks_[move] / *sum_;
  }

  const EvasionArrays<Real>& all_;
  Index job_;
  Index site_;
  Index last_;  ///< The last time at which an arrival counts.
  Real worth_, detection_, temperature_;
  const Real *probability_, *log_weight_;
  Real *detected_, *carried_, *by_state_, *attacks_, *top_, *sum_;
};

/// A block for each target, and a thread for each state and time of a stride, or for each move.
template <typename Real>
struct EvasionKernel {
  EvasionArrays<Real> arrays;
  std::int64_t shortest_time;

  [[nodiscard]] std::int64_t jobs() const { return arrays.batch * arrays.targets; }
  [[nodiscard]] int threads() const {
    return static_cast<int>(lesser(shortest_time, arrays.longest_horizon + 1) * arrays.states);
  }
  RONDO_HOST_DEVICE EvasionMemory<Real> claim(BlockMemory& memory) const {
    const std::int64_t cells = (arrays.longest_horizon + 1) * arrays.states;
    return {memory.take<Real>(2), memory.take<Real>(arrays.states), memory.take<Real>(arrays.moves),
            memory.take<Real>(cells), memory.take<Real>(cells)};
  }
  template <typename Block>
  RONDO_HOST_DEVICE void run(const Block& block, const EvasionMemory<Real>& memory,
                             std::int64_t job) const {
    EvasionBlock<Real>(arrays, memory, job).run(block, shortest_time);
  }
};

}  // namespace rondo::ops
