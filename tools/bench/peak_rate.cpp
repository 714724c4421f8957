#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "tools/bench/peak_rate.cpp"
#include "tools/bench/peak_rate.h"

#include <algorithm>

#include "core/run/stopping.h"

// clang-format off
#include <hwy/foreach_target.h>
#include <hwy/highway.h>
// clang-format on

HWY_BEFORE_NAMESPACE();
namespace rondo::bench::HWY_NAMESPACE {  // NOLINT(readability-identifier-naming)
namespace hn = hwy::HWY_NAMESPACE;

double measure_rate() {
  constexpr int kChains = 12;  // Enough independent sums to hide the latency of each.
  constexpr int kRounds = 20'000'000;
  const hn::ScalableTag<float> tag;
  volatile float unknown = 0.5F;
  const auto factor = hn::Set(tag, unknown);
  decltype(hn::Zero(tag)) sums[kChains];  // NOLINT(modernize-avoid-c-arrays)
  for (auto& sum : sums) sum = hn::Set(tag, unknown);
  const Stopwatch watch;
  for (int round = 0; round < kRounds; ++round) {
#pragma GCC unroll 12
    for (auto& sum : sums) sum = hn::MulAdd(sum, factor, factor);
  }
  for (const auto& sum : sums) unknown = hn::GetLane(hn::SumOfLanes(tag, sum));
  return static_cast<double>(hn::Lanes(tag)) * kChains * kRounds / watch.seconds();
}

const char* target_name() { return hwy::TargetName(HWY_TARGET); }

}  // namespace rondo::bench::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace rondo::bench {

HWY_EXPORT(measure_rate);
HWY_EXPORT(target_name);

double peak_multiply_add_rate() {
  double best = 0;
  for (int trial = 0; trial < 10; ++trial)
    best = std::max(best, HWY_DYNAMIC_DISPATCH(measure_rate)());
  return best;
}

std::string instruction_set() { return HWY_DYNAMIC_DISPATCH(target_name)(); }

}  // namespace rondo::bench
#endif
