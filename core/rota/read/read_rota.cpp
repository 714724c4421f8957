#include "core/rota/read/read_rota.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "core/io/errors.h"
#include "core/io/table/workbook.h"
#include "core/io/text/text.h"
#include "core/rota/read/day_finder.h"
#include "core/rota/read/visit_rows.h"
#include "core/service/read/plan_table.h"

namespace rondo::rota {
namespace {

int read_written_cycle(const Setting& period, Time day_length) {
  const Time time = period.whole(1, kLongestCycle * day_length);
  if (time % day_length != 0) period.reject("a rota's period is whole days");
  return static_cast<int>(time / day_length);
}

Time time_in_units(int seconds, const RotaProblem& problem) {
  return static_cast<Time>(std::ceil(seconds / problem.base.clock.unit_seconds));
}

/// Reads a time of day, or a number of units since midnight.
std::optional<Time> read_time(const Setting& time, bool by_clock, const RotaProblem& problem) {
  if (!time.given()) return std::nullopt;
  if (!by_clock && parse_number(time.text())) return time.whole(0, kLongestDuration);
  const std::optional<int> seconds = parse_time_of_day(time.text());
  if (!seconds) time.reject("write a time of day, such as 08:30, or leave it empty");
  return time_in_units(*seconds, problem);
}

RotaFile from_document(const InputFile& input, const RotaProblem& problem) {
  const Node document = parse_document(input);
  const Setting schedule = Setting(document)["schedule"];
  if (!schedule["shifts"].given())
    schedule["shifts"].reject(
        "under a calendar, a schedule is a list of shifts, as rondo export writes it");
  RotaFile file{input.name};
  if (schedule["period"].given())
    file.cycle = read_written_cycle(schedule["period"], problem.day_length);
  if (schedule["start"].given())
    file.anchor = {DateReader()(schedule["start"]),
                   schedule["start_day"].count_or(0, 0, kLongestCycle)};
  std::set<std::pair<int, std::string>> seen;
  for (const Setting& shift : schedule["shifts"].items()) {
    const int day = static_cast<int>(shift["day"].whole(0, kLongestCycle));
    const Setting crew = shift[shift["crew"].given() ? "crew" : "crew_name"];
    const std::vector<Setting> visits = shift["visits"].items();
    if (!visits.empty() && !seen.emplace(day, crew.given() ? crew.text() : "0").second)
      shift.fail(
          fmt::format("is a second shift for its crew on day {}; a crew works one a day", day));
    for (const Setting& visit : visits) {
      const Setting site = visit.is_map() ? visit["site"] : visit;
      file.visits.push_back(
          {day, site.node(), crew.given() ? crew.node() : Node(),
           visit.is_map() ? read_time(visit["time"], false, problem) : std::nullopt, true});
      file.visits.back().site.label = site.name();
      file.visits.back().site.text = site.text();
      file.visits.back().crew.label = crew.name();
    }
  }
  return file;
}

RowHistory history_of(const Setting& row, const RotaFile::Visit& visit,
                      const std::optional<ExportedVisit>& exported, const RotaProblem& problem) {
  if (!exported)
    return {.order_edit = row["order"].given() ? OrderEdit::kSooner : OrderEdit::kCleared};
  RowHistory history{
      .day = exported->day,
      .crew = id_with_blanks(exported->crew).value_or(exported->crew),
      .has_old_time = visit.time == time_in_units(exported->arrival_seconds, problem)};
  if (row["order"].given()) {
    const double order = row["order"].number();
    if (order != exported->order)
      history.order_edit = order < exported->order ? OrderEdit::kSooner : OrderEdit::kLater;
  } else {
    history.order_edit = OrderEdit::kCleared;
  }
  return history;
}

RotaFile from_table(const InputFile& input, const RotaProblem& problem) {
  const std::vector<Node> rows = rota_rows(input, problem);
  const auto some_row_has = [&](const char* key) {
    return std::ranges::any_of(rows, [&](const Node& row) { return Setting(row)[key].given(); });
  };
  RotaFile file{input.name};
  if (const auto cycle = service::common_cell(rows, "cycle_days"))
    file.cycle = Setting(*cycle).whole(1, kLongestCycle);
  const DayFinder day_of(rows, problem, file.cycle);
  if (const auto date = day_of.day_zero()) file.anchor = {*date, 0};
  const bool numbered = some_row_has("order");
  const bool has_history = some_row_has(ExportedVisit::kHeader);
  file.in_order_of_time = !numbered;
  file.stands_if_valid = !Workbook::is_one(input);
  double order = 0;
  for (const Node& row : rows) {
    const Setting keys(row);
    const bool by_clock = row.find("arrival") != nullptr;
    file.by_clock = file.by_clock || by_clock;
    const std::optional<ExportedVisit> exported = exported_in(keys);
    const auto [day, cells_agree] = day_of(keys, exported);
    file.stands_if_valid = file.stands_if_valid && cells_agree;
    RotaFile::Visit visit{day, keys["site"].node(),
                          keys["crew"].given() ? keys["crew"].node() : Node(),
                          read_time(keys[by_clock ? "arrival" : "time"], by_clock, problem)};
    visit.site.text = keys["site"].text();
    // A row without an order follows the row above it.
    visit.order = order =
        keys["order"].number_or(!numbered && visit.time ? static_cast<double>(*visit.time) : order);
    if (has_history) visit.history = history_of(keys, visit, exported, problem);
    // Where the whole column was cleared, the times give the order.
    if (visit.history && exported && !numbered) visit.history->order_edit = OrderEdit::kNone;
    file.visits.push_back(std::move(visit));
  }
  std::ranges::stable_sort(file.visits, {}, &RotaFile::Visit::order);
  return file;
}

}  // namespace

RotaFile read_rota_file(const InputFile& file, const RotaProblem& problem) {
  return service::looks_like_a_table(file) ? from_table(file, problem)
                                           : from_document(file, problem);
}

}  // namespace rondo::rota
