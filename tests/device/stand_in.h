#pragma once

#include <ATen/core/Tensor.h>
#include <gtest/gtest.h>

#include <atomic>
#include <cstdint>
#include <functional>
#include <limits>

namespace rondo::test {

/// A pair of devices that take the place of GPUs. They are LibTorch's PrivateUse1 devices, which
/// run Rondo's grid kernels on the host and hand every other operation to the CPU. As on a GPU,
///
/// - the host faults if it reads their memory, and new memory holds no zeros;
/// - an operation that mixes devices is refused;
/// - `index_add` and `scatter_add` add in another order each time.
///
/// They cannot show how fast a kernel is, nor a fault in the CUDA compiler, runtime or libraries.
struct StandIn {
  enum class Order : std::uint8_t { kRising, kFalling, kOnThreads };

  struct Traits {
    Order order = Order::kRising;            ///< How the work of a block's threads is done.
    std::int64_t shared_bytes = 232'448;     ///< A block of an H100 may have this much.
    std::int64_t workspace_bytes = 1 << 22;  ///< It is small, so that blocks take several jobs.
    std::int64_t memory_bytes = std::numeric_limits<std::int64_t>::max();
    /// Past that, it throws a plain error with these words, or else the allocator's own kind.
    const char* words_when_full = nullptr;
    /// After it is given work, it says so many times that it is busy, unless the host waits for it.
    int busy_looks = 0;
    /// This may change whatever has just been copied to the host.
    std::function<void(const at::Tensor&)> spoil;
  };

  Traits traits;
  std::atomic<std::int64_t> operations = 0;  ///< These include the launches of grid kernels.
  std::atomic<std::int64_t> copies_to_host = 0;
  std::atomic<std::int64_t> peak_bytes = 0;
};

/// Its tests run on the stand-in, or on a real GPU if RONDO_TEST_DEVICE is "cuda". Either way,
/// "cuda" names that device.
class OnDevice : public ::testing::Test {
 protected:
  void SetUp() override;

  /// A real GPU takes no notice of this.
  static StandIn& stand_in();
  static bool gpu_is_real();

  at::Device device = at::kCPU;
};

/// Its tests skip on a real GPU.
class OnStandIn : public OnDevice {
 protected:
  void SetUp() override;
};

}  // namespace rondo::test
