#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/rota/model/problem.h"

namespace rondo::rota {

/// A rota's file, before its names are matched with the problem's sites and crews.
struct RotaFile {
  struct Visit {
    int day = 0;
    Node site, crew;
    std::optional<Time> time;
    bool crew_by_number = false;  ///< In JSON, a number is a crew's position, whatever the names.
  };

  std::string name;
  std::vector<Visit> visits;  ///< The visits of one shift are in order.
  std::optional<int> cycle;   ///< It counts days.
  std::optional<Anchor> anchor;
  bool by_clock = false;  ///< Whether its times are times of day, which start again at midnight.
  bool in_order_of_time = false;  ///< Whether only those give the order.
};

/// Reads JSON or YAML that holds `schedule.shifts`, or a table with a row for each visit.
RotaFile read_rota_file(const InputFile& file, const RotaProblem& problem);

}  // namespace rondo::rota
