#pragma once

#include "core/run/checkpoint.h"
#include "training/settings/loop.h"
#include "training/settings/search.h"

namespace rondo::rota {

/// The `training` and `search` sections of a config with a calendar.
struct RotaSettings {
  LoopSettings loop;
  int steps = 40;    ///< The steps of the gradient.
  int restarts = 4;  ///< The epochs of the search, in a run that ends on a count.
  SearchSettings search;
  bool gradient = true;

  static RotaSettings read(const Setting& root);
};

/// The shifts in the cycle of a stored run, those of its days off too.
int slots_in(const Checkpoint& run);

}  // namespace rondo::rota
