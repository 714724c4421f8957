#include "training/tasks/repair/network.h"

#include <ATen/ATen.h>

#include "autograd_ops/perceptron/perceptron.h"

namespace rondo::repair {
namespace {

std::vector<float> float_vector(const at::Tensor& tensor) {
  const at::Tensor host = tensor.detach().cpu().contiguous();
  return {host.data_ptr<float>(), host.data_ptr<float>() + host.numel()};
}

at::Tensor orthogonal(std::int64_t rows, std::int64_t columns, Random& random) {
  std::vector<float> noise(rows * columns);
  for (float& value : noise) value = static_cast<float>(random.uniform() - 0.5);
  const at::Tensor tall =
      std::get<0>(at::linalg_qr(at::tensor(noise).view({-1, std::min(rows, columns)})));
  return rows >= columns ? tall : tall.t();
}

}  // namespace

Network::Network(std::vector<std::int64_t> widths, Random random, at::Device device)
    : widths_(std::move(widths)) {
  std::vector<at::Tensor> parts;
  for (size_t layer = 1; layer < widths_.size(); ++layer) {
    const std::int64_t inputs = widths_[layer - 1];
    const std::int64_t outputs = widths_[layer];
    parts.push_back(layer + 1 == widths_.size() ? at::zeros(inputs * outputs)
                                                : orthogonal(inputs, outputs, random).flatten());
    parts.push_back(at::zeros(outputs));
  }
  set_weights(float_vector(at::cat(parts)), device);
}

void Network::set_weights(std::vector<float> weights, at::Device device) {
  on_host_ = std::move(weights);
  packed_ = {widths_, on_host_.data()};
  weights_ = at::tensor(on_host_).to(device).requires_grad_();
}

void Network::publish() {
  on_host_ = float_vector(weights_);
  packed_ = {widths_, on_host_.data()};
}

at::Tensor Network::operator()(const at::Tensor& inputs) const {
  return ops::perceptron(inputs, weights_, widths_);
}

std::vector<float> Network::evaluate(std::span<const float> table, std::int64_t width) const {
  const std::int64_t rows = std::ssize(table) / width;
  std::vector<float> outputs(rows * widths_.back());
  packed_.forward({table.data(), rows, width}, outputs.data());
  return outputs;
}

bool Network::is_blank() const {
  const std::int64_t last_layer = (widths_[widths_.size() - 2] + 1) * widths_.back();
  return std::count(on_host_.end() - last_layer, on_host_.end(), 0) == last_layer;
}

bool Network::restore(const std::vector<float>& weights) {
  if (weights.size() != on_host_.size()) return false;
  set_weights(weights, weights_.device());
  return true;
}

}  // namespace rondo::repair
