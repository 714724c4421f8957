#pragma once

#include "autograd_ops/host_device.h"
#include "autograd_ops/next_stop/arrays.h"

namespace rondo::ops {

/// The next-stop operation as the work of one thread of a GPU. Neighbouring threads take
/// neighbouring lanes, so they read `stops` together and share each time. No two threads write to
/// one place, so there are no atomics, and the sums repeat exactly.
template <typename Real>
class NextStopGrid {
 public:
  using Index = std::int64_t;
  /// A thread of the backward pass takes this many positions in turn, and adds their slopes into a
  /// row of partial sums that is its own.
  static constexpr Index kRun = 8;

  RONDO_HOST_DEVICE NextStopGrid(const NextStopArrays<Real>& arrays, Real* sums)
      : all_(arrays), sums_(sums), runs_((arrays.positions + kRun - 1) / kRun) {}

  [[nodiscard]] RONDO_HOST_DEVICE Index forward_threads() const {
    return all_.batch * all_.positions * all_.lanes;
  }
  [[nodiscard]] RONDO_HOST_DEVICE Index backward_threads() const {
    return all_.batch * runs_ * all_.lanes;
  }
  [[nodiscard]] RONDO_HOST_DEVICE Index summing_threads() const {
    return all_.batch * rows() * all_.lanes;
  }
  [[nodiscard]] Index partial_sums() const { return backward_threads() * (kRun + all_.reach); }

  RONDO_HOST_DEVICE void forward(Index thread) const {
    const Index source = thread / all_.lanes;
    const Sweep sweep =
        sweep_from(source / all_.positions, source % all_.positions, thread % all_.lanes);
    Real next = 0;
    Real chance = 1;
    const Index last = go_out(sweep, chance, [&](Index step) {
      next += chance * sweep.stops[step * all_.lanes] * sweep.times[step];
    });
    all_.output[thread] = next + chance * sweep.times[last];
  }

  RONDO_HOST_DEVICE void backward(Index thread) const {
    const Index lane = thread % all_.lanes;
    const Index item = thread / all_.lanes / runs_;
    const Index first = thread / all_.lanes % runs_ * kRun;
    Real* row = sums_ + thread / all_.lanes * (kRun + all_.reach) * all_.lanes + lane;
    Real reached[kLongestReach];  // NOLINT(modernize-avoid-c-arrays): std::array is the host's.
    for (Index at = 0; at < kRun && first + at < all_.positions; ++at) {
      const Sweep sweep = sweep_from(item, first + at, lane);
      const Real weight = all_.gradient[(item * all_.positions + first + at) * all_.lanes + lane];
      Real chance = 1;
      const Index last = go_out(sweep, chance, [&](Index step) { reached[step] = chance; });
      Real beyond = sweep.times[last];
      for (Index step = last - 1; step >= 0; --step) {
        const Real saving = sweep.times[step] - beyond;
        row[(at + 1 + step) * all_.lanes] += weight * reached[step] * saving;
        beyond += sweep.stops[step * all_.lanes] * saving;
      }
    }
  }

  /// Adds up the partial sums of every run that reaches one stop.
  RONDO_HOST_DEVICE void sum(Index thread) const {
    const Index item = thread / all_.lanes / rows();
    const Index stop = thread / all_.lanes % rows();
    Real total = 0;
    for (Index run = stop / kRun < runs_ ? stop / kRun : runs_ - 1;
         run >= 0 && stop - run * kRun < kRun + all_.reach; --run) {
      const Index cell = (item * runs_ + run) * (kRun + all_.reach) + stop - run * kRun;
      total += sums_[cell * all_.lanes + thread % all_.lanes];
    }
    all_.output[thread] = total;
  }

 private:
  /// What lies ahead of one position, in one lane.
  struct Sweep {
    const Real *stops, *times;
  };

  [[nodiscard]] RONDO_HOST_DEVICE Index rows() const { return all_.positions + all_.reach; }

  [[nodiscard]] RONDO_HOST_DEVICE Sweep sweep_from(Index item, Index position, Index lane) const {
    return {all_.stops + (item * rows() + position + 1) * all_.lanes + lane,
            all_.times + (item * all_.positions + position) * all_.reach};
  }

  /// Calls `visit` for each stop, while `chance` holds that of reaching it. Returns the step whose
  /// stop counts as sure.
  template <typename Visit>
  RONDO_HOST_DEVICE Index go_out(const Sweep& sweep, Real& chance, Visit visit) const {
    Real without_likeliest = 1;
    Index step = 0;
    for (; step < all_.reach - 1 && without_likeliest >= all_.cutoff; ++step) {
      visit(step);
      const Real skipped = 1 - sweep.stops[step * all_.lanes];
      without_likeliest =
          chance > without_likeliest * skipped ? chance : without_likeliest * skipped;
      chance *= skipped;
    }
    return step;
  }

  NextStopArrays<Real> all_;
  Real* sums_;
  Index runs_;
};

}  // namespace rondo::ops
