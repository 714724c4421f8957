#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/service/calendar/broken_rules.h"

namespace rondo {

/// A rota's file, before it is held against the sites and crews of today.
struct RotaFile {
  struct Visit {
    int day = 0;
    Node site, crew;
    std::optional<Time> time;
    bool crew_by_number = false;  ///< In JSON, a number is a crew's position, whatever the names.
  };

  std::string name;
  std::vector<Visit> visits;  ///< Those of one shift are in order.
  std::optional<int> cycle;   ///< In days.
  /// One date, and the day of the cycle that it is.
  std::optional<std::pair<Date, int>> anchor;
};

/// Reads JSON or YAML that holds `schedule.shifts`, or a table with a row for each visit.
RotaFile read_rota_file(const InputFile& file, const RotaProblem& problem);

/// The file's rota, whose sites, crews and days must all exist. The problem takes the file's cycle
/// if it has none, and lines its start date up with the file's dates.
WrittenRota match_rota(const RotaFile& file, RotaProblem& problem);

/// What is left of an earlier rota after sites, crews or the cycle have changed.
struct EarlierRota {
  Rota rota;
  std::vector<std::string> dropped;  ///< Its sites that are gone.
};

/// Also gives the problem its `earlier_days`, and carries the cycle on from the file's dates.
EarlierRota follow_on(const RotaFile& file, RotaProblem& problem);

/// What a changed visit day costs if the planner does not say: a hundredth of what a typical visit
/// pays, and a short move's cost. That outweighs a little less work, but not being late.
double usual_change_cost(const RotaProblem& problem);

}  // namespace rondo
