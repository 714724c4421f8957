#include "autograd_ops/evasion/evasion.h"

#include <limits>
#include <tuple>

#include "autograd_ops/dispatch.h"
#include "autograd_ops/evasion/grid_kernel.h"
#include "autograd_ops/grid/launcher.h"

namespace rondo::ops {
namespace {

using at::Tensor;

/// The result, and its derivatives by probability and by log_weight.
using EvasionSlopes = std::tuple<Tensor, Tensor, Tensor>;

struct EvasionInputs {
  Tensor probability, log_weight, temperature;
  Attacks attacks;
  Chain chain;

  void check() const {
    chain.check(probability, chain.moves(), "probability");
    chain.check(log_weight, chain.moves(), "log_weight");
    TORCH_CHECK(log_weight.size(0) == probability.size(0) && temperature.dim() == 1 &&
                    temperature.size(0) == probability.size(0),
                "probability, log_weight and temperature must be of one batch");
    for (const Tensor& other : {log_weight, temperature, attacks.worth, attacks.detection}) {
      TORCH_CHECK(other.dtype() == probability.dtype() && other.device() == probability.device(),
                  "all numbers must be of one type, on one device");
    }
    for (const Tensor& list : {attacks.sites, attacks.horizons}) {
      TORCH_CHECK(list.scalar_type() == at::kLong && list.device() == probability.device(),
                  "sites and horizons must hold 64-bit integers, on the chain's device");
    }
    for (const Tensor& list : {attacks.sites, attacks.horizons, attacks.worth, attacks.detection}) {
      TORCH_CHECK(list.dim() == 1 && list.numel() == attacks.sites.numel() && list.numel() > 0,
                  "sites, horizons, worth and detection must have an entry for each target");
    }
    TORCH_CHECK(attacks.longest_horizon >= 0, "longest_horizon must be 0 or more");
    TORCH_CHECK(!temperature.requires_grad() && !attacks.worth.requires_grad() &&
                    !attacks.detection.requires_grad(),
                "evasion has no derivative by temperature, worth or detection");
  }
};

/// Lays out the tensors for a kernel that takes the targets in so many groups. The soft maximum of
/// the groups' soft maxima is that of all their terms.
template <typename Real, typename Kernel>
EvasionSlopes run_in_groups(const EvasionInputs& in, bool wants_slopes, std::int64_t groups,
                            Kernel kernel) {
  const auto& [probability, log_weight, temperature, attacks, chain] = in;
  const std::int64_t batch = probability.size(0);
  const Tensor values = at::empty({batch, groups}, probability.options());
  const Tensor slopes =
      at::zeros({2, batch, groups, wants_slopes ? chain.moves() : 0}, probability.options());
  Launcher launcher(probability.device());
  const auto indices = [&](const Tensor& tensor) { return launcher.input<std::int64_t>(tensor); };
  const auto reals = [&](const Tensor& tensor) { return launcher.input<Real>(tensor); };
  kernel(launcher,
         EvasionArrays<Real>{
             .batch = batch,
             .states = chain.states(),
             .moves = chain.moves(),
             .targets = attacks.sites.size(0),
             .longest_horizon = attacks.longest_horizon,
             .groups = groups,
             .knows_move = attacks.knows_move,
             .source = indices(chain.source),
             .target = indices(chain.target),
             .time = indices(chain.time),
             .state_site = indices(chain.state_site),
             .out_start = indices(chain.out_start),
             .in_start = indices(chain.in_start),
             .in_move = indices(chain.in_move),
             .sites = indices(attacks.sites),
             .horizons = indices(attacks.horizons.clamp(0, attacks.longest_horizon)),
             .worth = reals(attacks.worth),
             .detection = reals(attacks.detection),
             .probability = reals(probability),
             .log_weight = reals(log_weight),
             .temperature = reals(temperature),
             .value = launcher.output<Real>(values),
             .probability_slope = wants_slopes ? launcher.output<Real>(slopes[0]) : nullptr,
             .log_weight_slope = wants_slopes ? launcher.output<Real>(slopes[1]) : nullptr});
  const Tensor exponents = values / temperature.unsqueeze(1);
  const Tensor total = (exponents.softmax(1).unsqueeze(2) * slopes).sum(2);
  return {temperature * exponents.logsumexp(1), total[0], total[1]};
}

EvasionSlopes in_lanes(const EvasionInputs& in, bool wants_slopes) {
  return AT_DISPATCH_FLOATING_TYPES(in.probability.scalar_type(), "evasion", [&] {
    return run_in_groups<scalar_t>(
        in, wants_slopes, divided_up(in.attacks.sites.size(0), evasion_lanes<scalar_t>()),
        [](Launcher& /*launcher*/, const auto& arrays) { evasion_cpu(arrays); });
  });
}

EvasionSlopes in_blocks(const EvasionInputs& in, bool wants_slopes) {
  TORCH_CHECK(std::max(in.chain.moves(), (in.attacks.longest_horizon + 1) * in.chain.states()) <
                  std::numeric_limits<int>::max() / 2,
              "the chain or the horizon is too large for a GPU");
  return AT_DISPATCH_FLOATING_TYPES(in.probability.scalar_type(), "evasion", [&] {
    return run_in_groups<scalar_t>(in, wants_slopes, in.attacks.sites.size(0),
                                   [&](Launcher& launcher, const EvasionArrays<scalar_t>& arrays) {
                                     launcher.launch(EvasionKernel<scalar_t>{
                                         arrays, in.chain.shortest_time.item<std::int64_t>()});
                                   });
  });
}

/// Gives a kernel the signature that the dispatcher expects.
template <auto Kernel>
EvasionSlopes dispatched(const Tensor& probability, const Tensor& log_weight,
                         const Tensor& temperature, const Tensor& sites, const Tensor& horizons,
                         const Tensor& worth, const Tensor& detection, std::int64_t longest_horizon,
                         bool knows_move, at::TensorList chain, bool wants_slopes) {
  const EvasionInputs in{probability,
                         log_weight,
                         temperature,
                         {sites, horizons, worth, detection, longest_horizon, knows_move},
                         Chain::unpack(chain)};
  in.check();
  return Kernel(in, wants_slopes);
}

EvasionSlopes on_its_device(const EvasionInputs& in, bool wants_slopes) {
  static const auto operation =
      find_operation<decltype(dispatched<in_lanes>)>("rondo::evasion_slopes");
  const at::AutoDispatchBelowADInplaceOrView below_autograd;
  const Attacks& attacks = in.attacks;
  return operation.call(in.probability, in.log_weight, in.temperature, attacks.sites,
                        attacks.horizons, attacks.worth, attacks.detection, attacks.longest_horizon,
                        attacks.knows_move, in.chain.pack(), wants_slopes);
}

/// As for the first visit, the slopes are found with the value, so no table outlives a kernel.
struct Evasion : torch::autograd::Function<Evasion> {
  static Tensor forward(AutogradContext* context, const Tensor& /*probability*/,
                        const Tensor& /*log_weight*/, const EvasionInputs& in) {
    const auto [value, by_probability, by_log_weight] = on_its_device(in, true);
    context->save_for_backward({by_probability, by_log_weight});
    return value;
  }

  static variable_list backward(AutogradContext* context, const variable_list& gradients) {
    refuse_second_derivative("rondo::evasion");
    const variable_list slopes = context->get_saved_variables();
    const Tensor scale = gradients[0].unsqueeze(1);
    return {scale * slopes[0], scale * slopes[1], Tensor()};
  }
};

}  // namespace

Attacks Attacks::to(at::Device device, at::ScalarType precision) const {
  return {sites.to(device),
          horizons.to(device),
          worth.to(device, precision),
          detection.to(device, precision),
          longest_horizon,
          knows_move};
}

Tensor evasion(const Tensor& probability, const Tensor& log_weight, const Tensor& temperature,
               const Attacks& attacks, const Chain& chain) {
  const EvasionInputs in{probability, log_weight, temperature, attacks, chain};
  if (at::GradMode::is_enabled() && (probability.requires_grad() || log_weight.requires_grad()))
    return Evasion::apply(probability, log_weight, in);
  return std::get<0>(on_its_device(in, false));
}

TORCH_LIBRARY_FRAGMENT(rondo, library) {
  library.def(
      "evasion_slopes(Tensor probability, Tensor log_weight, Tensor temperature, Tensor sites, "
      "Tensor horizons, Tensor worth, Tensor detection, int longest_horizon, bool knows_move, "
      "Tensor[] chain, bool wants_slopes) -> (Tensor, Tensor, Tensor)");
  library.impl("evasion_slopes", c10::DispatchKey::CPU, &dispatched<in_lanes>);
  library.impl("evasion_slopes", kGridKey, &dispatched<in_blocks>);
}

}  // namespace rondo::ops
