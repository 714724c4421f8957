#pragma once

#include <ATen/core/Tensor.h>
#include <c10/core/DeviceGuard.h>

#include <vector>

#include "autograd_ops/grid/emulator.h"

namespace rondo::ops {

/// Turns the tensors of one device into a kernel's pointers, and launches grid kernels there. A
/// launch does not wait for the device.
class Launcher {
 public:
  explicit Launcher(at::Device device);

  /// The elements in order. They stay valid for whatever is launched while this object lives.
  template <typename Element>
  const Element* input(const at::Tensor& tensor) {
    return output<Element>(kept_.emplace_back(tensor.contiguous()));
  }
  template <typename Element>
  [[nodiscard]] Element* output(const at::Tensor& tensor) const {
    check(tensor);
    return static_cast<Element*>(address_of(tensor.data_ptr<Element>()));
  }

  template <typename Kernel>
  void launch(const Kernel& kernel) {
    if (kernel.jobs() == 0) return;
    BlockMemory needs(shared_bytes());
    kernel.claim(needs);
    const GridPlan plan = plan_for(kernel.jobs(), kernel.threads(), needs);
#ifdef RONDO_WITH_CUDA
    if (device_.is_cuda()) {
      launch_on_gpu(kernel, plan, stream());
      return;
    }
#endif
    emulator().run(plan, [&](const HostBlock& block, std::int64_t index, char* shared) {
      run_block(kernel, plan, block, index, shared);
    });
  }

 private:
  void check(const at::Tensor& tensor) const;
  [[nodiscard]] GridEmulator& emulator() const;
  [[nodiscard]] void* address_of(void* data) const;
  [[nodiscard]] std::int64_t shared_bytes() const;
#ifdef RONDO_WITH_CUDA
  [[nodiscard]] void* stream() const;
#endif
  /// This also sets aside the workspace.
  GridPlan plan_for(std::int64_t jobs, int threads, const BlockMemory& needs);

  at::Device device_;
  c10::DeviceGuard guard_;
  std::vector<at::Tensor> kept_;
};

}  // namespace rondo::ops
