#pragma once

#include <chrono>
#include <cstdint>
#include <optional>
#include <string>

namespace rondo {

struct ExportOptions {
  /// For a repair run's CSV: "groups" or "survival" alone, in place of both. For a programme's:
  /// "next" or "forecast", in place of "works". For a patrol's:
  /// "targets", in place of a route. For a plan's: "changes", in place of the visits.
  std::string table;
  /// The first date, such as "2026-03-02"; for a single agent, with a time of day if wanted. By
  /// default it is the config's, and for a calendar without that, next Monday. A crew's page of a
  /// rota without dates may start on a day of the cycle, such as "day 7".
  std::string start;
  /// Such as "Europe/Prague". By default, the config's.
  std::string time_zone;
  /// Only this crew's visits. A rota's page is then the small one for that crew's phone.
  std::string crew;
  /// For a calendar: when it is made, which orders it among its revisions. By default, now.
  std::optional<std::chrono::sys_seconds> stamp;
  /// For a patrol's route: how long it is, such as "8h", and what fixes its draws. Without a seed
  /// they come from the system's randomness.
  std::string duration;
  std::optional<std::uint64_t> seed;
  /// For a crew's page: how many days it shows. By default, a week.
  std::optional<int> days;
  /// For a page: a tile server for its map, such as "https://tiles.example/{z}/{x}/{y}.png", and
  /// the credit that its terms ask for. Without one, the page loads nothing.
  std::string tiles;
  std::string attribution;
};

}  // namespace rondo
