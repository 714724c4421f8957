#include <cuda_runtime.h>

#include <stdexcept>

#include "autograd_ops/next_stop/grid_kernel.h"

namespace rondo::ops {
namespace {

constexpr int kThreadsInBlock = 128;

enum class Pass { kForward, kBackward, kSum };

template <Pass kPass, typename Real>
__global__ void next_stop_kernel(NextStopGrid<Real> grid, std::int64_t threads) {
  const std::int64_t thread = std::int64_t{blockIdx.x} * blockDim.x + threadIdx.x;
  if (thread >= threads) return;
  if constexpr (kPass == Pass::kForward) grid.forward(thread);
  if constexpr (kPass == Pass::kBackward) grid.backward(thread);
  if constexpr (kPass == Pass::kSum) grid.sum(thread);
}

template <Pass kPass, typename Real>
void launch(const NextStopGrid<Real>& grid, std::int64_t threads, void* stream) {
  const auto blocks = static_cast<unsigned>((threads + kThreadsInBlock - 1) / kThreadsInBlock);
  next_stop_kernel<kPass>
      <<<blocks, kThreadsInBlock, 0, static_cast<cudaStream_t>(stream)>>>(grid, threads);
  const cudaError_t error = cudaGetLastError();
  if (error != cudaSuccess) throw std::runtime_error(cudaGetErrorString(error));
}

}  // namespace

template <typename Real>
void next_stop_cuda(const NextStopArrays<Real>& arrays, Real* partial_sums, void* stream) {
  const NextStopGrid<Real> grid(arrays, partial_sums);
  if (arrays.gradient == nullptr) {
    launch<Pass::kForward>(grid, grid.forward_threads(), stream);
    return;
  }
  launch<Pass::kBackward>(grid, grid.backward_threads(), stream);
  launch<Pass::kSum>(grid, grid.summing_threads(), stream);
}

template void next_stop_cuda(const NextStopArrays<float>&, float*, void*);
template void next_stop_cuda(const NextStopArrays<double>&, double*, void*);

}  // namespace rondo::ops
