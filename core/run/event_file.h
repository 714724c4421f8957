#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <vector>

#include "core/io/json.h"

namespace rondo {

/// A run's metrics log, as an event file for TensorBoard. Its bytes follow from the log and from
/// the time in its name alone, so it is the same however often the run was stopped.
class EventFile {
 public:
  /// Makes the folder hold just the events of this whole log. A file that is only behind the log is
  /// added to, since TensorBoard may be reading it.
  EventFile(const std::filesystem::path& folder, const std::vector<Json>& log);

  /// Adds the events of further lines of the log.
  void append(const std::vector<Json>& lines) const;

 private:
  [[nodiscard]] std::string whole_file(const std::vector<Json>& log) const;
  [[nodiscard]] std::string records_of(const std::vector<Json>& lines) const;

  std::filesystem::path path_;
  /// An event's wall time is this Unix time plus the run's own seconds, so pauses leave no gap.
  std::int64_t began_ = 0;
};

}  // namespace rondo
