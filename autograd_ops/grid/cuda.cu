#include "autograd_ops/grid/gpu_launch.h"

namespace rondo::ops {

std::int64_t gpu_shared_bytes(int gpu) {
  int bytes = 0;
  check_cuda(cudaDeviceGetAttribute(&bytes, cudaDevAttrMaxSharedMemoryPerBlockOptin, gpu));
  return bytes;
}

}  // namespace rondo::ops
