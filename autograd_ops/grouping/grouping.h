#pragma once

#include <ATen/core/Tensor.h>

#include <cstdint>
#include <vector>

namespace rondo::ops {

/// Members that each belong to one group, as 64-bit tensors on one device.
///
/// On a GPU, `index_add` adds to one cell from many threads in any order, and so does the backward
/// pass of `index_select`. These two take their place wherever an index repeats, so that runs do.
struct Grouping {
  at::Tensor group_of;  ///< [members]
  at::Tensor start;     ///< [groups + 1]: where each group's part of `by_group` starts.
  /// [members], in order of group. It may be undefined if `group_of` rises.
  at::Tensor by_group;

  static Grouping of(const std::vector<std::int64_t>& group_of, std::int64_t groups,
                     at::Device device = at::kCPU);

  /// Sums the members along `dimension` into their groups.
  [[nodiscard]] at::Tensor sum(const at::Tensor& values, std::int64_t dimension) const;
  /// Gives each member its group's values along `dimension`. Each is the other's derivative.
  [[nodiscard]] at::Tensor spread(const at::Tensor& values, std::int64_t dimension) const;
};

}  // namespace rondo::ops
