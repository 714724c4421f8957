#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>

#include "core/io/config/setting.h"
#include "training/settings/loop.h"
#include "training/settings/search.h"

namespace rondo::service {

/// Which way the gradient of the return times is found.
enum class GradientPath : std::uint8_t { kAuto, kExact, kHorizonFree };

/// The `training` and `search` sections of a service config. What is left out adapts to the size
/// of the problem.
struct ServiceSettings {
  LoopSettings loop;
  int steps = 50;
  int restarts = 4;
  int batch = 2;
  /// The states of each site. Where it is empty, Rondo chooses the kind and the amount of memory.
  std::optional<int> memory;
  /// Whether all moves start equally likely, in place of the paper's log-uniform draw.
  bool even_start = false;
  std::optional<int> candidates;
  std::optional<int> route_moves;
  std::optional<int> longest_cycle;
  GradientPath path = GradientPath::kAuto;
  double memory_limit_gb = 4;
  std::string place;  ///< Where these were written, for messages.

  SearchSettings search;
  bool try_exact = true;
  bool seeks_flow_bound = true;

  /// The restarts that train side by side, as far as the run has so many.
  [[nodiscard]] int batch_size() const { return loop.counted ? std::min(batch, restarts) : batch; }

  static ServiceSettings read(const Setting& root);
  static std::vector<std::string> shaping_keys() {
    return {"training.memory", "training.candidates"};
  }
  /// A task that is only asked about a checkpoint is not held to the memory limit.
  [[nodiscard]] ServiceSettings for_use(bool trains) const;
};

}  // namespace rondo::service
