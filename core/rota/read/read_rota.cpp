#include "core/rota/read/read_rota.h"

#include <fmt/format.h>

#include <cmath>
#include <map>
#include <set>

#include "core/io/errors.h"
#include "core/io/text/text.h"
#include "core/service/read/plan_table.h"

namespace rondo::rota {
namespace {

int read_written_cycle(const Setting& period, Time day_length) {
  const Time time = period.whole(1, kLongestCycle * day_length);
  if (time % day_length != 0) period.reject("a rota's period is whole days");
  return static_cast<int>(time / day_length);
}

/// Reads a time of day, or a number of units since midnight.
std::optional<Time> read_time(const Setting& time, bool by_clock, const RotaProblem& problem) {
  if (!time.given()) return std::nullopt;
  if (!by_clock && parse_number(time.text())) return time.whole(0, kLongestDuration);
  const std::optional<int> seconds = parse_time_of_day(time.text());
  if (!seconds) time.reject("write a time of day, such as 08:30, or leave it empty");
  return std::ceil(*seconds / problem.base.clock.unit_seconds);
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

/// A spreadsheet saves dates in its own order. The weekdays beside them tell which that is.
DateReader date_reader(const std::vector<Node>& rows) {
  std::vector<std::string> dates;
  int lead = 0;
  for (const Node& row : rows) {
    const Setting keys(row);
    if (!keys["date"].given()) continue;
    dates.push_back(keys["date"].text());
    const auto weekday =
        keys["weekday"].given() ? parse_weekday(keys["weekday"].text()) : std::nullopt;
    if (!weekday || !is_date(dates.back()) || parse_date(dates.back())) continue;
    for (const DateOrder order : {DateOrder::kDayFirst, DateOrder::kMonthFirst}) {
      if (weekday_of(DateReader({}, order, "")(keys["date"])) == weekday)
        lead += order == DateOrder::kDayFirst ? 1 : -1;
    }
  }
  if (lead == 0) return {dates, DateOrder::kUnknown, ""};
  return {dates, lead > 0 ? DateOrder::kDayFirst : DateOrder::kMonthFirst, ""};
}

/// Finds each row's day from whichever of `day`, `date`, `week` and `weekday` it has. A planner who
/// moves a visit may change only one of them, so they are checked against each other.
class DayFinder {
 public:
  DayFinder(const std::vector<Node>& rows, const RotaProblem& problem, std::optional<int> cycle)
      : read_date_(date_reader(rows)),
        cycle_(cycle.value_or(problem.days > 0 ? problem.days : kLongestCycle)) {
    std::map<int, std::pair<int, Date>> votes;
    std::optional<Date> first;
    for (const Node& row : rows) {
      const Setting keys(row);
      if (!keys["date"].given()) continue;
      const Date date = read_date_(keys["date"]);
      first = std::min(date, first.value_or(date));
      if (!keys["day"].given()) continue;
      const Date day_zero = date - std::chrono::days(keys["day"].whole(0, kLongestCycle));
      auto& vote = votes[day_in_cycle(day_zero.time_since_epoch().count(), cycle_)];
      vote = {vote.first + 1, day_zero};
    }
    if (first) first = problem.start.value_or(*first);
    if (first) day_zero_ = *first - std::chrono::days(weekday_of(*first));
    if (!votes.empty())
      day_zero_ = std::ranges::max_element(votes, {}, [](const auto& vote) {
                    return vote.second.first;
                  })->second.second;
  }

  [[nodiscard]] std::optional<Date> day_zero() const { return day_zero_; }

  int operator()(const Setting& row) const {
    std::optional<int> day;
    const auto agree = [&](const char* key, bool agrees) {
      if (!agrees)
        row[key].reject(
            fmt::format("the row's other cells put it on day {} ({}); to move a visit, change day, "
                        "week, weekday and date alike, or keep one and clear the rest",
                        day.value_or(0), weekday_name(weekday_of_day(day.value_or(0)))));
    };
    if (row["day"].given()) day = row["day"].whole(0, kLongestCycle);
    std::optional<Date> date;
    if (row["date"].given() && day_zero_) {
      date = read_date_(row["date"]);
      const int dated = day_in_cycle((*date - *day_zero_).count(), cycle_);
      agree("date", dated == day.value_or(dated));
      day = dated;
    }
    const int week =
        row["week"].count_or(week_of_day(day.value_or(0)) + 1, 1, week_of_day(kLongestCycle));
    if (day) agree("week", week == week_of_day(*day) + 1);
    if (!row["weekday"].given()) {
      if (!day)
        row["day"].reject(
            "say when the visit is, with a day from 0, a date, or a week and a weekday");
      return *day;
    }
    const std::optional<int> weekday = parse_weekday(row["weekday"].text());
    if (!weekday) row["weekday"].reject("name a day of the week, such as mon");
    if (day) agree("weekday", weekday == (date ? weekday_of(*date) : weekday_of_day(*day)));
    return day.value_or(kDaysInWeek * (week - 1) + *weekday);
  }

 private:
  DateReader read_date_;
  int cycle_;
  std::optional<Date> day_zero_;
};

RotaFile from_table(const InputFile& input, const RotaProblem& problem) {
  std::vector<Node> rows =
      service::read_visit_rows(input,
                               {{"day", {"day"}, Cells::kCounts},
                                {"date", {"date"}, Cells::kText},
                                {"week", {"week"}, Cells::kCounts},
                                {"weekday", {"weekday"}, Cells::kText},
                                {"crew", {"crew"}, Cells::kText},
                                {"order", {"order"}},
                                {"arrival", {"arrival", "arrival time"}, Cells::kText},
                                {"time", {"time"}, Cells::kText},
                                {"cycle_days", {"cycle_days"}, Cells::kCounts}},
                               problem.base);
  RotaFile file{input.name};
  if (const auto cycle = service::common_cell(rows, "cycle_days"))
    file.cycle = Setting(*cycle).whole(1, kLongestCycle);
  const DayFinder day_of(rows, problem, file.cycle);
  if (const auto date = day_of.day_zero()) file.anchor = {*date, 0};
  // A row without an order follows the row above it.
  std::multimap<double, RotaFile::Visit> ordered;
  const bool numbered =
      std::ranges::any_of(rows, [](const Node& row) { return Setting(row)["order"].given(); });
  file.in_order_of_time = !numbered;
  double order = 0;
  for (const Node& row : rows) {
    const Setting keys(row);
    const bool by_clock = row.find("arrival") != nullptr;
    file.by_clock = file.by_clock || by_clock;
    RotaFile::Visit visit{day_of(keys), keys["site"].node(),
                          keys["crew"].given() ? keys["crew"].node() : Node(),
                          read_time(keys[by_clock ? "arrival" : "time"], by_clock, problem)};
    visit.site.text = keys["site"].text();
    order =
        keys["order"].number_or(!numbered && visit.time ? static_cast<double>(*visit.time) : order);
    ordered.emplace(order, std::move(visit));
  }
  for (auto& entry : ordered) file.visits.push_back(std::move(entry.second));
  return file;
}

}  // namespace

RotaFile read_rota_file(const InputFile& file, const RotaProblem& problem) {
  return service::looks_like_a_table(file) ? from_table(file, problem)
                                           : from_document(file, problem);
}

}  // namespace rondo::rota
