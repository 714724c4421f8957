// PPO's loss and its slopes in one pass, with one decision in each vector lane. Highway compiles
// this file once for each instruction set, and picks among them at run time.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "autograd_ops/surrogate/cpu_kernel.cpp"
#include <algorithm>
#include <cmath>
#include <numeric>
#include <span>
#include <vector>

#include "autograd_ops/surrogate/arrays.h"
#include "autograd_ops/workspace.h"
#include "core/run/parallel.h"

// clang-format off
#include <hwy/foreach_target.h>
#include <hwy/highway.h>
#include <hwy/contrib/math/math-inl.h>
// clang-format on

HWY_BEFORE_NAMESPACE();
namespace rondo::ops::HWY_NAMESPACE {  // NOLINT(readability-identifier-naming)
namespace hn = hwy::HWY_NAMESPACE;
using Index = std::int64_t;

/// What each decision adds to its row's loss.
struct Terms {
  float *log_ratio, *log_ratio_slope, *entropy, *entropy_slope;
};

/// Returns the logarithm of the chance of a verdict with these log-odds, and sets the other's
/// chance.
template <typename Tag>
HWY_INLINE hn::Vec<Tag> log_chance(Tag tag, hn::Vec<Tag> odds, hn::Vec<Tag>& other) {
  const auto one = hn::Set(tag, 1);
  const auto small = hn::Exp(tag, hn::Neg(hn::Abs(odds)));
  other = hn::Div(hn::IfThenElse(hn::Gt(odds, hn::Zero(tag)), small, one), hn::Add(one, small));
  return hn::Sub(hn::Min(odds, hn::Zero(tag)), hn::Log1p(tag, small));
}

template <typename Tag>
HWY_INLINE void find_terms(Tag tag, const SurrogateArrays& arrays, Index at, const Terms& terms) {
  const auto verdict = hn::LoadU(tag, arrays.verdicts + at);
  const auto odds = hn::Mul(verdict, hn::LoadU(tag, arrays.logits + at));
  auto other = hn::Zero(tag);
  const auto before =
      log_chance(tag, hn::Mul(verdict, hn::LoadU(tag, arrays.old_logits + at)), other);
  const auto now = log_chance(tag, odds, other);
  const auto slope = hn::Mul(verdict, other);
  const auto entropy = hn::Mul(hn::Abs(verdict), hn::MulSub(other, odds, now));
  hn::StoreU(hn::Sub(now, before), tag, terms.log_ratio + at);
  hn::StoreU(slope, tag, terms.log_ratio_slope + at);
  hn::StoreU(entropy, tag, terms.entropy + at);
  hn::StoreU(hn::Mul(hn::Mul(slope, odds), hn::Sub(other, hn::Set(tag, 1))), tag,
             terms.entropy_slope + at);
}

/// Returns the sums over these rows, whose advantages are normalised. `all_rows` is the number that
/// the means are over.
SurrogateMeans sum_rows(const SurrogateArrays& arrays, Index all_rows) {
  const Index count = arrays.rows * arrays.outputs;
  auto* memory = static_cast<float*>(workspace(4 * count * sizeof(float)));
  const Terms terms{memory, memory + count, memory + 2 * count, memory + 3 * count};
  const hn::ScalableTag<float> tag;
  constexpr auto kLanes = static_cast<Index>(hn::MaxLanes(tag));
  Index at = 0;
  for (; at + kLanes <= count; at += kLanes) find_terms(tag, arrays, at, terms);
  for (; at < count; ++at) find_terms(hn::CappedTag<float, 1>(), arrays, at, terms);

  const auto range = static_cast<float>(arrays.weights.clip_range);
  const float share = 1 / static_cast<float>(all_rows);
  const float bonus =
      share * static_cast<float>(arrays.weights.entropy) / static_cast<float>(arrays.outputs);
  SurrogateMeans sums{.entropy = std::reduce(terms.entropy, terms.entropy + count)};
  for (Index row = 0; row < arrays.rows; ++row) {
    const Index first = row * arrays.outputs;
    const Index end = first + arrays.outputs;
    const float log_ratio = std::reduce(terms.log_ratio + first, terms.log_ratio + end);
    const float ratio = std::exp(log_ratio);
    const float near = std::clamp(ratio, 1 - range, 1 + range);
    const float gain = ratio * arrays.advantages[row];
    const float capped = near * arrays.advantages[row];
    sums.gain += std::min(gain, capped);
    sums.divergence += ratio - 1 - log_ratio;
    sums.clipped += ratio != near ? 1 : 0;
    const float pull = gain <= capped ? share * gain : 0;
    for (at = first; at < end; ++at)
      arrays.slopes[at] = -pull * terms.log_ratio_slope[at] - bonus * terms.entropy_slope[at];
  }
  return sums;
}

}  // namespace rondo::ops::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace rondo::ops {
namespace {

std::vector<float> normalised(std::span<const float> values) {
  const auto count = static_cast<double>(values.size());
  const double mean = std::reduce(values.begin(), values.end(), 0.0) / count;
  double square = 0;
  for (const float value : values) square += (value - mean) * (value - mean);
  const double scale = 1 / (std::sqrt(square / count) + kLeastAdvantageSpread);
  std::vector<float> scaled(values.size());
  std::ranges::transform(values, scaled.begin(),
                         [&](float value) { return (value - mean) * scale; });
  return scaled;
}

}  // namespace

HWY_EXPORT(sum_rows);

SurrogateMeans surrogate_cpu(const SurrogateArrays& arrays) {
  // Waking a thread for fewer decisions than this takes longer than working them out.
  constexpr std::int64_t kDecisionsInAJob = 4096;
  const std::int64_t rows = (kDecisionsInAJob - 1) / arrays.outputs + 1;
  const std::vector<float> advantages =
      normalised({arrays.advantages, static_cast<size_t>(arrays.rows)});
  std::vector<SurrogateMeans> parts((arrays.rows - 1) / rows + 1);
  parallel_for(std::ssize(parts), [&](std::int64_t job) {
    const FlushDenormals flush;
    const std::int64_t first = job * rows * arrays.outputs;
    const SurrogateArrays part{std::min(rows, arrays.rows - job * rows),
                               arrays.outputs,
                               arrays.weights,
                               arrays.logits + first,
                               arrays.old_logits + first,
                               arrays.verdicts + first,
                               &advantages[job * rows],
                               arrays.slopes + first};
    parts[job] = HWY_DYNAMIC_DISPATCH(sum_rows)(part, arrays.rows);
  });
  const auto count = static_cast<double>(arrays.rows);
  SurrogateMeans means;
  for (const SurrogateMeans& sums : parts) {
    means.gain += sums.gain / count;
    means.entropy += sums.entropy / (count * static_cast<double>(arrays.outputs));
    means.divergence += sums.divergence / count;
    means.clipped += sums.clipped / count;
  }
  return means;
}

}  // namespace rondo::ops
#endif
