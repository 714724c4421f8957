#include "training/tasks/cycle/objective.h"

#include <fmt/format.h>

#include "core/io/errors.h"

namespace rondo::service {
namespace {

void check_memory(double bytes, const ServiceSettings& settings) {
  if (bytes <= settings.memory_limit_gb * 1e9) return;
  std::string advice = "lower training.candidates or training.batch";
  if (settings.memory > 1) advice = "lower training.memory or training.candidates";
  if (settings.path == GradientPath::kExact) advice = "set training.gradient to auto";
  throw InputError(
      fmt::format("{}: training would need about {:.1f} GB, and the limit is {:g} GB; {}, or raise "
                  "training.memory_limit_gb",
                  settings.place, bytes / 1e9, settings.memory_limit_gb, advice));
}

StrategyLayout affordable(StrategyLayout layout, const ServiceProblem& problem,
                          const ServiceSettings& settings) {
  const ChainSize size{.moves = layout.moves()};
  check_memory(PricingPlan().step_bytes(problem, size, settings.batch_size(), true), settings);
  return layout;
}

}  // namespace

Objective::Objective(const ServiceProblem& problem, const ServiceSettings& settings,
                     const StrategyLayout& layout, at::ScalarType precision, at::Device device)
    : problem_(problem),
      precision_(precision),
      device_(device),
      space_(problem, affordable(layout, problem, settings), device),
      chain_(chain_of(problem, space_.shape())) {
  const std::vector<int> sites = sites_of(space_.shape());
  const ChainSize size = size_of(chain_);
  plan_ = PricingPlan::make(problem, sites, size, settings.path);
  check_memory(plan_.step_bytes(problem, size, settings.batch_size(), device.is_cpu()), settings);
  exact_value_seconds_ = service::exact_value_seconds(problem, sites, size);
}

at::Tensor Objective::operator()(const StrategySpace::Chances& chances) {
  if (!payoff_) payoff_.emplace(problem_, space_.shape(), chain_, plan_, precision_, device_);
  return payoff_.value()(chances.probability, chances.wait);
}

}  // namespace rondo::service
