#pragma once

#include <chrono>
#include <string>
#include <vector>

namespace rondo {

/// A date and a time of day on some clock, counted as if that were UTC.
using WallTime = std::chrono::sys_seconds;

/// Such as 20270322T080000.
std::string ics_time(WallTime time);

/// A zone of the IANA database, such as Europe/Prague.
class TimeZone {
 public:
  /// Throws for a name that the system does not know.
  explicit TimeZone(std::string name);

  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] WallTime to_utc(WallTime local) const;
  [[nodiscard]] WallTime to_local(WallTime utc) const;
  /// Its VTIMEZONE (RFC 5545, section 3.6.5), from a year before `start` on.
  [[nodiscard]] std::vector<std::string> ics_lines(WallTime start) const;

 private:
  std::string name_;
};

}  // namespace rondo
