#pragma once

#include <nlohmann/json.hpp>
#include <optional>
#include <string>
#include <vector>

#include "core/io/json.h"
#include "core/io/time/dates.h"
#include "core/io/time/duration.h"

namespace rondo {

/// A single agent's schedule or a rota, in the one shape that maps, calendars and pages need.
struct Itinerary {
  struct Place {
    std::string id;
    Json about;    ///< Its position, service and notes.
    Json summary;  ///< Its visits and gaps; null if it is never visited.
    bool is_depot = false;

    [[nodiscard]] Time service() const { return about.value("service", Time{0}); }
    [[nodiscard]] Time late_by() const {
      return summary.is_null() ? 0 : summary.value("late_by", Time{0});
    }
  };

  struct Visit {
    size_t place = 0;
    Time time = 0;
  };

  /// A shift, or the whole of a single agent's cycle.
  struct Trip {
    std::vector<Visit> visits;
    Json shift;  ///< As in the result; null for a single agent.
    std::optional<size_t> depot;

    /// The places on its way, back to where it began.
    [[nodiscard]] std::vector<size_t> path() const;
  };

  /// `about` is from `describe_run`.
  Itinerary(const Json& result, const Json& about);

  /// Such as "08:30" in a rota, and "2d 3h" for a single agent.
  [[nodiscard]] std::string time_text(Time time) const;

  std::string name;
  Clock clock;
  Time period = 0;
  bool has_shifts = false;
  bool partial = false;
  std::vector<Place> places;
  std::vector<Trip> trips;
};

}  // namespace rondo
