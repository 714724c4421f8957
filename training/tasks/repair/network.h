#pragma once

#include <ATen/core/Tensor.h>

#include <span>
#include <vector>

#include "autograd_ops/perceptron/packed_perceptron.h"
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
  /// The same on the host, by the weights as they were last published. Each row of `table` has
  /// `width` numbers, and starts with the inputs.
  [[nodiscard]] std::vector<float> evaluate(std::span<const float> table, std::int64_t width) const;

  /// These are on the device. Call `publish` after changing them.
  at::Tensor& weights() { return weights_; }
  void publish();
  /// Whether it still answers 0 to everything, as it does at the start.
  [[nodiscard]] bool is_blank() const;
  [[nodiscard]] const std::vector<std::int64_t>& widths() const { return widths_; }
  [[nodiscard]] const std::vector<float>& stored() const { return on_host_; }
  /// Returns false, and changes nothing, if these are the weights of another shape.
  bool restore(const std::vector<float>& weights);

 private:
  void set_weights(std::vector<float> weights, at::Device device);

  std::vector<std::int64_t> widths_;
  at::Tensor weights_;
  std::vector<float> on_host_;
  ops::PackedPerceptron packed_;
};

}  // namespace rondo::repair
