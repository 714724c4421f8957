#include "autograd_ops/perceptron/perceptron.h"

#include "autograd_ops/dispatch.h"
#include "autograd_ops/perceptron/packed_perceptron.h"

namespace rondo::ops {
namespace {

using at::Tensor;

/// The sizes of each layer's matrix and bias.
std::vector<std::int64_t> pieces_of(at::IntArrayRef widths) {
  std::vector<std::int64_t> pieces;
  for (size_t layer = 1; layer < widths.size(); ++layer)
    pieces.insert(pieces.end(), {widths[layer - 1] * widths[layer], widths[layer]});
  return pieces;
}

PackedPerceptron::Rows rows_of(const Tensor& inputs) {
  return {inputs.data_ptr<float>(), inputs.size(0), inputs.stride(0)};
}

struct Perceptron : torch::autograd::Function<Perceptron> {
  static Tensor forward(AutogradContext* context, const Tensor& inputs, const Tensor& weights,
                        const std::vector<std::int64_t>& widths) {
    context->save_for_backward({inputs, weights});
    context->saved_data["widths"] = widths;
    Tensor outputs = at::empty({inputs.size(0), widths.back()}, inputs.options());
    PackedPerceptron(widths, weights.data_ptr<float>())
        .forward(rows_of(inputs), outputs.data_ptr<float>());
    return outputs;
  }

  static variable_list backward(AutogradContext* context, const variable_list& gradients) {
    refuse_second_derivative("rondo::perceptron");
    const variable_list saved = context->get_saved_variables();
    const Tensor slopes = at::empty_like(saved[1]);
    PackedPerceptron(context->saved_data["widths"].toIntVector(), saved[1].data_ptr<float>())
        .backward(rows_of(saved[0]), gradients[0].contiguous().data_ptr<float>(),
                  {slopes.data_ptr<float>(), static_cast<size_t>(slopes.numel())});
    return {Tensor(), slopes, Tensor()};
  }
};

}  // namespace

Tensor perceptron(const Tensor& inputs, const Tensor& weights, at::IntArrayRef widths) {
  TORCH_CHECK(widths.size() >= 2 && inputs.dim() == 2 && inputs.size(1) == widths.front(),
              "inputs must be [rows, the first of two or more widths]");
  TORCH_CHECK(weights.dim() == 1 && weights.numel() == c10::sum_integers(pieces_of(widths)),
              "weights must be flat, with a matrix and a bias for each layer");
  TORCH_CHECK(inputs.dtype() == weights.dtype() && inputs.device() == weights.device(),
              "inputs and weights must be of one type, on one device");
  TORCH_CHECK(!inputs.requires_grad(), "perceptron has no derivative by inputs");
  if (!inputs.is_cpu() || inputs.scalar_type() != at::kFloat)
    return perceptron_reference(inputs, weights, widths);
  return Perceptron::apply(inputs.stride(1) == 1 ? inputs : inputs.contiguous(),
                           weights.contiguous(), widths.vec());
}

Tensor perceptron_reference(const Tensor& inputs, const Tensor& weights, at::IntArrayRef widths) {
  const std::vector<Tensor> parts = weights.split_with_sizes(pieces_of(widths));
  Tensor values = inputs;
  for (size_t layer = 0; layer + 1 < widths.size(); ++layer) {
    if (layer > 0) values = values.relu_();
    values = at::addmm(parts[2 * layer + 1], values, parts[2 * layer].view({widths[layer], -1}));
  }
  return values;
}

}  // namespace rondo::ops
