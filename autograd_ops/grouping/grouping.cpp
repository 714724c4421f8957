#include "autograd_ops/grouping/grouping.h"

#include <c10/util/accumulate.h>

#include <algorithm>
#include <numeric>

#include "autograd_ops/dispatch.h"
#include "autograd_ops/grid/launcher.h"
#include "autograd_ops/grouping/grid_kernel.h"
#include "core/graph/counting.h"

namespace rondo::ops {
namespace {

using at::Tensor;

Tensor sum_groups(const Tensor& values, const Grouping& grouping, std::int64_t dimension) {
  std::vector<std::int64_t> shape = values.sizes().vec();
  shape[dimension] = grouping.start.size(0) - 1;
  if (values.is_cpu())
    return at::zeros(shape, values.options()).index_add(dimension, grouping.group_of, values);
  Tensor sums = at::empty(shape, values.options());
  Launcher launcher(values.device());
  AT_DISPATCH_FLOATING_TYPES(values.scalar_type(), "sum_groups", [&] {
    launcher.launch(GroupSumKernel<scalar_t>{
        .outer = c10::multiply_integers(shape.begin(), shape.begin() + dimension),
        .members = values.size(dimension),
        .groups = shape[dimension],
        .inner = c10::multiply_integers(shape.begin() + dimension + 1, shape.end()),
        .start = launcher.input<std::int64_t>(grouping.start),
        .by_group =
            grouping.by_group.defined() ? launcher.input<std::int64_t>(grouping.by_group) : nullptr,
        .values = launcher.input<scalar_t>(values),
        .sums = launcher.output<scalar_t>(sums)});
  });
  return sums;
}

/// Either way between members and groups, with the other way as its backward pass.
struct Regroup : torch::autograd::Function<Regroup> {
  static Tensor forward(AutogradContext* context, const Tensor& values, const Grouping& grouping,
                        std::int64_t dimension, bool sums) {
    context->save_for_backward({grouping.group_of, grouping.start, grouping.by_group});
    context->saved_data["dimension"] = dimension;
    context->saved_data["sums"] = sums;
    return sums ? sum_groups(values, grouping, dimension)
                : values.index_select(dimension, grouping.group_of);
  }

  static variable_list backward(AutogradContext* context, const variable_list& gradients) {
    const variable_list saved = context->get_saved_variables();
    return {apply(gradients[0], Grouping{saved[0], saved[1], saved[2]},
                  context->saved_data["dimension"].toInt(), !context->saved_data["sums"].toBool()),
            Tensor(), Tensor(), Tensor()};
  }
};

Tensor regroup(const Tensor& values, const Grouping& grouping, std::int64_t dimension, bool sums) {
  const std::int64_t size = sums ? grouping.group_of.size(0) : grouping.start.size(0) - 1;
  TORCH_CHECK(dimension >= 0 && values.size(dimension) == size, "dimension ", dimension,
              " of values must be ", size, " long, and they are ", values.sizes());
  return Regroup::apply(values, grouping, dimension, sums);
}

}  // namespace

Grouping Grouping::of(const std::vector<std::int64_t>& group_of, std::int64_t groups,
                      at::Device device) {
  std::vector<std::int64_t> start(groups + 1);
  for (const std::int64_t group : group_of) ++start.at(group + 1);
  std::partial_sum(start.begin(), start.end(), start.begin());
  std::vector<std::int64_t> by_group = numbers_below<std::int64_t>(std::ssize(group_of));
  std::ranges::stable_sort(by_group, {}, [&](std::int64_t member) { return group_of[member]; });
  return {index_tensor(group_of).to(device), index_tensor(start).to(device),
          index_tensor(by_group).to(device)};
}

Tensor Grouping::sum(const Tensor& values, std::int64_t dimension) const {
  return regroup(values, *this, dimension, true);
}

Tensor Grouping::spread(const Tensor& values, std::int64_t dimension) const {
  return regroup(values, *this, dimension, false);
}

}  // namespace rondo::ops
