#include "autograd_ops/grid/gpu_launch.h"
#include "autograd_ops/invariant/grid_kernel.h"

namespace rondo::ops {

template void launch_on_gpu(const InvariantKernel&, const GridPlan&, void*);

}  // namespace rondo::ops
