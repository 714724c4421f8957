#include "training/tasks/repair/network.h"

#include <ATen/ATen.h>
#include <c10/core/GradMode.h>

namespace rondo::repair {
namespace {

std::vector<float> float_vector(const at::Tensor& tensor) {
  const at::Tensor host = tensor.contiguous();
  return {host.data_ptr<float>(), host.data_ptr<float>() + host.numel()};
}

at::Tensor orthogonal(std::int64_t rows, std::int64_t columns, Random& random) {
  std::vector<float> noise(rows * columns);
  for (float& value : noise) value = static_cast<float>(random.uniform() - 0.5);
  const at::Tensor tall =
      std::get<0>(at::linalg_qr(float_rows(noise, std::min(rows, columns), at::kCPU)));
  return rows >= columns ? tall : tall.t();
}

}  // namespace

// The copy is always aligned alike, which the BLAS needs in order to sum in the same order.
at::Tensor float_rows(const std::vector<float>& values, std::int64_t width, at::Device device) {
  const at::Tensor rows = at::empty({std::ssize(values) / width, width}, at::kFloat);
  std::ranges::copy(values, rows.data_ptr<float>());
  return rows.to(device);
}

Network::Network(std::vector<std::int64_t> widths, Random random, at::Device device)
    : widths_(std::move(widths)) {
  std::vector<at::Tensor> parts;
  for (size_t layer = 1; layer < widths_.size(); ++layer) {
    const std::int64_t inputs = widths_[layer - 1];
    const std::int64_t outputs = widths_[layer];
    parts.push_back(layer + 1 == widths_.size() ? at::zeros(inputs * outputs)
                                                : orthogonal(inputs, outputs, random).flatten());
    parts.push_back(at::zeros(outputs));
    pieces_.insert(pieces_.end(), {inputs * outputs, outputs});
  }
  set_weights(at::cat(parts), device);
}

void Network::set_weights(const at::Tensor& on_host, at::Device device) {
  on_host_ = on_host;
  weights_ = on_host.detach().to(device).requires_grad_();
}

at::Tensor Network::operator()(const at::Tensor& inputs) const { return apply(weights_, inputs); }

at::Tensor Network::apply(const at::Tensor& weights, const at::Tensor& inputs) const {
  const std::vector<at::Tensor> parts = weights.split_with_sizes(pieces_);
  at::Tensor values = inputs;
  for (size_t layer = 0; layer + 1 < widths_.size(); ++layer) {
    if (layer > 0) values = values.relu_();
    values = at::addmm(parts[2 * layer + 1], values, parts[2 * layer].view({widths_[layer], -1}));
  }
  return values;
}

std::vector<float> Network::evaluate(const std::vector<float>& inputs) const {
  if (inputs.empty()) return {};
  const c10::NoGradGuard no_grad;
  return float_vector(apply(on_host_, float_rows(inputs, widths_.front(), at::kCPU)));
}

bool Network::is_blank() const {
  const std::int64_t last_layer = (widths_[widths_.size() - 2] + 1) * widths_.back();
  return !on_host_.slice(0, -last_layer).any().item<bool>();
}

std::vector<float> Network::stored() const { return float_vector(on_host_); }

bool Network::restore(const std::vector<float>& weights) {
  if (std::ssize(weights) != weights_.numel()) return false;
  set_weights(float_rows(weights, 1, at::kCPU).flatten(), weights_.device());
  return true;
}

}  // namespace rondo::repair
