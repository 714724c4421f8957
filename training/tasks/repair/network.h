#pragma once

#include <ATen/core/Tensor.h>

#include <vector>

#include "core/run/random.h"

namespace rondo::repair {

/// A perceptron with ReLU between its layers. Its weights are one flat tensor, so that Adam and a
/// checkpoint each handle it in one piece.
///
/// It learns on its device, and acts from a copy on the host. A simulation asks it for a few rows
/// at every step, and a trip to a GPU would take longer than the answer.
class Network {
 public:
  /// `widths` go from the inputs to the outputs. The hidden layers start orthogonal, and the last
  /// at zero, so that a new network adds nothing to its prior.
  Network(std::vector<std::int64_t> widths, Random random, at::Device device);

  /// From [rows, inputs] to [rows, outputs].
  at::Tensor operator()(const at::Tensor& inputs) const;
  /// The same on the host, by the weights as they were last published.
  [[nodiscard]] std::vector<float> evaluate(const std::vector<float>& inputs) const;

  /// These are on the device. Call `publish` after changing them.
  at::Tensor& weights() { return weights_; }
  void publish() { on_host_ = weights_.detach().cpu(); }
  /// Whether it still answers 0 to everything, as it does at the start.
  [[nodiscard]] bool is_blank() const;
  [[nodiscard]] const std::vector<std::int64_t>& widths() const { return widths_; }
  [[nodiscard]] std::vector<float> stored() const;
  /// Returns false, and changes nothing, if these are the weights of another shape.
  bool restore(const std::vector<float>& weights);

 private:
  [[nodiscard]] at::Tensor apply(const at::Tensor& weights, const at::Tensor& inputs) const;
  void set_weights(const at::Tensor& on_host, at::Device device);

  std::vector<std::int64_t> widths_;
  std::vector<std::int64_t> pieces_;  ///< The sizes of each layer's matrix and bias.
  at::Tensor weights_, on_host_;
};

/// A [rows, width] copy of the values.
at::Tensor float_rows(const std::vector<float>& values, std::int64_t width, at::Device device);

}  // namespace rondo::repair
