#include "core/service/bound/flow_bound.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/service/bound/flow_cuts.h"
#include "core/service/bound/flow_pricing.h"
#include "core/service/bound/flow_proof.h"
#include "core/service/bound/flow_steps.h"
#include "core/service/model/max_gap.h"

namespace rondo::service {

double FlowBound::advance(double known) {
  if (!network_) network_.emplace(*problem_, params_);
  const FlowNetwork& network = *network_;
  FlowProgramme next = state_.rounds == 0 ? FlowProgramme::starting(network) : programme_;
  const Separation separation = add_violated_cuts(network, params_, Random(state_.rounds), next);
  next.drop_idle(params_);
  const double stepping = take_primal_dual_steps(network, params_, next);
  const MovePricing pricing = add_gainful_moves(network, params_, next);
  const double proven = proven_value(network, params_, next, pricing.best_rate_left_out);
  programme_ = std::move(next);
  record_round(proven, separation.flow_value, known);
  return 1e-9 * (separation.nanoseconds + stepping + pricing.nanoseconds);
}

void FlowBound::record_round(double proven, double flow_value, double known) {
  ++state_.rounds;
  if (proven < state_.value) state_.value = proven;
  const double best = std::min(state_.value, known);
  const double at_stake = std::abs(best - neglect_of_unlimited_sites(*problem_));
  const double tolerance = params_.tolerance * at_stake;
  if (state_.value < state_.value_at_last_gain - tolerance) {
    state_.value_at_last_gain = state_.value;
    state_.last_gain_round = state_.rounds;
  }
  state_.rounds_at_the_flow = flow_value >= best - tolerance ? state_.rounds_at_the_flow + 1 : 0;
  state_.converged = state_.rounds_at_the_flow >= params_.rounds_at_the_flow ||
                     state_.rounds - state_.last_gain_round >= params_.patience;
}

void FlowBound::save(Checkpoint& checkpoint, const std::string& name) const {
  if (state_.rounds == 0) return;
  put_state(checkpoint, name, state_);
  programme_.save(checkpoint, name);
}

void FlowBound::load(const Checkpoint& checkpoint, const std::string& name) {
  const bool begun = checkpoint.has(name + ".rounds");
  state_ = begun ? get_state<State>(checkpoint, name) : State{};
  programme_ = begun ? FlowProgramme::load(checkpoint, name) : FlowProgramme{};
}

}  // namespace rondo::service
