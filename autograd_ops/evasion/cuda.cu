#include "autograd_ops/evasion/grid_kernel.h"
#include "autograd_ops/grid/gpu_launch.h"

namespace rondo::ops {

template void launch_on_gpu(const EvasionKernel<float>&, const GridPlan&, void*);
template void launch_on_gpu(const EvasionKernel<double>&, const GridPlan&, void*);

}  // namespace rondo::ops
