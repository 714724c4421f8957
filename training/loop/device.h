#pragma once

#include <c10/core/Device.h>

#include <string>

#include "core/run/progress.h"

namespace rondo {

/// Why CUDA cannot be used; empty if it can.
std::string why_no_cuda();

/// Resolves "auto", "cpu" or "cuda", and says what "auto" picked.
c10::Device pick_device(const std::string& wish, Progress& progress);

/// Holds LibTorch to one thread while it lives, since its sums would otherwise depend on their
/// number. Rondo's own kernels use the others.
class OneTorchThread {
 public:
  OneTorchThread();
  OneTorchThread(const OneTorchThread&) = delete;
  OneTorchThread& operator=(const OneTorchThread&) = delete;
  /// Gives LibTorch back the number that the caller had chosen for its own work.
  ~OneTorchThread();
};

}  // namespace rondo
