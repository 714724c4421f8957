// The first-visit recursion with imperfect detection, with one target in each vector lane. Highway
// compiles this file once for each instruction set, and picks among them at run time.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "autograd_ops/evasion/cpu_kernel.cpp"
#include <algorithm>
#include <cmath>
#include <vector>

#include "autograd_ops/evasion/arrays.h"
#include "autograd_ops/workspace.h"
#include "core/run/cutoff.h"
#include "core/run/parallel.h"

// clang-format off
#include <hwy/foreach_target.h>
#include <hwy/highway.h>
#include <hwy/contrib/math/math-inl.h>
// clang-format on

HWY_BEFORE_NAMESPACE();
namespace rondo::ops::HWY_NAMESPACE {  // NOLINT(readability-identifier-naming)
namespace hn = hwy::HWY_NAMESPACE;

/// One batch item and one vector of targets. It has a single table, [time][row][lane], with a row
/// for each state that a move of some probability touches, so a sparse strategy costs little.
///
/// The table is first filled from the last time down, with the chance that an attack which began at
/// time 0 is yet detected, if the chain arrives in that state at that time. The way up then
/// overwrites each cell, as it reads it for the last time, with the result's derivative by the
/// cell.
template <typename Real>
class EvasionJob {
 public:
  using Index = std::int64_t;
  using Tag = hn::ScalableTag<Real>;
  using Vector = hn::Vec<Tag>;
  static constexpr Index kLanes = hn::MaxLanes(Tag());

  EvasionJob(const EvasionArrays<Real>& arrays, Index job)
      : all_(arrays),
        job_(job),
        first_target_(job % arrays.groups * kLanes),
        lanes_(std::min(kLanes, arrays.targets - first_target_)),
        probability_(arrays.probability + job / arrays.groups * arrays.moves),
        log_weight_(arrays.log_weight + job / arrays.groups * arrays.moves),
        temperature_(arrays.temperature[job / arrays.groups]),
        row_of_(arrays.states, kNoRow) {
    last_ =
        *std::max_element(all_.horizons + first_target_, all_.horizons + first_target_ + lanes_);
    for (Index move = 0; move < all_.moves; ++move) {
      if (probability_[move] <= 0) continue;
      used_.push_back(move);
      row_of_[all_.source[move]] = row_of_[all_.target[move]] = 0;
      while (stride_ > all_.time[move]) stride_ /= 2;
      if (is_in_time(move)) margin_ = std::max(margin_, all_.time[move]);
    }
    for (Index state = 0; state < all_.states; ++state) {
      if (row_of_[state] == kNoRow) continue;
      row_of_[state] = std::ssize(state_of_);
      state_of_.push_back(state);
    }
    column_ = std::ssize(state_of_) * kLanes;
    times_ = (last_ + stride_ - 1) / stride_ * stride_;
  }

  void run() {
    allocate();
    describe_targets();
    sweep<false>(gather_arcs<false>());
    all_.value[job_] = soft_maximum();
    if (all_.probability_slope == nullptr) return;
    find_seeds();
    const Arcs arcs = gather_arcs<true>();
    sweep<true>(arcs);
    for (size_t at = 0; at < arcs.list.size(); ++at)
      all_.probability_slope[job_ * all_.moves + arcs.move[at]] = total(load(slopes_, at));
  }

 private:
  static constexpr Index kNoRow = -1;
  static constexpr Index kLongestStride = 8;
  static constexpr Index kTimesBetweenLooks = 256;

  /// A move as one of its ends sees it.
  struct Arc {
    Index offset;  ///< From the table's current time to the other end.
    Real probability;
  };
  struct Arcs {
    std::vector<Arc> list;
    std::vector<Index> move;      ///< For each arc.
    std::vector<Index> first{0};  ///< Each row's part of the list.
  };

  static Vector load(const Real* vectors, Index at = 0) {
    return hn::Load(Tag(), vectors + at * kLanes);
  }
  static void store(Vector vector, Real* vectors, Index at = 0) {
    hn::Store(vector, Tag(), vectors + at * kLanes);
  }
  static Vector all_lanes(double number) { return hn::Set(Tag(), static_cast<Real>(number)); }
  static Real total(Vector vector) { return hn::GetLane(hn::SumOfLanes(Tag(), vector)); }

  [[nodiscard]] bool is_in_time(Index move) const { return all_.time[move] <= last_; }
  [[nodiscard]] Real* arrival_of(Index move) const {
    return table_ + all_.time[move] * column_ + row_of_[all_.target[move]] * kLanes;
  }

  /// The table has margins of zeros, so that a move can look past either end of it.
  void allocate() {
    const Index lists = 3 * kLanes + column_ + 2 * std::ssize(used_) * kLanes;
    worth_ = static_cast<Real*>(
        workspace(sizeof(Real) * (lists + (times_ + 1 + 2 * margin_) * column_)));
    horizon_ = worth_ + kLanes;
    log_presence_ = horizon_ + kLanes;
    detection_ = log_presence_ + kLanes;
    slopes_ = detection_ + column_;
    attacks_ = slopes_ + used_.size() * kLanes;
    table_ = worth_ + lists + margin_ * column_;
    std::fill(worth_, table_ + column_, Real{0});
    std::fill_n(table_ + (times_ + 1) * column_, margin_ * column_, Real{0});
  }

  void describe_targets() {
    std::fill(log_presence_ + lanes_, log_presence_ + kLanes, static_cast<Real>(kLogOfNothing));
    for (Index lane = 0; lane < lanes_; ++lane) {
      const Index target = first_target_ + lane;
      worth_[lane] = all_.worth[target];
      horizon_[lane] = static_cast<Real>(all_.horizons[target]);
      for (size_t row = 0; row < state_of_.size(); ++row) {
        if (all_.state_site[state_of_[row]] == all_.sites[target])
          detection_[row * kLanes + lane] = all_.detection[target];
      }
    }
  }

  template <bool kUpwards>
  [[nodiscard]] Arcs gather_arcs() const {
    Arcs arcs;
    arcs.list.reserve(used_.size());
    arcs.move.reserve(used_.size());
    const Index* first = kUpwards ? all_.in_start : all_.out_start;
    for (const Index state : state_of_) {
      for (Index at = first[state]; at < first[state + 1]; ++at) {
        const Index move = kUpwards ? all_.in_move[at] : at;
        if (probability_[move] <= 0 || !is_in_time(move)) continue;
        const Index other = kUpwards ? all_.source[move] : all_.target[move];
        const Index later = kUpwards ? -all_.time[move] : all_.time[move];
        arcs.list.push_back({later * column_ + row_of_[other] * kLanes, probability_[move]});
        arcs.move.push_back(move);
      }
      arcs.first.push_back(std::ssize(arcs.list));
    }
    return arcs;
  }

  /// No move is shorter than a stride, so the times of one stride do not depend on each other.
  template <bool kUpwards>
  void sweep(const Arcs& arcs) {
    for (Index done = 0; done < times_; done += stride_) {
      if (done % kTimesBetweenLooks == 0) check_cutoff();
      const Index now = kUpwards ? done + 1 : times_ - done - stride_ + 1;
      if (stride_ == 8) kUpwards ? ascend<8>(arcs, now) : descend<8>(arcs, now);
      if (stride_ == 4) kUpwards ? ascend<4>(arcs, now) : descend<4>(arcs, now);
      if (stride_ == 2) kUpwards ? ascend<2>(arcs, now) : descend<2>(arcs, now);
      if (stride_ == 1) kUpwards ? ascend<1>(arcs, now) : descend<1>(arcs, now);
      if (kUpwards && all_.knows_move && now <= margin_) sow(now);
    }
  }

  /// An arrival detects the attack itself, if it is in time, or else leaves that to later ones.
  template <int kStride>
  HWY_NOINLINE void descend(const Arcs& arcs, Index now) const {
    const Index column = column_;
    Real* const cells = table_ + now * column;
    const Vector time_left = hn::Sub(load(horizon_), all_lanes(static_cast<double>(now)));
    const Arc* arc = arcs.list.data();
    for (Index row = 0; row * kLanes < column; ++row) {
      Vector sums[kStride];  // NOLINT(modernize-avoid-c-arrays): std::array drops the alignment.
      for (Vector& sum : sums) sum = hn::Zero(Tag());
      for (const Arc* end = arcs.list.data() + arcs.first[row + 1]; arc < end; ++arc) {
        const Vector chance = hn::Set(Tag(), arc->probability);
#pragma GCC unroll 8
        for (int ahead = 0; ahead < kStride; ++ahead)
          sums[ahead] = hn::MulAdd(chance, load(cells + ahead * column + arc->offset), sums[ahead]);
      }
      const Vector detection = load(detection_, row);
#pragma GCC unroll 8
      for (int ahead = 0; ahead < kStride; ++ahead) {
        const Vector here = hn::IfThenElseZero(hn::Ge(time_left, all_lanes(ahead)), detection);
        store(hn::Add(here, hn::NegMulAdd(here, sums[ahead], sums[ahead])), cells + ahead * column,
              row);
      }
    }
  }

  /// Carries the derivatives along the moves. A move's slope is what it carries, times the chance
  /// of detection where it arrives.
  template <int kStride>
  HWY_NOINLINE void ascend(const Arcs& arcs, Index now) const {
    const Index column = column_;
    Real* const cells = table_ + now * column;
    const Arc* arc = arcs.list.data();
    Real* slope = slopes_;
    for (Index row = 0; row * kLanes < column; ++row) {
      Vector sums[kStride];      // NOLINT(modernize-avoid-c-arrays)
      Vector detected[kStride];  // NOLINT(modernize-avoid-c-arrays)
#pragma GCC unroll 8
      for (int ahead = 0; ahead < kStride; ++ahead) {
        sums[ahead] = hn::Zero(Tag());
        detected[ahead] = load(cells + ahead * column, row);
      }
      for (const Arc* end = arcs.list.data() + arcs.first[row + 1]; arc < end; ++arc) {
        const Vector chance = hn::Set(Tag(), arc->probability);
        Vector own = load(slope);
#pragma GCC unroll 8
        for (int ahead = 0; ahead < kStride; ++ahead) {
          const Vector carried = load(cells + ahead * column + arc->offset);
          sums[ahead] = hn::MulAdd(chance, carried, sums[ahead]);
          own = hn::MulAdd(detected[ahead], carried, own);
        }
        store(own, slope);
        slope += kLanes;
      }
      const Vector detection = load(detection_, row);
#pragma GCC unroll 8
      for (int ahead = 0; ahead < kStride; ++ahead)
        store(hn::NegMulAdd(detection, sums[ahead], sums[ahead]), cells + ahead * column, row);
    }
  }

  /// Calls `action(first, end)` with each state's part of the used moves.
  template <typename Action>
  HWY_INLINE void for_each_source(Action action) const {
    for (size_t first = 0, end = 0; first < used_.size(); first = end) {
      while (end < used_.size() && all_.source[used_[end]] == all_.source[used_[first]]) ++end;
      action(first, end);
    }
  }

  /// Leaves in `attacks_` each attack's share of the result.
  [[nodiscard]] Real soft_maximum() const {
    for (size_t at = 0; at < used_.size(); ++at)
      store(is_in_time(used_[at]) ? load(arrival_of(used_[at])) : hn::Zero(Tag()), attacks_, at);
    if (!all_.knows_move) {
      for_each_source([&](size_t first, size_t end) HWY_ATTR {
        Vector mean = hn::Zero(Tag());
        for (size_t at = first; at < end; ++at)
          mean = hn::MulAdd(all_lanes(probability_[used_[at]]), load(attacks_, at), mean);
        for (size_t at = first; at < end; ++at) store(mean, attacks_, at);
      });
    }
    const Vector scale = hn::Div(load(worth_), all_lanes(temperature_));
    Vector top = all_lanes(kLogOfNothing);
    for (size_t at = 0; at < used_.size(); ++at) {
      const double log_weight = std::max<double>(log_weight_[used_[at]], kLogOfNothing);
      const Vector exponent = hn::Add(hn::NegMulAdd(scale, load(attacks_, at), scale),
                                      hn::Add(all_lanes(log_weight), load(log_presence_)));
      store(exponent, attacks_, at);
      top = hn::Max(top, exponent);
    }
    top = hn::MaxOfLanes(Tag(), top);
    Vector sum = hn::Zero(Tag());
    for (size_t at = 0; at < used_.size(); ++at) {
      // Highway's exponential is 0 from well above this, and is not defined far below.
      const Vector exponent = hn::Max(hn::Sub(load(attacks_, at), top), all_lanes(-2000));
      store(hn::Exp(Tag(), exponent), attacks_, at);
      sum = hn::Add(sum, load(attacks_, at));
    }
    const Vector share = all_lanes(1 / total(sum));
    for (size_t at = 0; at < used_.size(); ++at)
      store(hn::Mul(load(attacks_, at), share), attacks_, at);
    return temperature_ * (hn::GetLane(top) + std::log(total(sum)));
  }

  /// Turns each attack's share into the result's derivative by its chance of detection. If the move
  /// is not known, a state's attacks are one, and set out from it at time 0.
  void find_seeds() const {
    for (size_t at = 0; at < used_.size(); ++at) {
      const Index move = used_[at];
      const Vector share = load(attacks_, at);
      all_.log_weight_slope[job_ * all_.moves + move] = temperature_ * total(share);
      const Vector seed = hn::Neg(hn::Mul(share, load(worth_)));
      const Index row = row_of_[all_.source[move]];
      all_.knows_move ? store(seed, attacks_, at)
                      : store(hn::Add(load(table_, row), seed), table_, row);
    }
  }

  /// Adds the seeds of the first moves that end within this stride.
  void sow(Index now) const {
    for (size_t at = 0; at < used_.size(); ++at) {
      const Index move = used_[at];
      if (all_.time[move] < now || all_.time[move] >= now + stride_) continue;
      const Vector seed = load(attacks_, at);
      const Vector unseen = hn::NegMulAdd(load(detection_, row_of_[all_.target[move]]), seed, seed);
      store(hn::Add(load(arrival_of(move)), unseen), arrival_of(move));
    }
  }

  const EvasionArrays<Real>& all_;
  Index job_;
  Index first_target_;
  Index lanes_;  ///< Those that hold a target.
  const Real *probability_, *log_weight_;
  Real temperature_;
  std::vector<Index> used_;  ///< The moves of some probability.
  std::vector<Index> row_of_, state_of_;
  Index last_ = 0;   ///< The longest horizon.
  Index times_ = 0;  ///< The same, in whole strides.
  Index stride_ = kLongestStride;
  Index margin_ = 0;
  Index column_ = 0;  ///< The numbers in the table for each time.

  Real *worth_ = nullptr, *horizon_ = nullptr, *log_presence_ = nullptr;  ///< [lane]
  Real* detection_ = nullptr;                                             ///< [row][lane]
  Real* slopes_ = nullptr;                                                ///< [arc][lane]
  Real* attacks_ = nullptr;                                               ///< [used move][lane]
  Real* table_ = nullptr;
};

std::int64_t evasion_float_lanes() { return EvasionJob<float>::kLanes; }
std::int64_t evasion_double_lanes() { return EvasionJob<double>::kLanes; }
void evasion_floats(const EvasionArrays<float>& arrays, std::int64_t job) {
  EvasionJob(arrays, job).run();
}
void evasion_doubles(const EvasionArrays<double>& arrays, std::int64_t job) {
  EvasionJob(arrays, job).run();
}

}  // namespace rondo::ops::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace rondo::ops {

HWY_EXPORT(evasion_float_lanes);
HWY_EXPORT(evasion_double_lanes);
HWY_EXPORT(evasion_floats);
HWY_EXPORT(evasion_doubles);

template <>
std::int64_t evasion_lanes<float>() {
  return HWY_DYNAMIC_DISPATCH(evasion_float_lanes)();
}

template <>
std::int64_t evasion_lanes<double>() {
  return HWY_DYNAMIC_DISPATCH(evasion_double_lanes)();
}

template <typename Real>
void evasion_cpu(const EvasionArrays<Real>& arrays) {
  parallel_for(arrays.batch * arrays.groups, [&](std::int64_t job) {
    const FlushDenormals flush;
    if constexpr (std::is_same_v<Real, float>) {
      HWY_DYNAMIC_DISPATCH(evasion_floats)(arrays, job);
    } else {
      HWY_DYNAMIC_DISPATCH(evasion_doubles)(arrays, job);
    }
  });
}

template void evasion_cpu(const EvasionArrays<float>&);
template void evasion_cpu(const EvasionArrays<double>&);

}  // namespace rondo::ops
#endif
