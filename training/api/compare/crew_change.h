#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/io/config/setting.h"

namespace rondo::api {

/// What becomes of a config's crews in one variant.
struct CrewChange {
  std::string value;               ///< For an override of `calendar.crews`.
  std::vector<std::string> names;  ///< It is empty where the crews are just a number.
};

/// Reads a varied value in the light of the crews that the config has. A number keeps the first so
/// many of a list, or adds copies of its last, and +1 or -1 counts from its length. +NAME adds a
/// copy of a crew, -NAME takes one away, and +{...} adds a new one. Any other value is an ordinary
/// override, and gives nothing here.
std::optional<CrewChange> change_crews(const Setting& crews, const std::string& value);

}  // namespace rondo::api
