#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "core/rota/model/problem.h"

namespace rondo::rota {

/// What became of a row's `order` cell.
enum class OrderEdit : std::uint8_t { kNone, kSooner, kLater, kCleared };

/// What a row of an exported table was before any edit.
struct RowHistory {
  std::optional<int> day;  ///< A row that was added has no day and no crew.
  std::string crew;
  OrderEdit order_edit = OrderEdit::kNone;
  bool has_old_time = false;  ///< Whether its time is still the one that Rondo worked out.
};

/// A rota's file, before its names are matched with the problem's sites and crews.
struct RotaFile {
  struct Visit {
    int day = 0;
    Node site, crew;
    std::optional<Time> time;
    bool crew_by_number = false;  ///< In JSON, a number is a crew's position, whatever the names.
    double order = 0;             ///< A table's rows are sorted by this.
    std::optional<RowHistory> history;
  };

  std::string name;
  std::vector<Visit> visits;  ///< The visits of one shift are in order.
  std::optional<int> cycle;   ///< It counts days.
  std::optional<Anchor> anchor;
  bool by_clock = false;  ///< Whether its times are times of day, which start again at midnight.
  bool in_order_of_time = false;  ///< Whether only those give the order.
  /// Whether its orders and times count as they are written, edited or not, if they break no rule.
  bool stands_if_valid = true;
};

/// Reads JSON or YAML that holds `schedule.shifts`, or a table with a row for each visit. A
/// workbook may have a sheet for each crew.
RotaFile read_rota_file(const InputFile& file, const RotaProblem& problem);

}  // namespace rondo::rota
