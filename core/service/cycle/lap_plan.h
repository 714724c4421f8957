#pragma once

#include <string>
#include <vector>

#include "core/service/cycle/shortest_paths.h"

namespace rondo::service {

/// The laps on which a site is visited: `phase`, and then every (laps / visits)-th.
struct LapPattern {
  int visits = 0;  ///< It divides the number of laps. 0 stands for never.
  int phase = 0;   ///< It is less than laps / visits.

  [[nodiscard]] bool has(int lap, int laps) const {
    return visits > 0 && lap % (laps / visits) == phase;
  }
  bool operator==(const LapPattern&) const = default;
};

/// Never, and then each number of visits that divides `laps`, rising, at each of its phases.
std::vector<LapPattern> lap_patterns(int laps);

/// A schedule that goes several times round one order of the sites, and skips on each lap the
/// sites whose pattern leaves that lap out.
struct LapPlan {
  int laps = 1;
  std::vector<int> order;            ///< It may leave out sites that are never visited.
  std::vector<LapPattern> patterns;  ///< There is one for each site of the problem.
  Time period = 0;                   ///< If the laps take less than this, waits fill them up.

  [[nodiscard]] bool empty() const { return order.empty(); }
};

/// It is empty if the plan visits nothing.
Schedule schedule_of(const ShortestPaths& paths, const LapPlan& plan);

/// Joins the laps. If `period` is not 0, waits make each lap last its share of it.
Schedule join_laps(const ShortestPaths& paths, const std::vector<Schedule>& laps, Time period);

void put_lap_plan(Checkpoint& checkpoint, const std::string& name, const LapPlan& plan);
LapPlan get_lap_plan(const Checkpoint& checkpoint, const std::string& name);

}  // namespace rondo::service
