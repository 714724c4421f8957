// The first-visit recursion, with one target in each vector lane. Highway compiles this file once
// for each instruction set, and picks among them at run time.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "autograd_ops/first_visit/cpu_kernel.cpp"
#include <algorithm>
#include <array>
#include <cstring>
#include <utility>
#include <vector>

#include "autograd_ops/first_visit/arrays.h"
#include "autograd_ops/workspace.h"
#include "core/run/cutoff.h"
#include "core/run/parallel.h"

// clang-format off
#include <hwy/foreach_target.h>
#include <hwy/highway.h>
// clang-format on

HWY_BEFORE_NAMESPACE();
namespace rondo::ops::HWY_NAMESPACE {  // NOLINT(readability-identifier-naming)
namespace hn = hwy::HWY_NAMESPACE;
using Index = std::int64_t;

/// One batch item and one vector of targets. Tables are laid out as [state][time][lane], and each
/// row starts with enough zeros that a move can look back before time 0.
template <typename Real>
class LaneJob {
 public:
  using Tag = hn::ScalableTag<Real>;
  using Vector = hn::Vec<Tag>;
  static constexpr Index kLanes = hn::MaxLanes(Tag());

  LaneJob(const FirstVisitArrays<Real>& arrays, Index job)
      : all_(arrays),
        job_(job),
        first_target_(job % arrays.groups * kLanes),
        probability_(arrays.probability + job / arrays.groups * arrays.moves),
        wait_(arrays.wait + job / arrays.groups * arrays.moves),
        start_(arrays.start + job / arrays.groups * arrays.states) {
    for (Index lane = 0; lane < std::min(kLanes, all_.targets - first_target_); ++lane) {
      times_ = std::max(times_, all_.horizons[first_target_ + lane]);
      for (Index state = 0; state < all_.states; ++state) {
        if (all_.state_site[state] == all_.sites[first_target_ + lane])
          ends_.push_back({state, lane});
      }
    }
    times_ = (times_ + kBundleStride - 1) / kBundleStride * kBundleStride;
    for (Index move = 0; move < all_.moves; ++move) {
      shortest_ = std::min(shortest_, all_.time[move]);
      if (all_.time[move] < times_) margin_ = std::max(margin_, all_.time[move]);
    }
  }

  void run() {
    const bool wants_slopes = all_.probability_slope != nullptr;
    // The backward pass needs only a window that slides along the times.
    worth_ = table_of(std::min(times_, kBundleStride * (margin_ / kBundleStride + kWindowStrides)));
    if (wants_slopes) mass_ = table_of(times_);
    const Index kept = Queue<true>::kKept * all_.moves;
    kept_ = static_cast<Real*>(
        workspace(sizeof(Real) * (kept + all_.states * (worth_.row + mass_.row))));
    worth_.cells = kept_ + kept + margin_ * kLanes;
    if (!wants_slopes) {
      propagate<false>(/*forwards=*/false, worth_);
      return;
    }
    mass_.cells = worth_.cells + all_.states * worth_.row;
    propagate<false>(/*forwards=*/true, mass_);
    propagate<true>(/*forwards=*/false, worth_);
    finish_slopes();
  }

 private:
  /// A bundle fills the registers, of which the widest vectors have twice as many.
  static constexpr int kBundle = kLanes * sizeof(Real) >= 64 ? 8 : 4;
  static constexpr Index kBundleStride = 32;
  static constexpr Index kWindowStrides = 4;
  /// After so many times, the slopes are added up in doubles, and the job looks at the clock.
  static constexpr Index kTile = 256;

  struct Table {
    Index window = 0;  ///< The times that it holds, besides the margin.
    Index row = 0;
    Real* cells = nullptr;
  };
  struct End {
    Index state;
    Index lane;
  };
  /// A move as its receiving end sees it.
  struct Arc {
    Index offset;  ///< From a table's current time to what the move brings.
    Real flow;
    Real wait;
    Index move;
  };
  /// Slow moves into one state, which go through many times at once.
  struct Bundle {
    Index state;
    std::array<Arc, kBundle> arcs;
  };
  struct Arcs {
    std::vector<Bundle> bundles;
    std::vector<Arc> rest;
    std::vector<Index> first{0};  ///< Each state's part of the rest.
  };
  /// One time of a pass. The mass is that of the same time, and so runs the other way.
  struct Column {
    Real* cells;
    Index row;
    const Real* mass;
  };

  /// What is waiting on one move. A geometric wait is one running sum, which stays in a register,
  /// and so is its derivative.
  template <bool kSlopes>
  struct Queue {
    static constexpr Index kKept = (kSlopes ? 4 : 1) * kLanes;
    static constexpr Index kByFlow = 2 * kLanes, kByDelay = 3 * kLanes;

    HWY_INLINE void load(const Arc& arc, const Real* column, const Real* kept) {
      inflow = column + arc.offset;
      flow = hn::Set(Tag(), arc.flow);
      wait = hn::Set(Tag(), arc.wait);
      pending = hn::Load(Tag(), kept);
      if constexpr (kSlopes) {
        pending_slope = hn::Load(Tag(), kept + kLanes);
        by_flow = hn::Load(Tag(), kept + kByFlow);
        by_delay = hn::Load(Tag(), kept + kByDelay);
      }
    }

    /// Goes on by one time, and returns `sum` with what leaves the queue.
    HWY_INLINE Vector advance(Index offset, Vector mass, Vector sum) {
      if constexpr (kSlopes) pending_slope = hn::MulAdd(wait, pending_slope, pending);
      pending = hn::MulAdd(wait, pending, hn::Load(Tag(), inflow + offset));
      if constexpr (kSlopes) {
        by_flow = hn::MulAdd(pending, mass, by_flow);
        by_delay = hn::MulAdd(pending_slope, mass, by_delay);
      }
      return hn::MulAdd(flow, pending, sum);
    }

    HWY_INLINE void store(Real* kept) const {
      hn::Store(pending, Tag(), kept);
      if constexpr (kSlopes) {
        hn::Store(pending_slope, Tag(), kept + kLanes);
        hn::Store(by_flow, Tag(), kept + kByFlow);
        hn::Store(by_delay, Tag(), kept + kByDelay);
      }
    }

    Vector flow, wait, pending, pending_slope, by_flow, by_delay;
    const Real* inflow;
  };

  /// An odd length keeps the rows from competing for the same cache sets.
  [[nodiscard]] Table table_of(Index window) const {
    return {window, ((margin_ + window) | 1) * kLanes};
  }

  template <bool kSlopes>
  [[nodiscard]] HWY_INLINE Vector mass_at(const Column& column, Index state, Index offset) const {
    if constexpr (kSlopes) return hn::Load(Tag(), column.mass + state * mass_.row - offset);
    return hn::Zero(Tag());
  }

  [[nodiscard]] Arcs gather_arcs(bool forwards, Index row) const {
    Arcs found;
    std::vector<Arc> slow;
    const Index* first = forwards ? all_.in_start : all_.out_start;
    for (Index state = 0; state < all_.states; ++state) {
      for (Index at = first[state]; at < first[state + 1]; ++at) {
        const Index move = forwards ? all_.in_move[at] : at;
        if (all_.time[move] >= times_) continue;
        const Index other = forwards ? all_.source[move] : all_.target[move];
        (all_.time[move] >= kBundleStride ? slow : found.rest)
            .push_back({other * row - all_.time[move] * kLanes,
                        probability_[move] * (1 - wait_[move]), wait_[move], move});
        if (slow.size() < kBundle) continue;
        std::copy(slow.begin(), slow.end(),
                  found.bundles.emplace_back(Bundle{state, {}}).arcs.begin());
        slow.clear();
      }
      found.rest.insert(found.rest.end(), slow.begin(), slow.end());
      slow.clear();
      found.first.push_back(std::ssize(found.rest));
    }
    // Bundles that read the same rows run together, while those rows are in the nearest cache.
    std::stable_sort(
        found.bundles.begin(), found.bundles.end(),
        [](const Bundle& a, const Bundle& b) { return a.arcs[0].offset < b.arcs[0].offset; });
    return found;
  }

  /// Forwards, fills the table with the mass that has not yet returned to its target. Backwards,
  /// the same recursion over the reversed moves, from the last time down, gives what arriving mass
  /// goes on to earn. A move's slopes are the mass that it takes, times that worth.
  template <bool kSlopes>
  void propagate(bool forwards, const Table& table) {
    const Arcs arcs = gather_arcs(forwards, table.row);
    const size_t margin_bytes = sizeof(Real) * margin_ * kLanes;
    const auto margin_of = [&](Index state) {
      return table.cells + state * table.row - margin_ * kLanes;
    };
    std::memset(kept_, 0, sizeof(Real) * all_.moves * Queue<kSlopes>::kKept);
    for (Index state = 0; state < all_.states; ++state)
      std::memset(margin_of(state), 0, margin_bytes);
    // No move is shorter than a stride, so its times do not depend on each other.
    const Index stride = shortest_ >= 8 ? 8 : shortest_ >= 4 ? 4 : shortest_ >= 2 ? 2 : 1;
    for (Index now = 0; now < times_; now += stride) {
      if (now > 0 && now % table.window == 0) {
        for (Index state = 0; state < all_.states; ++state)
          std::memmove(margin_of(state), margin_of(state) + table.window * kLanes, margin_bytes);
      }
      const Column column{table.cells + now % table.window * kLanes, table.row,
                          kSlopes ? mass_.cells + (times_ - 1 - now) * kLanes : nullptr};
      if (now % kBundleStride == 0) advance_bundles<kSlopes>(arcs, column);
      if (stride == 8) advance<kSlopes, 8>(arcs, column);
      if (stride == 4) advance<kSlopes, 4>(arcs, column);
      if (stride == 2) advance<kSlopes, 2>(arcs, column);
      if (stride == 1) advance<kSlopes, 1>(arcs, column);
      for (Index ahead = 0; ahead < stride; ++ahead)
        stop_at_targets(forwards, column.cells + ahead * kLanes, table.row, now + ahead);
      if ((now + stride) % kTile != 0 && now + stride < times_) continue;
      if (kSlopes) add_up_slopes(arcs);
      check_cutoff();
    }
  }

  /// The hot loop. It takes enough moves at once that no running sum holds up the next.
  template <bool kSlopes>
  HWY_NOINLINE void advance_bundles(const Arcs& arcs, const Column column) const {
    constexpr int kAtOnce = kSlopes ? kBundle / 2 : kBundle;
    constexpr Index kKept = Queue<kSlopes>::kKept;
    for (Index state = 0; state < all_.states; ++state)
      std::memset(column.cells + state * column.row, 0, sizeof(Real) * kBundleStride * kLanes);
    Real* kept = kept_ + arcs.rest.size() * kKept;
    for (const Bundle& bundle : arcs.bundles) {
      const Index state = bundle.state;
      Real* sums = column.cells + state * column.row;
      for (int first = 0; first < kBundle; first += kAtOnce, kept += kAtOnce * kKept) {
        Queue<kSlopes> queues[kAtOnce];  // NOLINT(modernize-avoid-c-arrays)
#pragma GCC unroll 8
        for (int at = 0; at < kAtOnce; ++at)
          queues[at].load(bundle.arcs[first + at], column.cells, kept + at * kKept);
#pragma GCC unroll 4
        for (Index offset = 0; offset < kBundleStride * kLanes; offset += kLanes) {
          const Vector mass = mass_at<kSlopes>(column, state, offset);
          Vector sum = hn::Load(Tag(), sums + offset);
#pragma GCC unroll 8
          for (auto& queue : queues) sum = queue.advance(offset, mass, sum);
          hn::Store(sum, Tag(), sums + offset);
        }
#pragma GCC unroll 8
        for (int at = 0; at < kAtOnce; ++at) queues[at].store(kept + at * kKept);
      }
    }
  }

  /// Adds the moves that are in no bundle.
  template <bool kSlopes, int kStride>
  HWY_NOINLINE void advance(const Arcs& arcs, const Column column) const {
    const Arc* arc = arcs.rest.data();
    Real* kept = kept_;
    for (Index state = 0; state < all_.states; ++state) {
      Real* cells = column.cells + state * column.row;
      Vector sums[kStride];  // NOLINT(modernize-avoid-c-arrays): std::array drops the alignment.
#pragma GCC unroll 8
      for (int ahead = 0; ahead < kStride; ++ahead)
        sums[ahead] = hn::Load(Tag(), cells + ahead * kLanes);
      for (const Arc* end = arcs.rest.data() + arcs.first[state + 1]; arc < end; ++arc) {
        Queue<kSlopes> queue;
        queue.load(*arc, column.cells, kept);
#pragma GCC unroll 8
        for (int ahead = 0; ahead < kStride; ++ahead) {
          sums[ahead] = queue.advance(ahead * kLanes,
                                      mass_at<kSlopes>(column, state, ahead * kLanes), sums[ahead]);
        }
        queue.store(kept);
        kept += Queue<kSlopes>::kKept;
      }
#pragma GCC unroll 8
      for (int ahead = 0; ahead < kStride; ++ahead)
        hn::Store(sums[ahead], Tag(), cells + ahead * kLanes);
    }
  }

  void stop_at_targets(bool forwards, Real* column, Index row, Index step) const {
    const Index time = forwards ? step : times_ - 1 - step;
    for (const auto& [state, lane] : ends_) {
      Real& cell = column[state * row + lane];
      const Index target = first_target_ + lane;
      if (forwards) {
        cell = time == 0 ? start_[state] : 0;
      } else {
        if (time == 0) all_.start_slope[job_ * all_.states + state] += cell;
        cell = time < all_.horizons[target] ? all_.payoff[target * all_.times + time] : 0;
      }
    }
  }

  void add_up_slopes(const Arcs& arcs) const {
    using Sums = Queue<true>;
    const auto take = [](Real* sums) {
      const Vector lanes = hn::Load(Tag(), sums);
      hn::Store(hn::Zero(Tag()), Tag(), sums);
      return hn::GetLane(hn::SumOfLanes(Tag(), lanes));
    };
    Real* kept = kept_;
    const auto add_up = [&](const Arc& arc) {
      all_.probability_slope[job_ * all_.moves + arc.move] += take(kept + Sums::kByFlow);
      all_.wait_slope[job_ * all_.moves + arc.move] += take(kept + Sums::kByDelay);
      kept += Sums::kKept;
    };
    for (const Arc& arc : arcs.rest) add_up(arc);
    for (const Bundle& bundle : arcs.bundles) {
      for (const Arc& arc : bundle.arcs) add_up(arc);
    }
  }

  /// Turns the slopes by a move's flow and delay into those by its probability and its wait.
  void finish_slopes() const {
    double* by_flow = all_.probability_slope + job_ * all_.moves;
    double* by_delay = all_.wait_slope + job_ * all_.moves;
    for (Index move = 0; move < all_.moves; ++move) {
      const double stays = wait_[move];
      by_delay[move] = probability_[move] * ((1 - stays) * by_delay[move] - by_flow[move]);
      by_flow[move] *= 1 - stays;
    }
  }

  const FirstVisitArrays<Real>& all_;
  Index job_;
  Index first_target_;
  const Real *probability_, *wait_, *start_;
  std::vector<End> ends_;
  Index times_ = 1;
  Index shortest_ = kBundleStride;
  Index margin_ = 0;
  Table mass_, worth_;
  Real* kept_ = nullptr;  ///< Each move's queue, between the strides.
};

Index float_lanes() { return LaneJob<float>::kLanes; }
Index double_lanes() { return LaneJob<double>::kLanes; }
void run_floats(const FirstVisitArrays<float>& arrays, Index job) { LaneJob(arrays, job).run(); }
void run_doubles(const FirstVisitArrays<double>& arrays, Index job) { LaneJob(arrays, job).run(); }

}  // namespace rondo::ops::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace rondo::ops {

HWY_EXPORT(float_lanes);
HWY_EXPORT(double_lanes);
HWY_EXPORT(run_floats);
HWY_EXPORT(run_doubles);

template <>
std::int64_t first_visit_lanes<float>() {
  return HWY_DYNAMIC_DISPATCH(float_lanes)();
}

template <>
std::int64_t first_visit_lanes<double>() {
  return HWY_DYNAMIC_DISPATCH(double_lanes)();
}

template <typename Real>
void first_visit_cpu(const FirstVisitArrays<Real>& arrays) {
  // The first groups have the longest horizons, so they start first, for every batch item.
  parallel_for(arrays.batch * arrays.groups, [&](std::int64_t turn) {
    const FlushDenormals flush;
    const std::int64_t job = turn % arrays.batch * arrays.groups + turn / arrays.batch;
    if constexpr (std::is_same_v<Real, float>) {
      HWY_DYNAMIC_DISPATCH(run_floats)(arrays, job);
    } else {
      HWY_DYNAMIC_DISPATCH(run_doubles)(arrays, job);
    }
  });
}

template void first_visit_cpu(const FirstVisitArrays<float>&);
template void first_visit_cpu(const FirstVisitArrays<double>&);

}  // namespace rondo::ops
#endif
