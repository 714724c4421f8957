#include "core/repair/inspections.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>

#include "core/io/options.h"
#include "core/io/table/decimals.h"
#include "core/io/table/table.h"
#include "core/io/text/text.h"
#include "core/io/text/unicode.h"
#include "core/repair/wear.h"

namespace rondo::repair {
namespace {

using Headers = std::vector<std::string>;

const Headers kIdHeaders = {"id", "asset", "asset id", "asset_id", "name"};
const Headers kDateHeaders = {"date", "inspection date", "inspected", "year", "month"};
const Headers kConditionHeaders = {"condition", "condition index", "ci", "bci", "score", "rating"};
constexpr int kFirstYear = 1900;
constexpr int kLastYear = 2200;

/// The day of a bare year, or of a month such as 2013-04. Such years are all equally long.
std::optional<double> day_of_period(std::string_view text) {
  const bool has_month = text.size() == 7 && (text[4] == '-' || text[4] == '/');
  const auto year = parse_number(has_month ? text.substr(0, 4) : text);
  const auto month = has_month ? parse_number(text.substr(5)) : 1;
  if (!year || !month || *year < kFirstYear || *year > kLastYear || *month < 1 || *month > 12)
    return std::nullopt;
  return (*year - 1970 + (*month - 1) / 12) * kDaysInYear;
}

double read_day(const Node& cell, const DateReader& read_date) {
  if (const auto day = day_of_period(cell.text)) return *day;
  return static_cast<double>(read_date(Setting(cell)).time_since_epoch().count());
}

Table open_table(const InputFile& file, const InspectionFormat& format) {
  Headers expected{format.id_column, format.date_column, format.condition_column};
  std::erase(expected, "");
  for (const Headers* headers : {&kIdHeaders, &kDateHeaders, &kConditionHeaders})
    expected.insert(expected.end(), headers->begin(), headers->end());
  for (int year = kFirstYear; year <= kLastYear; ++year) expected.push_back(std::to_string(year));
  return {file, expected};
}

std::optional<size_t> find_column(const Table& table, const std::string& named,
                                  const Headers& usual) {
  for (const std::string& header : named.empty() ? usual : Headers{named}) {
    if (const auto column = table.column(header)) return column;
  }
  if (!named.empty())
    table.fail_at_header(
        fmt::format("no column is headed \"{}\"; {}", named, suggest(named, table.headers())));
  return std::nullopt;
}

/// Gathers the cells of a table by asset and day.
class Collector {
 public:
  Collector(const InputFile& file, const InspectionFormat& format) : format_(format) {
    records_.file = file.name;
  }

  /// Makes sure that the asset is known, even if it was never inspected.
  size_t asset(const Node& id) {
    if (id.text.empty()) Setting(id).reject("every row needs its asset's id");
    const auto [known, is_new] = numbers_.emplace(id.text, records_.assets.size());
    if (is_new) records_.assets.push_back({id.text, {}});
    return known->second;
  }

  void add(size_t asset, double day, const Node& cell) {
    static const std::set<std::string> blanks = {"",    "-",  "\u2013", "\u2014",
                                                 "n/a", "na", "#n/a",   "null"};
    if (blanks.contains(lower_case(cell.text))) return;
    const double condition = Setting(cell).number(0, kNew);
    if (condition == 0 && !format_.zero_is_failure) {
      ++records_.zeros;
      return;
    }
    const auto [earlier, is_new] =
        seen_.emplace(std::pair(asset, day), std::pair(condition, cell.line));
    if (!is_new && earlier->second.first != condition) {
      Setting(cell).reject(fmt::format(
          "line {} gives \"{}\" another condition for the same date; keep one of the two",
          earlier->second.second, records_.assets[asset].id));
    }
  }

  InspectionRecords finish() {
    for (const auto& [when, found] : seen_)
      records_.assets[when.first].inspections.push_back({when.second, found.first});
    return std::move(records_);
  }

 private:
  const InspectionFormat& format_;
  InspectionRecords records_;
  std::map<std::string, size_t> numbers_;
  /// The condition and its line, by asset and day.
  std::map<std::pair<size_t, double>, std::pair<double, int>> seen_;
};

}  // namespace

InspectionRecords read_inspections(const InputFile& file, const InspectionFormat& format) {
  Table table = open_table(file, format);
  std::vector<NumberColumn> conditions;
  for (size_t column = 0; column < table.headers().size(); ++column) {
    const std::string& header = table.headers()[column];
    if (day_of_period(header) || is_date(header)) conditions.push_back({column, true});
  }
  std::optional<size_t> dates;
  if (conditions.size() < 2 || !format.date_column.empty() || !format.condition_column.empty()) {
    dates = find_column(table, format.date_column, kDateHeaders);
    const auto column = find_column(table, format.condition_column, kConditionHeaders);
    if (!dates || !column) {
      table.fail_at_header(fmt::format(
          "there are no conditions by date here; head a column with each year or date, or give "
          "each inspection a row with id, date and condition ({}, {} and {} name other headers)",
          option_name("id"), option_name("date"), option_name("condition")));
    }
    conditions = {{*column, true}};
  }
  const size_t ids = find_column(table, format.id_column, kIdHeaders).value_or(0);
  if (ids == dates || std::ranges::count(conditions, ids, &NumberColumn::column) > 0)
    table.fail_at_header("no column holds the assets' ids; head one \"id\", or name it with " +
                         option_name("id"));
  normalise_decimals(table, conditions, std::nullopt);

  const DateReader read_date(
      dates ? table.cells_of(*dates) : table.headers(), format.date_order,
      fmt::format(", or give {0} day-first or {0} month-first", option_name("dates")));
  std::vector<double> days(table.headers().size());
  for (const NumberColumn& wide : dates ? std::vector<NumberColumn>() : conditions)
    days[wide.column] = read_day(table.cell(table.header(), wide.column), read_date);
  Collector collector(file, format);
  for (const Table::Row& row : table.rows()) {
    const size_t asset = collector.asset(table.cell(row, ids));
    for (const NumberColumn& at : conditions) {
      if (row.cells[at.column].empty()) continue;
      collector.add(asset, dates ? read_day(table.cell(row, *dates), read_date) : days[at.column],
                    table.cell(row, at.column));
    }
  }
  return collector.finish();
}

}  // namespace rondo::repair
