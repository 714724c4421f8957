#pragma once

#include <optional>

#include "core/io/config/setting.h"
#include "training/settings/loop.h"

namespace rondo::patrol {

constexpr int kMostMemory = 64;

/// The `training` section of a patrol's config.
struct PatrolSettings {
  LoopSettings loop;
  int steps = 400;
  int restarts = 24;
  int batch = 4;
  /// The states of each site. Where it is empty, Rondo chooses them site by site.
  std::optional<int> memory;
  std::optional<int> candidates;

  static PatrolSettings read(const Setting& root);
};

}  // namespace rondo::patrol
