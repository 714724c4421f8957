#include "core/rota/read/exported_visit.h"

#include <fmt/format.h>

#include <algorithm>

#include "core/io/limits.h"
#include "core/io/text/text.h"
#include "core/rota/model/weekdays.h"

namespace rondo::rota {

std::string ExportedVisit::text() const {
  return fmt::format("{}/{}/{}/{}/{}", date ? iso_date(*date) : "", day ? std::to_string(*day) : "",
                     order, time_of_day_text(arrival_seconds), crew);
}

ExportedVisit ExportedVisit::read(const Setting& cell) {
  std::string_view rest = cell.text();
  const auto next_field = [&] {
    const std::string_view field = rest.substr(0, rest.find('/'));
    rest.remove_prefix(std::min(field.size() + 1, rest.size()));
    return field;
  };
  const auto next_count = [&](double most) {
    const double number = parse_number(next_field()).value_or(-1);
    return number >= 0 && number <= most ? std::optional(static_cast<int>(number)) : std::nullopt;
  };
  ExportedVisit visit;
  visit.date = parse_date(next_field());
  visit.day = next_count(kLongestCycle);
  visit.order = next_count(kMostRows).value_or(0);
  visit.arrival_seconds = parse_time_of_day(next_field()).value_or(0);
  visit.crew = rest;
  if (visit.text() != cell.text() || !(visit.date || visit.day))
    cell.reject("only the export writes this cell; put back what it held, or clear it");
  return visit;
}

}  // namespace rondo::rota
