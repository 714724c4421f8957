#include "autograd_ops/next_stop/next_stop.h"

#include "autograd_ops/dispatch.h"
#include "autograd_ops/grid/launcher.h"
#include "autograd_ops/next_stop/grid_kernel.h"

namespace rondo::ops {
namespace {

using at::Tensor;

void check(const Tensor& stops, const Tensor& times) {
  TORCH_CHECK(times.dim() == 3 && times.numel() > 0 && times.size(2) <= kLongestReach,
              "times must be [batch, positions, reach], with a reach from 1 to ", kLongestReach);
  TORCH_CHECK(stops.dim() == 3 && stops.size(0) == times.size(0) &&
                  stops.size(1) == times.size(1) + times.size(2) && stops.size(2) > 0 &&
                  stops.size(2) % kNextStopLanes == 0,
              "stops must be [batch, positions + reach, lanes], with lanes a multiple of ",
              kNextStopLanes);
  TORCH_CHECK(stops.dtype() == times.dtype() && stops.device() == times.device(),
              "stops and times must be of one type, on one device");
  TORCH_CHECK(!times.requires_grad(), "next_stop has no derivative by times");
}

/// Runs the forward pass, or the backward pass if there is a gradient.
Tensor run(const Tensor& gradient, const Tensor& stops, const Tensor& times, double cutoff) {
  check(stops, times);
  const bool backward = gradient.defined();
  const std::array shape{times.size(0), times.size(1), stops.size(2)};
  TORCH_CHECK(!backward || (gradient.sizes() == shape && gradient.dtype() == stops.dtype() &&
                            gradient.device() == stops.device()),
              "gradient must be like the result");
  Tensor output =
      backward ? at::zeros(stops.sizes(), stops.options()) : at::empty(shape, stops.options());
  Launcher launcher(stops.device());
  AT_DISPATCH_FLOATING_TYPES(stops.scalar_type(), "next_stop", [&] {
    const NextStopArrays<scalar_t> arrays{times.size(0),
                                          times.size(1),
                                          times.size(2),
                                          stops.size(2),
                                          static_cast<scalar_t>(cutoff),
                                          launcher.input<scalar_t>(stops),
                                          launcher.input<scalar_t>(times),
                                          backward ? launcher.input<scalar_t>(gradient) : nullptr,
                                          launcher.output<scalar_t>(output)};
    stops.is_cpu() ? next_stop_cpu(arrays) : launcher.launch(NextStopKernel<scalar_t>{arrays});
  });
  return output;
}

Tensor run_forward(const Tensor& stops, const Tensor& times, double cutoff) {
  return run(Tensor(), stops, times, cutoff);
}

struct NextStop : torch::autograd::Function<NextStop> {
  static Tensor forward(AutogradContext* context, const Tensor& stops, const Tensor& times,
                        double cutoff) {
    const at::AutoDispatchBelowADInplaceOrView below_autograd;
    context->save_for_backward({stops, times});
    context->saved_data["cutoff"] = cutoff;
    return next_stop(stops, times, cutoff);
  }

  static variable_list backward(AutogradContext* context, const variable_list& gradients) {
    refuse_second_derivative("rondo::next_stop");
    static const auto operation = find_operation<decltype(run)>("rondo::next_stop_backward");
    const variable_list saved = context->get_saved_variables();
    return {
        operation.call(gradients[0], saved[0], saved[1], context->saved_data["cutoff"].toDouble()),
        Tensor(), Tensor()};
  }
};

Tensor with_autograd(const Tensor& stops, const Tensor& times, double cutoff) {
  return NextStop::apply(stops, times, cutoff);
}

}  // namespace

Tensor next_stop(const Tensor& stops, const Tensor& times, double cutoff) {
  static const auto operation = find_operation<decltype(with_autograd)>("rondo::next_stop");
  return operation.call(stops, times, cutoff);
}

TORCH_LIBRARY_FRAGMENT(rondo, library) {
  using Key = c10::DispatchKey;
  library.def("next_stop(Tensor stops, Tensor times, float cutoff) -> Tensor");
  library.def(
      "next_stop_backward(Tensor gradient, Tensor stops, Tensor times, float cutoff) -> Tensor");
  library.impl("next_stop", Key::Autograd, &with_autograd);
  for (const Key key : {Key::CPU, kGridKey}) {
    library.impl("next_stop", key, &run_forward);
    library.impl("next_stop_backward", key, &run);
  }
}

}  // namespace rondo::ops
