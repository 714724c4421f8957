#pragma once

#include <cstdint>
#include <functional>

#include "autograd_ops/grid/block.h"

namespace rondo::ops {

/// One of the host's threads, as a member of a block.
struct HostBlock {
  int thread = 0;
  int threads = 1;
  bool reversed = false;          ///< A kernel that keeps the rules gives the same bits either way.
  std::function<void()> barrier;  ///< It is empty for a thread on its own.

  template <typename Body>
  void each(int count, Body body) const {
    for (int turn = thread; turn < count; turn += threads) body(reversed ? count - 1 - turn : turn);
    if (barrier) barrier();
  }
};

/// Runs grid kernels on the host, for a device that only pretends to be a GPU.
class GridEmulator {
 public:
  using Work = std::function<void(const HostBlock&, std::int64_t index, char* shared)>;

  virtual ~GridEmulator() = default;

  /// Where the host finds this part of the device's memory.
  [[nodiscard]] virtual void* address_of(void* data) const = 0;
  [[nodiscard]] virtual std::int64_t shared_bytes() const = 0;
  [[nodiscard]] virtual std::int64_t workspace_bytes() const = 0;
  /// Calls `work` for each thread of each block.
  virtual void run(const GridPlan& plan, const Work& work) = 0;
};

/// It serves every device but the CPU and CUDA. Only tests set one.
void set_grid_emulator(GridEmulator* emulator);

}  // namespace rondo::ops
