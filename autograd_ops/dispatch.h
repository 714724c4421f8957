#pragma once

#include <ATen/ATen.h>
#include <ATen/core/dispatch/Dispatcher.h>
#include <torch/csrc/autograd/custom_function.h>
#include <torch/library.h>

#include "autograd_ops/chain.h"

namespace rondo::ops {

using torch::autograd::AutogradContext;
using torch::autograd::variable_list;

/// A kernel under this key serves every device that has none of its own: all but the CPU.
constexpr c10::DispatchKey kGridKey = c10::DispatchKey::CompositeExplicitAutograd;

/// An operation that the dispatcher knows, such as "rondo::invariant".
template <typename Signature>
auto find_operation(const char* name) {
  return c10::Dispatcher::singleton().findSchemaOrThrow(name, "").typed<Signature>();
}

/// The backward passes are written by hand and have no derivatives of their own, so a second
/// derivative would come out as a silent zero.
inline void refuse_second_derivative(const char* name) {
  TORCH_CHECK(!at::GradMode::is_enabled(), name, " has no second derivative");
}

}  // namespace rondo::ops
