#pragma once

#include <optional>
#include <string>

#include "core/io/config/setting.h"

namespace rondo {

/// The keys of `search` that a round and a rota share.
struct SearchSettings {
  bool enabled = true;
  double effort = 1;
  std::optional<int> chosen_walkers;

  /// `own_key` is the other key that `search` may hold.
  static SearchSettings read(const Setting& search, const std::string& own_key);

  /// A run that ends on a count must not depend on the machine, so it ignores the threads.
  [[nodiscard]] int walkers(bool by_clock) const;
};

}  // namespace rondo
