#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace rondo::api {

constexpr int kMostVariants = 100;
constexpr int kMostSeeds = 20;

/// A key of the config, and the values to try for it.
struct Variation {
  /// This value leaves the key as the config has it.
  static constexpr std::string_view kSame = "same";

  std::string key;                  ///< Such as "calendar.crews".
  std::vector<std::string> values;  ///< Each is YAML, as in an override.

  /// Reads "key=a,b,c". A comma inside brackets or quotes parts nothing, and 3..5 is 3,4,5.
  static Variation parse(std::string_view text);
};

/// What `compare` tries: every combination of the values, each with so many seeds.
struct CompareSettings {
  std::vector<Variation> vary;
  int seeds = 1;

  /// A value for each key, with the last key changing fastest. Throws an InputError if there is
  /// nothing to compare, or too much.
  [[nodiscard]] std::vector<std::vector<std::string>> combinations() const;
};

}  // namespace rondo::api
