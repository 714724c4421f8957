#include "core/rota/read/day_finder.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>

namespace rondo::rota {
namespace {

/// A spreadsheet saves dates in its own order. The weekdays beside them tell which that is, but
/// for a weekday that was left behind when its date was changed.
DateReader date_reader(const std::vector<Node>& rows, int cycle) {
  std::vector<std::string> dates;
  int lead = 0;
  for (const Node& row : rows) {
    const Setting keys(row);
    if (!keys["date"].given()) continue;
    dates.push_back(keys["date"].text());
    if (!keys["weekday"].given()) continue;
    const std::optional<int> weekday = parse_weekday(keys["weekday"].text());
    if (!weekday || !is_date(dates.back()) || parse_date(dates.back())) continue;
    const std::optional<ExportedVisit> exported = exported_in(keys);
    const std::optional<Date> old_date = exported ? exported->date : std::nullopt;
    for (const DateOrder order : {DateOrder::kDayFirst, DateOrder::kMonthFirst}) {
      const Date date = DateReader({}, order, "")(keys["date"]);
      const bool left_behind =
          old_date && weekday_of(*old_date) == weekday && (date - *old_date).count() % cycle != 0;
      if (weekday_of(date) == weekday && !left_behind)
        lead += order == DateOrder::kDayFirst ? 1 : -1;
    }
  }
  if (lead == 0) return {dates, DateOrder::kUnknown, ""};
  return {dates, lead > 0 ? DateOrder::kDayFirst : DateOrder::kMonthFirst, ""};
}

/// The rows that have both a date and a day vote on the date of day 0. What was exported outweighs
/// one edited row, but not dates that were all moved on together.
class DayZeroVotes {
 public:
  static constexpr int kOfARow = 2;
  static constexpr int kOfTheExport = 3;

  explicit DayZeroVotes(int cycle) : cycle_(cycle) {}

  void add(Date date, std::int64_t day, int weight) {
    const Date day_zero = date - std::chrono::days(day);
    auto& vote = votes_[day_in_cycle(day_zero.time_since_epoch().count(), cycle_)];
    vote = {vote.first + weight, day_zero};
  }

  [[nodiscard]] std::optional<Date> winner() const {
    if (votes_.empty()) return std::nullopt;
    return std::ranges::max_element(votes_, {}, [](const auto& vote) { return vote.second.first; })
        ->second.second;
  }

 private:
  int cycle_;
  std::map<int, std::pair<int, Date>> votes_;
};

}  // namespace

std::optional<ExportedVisit> exported_in(const Setting& row) {
  const Setting cell = row[ExportedVisit::kHeader];
  if (!cell.given()) return std::nullopt;
  ExportedVisit exported = ExportedVisit::read(cell);
  if (!exported.day) {
    row.node().fail(
        "this row is from a plan on real dates, and a rota that repeats is needed here; give a "
        "run's folder or a rota's export instead");
  }
  return exported;
}

DayFinder::DayFinder(const std::vector<Node>& rows, const RotaProblem& problem,
                     std::optional<int> cycle)
    : cycle_(cycle.value_or(problem.days > 0 ? problem.days : kLongestCycle)),
      read_date_(date_reader(rows, cycle_)) {
  DayZeroVotes votes(cycle_);
  std::optional<Date> first;
  bool export_has_voted = false;
  for (const Node& row : rows) {
    const Setting keys(row);
    const std::optional<Date> date = date_in(keys);
    if (!date) continue;
    const std::optional<ExportedVisit> exported = exported_in(keys);
    // An edit must not move the first week, from which a table without days counts.
    const Date unedited = exported ? exported->date.value_or(*date) : *date;
    first = std::min(unedited, first.value_or(unedited));
    if (exported && exported->date && !export_has_voted) {
      votes.add(*exported->date, exported->day.value_or(0), DayZeroVotes::kOfTheExport);
      export_has_voted = true;
    }
    const bool fits_weekday =
        !keys["weekday"].given() || parse_weekday(keys["weekday"].text()) == weekday_of(*date);
    if (keys["day"].given() && fits_weekday)
      votes.add(*date, keys["day"].whole(0, kLongestCycle), DayZeroVotes::kOfARow);
  }
  if (!first) return;
  const Date start = problem.start.value_or(*first);
  day_zero_ = votes.winner().value_or(start - std::chrono::days(weekday_of(start)));
}

std::optional<Date> DayFinder::date_in(const Setting& row) const {
  return row["date"].given() ? std::optional(read_date_(row["date"])) : std::nullopt;
}

int DayFinder::day_of(Date date) const {
  return day_in_cycle((date - day_zero_.value_or(date)).count(), cycle_);
}

DayFinder::Found DayFinder::operator()(const Setting& row,
                                       const std::optional<ExportedVisit>& exported) const {
  const DayCells cells = cells_in(row);
  const auto [day, dissenter] = verdict_of(cells);
  if (dissenter == nullptr) return {day, true};
  if (exported) return {edited_day(row, cells, *exported), false};
  row[dissenter].reject(fmt::format(
      "the row's other cells put it on {}, and no {} cell tells which was changed; change day, "
      "week, weekday and date alike, or keep one and clear the rest",
      day_text(day), ExportedVisit::kHeader));
}

DayFinder::DayCells DayFinder::cells_in(const Setting& row) const {
  DayCells cells{.date = date_in(row)};
  if (row["day"].given()) cells.day = row["day"].whole(0, kLongestCycle);
  if (row["week"].given()) cells.week = row["week"].whole(1, week_of_day(kLongestCycle)) - 1;
  if (row["weekday"].given()) {
    cells.weekday = parse_weekday(row["weekday"].text());
    if (!cells.weekday) row["weekday"].reject("name a day of the week, such as mon");
  }
  if (!cells.day && !cells.date && !cells.weekday)
    row["day"].reject("say when the visit is, with a day from 0, a date, or a week and a weekday");
  return cells;
}

DayFinder::Verdict DayFinder::verdict_of(const DayCells& cells) const {
  if (!cells.day && !cells.date)
    return {kDaysInWeek * cells.week.value_or(0) + cells.weekday.value_or(0)};
  const int day = cells.day ? *cells.day : day_of(cells.date.value_or(Date()));
  if (cells.date && day_of(*cells.date) != day) return {day, "date"};
  if (cells.week && *cells.week != week_of_day(day)) return {day, "week"};
  const int weekday = cells.date ? weekday_of(*cells.date) : weekday_of_day(day);
  return {day, cells.weekday.value_or(weekday) == weekday ? nullptr : "weekday"};
}

int DayFinder::edited_day(const Setting& row, DayCells cells, const ExportedVisit& exported) const {
  const int old_day = exported.day.value_or(0);
  const int old_weekday = exported.date ? weekday_of(*exported.date) : weekday_of_day(old_day);
  if (cells.date && !exported.date)
    row["date"].reject(
        "this rota was exported without dates; clear it, and change the day instead");
  if (cells.date && day_of(*cells.date) == old_day) cells.date.reset();
  if (cells.day == old_day) cells.day.reset();
  if (cells.week == week_of_day(old_day)) cells.week.reset();
  if (cells.weekday == old_weekday) cells.weekday.reset();
  // The cycle repeats, so any date has a day in it, but one so far off is most likely a slip.
  if (cells.date && exported.date &&
      std::chrono::abs(*cells.date - *exported.date).count() >= cycle_) {
    row["date"].reject(fmt::format(
        "the visit was on {}, and the rota repeats every {} days; give a date less than that away",
        iso_date(*exported.date), cycle_));
  }
  if (!cells.day && !cells.date) {
    const int day =
        old_day + kDaysInWeek * (cells.week.value_or(week_of_day(old_day)) - week_of_day(old_day)) +
        cells.weekday.value_or(old_weekday) - old_weekday;
    // In a cycle that is not whole weeks, a weekday's date may lie beyond either end.
    return exported.date && !cells.week ? day_in_cycle(day, cycle_) : std::max(day, 0);
  }
  const auto [day, dissenter] = verdict_of(cells);
  if (dissenter != nullptr) {
    row[dissenter].reject(
        fmt::format("the row's {} was changed too, and moves the visit to {}; keep one change, and "
                    "clear the other cell",
                    cells.day ? "day" : "date", day_text(day)));
  }
  return day;
}

}  // namespace rondo::rota
