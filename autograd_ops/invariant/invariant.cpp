#include "autograd_ops/invariant/invariant.h"

#include "autograd_ops/dispatch.h"

namespace rondo::ops {
namespace {

using at::Tensor;

template <auto Kernel>
Tensor forward_with(const Tensor& probability, at::TensorList tensors) {
  const Chain chain = Chain::unpack(tensors);
  chain.check(probability, chain.moves(), "probability");
  return Kernel(probability, chain);
}

template <auto Kernel>
Tensor backward_with(const Tensor& gradient, const Tensor& probability, const Tensor& distribution,
                     at::TensorList tensors) {
  const Chain chain = Chain::unpack(tensors);
  chain.check(probability, chain.moves(), "probability");
  chain.check(distribution, chain.states(), "distribution");
  TORCH_CHECK(gradient.sizes() == distribution.sizes() && gradient.size(0) == probability.size(0),
              "gradient, probability and distribution must be of one batch");
  return Kernel(gradient, probability, distribution, chain);
}

struct Invariant : torch::autograd::Function<Invariant> {
  static Tensor forward(AutogradContext* context, const Tensor& probability, const Chain& chain) {
    const at::AutoDispatchBelowADInplaceOrView below_autograd;
    Tensor distribution = invariant(probability, chain);
    context->save_for_backward({probability, distribution});
    context->saved_data["chain"] = chain.pack();
    return distribution;
  }

  static variable_list backward(AutogradContext* context, const variable_list& gradients) {
    refuse_second_derivative("rondo::invariant");
    static const auto operation = find_operation<decltype(backward_with<invariant_backward_cpu>)>(
        "rondo::invariant_backward");
    const variable_list saved = context->get_saved_variables();
    const auto chain = context->saved_data["chain"].toTensorVector();
    return {operation.call(gradients[0], saved[0], saved[1], chain), Tensor()};
  }
};

Tensor with_autograd(const Tensor& probability, const Chain& chain) {
  return Invariant::apply(probability, chain);
}

}  // namespace

Tensor invariant(const Tensor& probability, const Chain& chain) {
  static const auto operation =
      find_operation<decltype(forward_with<invariant_cpu>)>("rondo::invariant");
  return operation.call(probability, chain.pack());
}

TORCH_LIBRARY_FRAGMENT(rondo, library) {
  using Key = c10::DispatchKey;
  library.def("invariant(Tensor probability, Tensor[] chain) -> Tensor");
  library.impl("invariant", Key::CPU, &forward_with<invariant_cpu>);
  library.impl("invariant", kGridKey, &forward_with<invariant_on_grid>);
  library.impl("invariant", Key::Autograd, &forward_with<with_autograd>);
  library.def(
      "invariant_backward(Tensor gradient, Tensor probability, Tensor distribution, "
      "Tensor[] chain) -> Tensor");
  library.impl("invariant_backward", Key::CPU, &backward_with<invariant_backward_cpu>);
  library.impl("invariant_backward", kGridKey, &backward_with<invariant_backward_on_grid>);
}

}  // namespace rondo::ops
