#pragma once

#include "core/io/config/setting.h"
#include "core/repair/fleet_range.h"
#include "core/repair/view_recipe.h"
#include "training/settings/loop.h"

namespace rondo::repair {

/// What a step pays in training. By default that is 1 if it is survived, which is the objective.
/// The paper's shaped reward (Section 4.2) has the other three terms instead.
struct Reward {
  double step = 1;     ///< This is for a step that is survived.
  double age = 0;      ///< So is this, times the share of the horizon that has passed.
  double failure = 0;  ///< A failure costs this, times the share of the horizon that is left.
  double waste = 0;  ///< A repair costs this, times the share of its condition that the asset had.

  bool operator==(const Reward&) const = default;
};

/// The hidden layers of the actor, and of the critic.
struct NetworkSize {
  int width = 32;
  int layers = 2;

  bool operator==(const NetworkSize&) const = default;
};

/// What a stored agent must have in common with a run that goes on from it.
struct AgentDesign {
  Prior prior = Prior::kRule;
  NetworkSize size;

  bool operator==(const AgentDesign&) const = default;
};

struct PpoSettings {
  double clip_range = 0.2;
  double gae_lambda = 0.95;
  double entropy = 0.001;
  int epochs = 1;
  int minibatch = 1024;
  double rollout = 1'200'000;  ///< Steps of one asset in each update.
  Reward reward;
};

/// All of a repair config that is not its fleet.
struct RepairSettings {
  LoopSettings loop;
  PpoSettings ppo;
  int steps = 200;  ///< Updates of the agent, in a run that ends on a count.
  AgentDesign design;
  Sharing sharing = Sharing::kAll;
  std::optional<FleetRange>
      range;  ///< With this, the agent never sees the fleet itself in training.
  /// The steps of mean survival that are given up for one step less of its standard deviation. The
  /// value is the mean, and caution lowered it in the benchmarks.
  double risk_aversion = 0;
  bool baselines = true;
  double plain_share = 0.15;  ///< Of the training, for the plain PPO.
  /// Whether the agent leaves the banks' spares alone, if the rules do better so.
  bool may_give_up_spares = false;

  /// `is_plain` is the fleet's. The design is that of the `earlier` agent, if there is one.
  static RepairSettings read(const Setting& root, bool is_plain = true,
                             std::optional<AgentDesign> earlier = {});
};

}  // namespace rondo::repair
