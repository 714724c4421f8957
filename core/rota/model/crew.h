#pragma once

#include <algorithm>
#include <limits>
#include <optional>
#include <string>
#include <vector>

#include "core/rota/model/time_windows.h"

namespace rondo::rota {

constexpr int kMostBreaks = 6;

/// One pause in a shift. It may be taken anywhere but in the middle of a visit.
struct Break {
  Time length = 0;
  Hours starts;

  [[nodiscard]] Time earliest_end() const { return starts.from + length; }
  [[nodiscard]] Time latest_end() const { return starts.to + length; }
  /// A crew that could rest before it leaves, or after it is back, needs no break on its shift.
  [[nodiscard]] bool is_due(Time leaves, Time returns) const {
    return leaves < earliest_end() && returns > starts.to;
  }
  bool operator==(const Break&) const = default;
};

/// From this long after it leaves, a crew is paid another rate.
struct Overtime {
  Time after = 0;
  double cost_per_hour = 0;

  bool operator==(const Overtime&) const = default;
};

/// Where a crew may set its load back to 0.
struct Reload {
  std::vector<int> at;
  Time takes = 0;           ///< This comes on top of the site's own service.
  bool before_end = false;  ///< Whether every shift's last stop is a reload.

  bool operator==(const Reload&) const = default;
};

struct Crew {
  std::string id;
  int depot = 0;
  /// `prepared` cuts the workdays and the shift to those on which the depot is open.
  Weekdays workdays = kEveryDay;
  Hours shift;  ///< It may end on the next day, and then ends after more than a day's length.
  std::optional<Break> pause;
  double capacity = std::numeric_limits<double>::infinity();
  double shift_cost = 0;
  /// These follow `pause`. None may begin before the one ahead of it must have ended.
  std::vector<Break> later_pauses;
  std::vector<std::string> skills;
  std::optional<Time> longest_shift;  ///< It counts from leaving to returning, as the wages do.
  double cost_per_hour = 0;
  std::optional<Overtime> overtime;
  std::optional<int> ends;  ///< Its shifts end at this site, and not at the depot.
  Reload reload;

  [[nodiscard]] bool has_skill(const std::string& skill) const {
    return std::ranges::count(skills, skill) > 0;
  }
  [[nodiscard]] int end() const { return ends.value_or(depot); }
  [[nodiscard]] bool reloads_at(int site) const { return std::ranges::count(reload.at, site) > 0; }
  /// A crew whose only place to reload is where it ends needs no stop before that.
  [[nodiscard]] bool must_end_empty() const {
    return reload.before_end && std::ranges::count(reload.at, end()) < std::ssize(reload.at);
  }

  [[nodiscard]] int break_count() const {
    return pause ? 1 + static_cast<int>(later_pauses.size()) : 0;
  }
  [[nodiscard]] const Break& break_at(int index) const {
    return index == 0 && pause ? *pause : later_pauses[index - 1];
  }
  /// The times at which it may leave with so many breaks behind it, and be back with so many.
  [[nodiscard]] Hours leaving_hours(int breaks) const {
    return {breaks > 0 ? std::max(shift.from, break_at(breaks - 1).earliest_end()) : shift.from,
            shift.to};
  }
  [[nodiscard]] Hours returning_hours(int breaks) const {
    return {shift.from,
            breaks < break_count() ? std::min(shift.to, break_at(breaks).starts.to) : shift.to};
  }

  [[nodiscard]] bool is_paid() const { return cost_per_hour > 0 || overtime; }
  /// Whether it matters how long it is out, so that it may pay to leave later.
  [[nodiscard]] bool counts_hours() const { return longest_shift || is_paid(); }
  /// The most that the crew can travel and serve in one shift.
  [[nodiscard]] Time working_time() const;
  /// A sum of decimal loads may exceed the capacity by rounding alone, which is no overload.
  [[nodiscard]] double overload(double load) const {
    constexpr double kRounding = 1 + 1e-12;
    return load > capacity * kRounding ? load - capacity : 0;
  }
  /// Whether a tour has the same times and costs with either crew.
  [[nodiscard]] bool works_like(const Crew& other) const;
  bool operator==(const Crew&) const = default;
};

}  // namespace rondo::rota
