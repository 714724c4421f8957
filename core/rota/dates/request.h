#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/rota/model/problem.h"

namespace rondo::rota {

/// No plan has more dates than this.
constexpr int kLongestPlan = 366;

/// A visit that was really made.
struct DoneVisit {
  int site = 0;
  Date date;
};

/// A promise that a site is visited on a date.
struct Pin {
  int site = 0;
  Date date;
  std::vector<int> crews;    ///< If there are any, only these may go.
  std::vector<Hours> hours;  ///< If there are any, the visit starts within them.
  bool extra = false;        ///< Whether it comes on top of the site's visits, or is one of them.
  bool frozen = false;       ///< Whether it is there only because its date is frozen.
};

/// What a plan on real dates is asked for.
struct PlanRequest {
  Date start;
  int days = 4 * kDaysInWeek;
  int frozen_days = 0;
  /// Without a record, the visits before the start count as made.
  std::optional<std::vector<DoneVisit>> done;
  std::vector<Pin> pins;
};

}  // namespace rondo::rota
