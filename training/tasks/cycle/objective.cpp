#include "training/tasks/cycle/objective.h"

#include <fmt/format.h>

#include "core/io/errors.h"
#include "core/service/cycle/candidates.h"

namespace rondo::service {
namespace {

/// Which moves a strategy may make, unless `training.candidates` says.
struct CandidateParams {
  int most_states_with_all_moves = 128;
  int nearest = 8;  ///< With more states than that, each site keeps this many moves out and in.
};
constexpr CandidateParams kCandidates;

int batch_size(const ServiceSettings& settings) {
  return settings.loop.counted ? std::min(settings.batch, settings.restarts) : settings.batch;
}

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

std::vector<std::vector<int>> affordable_moves(const ServiceProblem& problem,
                                               const ServiceSettings& settings) {
  const int memory = settings.memory.value_or(1);
  const bool small = problem.size() * memory <= kCandidates.most_states_with_all_moves;
  auto candidates = candidate_moves(
      problem, settings.candidates.value_or(small ? problem.size() : kCandidates.nearest));
  ChainSize size;
  for (const std::vector<int>& moves : candidates) {
    size.moves += static_cast<double>(moves.size()) * memory * memory;
  }
  check_memory(PricingPlan().step_bytes(problem, size, batch_size(settings), true), settings);
  return candidates;
}

}  // namespace

Objective::Objective(const ServiceProblem& problem, const ServiceSettings& settings,
                     at::ScalarType precision, at::Device device)
    : problem_(problem),
      precision_(precision),
      device_(device),
      space_(problem, affordable_moves(problem, settings), settings.memory.value_or(1), device),
      chain_(chain_of(problem, space_.shape())) {
  const std::vector<int> sites = sites_of(space_.shape());
  const ChainSize size = size_of(chain_);
  plan_ = PricingPlan::make(problem, sites, size, settings.path);
  check_memory(plan_.step_bytes(problem, size, batch_size(settings), device.is_cpu()), settings);
  exact_value_seconds_ = service::exact_value_seconds(problem, sites, size);
}

at::Tensor Objective::operator()(const StrategySpace::Chances& chances) {
  if (!payoff_) payoff_.emplace(problem_, space_.shape(), chain_, plan_, precision_, device_);
  return payoff_.value()(chances.probability, chances.wait);
}

}  // namespace rondo::service
