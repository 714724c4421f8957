#pragma once

#include <optional>

#include "core/run/checkpoint.h"
#include "training/settings/repair.h"

/// What the checkpoint of a repair run settles for a config that goes on from it.
namespace rondo::repair {

/// Where a checkpoint has the agent that `act` runs.
constexpr const char* kBestAgent = "agent.best";
constexpr const char* kPrior = "repair.prior";
constexpr const char* kRiskAversion = "repair.risk_aversion";
constexpr const char* kDesign = "repair.design";  ///< An older checkpoint lacks this.
constexpr const char* kSparesGivenUp = "repair.spares_given_up";  ///< It is there if they are.

/// The part of a run's checkpoint that another run can start from, if it is a repair run's.
std::optional<Checkpoint> agent_in(const Checkpoint& run);

AgentDesign design_in(const Checkpoint& run);
Spares spares_in(const Checkpoint& run);
double risk_aversion_in(const Checkpoint& run);

}  // namespace rondo::repair
