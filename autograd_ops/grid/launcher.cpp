#include "autograd_ops/grid/launcher.h"

#include <ATen/ATen.h>

#include <algorithm>
#include <atomic>

#ifdef RONDO_WITH_CUDA
#include <c10/cuda/CUDAStream.h>
#endif

namespace rondo::ops {
namespace {

std::atomic<GridEmulator*> grid_emulator = nullptr;

}  // namespace

void set_grid_emulator(GridEmulator* emulator) { grid_emulator = emulator; }

Launcher::Launcher(at::Device device) : device_(device), guard_(device) {}

void Launcher::check(const at::Tensor& tensor) const {
  TORCH_CHECK(tensor.device() == device_, "a kernel on ", device_, " was given a tensor on ",
              tensor.device());
  TORCH_CHECK(tensor.is_contiguous(), "a kernel's output must be contiguous");
}

GridEmulator& Launcher::emulator() const {
  GridEmulator* emulator = grid_emulator;
  TORCH_CHECK(emulator != nullptr, "this build of Rondo has no kernels for ", device_);
  return *emulator;
}

void* Launcher::address_of(void* data) const {
  return device_.is_cpu() || device_.is_cuda() ? data : emulator().address_of(data);
}

std::int64_t Launcher::shared_bytes() const {
#ifdef RONDO_WITH_CUDA
  if (device_.is_cuda()) return gpu_shared_bytes(device_.index());
#endif
  return emulator().shared_bytes();
}

#ifdef RONDO_WITH_CUDA
void* Launcher::stream() const { return c10::cuda::getCurrentCUDAStream(device_.index()).stream(); }
#endif

GridPlan Launcher::plan_for(std::int64_t jobs, int threads, const BlockMemory& needs) {
  constexpr std::int64_t kMostBlocks = 65535;
  const std::int64_t room = device_.is_cuda() ? kGridWorkspaceBytes : emulator().workspace_bytes();
  const std::int64_t blocks = std::clamp<std::int64_t>(
      room / std::max<std::int64_t>(1, needs.global_used()), 1, std::min(jobs, kMostBlocks));
  const at::Tensor& workspace = kept_.emplace_back(
      at::empty({blocks * needs.global_used()}, at::device(device_).dtype(at::kByte)));
  return {.jobs = jobs,
          .blocks = blocks,
          .threads = rounded_up(std::clamp(threads, 1, kMostThreadsInBlock), kThreadsInWarp),
          .shared_bytes = needs.shared_used(),
          .global_bytes = needs.global_used(),
          .workspace = static_cast<char*>(address_of(workspace.data_ptr()))};
}

}  // namespace rondo::ops
