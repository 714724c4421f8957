#include "autograd_ops/resolvent/resolvent.h"

#include <algorithm>
#include <tuple>

#include "autograd_ops/dispatch.h"
#include "autograd_ops/grid/launcher.h"
#include "autograd_ops/resolvent/cpu_kernel.h"
#include "autograd_ops/resolvent/grid_kernel.h"

namespace rondo::ops {
namespace {

using at::Tensor;

/// The derivatives by probability and wait.
using ResolventSlopes = std::tuple<Tensor, Tensor>;

void check(const Tensor& probability, const Tensor& wait, const Probes& probes,
           const Chain& chain) {
  chain.check(probability, chain.moves(), "probability");
  chain.check(wait, chain.moves(), "wait");
  TORCH_CHECK(probability.scalar_type() == at::kDouble && wait.scalar_type() == at::kDouble &&
                  wait.sizes() == probability.sizes(),
              "probability and wait must be doubles of one batch");
  TORCH_CHECK(probes.points.dim() == 1 && probes.points.scalar_type() == at::kComplexDouble,
              "points must be a list of complex doubles");
  TORCH_CHECK(probes.rows.dim() == 1 && probes.rows.sizes() == probes.columns.sizes(),
              "rows and columns must be lists of one length");
}

std::complex<double>* complex_data(const Tensor& tensor) {
  return reinterpret_cast<std::complex<double>*>(tensor.data_ptr<c10::complex<double>>());
}

void run_on_cpu(const Tensor& probability, const Tensor& wait, const Probes& probes,
                const Chain& chain, ResolventArrays arrays) {
  TORCH_CHECK(chain.state_site.index_select(0, probes.rows)
                  .equal(chain.state_site.index_select(0, probes.columns)),
              "each row and its column must be states of one site");
  const Tensor rows = chain.step_of.index_select(0, probes.rows);
  const Tensor columns = chain.step_of.index_select(0, probes.columns);
  std::vector<std::int64_t> wanted(rows.numel());
  arrays.pattern = chain.pattern();
  std::ranges::transform(
      elements<std::int64_t>(rows), elements<std::int64_t>(columns), wanted.begin(),
      [&](std::int64_t row, std::int64_t column) { return arrays.pattern.entry(row, column); });
  const Tensor points = probes.points.resolve_conj().contiguous();
  const Tensor chances = probability.contiguous();
  const Tensor stays = wait.contiguous();
  arrays.batch = probability.size(0);
  arrays.move_entry = elements<std::int64_t>(chain.move_entry);
  arrays.time_index = elements<std::int64_t>(chain.time_index);
  arrays.distinct_times = elements<std::int64_t>(chain.distinct_times);
  arrays.wanted = wanted;
  arrays.points = {complex_data(points), static_cast<size_t>(points.numel())};
  arrays.probability = chances.data_ptr<double>();
  arrays.wait = stays.data_ptr<double>();
  resolvent_cpu(arrays);
}

Tensor forward_on_cpu(const Tensor& probability, const Tensor& wait, const Probes& probes,
                      const Chain& chain) {
  Tensor entries = at::empty({wait.size(0), probes.points.size(0), probes.rows.size(0)},
                             probes.points.options());
  run_on_cpu(probability, wait, probes, chain, {.entries = complex_data(entries)});
  return entries;
}

ResolventSlopes backward_on_cpu(const Tensor& gradient, const Tensor& probability,
                                const Tensor& wait, const Probes& probes, const Chain& chain) {
  const Tensor incoming = gradient.resolve_conj().contiguous();
  const Tensor by_probability = at::empty(
      {wait.size(0), resolvent_groups(probes.points.size(0)), chain.moves()}, wait.options());
  const Tensor by_wait = at::empty_like(by_probability);
  run_on_cpu(probability, wait, probes, chain,
             {.entries = complex_data(incoming),
              .probability_slope = by_probability.data_ptr<double>(),
              .wait_slope = by_wait.data_ptr<double>()});
  return {by_probability.sum(1), by_wait.sum(1)};
}

const GridComplex* complex_input(Launcher& launcher, const Tensor& tensor) {
  return reinterpret_cast<const GridComplex*>(
      launcher.input<c10::complex<double>>(tensor.resolve_conj()));
}

/// The kernel with all that both passes read.
template <typename Number>
ResolventKernel<Number> grid_kernel_for(const Tensor& probability, const Tensor& wait,
                                        const Probes& probes, const Chain& chain,
                                        Launcher& launcher) {
  return {.pattern = GridPattern::of(chain, launcher),
          .batch = wait.size(0),
          .points = probes.points.size(0),
          .groups = groups_for(wait.size(0), probes.points.size(0)),
          .wanted = static_cast<int>(probes.rows.size(0)),
          .times = static_cast<int>(chain.distinct_times.size(0)),
          .rows = launcher.input<std::int64_t>(probes.rows),
          .columns = launcher.input<std::int64_t>(probes.columns),
          .time_index = launcher.input<std::int64_t>(chain.time_index),
          .distinct_times = launcher.input<std::int64_t>(chain.distinct_times),
          .point_values = complex_input(launcher, probes.points),
          .probability = launcher.input<double>(probability),
          .wait = launcher.input<double>(wait)};
}

Tensor forward_on_grid(const Tensor& probability, const Tensor& wait, const Probes& probes,
                       const Chain& chain) {
  Launcher launcher(wait.device());
  auto kernel = grid_kernel_for<GridComplex>(probability, wait, probes, chain, launcher);
  Tensor entries = at::empty({kernel.batch, kernel.points, kernel.wanted}, probes.points.options());
  kernel.entries = reinterpret_cast<GridComplex*>(launcher.output<c10::complex<double>>(entries));
  launcher.launch(kernel);
  return entries;
}

ResolventSlopes backward_on_grid(const Tensor& gradient, const Tensor& probability,
                                 const Tensor& wait, const Probes& probes, const Chain& chain) {
  Launcher launcher(wait.device());
  auto kernel = grid_kernel_for<GridDual>(probability, wait, probes, chain, launcher);
  const Tensor slopes = at::zeros({2, kernel.batch, kernel.groups, chain.moves()}, wait.options());
  kernel.gradient = complex_input(launcher, gradient);
  kernel.probability_slope = launcher.output<double>(slopes[0]);
  kernel.wait_slope = launcher.output<double>(slopes[1]);
  launcher.launch(kernel);
  return {slopes[0].sum(1), slopes[1].sum(1)};
}

template <auto Kernel>
Tensor forward_with(const Tensor& probability, const Tensor& wait, const Tensor& points,
                    const Tensor& rows, const Tensor& columns, at::TensorList tensors) {
  const Chain chain = Chain::unpack(tensors);
  check(probability, wait, {points, rows, columns}, chain);
  return Kernel(probability, wait, {points, rows, columns}, chain);
}

template <auto Kernel>
ResolventSlopes backward_with(const Tensor& gradient, const Tensor& probability, const Tensor& wait,
                              const Tensor& points, const Tensor& rows, const Tensor& columns,
                              at::TensorList tensors) {
  const Chain chain = Chain::unpack(tensors);
  check(probability, wait, {points, rows, columns}, chain);
  TORCH_CHECK(gradient.sizes().equals({wait.size(0), points.size(0), rows.size(0)}),
              "gradient must be [batch, points, entries]");
  return Kernel(gradient, probability, wait, {points, rows, columns}, chain);
}

struct Resolvent : torch::autograd::Function<Resolvent> {
  static Tensor forward(AutogradContext* context, const Tensor& probability, const Tensor& wait,
                        const Probes& probes, const Chain& chain) {
    const at::AutoDispatchBelowADInplaceOrView below_autograd;
    context->save_for_backward({probability, wait, probes.points, probes.rows, probes.columns});
    context->saved_data["chain"] = chain.pack();
    return resolvent(probability, wait, probes, chain);
  }

  static variable_list backward(AutogradContext* context, const variable_list& gradients) {
    refuse_second_derivative("rondo::resolvent");
    static const auto operation =
        find_operation<decltype(backward_with<backward_on_cpu>)>("rondo::resolvent_backward");
    const variable_list saved = context->get_saved_variables();
    const auto [by_probability, by_wait] =
        operation.call(gradients[0], saved[0], saved[1], saved[2], saved[3], saved[4],
                       context->saved_data["chain"].toTensorVector());
    return {by_probability, by_wait, Tensor(), Tensor()};
  }
};

Tensor with_autograd(const Tensor& probability, const Tensor& wait, const Probes& probes,
                     const Chain& chain) {
  return Resolvent::apply(probability, wait, probes, chain);
}

}  // namespace

Tensor resolvent(const Tensor& probability, const Tensor& wait, const Probes& probes,
                 const Chain& chain) {
  static const auto operation =
      find_operation<decltype(forward_with<forward_on_cpu>)>("rondo::resolvent");
  return operation.call(probability, wait, probes.points, probes.rows, probes.columns,
                        chain.pack());
}

TORCH_LIBRARY_FRAGMENT(rondo, library) {
  using Key = c10::DispatchKey;
  const std::string arguments =
      "Tensor probability, Tensor wait, Tensor points, Tensor rows, Tensor columns, Tensor[] "
      "chain)";
  library.def(("resolvent(" + arguments + " -> Tensor").c_str());
  library.impl("resolvent", Key::CPU, &forward_with<forward_on_cpu>);
  library.impl("resolvent", kGridKey, &forward_with<forward_on_grid>);
  library.impl("resolvent", Key::Autograd, &forward_with<with_autograd>);
  library.def(
      ("resolvent_backward(Tensor gradient, " + arguments + " -> (Tensor, Tensor)").c_str());
  library.impl("resolvent_backward", Key::CPU, &backward_with<backward_on_cpu>);
  library.impl("resolvent_backward", kGridKey, &backward_with<backward_on_grid>);
}

}  // namespace rondo::ops
