#pragma once

#include <cstdint>

namespace rondo::ops {

/// The first-visit operation's tensors as raw pointers, for the CPU and CUDA kernels alike.
///
/// The targets are split into groups, and each (batch item, group) is one job with its own rows of
/// output. Summing those rows afterwards needs no atomics, and always happens in the same order.
template <typename Real>
struct FirstVisitArrays {
  std::int64_t batch, states, moves, targets;
  std::int64_t times;  ///< The payoff's columns.
  std::int64_t groups;

  const std::int64_t *source, *target, *time, *state_site, *out_start, *in_start, *in_move;
  const std::int64_t *sites, *horizons;
  const Real *probability, *wait, *start, *payoff;

  /// [batch, groups, moves], or null when only the value is wanted.
  double *probability_slope, *wait_slope;
  /// [batch, groups, states], zero on entry. The value is linear in `start`, so this gives it too.
  double* start_slope;
};

/// How many targets the CPU kernel takes as one group.
template <typename Real>
std::int64_t first_visit_lanes();

template <typename Real>
void first_visit_cpu(const FirstVisitArrays<Real>& arrays);

}  // namespace rondo::ops
