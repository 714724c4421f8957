#include "autograd_ops/grid/gpu_launch.h"
#include "autograd_ops/resolvent/grid_kernel.h"

namespace rondo::ops {

template void launch_on_gpu(const ResolventKernel<GridComplex>&, const GridPlan&, void*);
template void launch_on_gpu(const ResolventKernel<GridDual>&, const GridPlan&, void*);

}  // namespace rondo::ops
