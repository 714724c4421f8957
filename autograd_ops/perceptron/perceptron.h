#pragma once

#include <ATen/core/Tensor.h>

namespace rondo::ops {

/// A perceptron with ReLU between its layers, from [rows, inputs] to [rows, outputs]. `widths` go
/// from the inputs to the outputs. `weights` is flat, and holds each layer's [inputs, outputs]
/// matrix and then its bias. It has a derivative by the weights alone.
///
/// The CPU has a kernel for floats. On a GPU the reference runs, since that is all matrix products.
at::Tensor perceptron(const at::Tensor& inputs, const at::Tensor& weights, at::IntArrayRef widths);

/// The same with plain tensors, for LibTorch's own autograd.
at::Tensor perceptron_reference(const at::Tensor& inputs, const at::Tensor& weights,
                                at::IntArrayRef widths);

}  // namespace rondo::ops
