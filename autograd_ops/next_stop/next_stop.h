#pragma once

#include <ATen/core/Tensor.h>

namespace rondo::ops {

/// The expected time from each position of a route to the next stop that is made, where each stop
/// is made or skipped independently. It is the first-visit recursion on a line:
///
///     next[i] = Σ over d of times[i, d - 1] · stops[i + d] · Π over 0 < e < d of (1 - stops[i +
///     e])
///
/// `stops` is [batch, positions + reach, lanes], and holds the chance of each stop. `times` is
/// [batch, positions, reach], and is shared by the lanes, whose number is a multiple of
/// `kNextStopLanes`. The result is [batch, positions, lanes].
///
/// The last stop within reach counts as sure. So may an earlier one, once the chance of getting
/// there would be under `cutoff` even without the likeliest stop on the way. That exception keeps
/// the derivative by a nearly sure stop right, since it depends on what lies beyond.
at::Tensor next_stop(const at::Tensor& stops, const at::Tensor& times, double cutoff);

/// The same with plain tensors and no cutoff, for LibTorch's own autograd.
at::Tensor next_stop_reference(const at::Tensor& stops, const at::Tensor& times);

}  // namespace rondo::ops
