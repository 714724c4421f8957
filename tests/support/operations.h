#pragma once

#include "autograd_ops/invariant/invariant.h"
#include "autograd_ops/next_stop/next_stop.h"
#include "tests/support/tensors.h"

namespace rondo::test {

/// Each operation as a function of its differentiable inputs, on a device.
struct Operations : Sample {
  at::Tensor start;
  ops::Targets targets;
  ops::Probes probes;

  Operations(Random& random, int sites, int memory, int longest_gap = 40, int shortest_move = 1)
      : Sample(random, random_problem(random, sites, longest_gap, shortest_move), memory),
        start(ops::invariant(probability, chain)),
        targets(service::targets_for(problem, service::sites_of(strategy), at::kDouble)) {
    const at::Tensor states = at::arange(chain.states(), at::kLong);
    const at::Tensor frequencies = at::linspace(0, 2, 11, at::kDouble);
    probes = {at::complex(0.05 + frequencies / 9, frequencies), states, states - states % memory};
  }

  /// A ring of 30 sites with memory, and a few moves across it.
  static Operations sparse(Random& random) {
    service::ServiceProblem ring = random_problem(random, 30, 60);
    for (int from = 0; from < 30; ++from) {
      for (int to = 0; to < 30; ++to) {
        if (to != (from + 1) % 30 && random.chance(0.93))
          ring.travel_times[ring.pair(from, to)] = service::ServiceProblem::kNoMove;
      }
    }
    Operations of(random, 30, 2);
    static_cast<Sample&>(of) = Sample(random, ring, 2);
    return of;
  }

  void move_to(at::Device device) {
    chain = chain.to(device);
    for (at::Tensor* tensor : {&probability, &wait, &start, &targets.sites, &targets.horizons,
                               &targets.payoff, &probes.points, &probes.rows, &probes.columns}) {
      *tensor = tensor->to(device);
    }
  }

  [[nodiscard]] TensorFunction invariant(decltype(&ops::invariant) kernel = ops::invariant) const {
    return [=, this](const Tensors& in) { return kernel(in[0], chain); };
  }
  [[nodiscard]] TensorFunction first_visit(
      decltype(&ops::first_visit) kernel = ops::first_visit) const {
    return [=, this](const Tensors& in) { return kernel(in[0], in[1], in[2], targets, chain); };
  }
  [[nodiscard]] TensorFunction resolvent(decltype(&ops::resolvent) kernel = ops::resolvent) const {
    return [=, this](const Tensors& in) { return kernel(in[0], in[1], probes, chain); };
  }

  /// All three operations' values and gradients.
  [[nodiscard]] Tensors everything(bool by_reference = false) const {
    Tensors all = value_and_gradients(
        invariant(by_reference ? ops::invariant_reference : ops::invariant), {probability});
    for (const Tensors& more :
         {value_and_gradients(
              first_visit(by_reference ? ops::first_visit_reference : ops::first_visit),
              {probability, wait, start}),
          value_and_gradients(resolvent(by_reference ? ops::resolvent_reference : ops::resolvent),
                              {probability, wait})}) {
      all.insert(all.end(), more.begin(), more.end());
    }
    return all;
  }
};

/// Two routes of 32 lanes. A larger `sharpness` takes the chances nearer to 0 and 1.
struct Routes {
  at::Tensor stops, times;

  Routes(Random& random, int positions, int reach, double sharpness = 1) {
    const auto draws = [&](std::int64_t rows, std::int64_t columns) {
      std::vector<double> numbers(2 * rows * columns);
      for (double& number : numbers) number = random.uniform();
      return ops::real_tensor(numbers).view({2, rows, columns});
    };
    stops = (sharpness * draws(positions + reach, 32).logit()).sigmoid();
    times = 100 * draws(positions, reach);
  }

  void move_to(at::Device device, at::ScalarType type) {
    stops = stops.to(device, type);
    times = times.to(device, type);
  }

  [[nodiscard]] Tensors by_kernel(double cutoff) const {
    return value_and_gradients(
        [&](const Tensors& in) { return ops::next_stop(in[0], times, cutoff); }, {stops});
  }
  [[nodiscard]] Tensors by_reference() const {
    return value_and_gradients(
        [&](const Tensors& in) { return ops::next_stop_reference(in[0], times); }, {stops});
  }
};

}  // namespace rondo::test
