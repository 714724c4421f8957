#include "autograd_ops/first_visit/grid_kernel.h"
#include "autograd_ops/grid/gpu_launch.h"

namespace rondo::ops {

template void launch_on_gpu(const FirstVisitKernel<float>&, const GridPlan&, void*);
template void launch_on_gpu(const FirstVisitKernel<double>&, const GridPlan&, void*);

}  // namespace rondo::ops
