#pragma once

#include <fmt/format.h>

#include <cmath>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "core/io/errors.h"

namespace rondo {

/// Gathers what is wrong with the fields of a problem that was built in memory, so that the caller
/// hears of it all at once.
class FieldFaults {
 public:
  /// Names the site, crew or asset whose fields are checked next.
  void look_at(std::string_view kind, const std::string& id) {
    owner_ = fmt::format("{} \"{}\": ", kind, id);
  }

  template <typename Value>
  void require(bool holds, std::string_view field, const Value& value, std::string_view remedy) {
    if (!holds) faults_.push_back(fmt::format("{}{} is {}; {}", owner_, field, value, remedy));
  }
  void require_within(std::string_view field, std::int64_t value, std::int64_t least,
                      std::int64_t most) {
    require(least <= value && value <= most, field, value,
            fmt::format("it must be from {} to {}", least, most));
  }
  void require_amount(std::string_view field, double value) {
    require(std::isfinite(value) && value >= 0, field, value, "it must be finite, and 0 or more");
  }

  void raise() const {
    if (!faults_.empty()) throw InputError(faults_);
  }

 private:
  std::string owner_;
  std::vector<std::string> faults_;
};

}  // namespace rondo
