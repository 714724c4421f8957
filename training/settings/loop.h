#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "core/io/config/setting.h"

namespace rondo {

struct AdamSettings {
  double learning_rate = 0.6;
  double beta1 = 0.7;
  double beta2 = 0.7;
  /// The share of the learning rate that is left when a parameter's training ends.
  double final_rate = 0.05;
  /// A longer gradient is scaled down to this length. 0 leaves it alone.
  double longest_gradient = 0;
};

/// The keys of `training` that belong to the loop, whatever its task.
struct LoopSettings {
  std::uint64_t seed = 0;
  /// The seed that the run began with. What must not change within a run is drawn from this one.
  std::uint64_t first_seed = 0;
  std::optional<double> time_limit;
  /// Whether the run ends on a count of steps, and not at its time limit.
  bool counted = true;
  double checkpoint_seconds = 5;
  AdamSettings adam;
  bool tensorboard = false;  ///< Whether the metrics are also written as its event files.

  /// `task_keys` are the other keys that `training` may hold, and `adam` has the task's defaults.
  static LoopSettings read(const Setting& training, std::vector<std::string> task_keys,
                           AdamSettings adam = {});
  static bool is_counted(const Setting& training);
  static std::optional<double> read_time_limit(const Setting& training);
};

}  // namespace rondo
