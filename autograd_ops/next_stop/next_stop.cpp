#include "autograd_ops/next_stop/next_stop.h"

#include "autograd_ops/dispatch.h"
#include "autograd_ops/next_stop/grid_kernel.h"

#ifdef RONDO_WITH_CUDA
#include <c10/cuda/CUDAGuard.h>
#include <c10/cuda/CUDAStream.h>
#endif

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
template <typename Kernel>
Tensor run(const Tensor& any_gradient, const Tensor& any_stops, const Tensor& any_times,
           double cutoff, Kernel kernel) {
  check(any_stops, any_times);
  const Tensor stops = any_stops.contiguous();
  const Tensor times = any_times.contiguous();
  const bool backward = any_gradient.defined();
  const Tensor gradient = backward ? any_gradient.contiguous() : Tensor();
  const std::array shape{times.size(0), times.size(1), stops.size(2)};
  TORCH_CHECK(!backward || (gradient.sizes() == shape && gradient.dtype() == stops.dtype() &&
                            gradient.device() == stops.device()),
              "gradient must be like the result");
  Tensor output = backward ? at::zeros_like(stops) : at::empty(shape, stops.options());
  AT_DISPATCH_FLOATING_TYPES(stops.scalar_type(), "next_stop", [&] {
    kernel(NextStopArrays<scalar_t>{
        times.size(0), times.size(1), times.size(2), stops.size(2), static_cast<scalar_t>(cutoff),
        stops.data_ptr<scalar_t>(), times.data_ptr<scalar_t>(),
        backward ? gradient.data_ptr<scalar_t>() : nullptr, output.data_ptr<scalar_t>()});
  });
  return output;
}

Tensor on_cpu(const Tensor& gradient, const Tensor& stops, const Tensor& times, double cutoff) {
  return run(gradient, stops, times, cutoff, [](const auto& arrays) { next_stop_cpu(arrays); });
}

template <typename Launch>
Tensor on_grid(const Tensor& gradient, const Tensor& stops, const Tensor& times, double cutoff,
               Launch launch) {
  return run(gradient, stops, times, cutoff,
             [&]<typename Real>(const NextStopArrays<Real>& arrays) {
               const std::int64_t size =
                   gradient.defined() ? NextStopGrid<Real>(arrays, nullptr).partial_sums() : 0;
               const Tensor partial_sums = at::zeros({size}, stops.options());
               launch(arrays, partial_sums.data_ptr<Real>());
             });
}

#ifdef RONDO_WITH_CUDA
Tensor on_cuda(const Tensor& gradient, const Tensor& stops, const Tensor& times, double cutoff) {
  const c10::cuda::CUDAGuard guard(stops.device());
  return on_grid(gradient, stops, times, cutoff, [](const auto& arrays, auto* partial_sums) {
    next_stop_cuda(arrays, partial_sums, c10::cuda::getCurrentCUDAStream().stream());
  });
}
#endif

template <auto Pass>
Tensor forward_by(const Tensor& stops, const Tensor& times, double cutoff) {
  return Pass(Tensor(), stops, times, cutoff);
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
    static const auto operation = find_operation<decltype(on_cpu)>("rondo::next_stop_backward");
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

std::pair<Tensor, Tensor> next_stop_on_host_grid(const Tensor& stops, const Tensor& times,
                                                 double cutoff, const Tensor& gradient) {
  TORCH_CHECK(stops.is_cpu(), "the host grid needs tensors on the CPU");
  const auto each_thread = [](const auto& arrays, auto* partial_sums) {
    const NextStopGrid grid(arrays, partial_sums);
    if (arrays.gradient == nullptr) {
      for (std::int64_t thread = 0; thread < grid.forward_threads(); ++thread) grid.forward(thread);
      return;
    }
    for (std::int64_t thread = 0; thread < grid.backward_threads(); ++thread) grid.backward(thread);
    for (std::int64_t thread = 0; thread < grid.summing_threads(); ++thread) grid.sum(thread);
  };
  return {on_grid(Tensor(), stops, times, cutoff, each_thread),
          on_grid(gradient, stops, times, cutoff, each_thread)};
}

TORCH_LIBRARY_FRAGMENT(rondo, library) {
  using Key = c10::DispatchKey;
  library.def("next_stop(Tensor stops, Tensor times, float cutoff) -> Tensor");
  library.def(
      "next_stop_backward(Tensor gradient, Tensor stops, Tensor times, float cutoff) -> Tensor");
  library.impl("next_stop", Key::Autograd, &with_autograd);
  library.impl("next_stop", Key::CPU, &forward_by<on_cpu>);
  library.impl("next_stop_backward", Key::CPU, &on_cpu);
#ifdef RONDO_WITH_CUDA
  library.impl("next_stop", Key::CUDA, &forward_by<on_cuda>);
  library.impl("next_stop_backward", Key::CUDA, &on_cuda);
#endif
}

}  // namespace rondo::ops
