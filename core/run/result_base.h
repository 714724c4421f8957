#pragma once

#include <array>
#include <cstdint>
#include <filesystem>
#include <optional>
#include <string_view>

#include "core/io/json_map.h"

namespace rondo {

enum class StopReason : std::uint8_t { kFinished, kTimeLimit, kInterrupted, kMemoryLimit };

constexpr std::array<std::string_view, 4> kStopReasonNames{"finished", "time limit", "interrupted",
                                                           "memory limit"};

inline std::string_view name_of(StopReason reason) {
  return kStopReasonNames.at(static_cast<size_t>(reason));
}

inline void map_json(JsonMap json, StopReason& reason) { json.choice(reason, kStopReasonNames); }

/// What the result of every kind of problem has. docs/results.md explains the fields of each.
struct ResultBase {
  double value = 0;
  /// This is missing where nothing was searched for, as in a plan that was only scored.
  std::optional<StopReason> stopped;
  /// The folder that this call kept the run in, if any. A stored result does not name its folder.
  std::filesystem::path run;
};

}  // namespace rondo
