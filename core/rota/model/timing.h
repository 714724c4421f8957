#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "core/rota/model/problem.h"

namespace rondo::rota {

/// The stops of one shift, in order and without its two ends. A stop at a depot is a reload.
using Tour = std::vector<int>;

/// The site at this position, which is the depot before the first stop and the end after the last.
inline int site_at(const Crew& crew, const Tour& tour, int position) {
  if (position < 0) return crew.depot;
  return position < std::ssize(tour) ? tour[position] : crew.end();
}

/// The time that a stop at this site takes beyond the site's own service.
inline Time reload_time(const RotaProblem& problem, const Crew& crew, int site) {
  return problem.rules[site].is_depot ? crew.reload.takes : 0;
}

struct Timetable {
  std::vector<Time> earliest;  ///< Each visit could start then, given those before it.
  std::vector<Time> times;     ///< Each visit does start then.
  Time leaves = 0;
  Time returns = 0;
  std::optional<Time> break_starts;  ///< This is of the first of `breaks`.
  std::vector<Hours> breaks;
  /// Whether every stop is within its hours and limits, every break that is due is taken, and the
  /// crew is back in time. It may still be out for longer than its `longest_shift`.
  bool keeps_hours = false;

  [[nodiscard]] Time duration() const { return returns - leaves; }
};

/// Allows a visit to start at any time.
constexpr Hours kAnyTime{0, kAfterAllHours};

/// Which of the timetables that keep all hours is wanted.
enum class Aim : std::uint8_t {
  kShortest,  ///< A crew that `counts_hours` is out least long. Any other is back soonest.
  kSoonest,   ///< The crew sets out at once, and is back soonest.
};

/// Times a tour that is not empty. `limits` may narrow the start of each visit, and each starts as
/// early as the aim allows. If the hours cannot be kept, it is timed without breaks, to show where
/// it fails.
Timetable timetable(const RotaProblem& problem, int slot, const Tour& tour,
                    std::span<const Hours> limits = {}, Aim aim = Aim::kShortest);

}  // namespace rondo::rota
