#pragma once

// Only nvcc reads this file.
#include <cuda_runtime.h>

#include <stdexcept>
#include <string>

#include "autograd_ops/grid/block.h"

namespace rondo::ops {

inline void check_cuda(cudaError_t error) {
  if (error != cudaSuccess)
    throw std::runtime_error(std::string("CUDA failed: ") + cudaGetErrorString(error));
}

struct GpuBlock {
  template <typename Body>
  __device__ void each(int count, Body body) const {
    for (int index = threadIdx.x; index < count; index += blockDim.x) body(index);
    __syncthreads();
  }
};

template <typename Kernel>
__global__ void __launch_bounds__(kMostThreadsInBlock, 1)
    grid_kernel(const Kernel kernel, const GridPlan plan) {
  extern __shared__ float4 shared[];
  run_block(kernel, plan, GpuBlock{}, blockIdx.x, reinterpret_cast<char*>(shared));
}

template <typename Kernel>
void launch_on_gpu(const Kernel& kernel, const GridPlan& plan, void* stream) {
  // A block gets more than 48 KB only if its kernel asks. Asking for all there is gives calls on
  // other threads no reason to disagree.
  int gpu = 0;
  check_cuda(cudaGetDevice(&gpu));
  check_cuda(cudaFuncSetAttribute(grid_kernel<Kernel>, cudaFuncAttributeMaxDynamicSharedMemorySize,
                                  static_cast<int>(gpu_shared_bytes(gpu))));
  grid_kernel<<<static_cast<unsigned>(plan.blocks), plan.threads, plan.shared_bytes,
                static_cast<cudaStream_t>(stream)>>>(kernel, plan);
  check_cuda(cudaGetLastError());
}

}  // namespace rondo::ops
