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
    // The value alone needs only a window that slides along the times.
    window_ =
        wants_slopes ? times_ : std::min(times_, kBundleStride * (margin_ / kBundleStride + 4));
    // An odd length keeps the rows from competing for the same cache sets.
    row_ = ((margin_ + window_) | 1) * kLanes;
    const Index table = all_.states * row_;
    auto* memory = static_cast<Real*>(
        workspace(sizeof(Real) * (2 * all_.moves * kLanes + (wants_slopes ? 2 : 1) * table)));
    pending_ = memory;
    Real* worth = memory + 2 * all_.moves * kLanes + margin_ * kLanes;
    propagate<false>(worth);
    if (!wants_slopes) return;
    propagate<true>(worth + table);
    correlate(worth + table, worth);
  }

 private:
  static constexpr int kBundle = 4;
  static constexpr Index kBundleStride = 32;
  static constexpr Index kTimesBetweenLooks = 256;

  struct End {
    Index state;
    Index lane;
  };
  /// A move as its receiving end sees it.
  struct Arc {
    Index offset;  ///< From a table's current time to what the move brings.
    Real flow;
    Real wait;
  };
  /// Slow moves into one state, which go through many times at once.
  struct Bundle {
    Index row;
    std::array<Arc, kBundle> arcs;
  };
  struct Arcs {
    std::vector<Bundle> bundles;
    std::vector<Arc> rest;
    std::vector<Index> first{0};  ///< Each state's part of the rest.
  };

  template <bool kForwards>
  [[nodiscard]] Arcs gather_arcs() const {
    Arcs found;
    std::vector<Arc> slow;
    const Index* first = kForwards ? all_.in_start : all_.out_start;
    for (Index state = 0; state < all_.states; ++state) {
      for (Index at = first[state]; at < first[state + 1]; ++at) {
        const Index move = kForwards ? all_.in_move[at] : at;
        if (all_.time[move] >= times_) continue;
        const Index other = kForwards ? all_.source[move] : all_.target[move];
        (all_.time[move] >= kBundleStride ? slow : found.rest)
            .push_back({other * row_ - all_.time[move] * kLanes,
                        probability_[move] * (1 - wait_[move]), wait_[move]});
        if (slow.size() < kBundle) continue;
        std::copy(slow.begin(), slow.end(),
                  found.bundles.emplace_back(Bundle{state * row_, {}}).arcs.begin());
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
  /// goes on to earn.
  template <bool kForwards>
  void propagate(Real* table) {
    const Arcs arcs = gather_arcs<kForwards>();
    const size_t margin_bytes = sizeof(Real) * margin_ * kLanes;
    std::memset(pending_, 0, sizeof(Real) * all_.moves * kLanes);
    for (Index state = 0; state < all_.states; ++state) {
      std::memset(table + state * row_ - margin_ * kLanes, 0, margin_bytes);
    }
    // No move is shorter than a stride, so its times do not depend on each other.
    const Index stride = shortest_ >= 8 ? 8 : shortest_ >= 4 ? 4 : shortest_ >= 2 ? 2 : 1;
    for (Index now = 0; now < times_; now += stride) {
      if (now % kTimesBetweenLooks == 0) check_cutoff();
      if (now > 0 && now % window_ == 0) {
        for (Index state = 0; state < all_.states; ++state) {
          Real* row = table + state * row_ - margin_ * kLanes;
          std::memmove(row, row + window_ * kLanes, margin_bytes);
        }
      }
      Real* column = table + now % window_ * kLanes;
      if (now % kBundleStride == 0) advance_bundles(arcs, column);
      if (stride == 8) advance<8>(arcs, column);
      if (stride == 4) advance<4>(arcs, column);
      if (stride == 2) advance<2>(arcs, column);
      if (stride == 1) advance<1>(arcs, column);
      for (Index ahead = 0; ahead < stride; ++ahead) {
        stop_at_targets<kForwards>(column + ahead * kLanes, now + ahead);
      }
    }
  }

  /// The hot loop. A geometric wait is one running sum for each move, kept in a register; a bundle
  /// has enough of them that none holds up the next.
  HWY_NOINLINE void advance_bundles(const Arcs& arcs, Real* column) const {
    const Tag tag;
    for (Index state = 0; state < all_.states; ++state) {
      std::memset(column + state * row_, 0, sizeof(Real) * kBundleStride * kLanes);
    }
    Real* kept = pending_ + arcs.rest.size() * kLanes;
    for (const Bundle& bundle : arcs.bundles) {
      struct Move {
        Vector flow, wait, pending;
        const Real* inflow;
      };
      Move moves[kBundle];  // NOLINT(modernize-avoid-c-arrays)
#pragma GCC unroll 4
      for (int at = 0; at < kBundle; ++at) {
        const Arc& arc = bundle.arcs[at];
        moves[at] = {hn::Set(tag, arc.flow), hn::Set(tag, arc.wait),
                     hn::Load(tag, kept + at * kLanes), column + arc.offset};
      }
      Real* sums = column + bundle.row;
#pragma GCC unroll 4
      for (Index offset = 0; offset < kBundleStride * kLanes; offset += kLanes) {
        Vector sum = hn::Load(tag, sums + offset);
#pragma GCC unroll 4
        for (auto& move : moves) {
          move.pending = hn::MulAdd(move.wait, move.pending, hn::Load(tag, move.inflow + offset));
          sum = hn::MulAdd(move.flow, move.pending, sum);
        }
        hn::Store(sum, tag, sums + offset);
      }
#pragma GCC unroll 4
      for (const auto& move : moves)
        hn::Store(move.pending, tag, std::exchange(kept, kept + kLanes));
    }
  }

  /// Adds the moves that are in no bundle.
  template <int kStride>
  HWY_NOINLINE void advance(const Arcs& arcs, Real* column) const {
    const Tag tag;
    const Arc* arc = arcs.rest.data();
    Real* kept = pending_;
    for (Index state = 0; state < all_.states; ++state) {
      Vector sums[kStride];  // NOLINT(modernize-avoid-c-arrays): std::array drops the alignment.
#pragma GCC unroll 8
      for (int ahead = 0; ahead < kStride; ++ahead)
        sums[ahead] = hn::Load(tag, column + state * row_ + ahead * kLanes);
      for (const Arc* end = arcs.rest.data() + arcs.first[state + 1]; arc < end; ++arc) {
        const Vector flow = hn::Set(tag, arc->flow);
        const Vector wait = hn::Set(tag, arc->wait);
        const Real* inflow = column + arc->offset;
        Vector pending = hn::Load(tag, kept);
#pragma GCC unroll 8
        for (int ahead = 0; ahead < kStride; ++ahead) {
          pending = hn::MulAdd(wait, pending, hn::Load(tag, inflow + ahead * kLanes));
          sums[ahead] = hn::MulAdd(flow, pending, sums[ahead]);
        }
        hn::Store(pending, tag, kept);
        kept += kLanes;
      }
#pragma GCC unroll 8
      for (int ahead = 0; ahead < kStride; ++ahead) {
        hn::Store(sums[ahead], tag, column + state * row_ + ahead * kLanes);
      }
    }
  }

  template <bool kForwards>
  void stop_at_targets(Real* column, Index step) const {
    const Index time = kForwards ? step : times_ - 1 - step;
    for (const auto& [state, lane] : ends_) {
      Real& cell = column[state * row_ + lane];
      const Index target = first_target_ + lane;
      if (kForwards) {
        cell = time == 0 ? start_[state] : 0;
      } else {
        if (time == 0) all_.start_slope[job_ * all_.states + state] += cell;
        cell = time < all_.horizons[target] ? all_.payoff[target * all_.times + time] : 0;
      }
    }
  }

  /// Each move's slopes: the mass that it carries, times the worth of where that arrives.
  void correlate(const Real* mass, const Real* worth) const {
    constexpr Index kTile = 256;  // Times whose rows stay in the cache while all moves use them.
    constexpr int kTogether = kLanes * sizeof(Real) >= 64 ? 4 : 3;  // As the registers allow.
    constexpr Index kSourcesAtOnce = 6;
    std::vector<Index> moves;
    for (Index move = 0; move < all_.moves; ++move) {
      if (all_.time[move] < times_) moves.push_back(move);
    }
    std::stable_sort(moves.begin(), moves.end(), [&](Index a, Index b) {
      return std::pair(all_.source[a] / kSourcesAtOnce, all_.target[a]) <
             std::pair(all_.source[b] / kSourcesAtOnce, all_.target[b]);
    });
    std::memset(pending_, 0, sizeof(Real) * 2 * all_.moves * kLanes);
    double* by_flow = all_.probability_slope + job_ * all_.moves;
    double* by_delay = all_.wait_slope + job_ * all_.moves;
    for (Index first = 0; first < times_; first += kTile) {
      check_cutoff();
      const Tile tile{mass + first * kLanes, worth + (times_ - 1 - first) * kLanes,
                      std::min(kTile, times_ - first), by_flow, by_delay};
      size_t at = 0;
      for (; at + kTogether <= moves.size(); at += kTogether)
        correlate_tile<kTogether>(tile, &moves[at]);
      for (; at < moves.size(); ++at) correlate_tile<1>(tile, &moves[at]);
    }
    for (const Index move : moves) {
      const double stays = wait_[move];
      by_delay[move] = probability_[move] * ((1 - stays) * by_delay[move] - by_flow[move]);
      by_flow[move] *= 1 - stays;
    }
  }

  struct Tile {
    const Real* mass;
    const Real* worth;  ///< Runs backwards.
    Index times;
    double* by_flow;
    double* by_delay;
  };

  /// Several moves at once, since each of one move's sums must wait for its previous value.
  template <int kMoves>
  HWY_INLINE void correlate_tile(const Tile& tile, const Index* moves) const {
    const Tag tag;
    struct Sums {
      Vector wait, pending, pending_slope, by_flow, by_delay;
      const Real *mass, *worth;
    };
    Sums sums[kMoves];  // NOLINT(modernize-avoid-c-arrays)
#pragma GCC unroll 4
    for (int at = 0; at < kMoves; ++at) {
      const Index move = moves[at];
      sums[at] = {hn::Set(tag, wait_[move]),
                  hn::Load(tag, pending_ + 2 * move * kLanes),
                  hn::Load(tag, pending_ + (2 * move + 1) * kLanes),
                  hn::Zero(tag),
                  hn::Zero(tag),
                  tile.mass + all_.source[move] * row_ - all_.time[move] * kLanes,
                  tile.worth + all_.target[move] * row_};
    }
    for (Index offset = 0; offset < tile.times * kLanes; offset += kLanes) {
#pragma GCC unroll 4
      for (auto& sum : sums) {
        const Vector worth = hn::Load(tag, sum.worth - offset);
        sum.pending_slope = hn::MulAdd(sum.wait, sum.pending_slope, sum.pending);
        sum.pending = hn::MulAdd(sum.wait, sum.pending, hn::Load(tag, sum.mass + offset));
        sum.by_flow = hn::MulAdd(sum.pending, worth, sum.by_flow);
        sum.by_delay = hn::MulAdd(sum.pending_slope, worth, sum.by_delay);
      }
    }
#pragma GCC unroll 4
    for (int at = 0; at < kMoves; ++at) {
      const Index move = moves[at];
      hn::Store(sums[at].pending, tag, pending_ + 2 * move * kLanes);
      hn::Store(sums[at].pending_slope, tag, pending_ + (2 * move + 1) * kLanes);
      tile.by_flow[move] += hn::GetLane(hn::SumOfLanes(tag, sums[at].by_flow));
      tile.by_delay[move] += hn::GetLane(hn::SumOfLanes(tag, sums[at].by_delay));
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
  Index window_ = 0;
  Index row_ = 0;
  Real* pending_ = nullptr;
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
