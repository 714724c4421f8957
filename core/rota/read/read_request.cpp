#include "core/rota/read/read_request.h"

#include <fmt/format.h>

#include <cmath>
#include <map>
#include <set>

#include "core/io/config/entries.h"
#include "core/io/config/names.h"
#include "core/io/table/workbook.h"
#include "core/io/text/unicode.h"
#include "core/io/text/words.h"
#include "core/rota/dates/horizon.h"
#include "core/rota/read/read_contract.h"
#include "core/rota/read/read_times.h"
#include "core/service/read/plan_table.h"

namespace rondo::rota {
namespace {

/// Here a bare number counts days, and not the problem's units.
int read_whole_days(const Setting& length, int least, const RotaProblem& problem) {
  const double days = parse_number(length.text()) ? length.number() : read_days(length, problem);
  if (days != std::floor(days) || days < least || days > kLongestPlan)
    length.reject(
        fmt::format("give whole days from {} to {}, such as 2d or 4w", least, kLongestPlan));
  return static_cast<int>(days);
}

void expect_room_for(const PlanRequest& request, const Setting& days, const RotaProblem& problem) {
  if (Horizon(request).days * problem.crew_count() <= kMostShifts) return;
  days.reject(
      fmt::format("these crews can be planned for at most {} days at a time",
                  kMostShifts / problem.crew_count() - kDaysInWeek * (Horizon::kWeeksAhead + 2)));
}

/// Gives the keys of each table to read. An exported workbook has one on each crew's sheet, so all
/// sheets with these columns count, unless the config names one.
std::vector<Node> tables_in(Config& config, const Setting& table,
                            const std::vector<ColumnKind>& columns) {
  const Node keys = table_keys(table);
  const Setting options(keys, table.name());
  const InputFile& file = config.open(options["file"]);
  if (options["sheet"].given() || !Workbook::is_one(file)) return {keys};
  std::vector<Node> tables;
  const Workbook workbook(file);
  for (size_t sheet = 0; sheet < workbook.sheet_names().size(); ++sheet) {
    const auto has_all = [&](const Row& row) {
      return std::ranges::all_of(columns, [&](const ColumnKind& kind) {
        return std::ranges::any_of(row.cells, [&](const std::string& cell) {
          return std::ranges::count(kind.headers, lower_case(cell)) > 0;
        });
      });
    };
    if (std::ranges::none_of(workbook.rows(sheet).rows, has_all)) continue;
    tables.emplace_back(keys).put({.kind = Node::Kind::kScalar,
                                   .file = keys.file,
                                   .key = "sheet",
                                   .text = workbook.sheet_names()[sheet]});
  }
  return tables.empty() ? std::vector{keys} : tables;
}

/// Reads the rows of a table that has a `site` and a `date`, and perhaps more columns.
std::vector<Node> dated_rows(Config& config, const Setting& table, std::vector<ColumnKind> more,
                             const RotaProblem& problem) {
  std::vector<ColumnKind> columns{
      {"site", {"site", "site id", "id", "customer"}, Cells::kText},
      {"date", {"date", "visit date", "visited", "done on"}, Cells::kDates}};
  const std::vector<Node> tables = tables_in(config, table, columns);
  std::ranges::move(more, std::back_inserter(columns));
  const Names sites(problem.base.sites, "site");
  std::vector<Node> rows;
  for (const Node& options : tables) {
    for (Entry& entry : table_entries(config, Setting(options, table.name()), columns)) {
      Node& row = entry.keys;
      for (const char* key : {"site", "date"}) {
        if (row.find(key) != nullptr) continue;
        row.fail(
            fmt::format("this table has no column \"{0}\"; give it that header, or name yours "
                        "under {1}.columns.{0}",
                        key, table.name()));
      }
      service::unguard_cells(row, sites);
      // A row that was cleared may still have a hidden cell.
      if (Setting(row)["site"].given() || Setting(row)["date"].given())
        rows.push_back(std::move(row));
    }
  }
  return rows;
}

/// Says whether the word means that the visit was made. It is nothing for any other word.
std::optional<bool> means_made(const std::string& text) {
  static const std::set<std::string> yes{"yes", "y",    "x",    "1",       "true",      "ok",
                                         "✓",   "done", "made", "visited", "completed", "complete"};
  static const std::set<std::string> no{"no",        "n",        "0",        "false",
                                        "missed",    "not done", "skipped",  "failed",
                                        "cancelled", "canceled", "no access"};
  const std::string word = lower_case(text);
  if (!yes.contains(word) && !no.contains(word)) return std::nullopt;
  return yes.contains(word);
}

/// People tick the visits that were made, or else mark those that were not. A column with none of
/// these words is about something else, such as the customer's own status.
void drop_unmade(std::vector<Node>& rows) {
  std::set<std::optional<bool>> marks;
  const auto mark_of = [](const Node& row) {
    const Setting cell = Setting(row)["done"];
    return cell.given() ? means_made(cell.text()) : std::nullopt;
  };
  for (const Node& row : rows) marks.insert(mark_of(row));
  if (!marks.contains(true) && !marks.contains(false)) return;
  std::erase_if(rows, [&](const Node& row) {
    const Setting cell = Setting(row)["done"];
    if (cell.given() && !mark_of(row)) cell.reject("write done or missed");
    return !mark_of(row).value_or(!marks.contains(true));
  });
}

std::vector<DoneVisit> read_done(Config& config, const Setting& table, Date start,
                                 const RotaProblem& problem) {
  std::vector<Node> rows = dated_rows(
      config, table, {{"done", {"done", "made", "completed", "outcome", "status"}, Cells::kText}},
      problem);
  drop_unmade(rows);
  const Names sites(problem.base.sites, "site");
  std::vector<DoneVisit> done;
  std::vector<std::string> unknown;
  std::vector<std::string> unknown_at;
  std::vector<std::string> too_late_at;
  for (const Node& row : rows) {
    const Setting keys(row);
    const Date date = DateReader()(keys["date"]);
    const Setting site = keys["site"];
    const std::string& id = site.text();
    if (date >= start) {
      too_late_at.push_back(row.location());
    } else if (sites.knows(id)) {
      done.push_back({sites.find(id), date});
    } else if (std::ranges::count(unknown, id) == 0) {
      unknown.push_back(id);
      unknown_at.push_back(row.location());
    }
  }
  if (!unknown.empty()) {
    config.warn(fmt::format("{}: the config has no such sites, so their visits are passed over: {}",
                            unknown_at.front(), some_names(unknown)));
  }
  if (!too_late_at.empty()) {
    config.warn(fmt::format(
        "{}: the rows from {} on, {} in all, are passed over, since the plan starts then",
        too_late_at.front(), iso_date(start), too_late_at.size()));
  }
  return done;
}

Hours read_promised_time(const Setting& time, const RotaProblem& problem) {
  const std::optional<int> seconds = parse_time_of_day(time.text());
  if (!seconds) return read_shift(time, problem.base.clock);
  const auto at = static_cast<Time>(std::ceil(*seconds / problem.base.clock.unit_seconds));
  return {at, at};
}

Pin read_pin(const Setting& keys, const Names& sites, const RotaProblem& problem) {
  keys.allow({"site", "date", "crew", "time", "extra"});
  Pin pin{.site = sites(keys["site"]),
          .date = DateReader()(keys["date"]),
          .extra = keys["extra"].flag_or(false)};
  if (keys["crew"].given()) pin.crews = {Names(problem.crews, "crew")(keys["crew"])};
  if (!keys["time"].given()) return pin;
  // In a night shift, a time in the morning is on the day after the shift's date.
  const Hours hours = read_promised_time(keys["time"], problem);
  pin.hours = {hours, {hours.from + problem.day_length, hours.to + problem.day_length}};
  return pin;
}

std::vector<Pin> read_pins(Config& config, const Setting& plan, const RotaProblem& problem) {
  std::vector<Node> rows;
  if (plan["pinned"].given()) {
    rows = dated_rows(config, plan["pinned"],
                      {{"crew", {"crew", "technician"}, Cells::kText},
                       {"time", {"time", "promised time"}, Cells::kText},
                       {"extra", {"extra"}, Cells::kText}},
                      problem);
  }
  std::vector<Setting> items = plan["pins"].given() ? plan["pins"].items() : std::vector<Setting>();
  for (const Node& row : rows) items.emplace_back(row);
  const Names sites(problem.base.sites, "site");
  std::vector<Pin> pins;
  std::map<std::pair<int, Date>, size_t> numbers;
  Faults faults;
  for (const Setting& item : items) {
    faults.attempt([&] {
      Pin pin = read_pin(item, sites, problem);
      const VisitRules& rules = problem.rules[pin.site];
      // An exported plan lists its reloads too.
      if (rules.is_depot && item.name().empty()) return;
      if (rules.is_depot) item["site"].reject("this is a depot; pin the visit to a customer");
      const auto [number, is_new] = numbers.emplace(std::pair(pin.site, pin.date), pins.size());
      if (is_new) return pins.push_back(std::move(pin));
      if (rules.times == 1) item["date"].fail("has another pin for this site already; keep one");
      Pin& first = pins[number->second];
      std::ranges::copy(pin.crews, std::back_inserter(first.crews));
      std::ranges::copy(pin.hours, std::back_inserter(first.hours));
      std::ranges::sort(first.hours, {}, &Hours::from);
    });
  }
  faults.raise();
  return pins;
}

}  // namespace

PlanRequest read_plan_request(Config& config, const RotaProblem& problem, Date today) {
  const Setting plan = config.root()["plan"];
  plan.allow({"start", "days", "freeze", "done", "pins", "pinned"});
  PlanRequest request{.start = plan["start"].given()
                                   ? DateReader()(plan["start"])
                                   : std::max(today, problem.start.value_or(today))};
  Faults faults;
  faults.attempt([&] {
    if (plan["days"].given()) request.days = read_whole_days(plan["days"], 1, problem);
    expect_room_for(request, plan["days"], problem);
  });
  if (plan["freeze"].given())
    faults.attempt([&] { request.frozen_days = read_whole_days(plan["freeze"], 0, problem); });
  request.frozen_days = std::min(request.frozen_days, request.days);
  if (plan["done"].given())
    faults.attempt([&] { request.done = read_done(config, plan["done"], request.start, problem); });
  faults.attempt([&] { request.pins = read_pins(config, plan, problem); });
  faults.raise();
  return request;
}

}  // namespace rondo::rota
