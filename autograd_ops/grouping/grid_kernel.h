#pragma once

#include "autograd_ops/grid/block.h"

namespace rondo::ops {

/// Sums [outer, members, inner] into [outer, groups, inner], with a thread for each sum.
template <typename Real>
struct GroupSumKernel {
  using Index = std::int64_t;
  static constexpr int kSumsInAJob = 128;
  struct Memory {};

  Index outer, members, groups, inner;
  const Index* start;
  const Index* by_group;  ///< It is null where the members are in order of group.
  const Real* values;
  Real* sums;

  [[nodiscard]] Index jobs() const {
    return divided_up<Index>(outer * groups * inner, kSumsInAJob);
  }
  [[nodiscard]] static int threads() { return kSumsInAJob; }
  RONDO_HOST_DEVICE static Memory claim(BlockMemory& /*memory*/) { return {}; }

  template <typename Block>
  RONDO_HOST_DEVICE void run(const Block& block, const Memory& /*memory*/, Index job) const {
    block.each(kSumsInAJob, [&](int thread) {
      const Index cell = job * kSumsInAJob + thread;
      if (cell >= outer * groups * inner) return;
      const Index group = cell / inner % groups;
      const Real* column = values + cell / inner / groups * members * inner + cell % inner;
      Real sum = 0;
      for (Index at = start[group]; at < start[group + 1]; ++at)
        sum += column[(by_group == nullptr ? at : by_group[at]) * inner];
      sums[cell] = sum;
    });
  }
};

}  // namespace rondo::ops
