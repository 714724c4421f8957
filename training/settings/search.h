#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/io/config/setting.h"

namespace rondo {

/// The keys of `search` that a cycle and a rota share.
struct SearchSettings {
  bool enabled = true;
  double effort = 1;
  std::optional<int> chosen_walkers;  ///< This is `search.walkers`, the number of annealers.

  /// `own_keys` are the others that `search` may hold.
  static SearchSettings read(const Setting& search, std::vector<std::string> own_keys);

  /// By default there is one for each thread. A run that ends on a count must not depend on the
  /// machine, so it has a fixed number instead.
  [[nodiscard]] int annealers(bool by_clock) const;
};

}  // namespace rondo
