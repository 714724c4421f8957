#pragma once

#include <optional>

#include "training/loop.h"

namespace rondo {

/// The `training` and `search` sections of a config with a calendar.
struct RotaSettings {
  LoopSettings loop;
  int steps = 40;    ///< Of the gradient.
  int restarts = 4;  ///< Legs of the search, in a run that ends on a count.
  bool search = true;
  bool gradient = true;
  double effort = 1;
  std::optional<int> walkers;

  static RotaSettings read(const Setting& root);
};

}  // namespace rondo
