#pragma once

#include <cstdint>

namespace rondo::ops {

/// This many floats fill the widest vector of a CPU, and half a warp of a GPU.
constexpr std::int64_t kNextStopLanes = 16;
/// Each sweep keeps a number for every stop within reach, on its stack.
constexpr std::int64_t kLongestReach = 256;

/// The next-stop operation's tensors as raw pointers, for the CPU and CUDA kernels alike.
template <typename Real>
struct NextStopArrays {
  std::int64_t batch, positions, reach, lanes;
  Real cutoff;
  const Real *stops, *times;
  /// The gradient by the result. It is null in the forward pass.
  const Real* gradient;
  /// The result, or in the backward pass the gradient by `stops`, which is zero on entry.
  Real* output;
};

template <typename Real>
void next_stop_cpu(const NextStopArrays<Real>& arrays);

}  // namespace rondo::ops
