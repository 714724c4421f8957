#include <cuda_runtime.h>

#include <stdexcept>

#include "autograd_ops/first_visit/grid_kernel.h"

namespace rondo::ops {
namespace {

struct DeviceThreads {
  template <typename Body>
  __device__ void each(std::int64_t count, Body body) const {
    for (std::int64_t index = threadIdx.x; index < count; index += blockDim.x) body(index);
    __syncthreads();
  }
};

template <typename Real>
__global__ void first_visit_kernel(FirstVisitArrays<Real> arrays, Real* workspace) {
  FirstVisitBlock<Real>(arrays, workspace, blockIdx.x).run(DeviceThreads{});
}

}  // namespace

template <typename Real>
void first_visit_cuda(const FirstVisitArrays<Real>& arrays, Real* workspace, void* stream) {
  const auto blocks = static_cast<unsigned>(arrays.batch * arrays.targets);
  first_visit_kernel<<<blocks, kThreadsInBlock, 0, static_cast<cudaStream_t>(stream)>>>(arrays,
                                                                                        workspace);
  const cudaError_t error = cudaGetLastError();
  if (error != cudaSuccess) throw std::runtime_error(cudaGetErrorString(error));
}

template void first_visit_cuda(const FirstVisitArrays<float>&, float*, void*);
template void first_visit_cuda(const FirstVisitArrays<double>&, double*, void*);

}  // namespace rondo::ops
