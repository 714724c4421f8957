// The resolvent by sparse elimination, with one point in each vector lane. Highway compiles this
// file once for each instruction set, and picks among them at run time.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "autograd_ops/resolvent/cpu_kernel.cpp"
#include "autograd_ops/resolvent/cpu_kernel.h"

#include <algorithm>
#include <cmath>
#include <cstring>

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
using Tag = hn::ScalableTag<double>;
using Vector = hn::Vec<Tag>;
constexpr Index kLanes = hn::MaxLanes(Tag());

struct Complex {
  Vector re, im;
};

HWY_INLINE Complex real(double value) { return {hn::Set(Tag(), value), hn::Zero(Tag())}; }
HWY_INLINE Complex scaled(const Complex& a, double by) {
  return {a.re * hn::Set(Tag(), by), a.im * hn::Set(Tag(), by)};
}
HWY_INLINE Complex plus(const Complex& a, const Complex& b) { return {a.re + b.re, a.im + b.im}; }
HWY_INLINE Complex times(const Complex& a, const Complex& b) {
  return {hn::NegMulAdd(a.im, b.im, a.re * b.re), hn::MulAdd(a.im, b.re, a.re * b.im)};
}
HWY_INLINE void subtract_product(Complex& from, const Complex& a, const Complex& b) {
  from = {hn::MulAdd(a.im, b.im, hn::NegMulAdd(a.re, b.re, from.re)),
          hn::NegMulAdd(a.im, b.re, hn::NegMulAdd(a.re, b.im, from.im))};
}
HWY_INLINE Complex inverse(const Complex& a) {
  const Vector scale = hn::Set(Tag(), 1.0) / hn::MulAdd(a.re, a.re, a.im * a.im);
  return {a.re * scale, hn::Neg(a.im) * scale};
}

/// value + slope·ε with ε² = 0. Since (I - A - εD)⁻¹ = G + ε·G·D·G, inverting with these numbers
/// is the backward pass.
struct Dual {
  Complex value, slope;
};

HWY_INLINE Dual times(const Dual& a, const Dual& b) {
  return {times(a.value, b.value), plus(times(a.value, b.slope), times(a.slope, b.value))};
}
HWY_INLINE void subtract_product(Dual& from, const Dual& a, const Dual& b) {
  subtract_product(from.value, a.value, b.value);
  subtract_product(from.slope, a.value, b.slope);
  subtract_product(from.slope, a.slope, b.value);
}
HWY_INLINE Dual inverse(const Dual& a) {
  const Complex value = inverse(a.value);
  return {value, scaled(times(times(value, value), a.slope), -1)};
}
HWY_INLINE Complex& value_of(Complex& number) { return number; }
HWY_INLINE Complex& value_of(Dual& number) { return number.value; }

/// Overwrites a matrix with L, D⁻¹ and U. It is diagonally dominant, so it needs no pivoting.
template <typename Number>
void factorise(const EliminationPattern pattern, Number* matrix) {
  for (Index step = 0; step < pattern.steps(); ++step) {
    const Index first = pattern.first_slot[step];
    const Index end = pattern.first_slot[step + 1];
    check_cutoff_if_wide(end - first);
    const Number pivot = matrix[step] = inverse(matrix[step]);
    for (Index a = first; a < end; ++a)
      matrix[pattern.below(a)] = times(matrix[pattern.below(a)], pivot);
    for (Index a = first; a < end; ++a) {
      const Number lower = matrix[pattern.below(a)];
      const Number upper = matrix[pattern.above(a)];
      subtract_product(matrix[pattern.later[a]], lower, upper);
      Index slot = pattern.first_slot[pattern.later[a]];
      for (Index b = a + 1; b < end; ++b, ++slot) {
        slot = pattern.meeting(slot, b);
        subtract_product(matrix[pattern.above(slot)], lower, matrix[pattern.above(b)]);
        subtract_product(matrix[pattern.below(slot)], matrix[pattern.below(b)], upper);
      }
      matrix[pattern.above(a)] = times(upper, pivot);
    }
  }
}

/// Overwrites the factors with the inverse's entries at the same places, by Takahashi's equations.
/// `spare` holds two numbers for each step.
template <typename Number>
void invert_factors(const EliminationPattern pattern, Number* matrix, Number* spare) {
  for (Index step = pattern.steps() - 1; step >= 0; --step) {
    const Index first = pattern.first_slot[step];
    const Index end = pattern.first_slot[step + 1];
    check_cutoff_if_wide(end - first);
    const auto in_row = [&](Index slot) { return 2 * (slot - first); };
    const auto in_column = [&](Index slot) { return 2 * (slot - first) + 1; };
    std::memset(static_cast<void*>(spare), 0, sizeof(Number) * 2 * (end - first));
    for (Index a = first; a < end; ++a) {
      const Number lower = matrix[pattern.below(a)];
      const Number upper = matrix[pattern.above(a)];
      Number row = spare[in_row(a)];
      Number column = spare[in_column(a)];
      subtract_product(row, upper, matrix[pattern.later[a]]);
      subtract_product(column, matrix[pattern.later[a]], lower);
      Index slot = pattern.first_slot[pattern.later[a]];
      for (Index b = a + 1; b < end; ++b, ++slot) {
        slot = pattern.meeting(slot, b);
        const Number a_to_b = matrix[pattern.above(slot)];
        subtract_product(column, a_to_b, matrix[pattern.below(b)]);
        subtract_product(spare[in_row(b)], upper, a_to_b);
        const Number b_to_a = matrix[pattern.below(slot)];
        subtract_product(row, matrix[pattern.above(b)], b_to_a);
        subtract_product(spare[in_column(b)], b_to_a, lower);
      }
      subtract_product(matrix[step], upper, column);
      matrix[pattern.above(a)] = row;
      matrix[pattern.below(a)] = column;
    }
  }
}

/// One batch item and one vector of points.
template <typename Number>
class PointJob {
 public:
  PointJob(const ResolventArrays& arrays, Index job)
      : all_(arrays),
        job_(job),
        moves_(std::ssize(arrays.move_entry)),
        groups_((std::ssize(arrays.points) + kLanes - 1) / kLanes),
        first_point_(job % groups_ * kLanes),
        lanes_(std::min(kLanes, std::ssize(arrays.points) - first_point_)),
        probability_(arrays.probability + job / groups_ * moves_),
        wait_(arrays.wait + job / groups_ * moves_) {
    const Index numbers = all_.pattern.entries() + 2 * all_.pattern.steps();
    matrix_ = static_cast<Number*>(
        workspace(sizeof(Number) * numbers + sizeof(Complex) * all_.distinct_times.size()));
    delays_ = reinterpret_cast<Complex*>(matrix_ + numbers);
    for (size_t at = 0; at < all_.distinct_times.size(); ++at) {
      const auto time = static_cast<double>(all_.distinct_times[at]);
      delays_[at] = gather([&](Index lane) { return std::exp(-point(lane) * time); });
    }
    // 1 - exp(-s), which keeps its digits when s is tiny.
    decay_ = gather([&](Index lane) {
      return 2.0 * std::exp(-point(lane) / 2.0) * std::sinh(point(lane) / 2.0);
    });
  }

  void fill_matrix() {
    std::memset(static_cast<void*>(matrix_), 0, sizeof(Number) * all_.pattern.entries());
    for (Index step = 0; step < all_.pattern.steps(); ++step) value_of(matrix_[step]) = real(1);
    for (Index move = 0; move < moves_; ++move) {
      subtract_product(
          value_of(matrix_[all_.move_entry[move]]),
          scaled(delays_[all_.time_index[move]], probability_[move] * (1 - wait_[move])),
          waiting(move));
    }
  }

  void invert() {
    factorise(all_.pattern, matrix_);
    invert_factors(all_.pattern, matrix_, matrix_ + all_.pattern.entries());
  }

  void write_entries() const {
    HWY_ALIGN double parts[2][kLanes];  // NOLINT(modernize-avoid-c-arrays)
    for (Index at = 0; at < std::ssize(all_.wanted); ++at) {
      hn::Store(matrix_[all_.wanted[at]].re, Tag(), parts[0]);
      hn::Store(matrix_[all_.wanted[at]].im, Tag(), parts[1]);
      for (Index lane = 0; lane < lanes_; ++lane)
        entry(lane, at) = {parts[0][lane], parts[1][lane]};
    }
  }

  void add_gradient() {
    for (Index at = 0; at < std::ssize(all_.wanted); ++at) {
      Complex& slope = matrix_[all_.pattern.transposed(all_.wanted[at])].slope;
      slope = plus(slope, gather([&](Index lane) {
                     return lane < lanes_ ? -std::conj(entry(lane, at)) : 0.0;
                   }));
    }
  }

  void write_slopes() const {
    for (Index move = 0; move < moves_; ++move) {
      const Complex wait = waiting(move);
      const Complex by_flow = times(times(delays_[all_.time_index[move]], wait),
                                    matrix_[all_.pattern.transposed(all_.move_entry[move])].slope);
      const Complex by_wait = times(by_flow, times(wait, decay_));
      all_.probability_slope[job_ * moves_ + move] =
          (1 - wait_[move]) * hn::GetLane(hn::SumOfLanes(Tag(), by_flow.re));
      all_.wait_slope[job_ * moves_ + move] =
          -probability_[move] * hn::GetLane(hn::SumOfLanes(Tag(), by_wait.re));
    }
  }

 private:
  /// Spare lanes repeat the last point.
  [[nodiscard]] std::complex<double> point(Index lane) const {
    return all_.points[first_point_ + std::min(lane, lanes_ - 1)];
  }
  [[nodiscard]] std::complex<double>& entry(Index lane, Index at) const {
    const Index row = job_ / groups_ * std::ssize(all_.points) + first_point_ + lane;
    return all_.entries[row * std::ssize(all_.wanted) + at];
  }
  /// 1 / (1 - w·exp(-s)), the sum over a geometric wait.
  [[nodiscard]] HWY_INLINE Complex waiting(Index move) const {
    return inverse(plus(real(1 - wait_[move]), scaled(decay_, wait_[move])));
  }
  template <typename OfLane>
  static HWY_INLINE Complex gather(OfLane of_lane) {
    HWY_ALIGN double parts[2][kLanes];  // NOLINT(modernize-avoid-c-arrays)
    for (Index lane = 0; lane < kLanes; ++lane) {
      const std::complex<double> value = of_lane(lane);
      parts[0][lane] = value.real();
      parts[1][lane] = value.imag();
    }
    return {hn::Load(Tag(), parts[0]), hn::Load(Tag(), parts[1])};
  }

  Complex decay_;
  const ResolventArrays& all_;
  Index job_, moves_, groups_, first_point_, lanes_;
  const double *probability_, *wait_;
  Number* matrix_;
  Complex* delays_;  ///< exp(-s·time) for each distinct time.
};

Index point_lanes() { return kLanes; }

void run_job(const ResolventArrays& arrays, Index index) {
  if (arrays.probability_slope == nullptr) {
    PointJob<Complex> job(arrays, index);
    job.fill_matrix();
    job.invert();
    job.write_entries();
  } else {
    PointJob<Dual> job(arrays, index);
    job.fill_matrix();
    job.add_gradient();
    job.invert();
    job.write_slopes();
  }
}

}  // namespace rondo::ops::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace rondo::ops {

HWY_EXPORT(point_lanes);
HWY_EXPORT(run_job);

std::int64_t resolvent_groups(std::int64_t points) {
  const std::int64_t lanes = HWY_DYNAMIC_DISPATCH(point_lanes)();
  return (points + lanes - 1) / lanes;
}

void resolvent_cpu(const ResolventArrays& arrays) {
  parallel_for(arrays.batch * resolvent_groups(std::ssize(arrays.points)), [&](std::int64_t job) {
    const FlushDenormals flush;
    HWY_DYNAMIC_DISPATCH(run_job)(arrays, job);
  });
}

}  // namespace rondo::ops
#endif
