#include "autograd_ops/grid/gpu_launch.h"
#include "autograd_ops/grouping/grid_kernel.h"

namespace rondo::ops {

template void launch_on_gpu(const GroupSumKernel<float>&, const GridPlan&, void*);
template void launch_on_gpu(const GroupSumKernel<double>&, const GridPlan&, void*);

}  // namespace rondo::ops
