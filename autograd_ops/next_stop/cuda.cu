#include "autograd_ops/grid/gpu_launch.h"
#include "autograd_ops/next_stop/grid_kernel.h"

namespace rondo::ops {

template void launch_on_gpu(const NextStopKernel<float>&, const GridPlan&, void*);
template void launch_on_gpu(const NextStopKernel<double>&, const GridPlan&, void*);

}  // namespace rondo::ops
