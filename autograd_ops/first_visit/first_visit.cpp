#include "autograd_ops/first_visit/first_visit.h"

#include <limits>
#include <tuple>

#include "autograd_ops/dispatch.h"
#include "autograd_ops/first_visit/grid_kernel.h"
#include "autograd_ops/grid/launcher.h"

namespace rondo::ops {
namespace {

using at::Tensor;

/// The result's derivatives by probability, wait and start.
using FirstVisitSlopes = std::tuple<Tensor, Tensor, Tensor>;

struct Inputs {
  Tensor probability, wait, start;
  Targets targets;
  Chain chain;

  void check() const {
    chain.check(probability, chain.moves(), "probability");
    chain.check(wait, chain.moves(), "wait");
    chain.check(start, chain.states(), "start");
    chain.check(targets.payoff, targets.payoff.size(-1), "payoff");
    TORCH_CHECK(wait.size(0) == probability.size(0) && start.size(0) == probability.size(0),
                "probability, wait and start must be of one batch");
    for (const Tensor& other : {wait, start, targets.payoff}) {
      TORCH_CHECK(other.dtype() == probability.dtype(), "all numbers must be of one type");
    }
    for (const Tensor& list : {targets.sites, targets.horizons}) {
      TORCH_CHECK(list.dim() == 1 && list.size(0) == targets.payoff.size(0) &&
                      list.scalar_type() == at::kLong && list.device() == start.device(),
                  "sites and horizons must hold a 64-bit integer for each row of payoff");
    }
    TORCH_CHECK(!targets.payoff.requires_grad(), "first_visit has no derivative by payoff");
  }
};

/// Lays out the tensors for a kernel that takes the targets in so many groups, and sums its rows.
template <typename Real, typename Kernel>
FirstVisitSlopes run_kernel(const Inputs& in, bool wants_slopes, std::int64_t groups,
                            Kernel kernel) {
  const Chain& chain = in.chain;
  const std::int64_t batch = in.start.size(0);
  const std::int64_t targets = in.targets.sites.size(0);
  const std::int64_t times = in.targets.payoff.size(1);
  const auto output = [&](std::int64_t columns) {
    return at::zeros({batch, groups, columns}, in.start.options().dtype(at::kDouble));
  };
  const Tensor by_probability = output(wants_slopes ? chain.moves() : 0);
  const Tensor by_wait = output(wants_slopes ? chain.moves() : 0);
  const Tensor by_start = output(chain.states());
  Launcher launcher(in.start.device());
  const auto indices = [&](const Tensor& tensor) { return launcher.input<std::int64_t>(tensor); };
  const auto reals = [&](const Tensor& tensor) { return launcher.input<Real>(tensor); };
  kernel(launcher,
         FirstVisitArrays<Real>{batch,
                                chain.states(),
                                chain.moves(),
                                targets,
                                times,
                                groups,
                                indices(chain.source),
                                indices(chain.target),
                                indices(chain.time),
                                indices(chain.state_site),
                                indices(chain.out_start),
                                indices(chain.in_start),
                                indices(chain.in_move),
                                indices(in.targets.sites),
                                indices(in.targets.horizons.clamp(1, times)),
                                reals(in.probability),
                                reals(in.wait),
                                reals(in.start),
                                reals(in.targets.payoff),
                                wants_slopes ? launcher.output<double>(by_probability) : nullptr,
                                wants_slopes ? launcher.output<double>(by_wait) : nullptr,
                                launcher.output<double>(by_start)});
  const auto total = [&](const Tensor& rows) { return rows.sum(1).to(in.start.scalar_type()); };
  return {total(by_probability), total(by_wait), total(by_start)};
}

FirstVisitSlopes on_cpu(const Inputs& in, bool wants_slopes) {
  return AT_DISPATCH_FLOATING_TYPES(in.start.scalar_type(), "first_visit", [&] {
    return run_kernel<scalar_t>(
        in, wants_slopes, divided_up(in.targets.sites.size(0), first_visit_lanes<scalar_t>()),
        [](Launcher& /*launcher*/, const auto& arrays) { first_visit_cpu(arrays); });
  });
}

FirstVisitSlopes on_grid(const Inputs& in, bool wants_slopes) {
  TORCH_CHECK(
      std::max(in.chain.moves(), in.targets.payoff.size(1)) < std::numeric_limits<int>::max() / 2,
      "the chain or the horizon is too large for a GPU");
  return AT_DISPATCH_FLOATING_TYPES(in.start.scalar_type(), "first_visit", [&] {
    return run_kernel<scalar_t>(in, wants_slopes,
                                groups_for(in.start.size(0), in.targets.sites.size(0)),
                                [&](Launcher& launcher, const FirstVisitArrays<scalar_t>& arrays) {
                                  launcher.launch(FirstVisitKernel<scalar_t>{
                                      arrays, in.chain.shortest_time.item<std::int64_t>(),
                                      in.chain.longest_time.item<std::int64_t>()});
                                });
  });
}

/// Gives a function of Inputs the signature that the dispatcher expects.
template <auto Body>
auto unpacked(const Tensor& probability, const Tensor& wait, const Tensor& start,
              const Tensor& sites, const Tensor& horizons, const Tensor& payoff,
              at::TensorList chain) {
  const Inputs in{probability, wait, start, {sites, horizons, payoff}, Chain::unpack(chain)};
  in.check();
  return Body(in);
}

template <auto Kernel>
Tensor value_by(const Inputs& in) {
  return (std::get<2>(Kernel(in, false)) * in.start).sum(1);
}

template <auto Kernel>
FirstVisitSlopes slopes_by(const Inputs& in) {
  return Kernel(in, true);
}

/// The result is one number for each batch item, so its slopes can be found at once and scaled
/// later. The tables over time then never outlive a kernel.
struct FirstVisit : torch::autograd::Function<FirstVisit> {
  static Tensor forward(AutogradContext* context, const Tensor& probability, const Tensor& wait,
                        const Tensor& start, const Inputs& in) {
    static const auto operation =
        find_operation<decltype(unpacked<slopes_by<on_cpu>>)>("rondo::first_visit_slopes");
    const at::AutoDispatchBelowADInplaceOrView below_autograd;
    const auto [by_probability, by_wait, by_start] =
        operation.call(probability, wait, start, in.targets.sites, in.targets.horizons,
                       in.targets.payoff, in.chain.pack());
    context->save_for_backward({by_probability, by_wait, by_start});
    return (by_start * start).sum(1);
  }

  static variable_list backward(AutogradContext* context, const variable_list& gradients) {
    refuse_second_derivative("rondo::first_visit");
    const variable_list slopes = context->get_saved_variables();
    const Tensor scale = gradients[0].unsqueeze(1);
    return {scale * slopes[0], scale * slopes[1], scale * slopes[2], Tensor()};
  }
};

Tensor with_autograd(const Inputs& in) {
  if (at::GradMode::is_enabled() &&
      (in.probability.requires_grad() || in.wait.requires_grad() || in.start.requires_grad())) {
    return FirstVisit::apply(in.probability, in.wait, in.start, in);
  }
  const at::AutoDispatchBelowADInplaceOrView below_autograd;
  return first_visit(in.probability, in.wait, in.start, in.targets, in.chain);
}

}  // namespace

Tensor first_visit(const Tensor& probability, const Tensor& wait, const Tensor& start,
                   const Targets& targets, const Chain& chain) {
  static const auto operation =
      find_operation<decltype(unpacked<with_autograd>)>("rondo::first_visit");
  return operation.call(probability, wait, start, targets.sites, targets.horizons, targets.payoff,
                        chain.pack());
}

TORCH_LIBRARY_FRAGMENT(rondo, library) {
  using Key = c10::DispatchKey;
  const std::string arguments =
      "(Tensor probability, Tensor wait, Tensor start, Tensor sites, Tensor horizons, "
      "Tensor payoff, Tensor[] chain)";
  library.def(("first_visit" + arguments + " -> Tensor").c_str());
  library.def(("first_visit_slopes" + arguments + " -> (Tensor, Tensor, Tensor)").c_str());
  library.impl("first_visit", Key::Autograd, &unpacked<with_autograd>);
  library.impl("first_visit", Key::CPU, &unpacked<value_by<on_cpu>>);
  library.impl("first_visit_slopes", Key::CPU, &unpacked<slopes_by<on_cpu>>);
  library.impl("first_visit", kGridKey, &unpacked<value_by<on_grid>>);
  library.impl("first_visit_slopes", kGridKey, &unpacked<slopes_by<on_grid>>);
}

}  // namespace rondo::ops
