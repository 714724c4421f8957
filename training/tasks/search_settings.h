#pragma once

#include <optional>
#include <string>

#include "core/io/config/setting.h"

namespace rondo {

/// The keys of `search` that a cycle and a rota share.
struct SearchSettings {
  bool enabled = true;
  double effort = 1;
  std::optional<int> chosen_walkers;  ///< This is `search.walkers`, the number of annealers.

  /// `own_key` is the other key that `search` may hold.
  static SearchSettings read(const Setting& search, const std::string& own_key);

  /// By default there is one for each thread. A run that ends on a count must not depend on the
  /// machine, so it has a fixed number instead.
  [[nodiscard]] int annealers(bool by_clock) const;
};

}  // namespace rondo
