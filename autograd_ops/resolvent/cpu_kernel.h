#pragma once

#include <complex>
#include <cstdint>
#include <span>

#include "core/graph/elimination.h"

namespace rondo::ops {

struct ResolventArrays {
  using Complex = std::complex<double>;

  std::int64_t batch = 0;
  EliminationPattern pattern;
  std::span<const std::int64_t> move_entry, time_index, distinct_times;
  std::span<const std::int64_t> wanted;  ///< Entries of the pattern.
  std::span<const Complex> points;
  const double *probability = nullptr, *wait = nullptr;

  /// [batch, points, wanted]: the forward pass writes the resolvent here, and the backward pass
  /// reads the gradient.
  Complex* entries = nullptr;
  /// [batch, groups, moves] in the backward pass; else null.
  double *probability_slope = nullptr, *wait_slope = nullptr;
};

/// The points are taken a vector at a time, in this many groups.
std::int64_t resolvent_groups(std::int64_t points);

void resolvent_cpu(const ResolventArrays& arrays);

}  // namespace rondo::ops
