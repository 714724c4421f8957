#include "tools/export/travel.h"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "core/io/table/table.h"
#include "tools/export/sheet.h"

namespace rondo {
namespace {

// A matrix may have 25 million cells, so rows are written as text at once, with no tree between.
template <typename Number>
std::string matrix_row(const api::TravelReport& travel, const std::vector<Number>& matrix,
                       size_t from, std::string_view no_move) {
  const size_t sites = travel.ids.size();
  fmt::memory_buffer row;
  for (size_t to = 0; to < sites; ++to) {
    if (to > 0) row.push_back(',');
    if (const size_t pair = from * sites + to; travel.times[pair] != api::TravelReport::kNoMove) {
      fmt::format_to(fmt::appender(row), "{}", matrix[pair]);
    } else {
      row.append(from == to ? "0" : no_move);
    }
  }
  return fmt::to_string(row);
}

template <typename Number>
std::string matrix_json(const api::TravelReport& travel, const std::vector<Number>& matrix) {
  std::string json = "[";
  for (size_t from = 0; from < travel.ids.size(); ++from)
    json += (from > 0 ? ",\n  [" : "\n  [") + matrix_row(travel, matrix, from, "null") + ']';
  return json + "\n ]";
}

template <typename Number>
std::string matrix_csv(const api::TravelReport& travel, const std::vector<Number>& matrix) {
  std::string csv = "from/to";
  for (const std::string& id : travel.ids) csv += ',' + Cell(guard_blanks(id)).csv();
  for (size_t from = 0; from < travel.ids.size(); ++from) {
    csv += '\n' + Cell(guard_blanks(travel.ids[from])).csv() + ',' +
           matrix_row(travel, matrix, from, "");
  }
  return marked_for_excel(csv + '\n');
}

}  // namespace

std::string travel_json(const api::TravelReport& travel) {
  std::string json = "{\n \"ids\": " + json_line(travel.ids);
  if (!travel.unit.empty()) json += ",\n \"unit\": " + json_line(travel.unit);
  json += ",\n \"times\": " + matrix_json(travel, travel.times);
  if (!travel.km.empty()) json += ",\n \"km\": " + matrix_json(travel, travel.km);
  return json + "\n}\n";
}

std::string times_csv(const api::TravelReport& travel) { return matrix_csv(travel, travel.times); }

std::string kilometres_csv(const api::TravelReport& travel) {
  return matrix_csv(travel, travel.km);
}

}  // namespace rondo
