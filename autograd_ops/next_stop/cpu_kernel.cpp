// The next-stop recursion, with one lap in each vector lane. Highway compiles this file once for
// each instruction set, and picks among them at run time.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "autograd_ops/next_stop/cpu_kernel.cpp"
#include <algorithm>
#include <array>
#include <type_traits>

#include "autograd_ops/next_stop/arrays.h"
#include "autograd_ops/workspace.h"
#include "core/run/parallel.h"

// clang-format off
#include <hwy/foreach_target.h>
#include <hwy/highway.h>
// clang-format on

HWY_BEFORE_NAMESPACE();
namespace rondo::ops::HWY_NAMESPACE {  // NOLINT(readability-identifier-naming)
namespace hn = hwy::HWY_NAMESPACE;
using Index = std::int64_t;

/// Sweeps from `kTogether` neighbouring positions at once. Each step of one sweep waits for the
/// step before it, so one alone would leave the processor idle most of the time.
template <typename Real, int kTogether>
class Sweeps {
 public:
  using Tag = hn::CappedTag<Real, kNextStopLanes>;
  using Vector = hn::Vec<Tag>;
  static constexpr Index kLanes = hn::MaxLanes(Tag());

  /// `lane` is the first of the vector's lanes.
  Sweeps(const NextStopArrays<Real>& arrays, Index item, Index position, Index lane)
      : all_(arrays),
        times_(arrays.times + (item * arrays.positions + position) * arrays.reach),
        own_((item * arrays.positions + position) * arrays.lanes + lane),
        ahead_((item * (arrays.positions + arrays.reach) + position + 1) * arrays.lanes + lane) {}

  HWY_INLINE void forward() const {
    Vector next[kTogether];    // NOLINT(modernize-avoid-c-arrays): std::array drops the alignment.
    Vector chance[kTogether];  // NOLINT(modernize-avoid-c-arrays)
    for (int at = 0; at < kTogether; ++at) {
      next[at] = hn::Zero(tag_);
      chance[at] = hn::Set(tag_, 1);
    }
    const Index last = go_out(chance, [&](int at, Index step, Vector made) HWY_ATTR {
      next[at] = hn::MulAdd(made, time(at, step), next[at]);
    });
    for (int at = 0; at < kTogether; ++at)
      hn::StoreU(hn::MulAdd(chance[at], time(at, last), next[at]), tag_,
                 all_.output + own_ + at * all_.lanes);
  }

  /// Goes out to find the chance of reaching each stop, and back to find what skipping it leads to.
  HWY_INLINE void backward() const {
    HWY_ALIGN Real reached[kLongestReach * kTogether * kLanes];  // NOLINT(modernize-avoid-c-arrays)
    Vector chance[kTogether];                                    // NOLINT(modernize-avoid-c-arrays)
    for (Vector& each : chance) each = hn::Set(tag_, 1);
    const Index last = go_out(chance, [&](int at, Index step, Vector /*made*/) HWY_ATTR {
      hn::Store(chance[at], tag_, reached + (step * kTogether + at) * kLanes);
    });
    Vector beyond[kTogether];  // NOLINT(modernize-avoid-c-arrays)
    Vector weight[kTogether];  // NOLINT(modernize-avoid-c-arrays)
    for (int at = 0; at < kTogether; ++at) {
      beyond[at] = time(at, last);
      weight[at] = hn::LoadU(tag_, all_.gradient + own_ + at * all_.lanes);
    }
    for (Index step = last - 1; step >= 0; --step) {
#pragma GCC unroll 4
      for (int at = 0; at < kTogether; ++at) {
        const Vector saving = hn::Sub(time(at, step), beyond[at]);
        const Vector share =
            hn::Mul(weight[at], hn::Load(tag_, reached + (step * kTogether + at) * kLanes));
        Real* slope = all_.output + ahead_ + (at + step) * all_.lanes;
        hn::StoreU(hn::MulAdd(share, saving, hn::LoadU(tag_, slope)), tag_, slope);
        beyond[at] = hn::MulAdd(stop(at, step), saving, beyond[at]);
      }
    }
  }

 private:
  [[nodiscard]] HWY_INLINE Vector time(int at, Index step) const {
    return hn::Set(tag_, times_[at * all_.reach + step]);
  }
  [[nodiscard]] HWY_INLINE Vector stop(int at, Index step) const {
    return hn::LoadU(tag_, all_.stops + ahead_ + (at + step) * all_.lanes);
  }

  /// Calls `visit` for each stop, with the chance that it is the next, while `chance` still holds
  /// that of reaching it. Returns the step whose stop counts as sure.
  template <typename Visit>
  HWY_INLINE Index go_out(Vector* chance, Visit visit) const {
    constexpr Index kStepsBetweenLooks = 4;
    Vector without_likeliest[kTogether];  // NOLINT(modernize-avoid-c-arrays)
    for (Vector& each : without_likeliest) each = hn::Set(tag_, 1);
    Index step = 0;
    while (step < all_.reach - 1) {
      for (const Index end = std::min(step + kStepsBetweenLooks, all_.reach - 1); step < end;
           ++step) {
#pragma GCC unroll 4
        for (int at = 0; at < kTogether; ++at) {
          const Vector made = hn::Mul(chance[at], stop(at, step));
          visit(at, step, made);
          without_likeliest[at] =
              hn::Max(chance[at],
                      hn::NegMulAdd(without_likeliest[at], stop(at, step), without_likeliest[at]));
          chance[at] = hn::Sub(chance[at], made);
        }
      }
      Vector most = without_likeliest[0];
      for (const Vector& each : without_likeliest) most = hn::Max(most, each);
      if (hn::AllTrue(tag_, hn::Lt(most, hn::Set(tag_, all_.cutoff)))) break;
    }
    return step;
  }

  const NextStopArrays<Real> all_;
  Tag tag_;
  const Real* times_;
  Index own_;    ///< Where the first position stands in the result.
  Index ahead_;  ///< Where the stop after it stands in `stops`.
};

template <typename Real, int kTogether>
HWY_NOINLINE void sweep(const NextStopArrays<Real>& arrays, Index item, Index position) {
  for (Index lane = 0; lane < arrays.lanes; lane += Sweeps<Real, kTogether>::kLanes) {
    const Sweeps<Real, kTogether> sweeps(arrays, item, position, lane);
    arrays.gradient == nullptr ? sweeps.forward() : sweeps.backward();
  }
}

template <typename Real>
void sweep_item(const NextStopArrays<Real>& arrays, Index item) {
  constexpr int kTogether = 4;
  Index position = 0;
  for (; position + kTogether <= arrays.positions; position += kTogether)
    sweep<Real, kTogether>(arrays, item, position);
  for (; position < arrays.positions; ++position) sweep<Real, 1>(arrays, item, position);
}

void sweep_floats(const NextStopArrays<float>& arrays, Index item) { sweep_item(arrays, item); }
void sweep_doubles(const NextStopArrays<double>& arrays, Index item) { sweep_item(arrays, item); }

}  // namespace rondo::ops::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace rondo::ops {

HWY_EXPORT(sweep_floats);
HWY_EXPORT(sweep_doubles);

template <typename Real>
void next_stop_cpu(const NextStopArrays<Real>& arrays) {
  // Waking a thread for fewer positions than this takes longer than sweeping from them.
  constexpr std::int64_t kLeastPositionsInAJob = 1000;
  const std::int64_t items = (kLeastPositionsInAJob - 1) / arrays.positions + 1;
  parallel_for((arrays.batch + items - 1) / items, [&](std::int64_t job) {
    const FlushDenormals flush;
    for (std::int64_t item = job * items; item < std::min(arrays.batch, (job + 1) * items);
         ++item) {
      if constexpr (std::is_same_v<Real, float>) {
        HWY_DYNAMIC_DISPATCH(sweep_floats)(arrays, item);
      } else {
        HWY_DYNAMIC_DISPATCH(sweep_doubles)(arrays, item);
      }
    }
  });
}

template void next_stop_cpu(const NextStopArrays<float>&);
template void next_stop_cpu(const NextStopArrays<double>&);

}  // namespace rondo::ops
#endif
