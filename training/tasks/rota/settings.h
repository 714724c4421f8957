#pragma once

#include "training/loop/loop.h"
#include "training/tasks/search_settings.h"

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

}  // namespace rondo::rota
