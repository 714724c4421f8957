#include "autograd_ops/first_visit/first_visit.h"

#include "autograd_ops/dispatch.h"
#include "autograd_ops/first_visit/grid_kernel.h"

#ifdef RONDO_WITH_CUDA
#include <c10/cuda/CUDAGuard.h>
#include <c10/cuda/CUDAStream.h>
#endif

namespace rondo::ops {
namespace {

using at::Tensor;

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

/// Lays out the tensors for a kernel that takes `together` targets as one group, and sums its rows.
template <typename Real, typename Kernel>
FirstVisitSlopes run_kernel(const Inputs& in, bool wants_slopes, std::int64_t together,
                            Kernel kernel) {
  const Chain& chain = in.chain;
  const std::int64_t batch = in.start.size(0);
  const std::int64_t targets = in.targets.sites.size(0);
  const std::int64_t times = in.targets.payoff.size(1);
  const std::int64_t groups = (targets + together - 1) / together;
  const auto output = [&](std::int64_t columns) {
    return at::zeros({batch, groups, columns}, in.start.options().dtype(at::kDouble));
  };
  const Tensor by_probability = output(wants_slopes ? chain.moves() : 0);
  const Tensor by_wait = output(wants_slopes ? chain.moves() : 0);
  const Tensor by_start = output(chain.states());
  std::vector<Tensor> kept_alive;
  const auto indices = [&](const Tensor& tensor) {
    return kept_alive.emplace_back(tensor.contiguous()).data_ptr<std::int64_t>();
  };
  const auto reals = [&](const Tensor& tensor) {
    return kept_alive.emplace_back(tensor.contiguous()).data_ptr<Real>();
  };
  kernel(FirstVisitArrays<Real>{batch,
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
                                wants_slopes ? by_probability.data_ptr<double>() : nullptr,
                                wants_slopes ? by_wait.data_ptr<double>() : nullptr,
                                by_start.data_ptr<double>()});
  const auto total = [&](const Tensor& rows) { return rows.sum(1).to(in.start.scalar_type()); };
  return {total(by_probability), total(by_wait), total(by_start)};
}

FirstVisitSlopes on_cpu(const Inputs& in, bool wants_slopes) {
  return AT_DISPATCH_FLOATING_TYPES(in.start.scalar_type(), "first_visit", [&] {
    return run_kernel<scalar_t>(in, wants_slopes, first_visit_lanes<scalar_t>(),
                                first_visit_cpu<scalar_t>);
  });
}

/// Launches a block for each batch item and target, as many targets at a time as fit in memory.
template <typename Launch>
FirstVisitSlopes on_grid(const Inputs& in, bool wants_slopes, std::int64_t workspace_bytes,
                         Launch launch) {
  return AT_DISPATCH_FLOATING_TYPES(in.start.scalar_type(), "first_visit", [&] {
    const std::int64_t batch = in.start.size(0);
    const std::int64_t targets = in.targets.sites.size(0);
    const std::int64_t size = grid_workspace_size(FirstVisitArrays<scalar_t>{
        batch, in.chain.states(), in.chain.moves(), targets, in.targets.payoff.size(1)});
    const std::int64_t at_once = std::clamp<std::int64_t>(
        workspace_bytes / (batch * size * in.start.element_size()), 1, targets);
    const Tensor workspace = at::empty({batch * at_once * size}, in.start.options());
    FirstVisitSlopes total;
    for (std::int64_t first = 0; first < targets; first += at_once) {
      const auto part = [&](const Tensor& all) { return all.slice(0, first, first + at_once); };
      Inputs some = in;
      some.targets = {part(in.targets.sites), part(in.targets.horizons), part(in.targets.payoff)};
      const auto [by_probability, by_wait, by_start] = run_kernel<scalar_t>(
          some, wants_slopes, 1,
          [&](const auto& arrays) { launch(arrays, workspace.data_ptr<scalar_t>()); });
      const auto add = [&](Tensor& sum, const Tensor& more) {
        sum = first == 0 ? more : sum + more;
      };
      add(std::get<0>(total), by_probability);
      add(std::get<1>(total), by_wait);
      add(std::get<2>(total), by_start);
    }
    return total;
  });
}

#ifdef RONDO_WITH_CUDA
FirstVisitSlopes on_cuda(const Inputs& in, bool wants_slopes) {
  constexpr std::int64_t kWorkspaceBytes = std::int64_t{1} << 30;
  const c10::cuda::CUDAGuard guard(in.start.device());
  return on_grid(in, wants_slopes, kWorkspaceBytes, [](const auto& arrays, auto* workspace) {
    first_visit_cuda(arrays, workspace, c10::cuda::getCurrentCUDAStream().stream());
  });
}
#endif

struct HostThreads {
  bool reversed;

  template <typename Body>
  void each(std::int64_t count, Body body) const {
    for (int turn = 0; turn < kThreadsInBlock; ++turn) {
      const int thread = reversed ? kThreadsInBlock - 1 - turn : turn;
      for (std::int64_t index = thread; index < count; index += kThreadsInBlock) body(index);
    }
  }
};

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

FirstVisitSlopes first_visit_slopes_on_host_grid(const Tensor& probability, const Tensor& wait,
                                                 const Tensor& start, const Targets& targets,
                                                 const Chain& chain, std::int64_t workspace_bytes,
                                                 bool reverse_threads) {
  const Inputs in{probability, wait, start, targets, chain};
  in.check();
  TORCH_CHECK(start.is_cpu(), "the host grid needs tensors on the CPU");
  return on_grid(in, true, workspace_bytes, [&](const auto& arrays, auto* workspace) {
    for (std::int64_t block = 0; block < arrays.batch * arrays.targets; ++block) {
      FirstVisitBlock(arrays, workspace, block).run(HostThreads{reverse_threads});
    }
  });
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
#ifdef RONDO_WITH_CUDA
  library.impl("first_visit", Key::CUDA, &unpacked<value_by<on_cuda>>);
  library.impl("first_visit_slopes", Key::CUDA, &unpacked<slopes_by<on_cuda>>);
#endif
}

}  // namespace rondo::ops
