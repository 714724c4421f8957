#pragma once

#include <c10/core/Device.h>

#include <functional>
#include <string>

#include "core/run/team.h"

namespace rondo {

/// Why CUDA cannot be used; empty if it can.
std::string why_no_cuda();

/// The GPU that this process should use. Those members of the team that share a machine take its
/// GPUs in turn. Every member must call this.
c10::Device gpu_for(Team& team);

/// Whether the device still has work to do that it was given earlier.
bool is_busy(c10::Device device);

/// Does the work, and returns false if a GPU ran out of memory in it.
[[nodiscard]] bool fits_on_gpu(const std::function<void()>& work);

/// Tells the user what to do about a GPU that has run out of memory.
[[noreturn]] void refuse_full_gpu();

/// Makes another type of device take CUDA's place. Only tests do.
void set_gpu_type(c10::DeviceType type);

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
