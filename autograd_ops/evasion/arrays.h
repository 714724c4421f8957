#pragma once

#include <cstdint>

namespace rondo::ops {

/// The evasion operation's tensors as raw pointers, for the CPU and CUDA kernels alike.
///
/// As in the first-visit operation, each (batch item, group of targets) is one job with its own
/// rows of output. A job finds the soft maximum over its own targets alone.
template <typename Real>
struct EvasionArrays {
  std::int64_t batch, states, moves, targets;
  std::int64_t longest_horizon;
  std::int64_t groups;
  bool knows_move;

  const std::int64_t *source, *target, *time, *state_site, *out_start, *in_start, *in_move;
  const std::int64_t *sites, *horizons;
  const Real *worth, *detection, *probability, *log_weight, *temperature;

  Real* value;  ///< [batch, groups]
  /// [batch, groups, moves], zero on entry. Both are null when only the value is wanted.
  Real *probability_slope, *log_weight_slope;
};

/// This stands in for the logarithm of 0, so that no kernel has to subtract infinities.
constexpr double kLogOfNothing = -1e30;

/// How many targets the CPU kernel takes as one group.
template <typename Real>
std::int64_t evasion_lanes();

template <typename Real>
void evasion_cpu(const EvasionArrays<Real>& arrays);

}  // namespace rondo::ops
