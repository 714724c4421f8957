#pragma once

#include <ATen/core/Tensor.h>

#include <vector>

#include "core/run/random.h"

namespace rondo::repair {

/// A perceptron with ReLU between its layers. Its weights are one flat tensor, so that Adam and a
/// checkpoint each handle it in one piece.
class Network {
 public:
  /// `widths` go from the inputs to the outputs. The hidden layers start orthogonal, and the last
  /// at zero, so that a new network adds nothing to its prior.
  Network(std::vector<std::int64_t> widths, Random random, at::Device device);

  /// From [rows, inputs] to [rows, outputs].
  at::Tensor operator()(const at::Tensor& inputs) const;
  /// The same without a gradient, for rows that are on the host.
  [[nodiscard]] std::vector<float> evaluate(const std::vector<float>& inputs) const;

  at::Tensor& weights() { return weights_; }
  /// Whether it still answers 0 to everything, as it does at the start.
  [[nodiscard]] bool is_blank() const;
  [[nodiscard]] std::vector<float> stored() const;
  /// Returns false, and changes nothing, if these are the weights of another shape.
  bool restore(const std::vector<float>& weights);

 private:
  std::vector<std::int64_t> widths_;
  std::vector<std::int64_t> pieces_;  ///< The sizes of each layer's matrix and bias.
  at::Tensor weights_;
};

/// A [rows, width] copy of the values.
at::Tensor float_rows(const std::vector<float>& values, std::int64_t width, at::Device device);

}  // namespace rondo::repair
