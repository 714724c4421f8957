#pragma once

#include "core/io/config/setting.h"
#include "training/loop/loop.h"

namespace rondo::repair {

struct PpoSettings {
  double clip_range = 0.2;
  double gae_lambda = 0.95;
  double entropy = 0.001;
  int epochs = 1;
  int minibatch = 1024;
  double rollout = 1'200'000;  ///< Steps of one asset in each update.
};

/// All of a repair config that is not its fleet.
struct RepairSettings {
  LoopSettings loop;
  PpoSettings ppo;
  int steps = 200;  ///< Updates of the agent, in a run that ends on a count.
  bool lending = true;
  /// The steps of mean survival that are given up for one step less of its standard deviation. The
  /// value is the mean, and caution lowered it in the benchmarks.
  double risk_aversion = 0;
  bool baselines = true;
  double plain_share = 0.15;  ///< Of the training, for the plain PPO.

  static RepairSettings read(const Setting& root);
};

}  // namespace rondo::repair
