#include "core/repair/inspections.h"

#include <fmt/format.h>

#include <algorithm>
#include <limits>
#include <map>
#include <set>

#include "core/io/errors.h"
#include "core/io/limits.h"
#include "core/io/options.h"
#include "core/io/table/decimals.h"
#include "core/io/table/row_messages.h"
#include "core/io/table/table.h"
#include "core/io/text/text.h"
#include "core/io/text/unicode.h"
#include "core/io/text/words.h"
#include "core/io/time/windows.h"
#include "core/repair/wear.h"

namespace rondo::repair {
namespace {

using Headers = std::vector<std::string>;

const Headers kIdHeaders = {"id", "asset", "asset id", "asset_id", "name"};
const Headers kDateHeaders = {"date", "inspection date", "inspected", "year", "month"};
const Headers kConditionHeaders = {"condition", "condition index", "ci", "bci", "score", "rating"};
const Headers kNameHeaders = {"name", "asset name", "structure", "description"};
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

/// The ratings that stand for a failed asset and for a new one.
struct RatingScale {
  double worst = 0;
  double best = kNew;

  explicit RatingScale(const std::string& range) {
    if (range.empty()) return;
    const auto [first, last] = ends_of_range(range);
    worst = parse_number(trim(first)).value_or(-1);
    best = parse_number(trim(last)).value_or(-1);
    if (worst < 0 || best < 0 || worst == best) {
      throw InputError(fmt::format("{} is \"{}\"; give the worst rating and the best, as in 1-5",
                                   option_name("scale"), range));
    }
  }

  [[nodiscard]] double condition(const Setting& rating) const {
    const double value = rating.number(std::min(worst, best), std::max(worst, best));
    return worst == 0 && best == kNew ? value : kNew * std::abs((value - worst) / (best - worst));
  }
};

std::optional<std::string> short_scale_warning(const InspectionRecords& records) {
  // No fleet that is rated out of 100 has all of its assets this low at all times.
  constexpr double kLongestShortScale = 20;
  double lowest = kNew;
  double highest = 0;
  for (const AssetHistory& asset : records.assets) {
    for (const Inspection& inspection : asset.inspections) {
      lowest = std::min(lowest, inspection.condition);
      highest = std::max(highest, inspection.condition);
    }
  }
  if (lowest > highest || highest > kLongestShortScale) return std::nullopt;
  return fmt::format(
      "{}: the ratings run only from {} to {}, but are read as out of 100, so every asset seems "
      "about to fail; give the worst rating and the best with {}, such as 1-5 or 0-9",
      records.file, lowest, highest, option_name("scale"));
}

std::optional<std::string> alike_ids_warning(const InspectionRecords& records) {
  std::map<std::string, const std::string*> first_of;
  std::vector<std::string> repeats;
  std::string example;
  for (const AssetHistory& asset : records.assets) {
    std::string plain = normalised(lower_case(plain_blanks(asset.id)));
    std::erase(plain, ' ');
    const auto [first, is_new] = first_of.emplace(plain, &asset.id);
    if (is_new) continue;
    if (example.empty()) {
      example = some_names({*first->second, asset.id});
    } else {
      repeats.push_back(asset.id);
    }
  }
  if (example.empty()) return std::nullopt;
  return fmt::format(
      "{}: the ids {} differ only in case or blanks, but are fitted as two assets; if they are "
      "one, write them alike{}",
      records.file, example, repeats.empty() ? "" : " (likewise " + some_names(repeats) + ')');
}

/// The columns that tell of an asset, and not of its condition.
class Particulars {
 public:
  Particulars(const Table& table, const InspectionFormat& format, const std::set<size_t>& used)
      : cost_(find_column(table, format.cost_column, {})),
        weight_(find_column(table, format.weight_column, {})) {
    if (!format.name_column.empty()) name_ = find_column(table, format.name_column, {});
    // These become the keys of a map in YAML, where "<<" means a merge.
    std::set<std::string> taken{"<<"};
    for (size_t column = 0; column < table.headers().size(); ++column) {
      std::string header = table.headers()[column];
      if (used.contains(column) || header.empty()) continue;
      std::ranges::replace(header, '\n', ' ');
      if (!name_ && std::ranges::count(kNameHeaders, lower_case(header)) > 0) name_ = column;
      while (!taken.insert(header).second) header += '_';
      if (others_.size() < kMostKeys) others_.emplace_back(header, column);
    }
  }

  [[nodiscard]] std::vector<NumberColumn> numbers() const {
    std::vector<NumberColumn> columns;
    if (cost_) columns.push_back({*cost_});
    if (weight_ && weight_ != cost_) columns.push_back({*weight_});
    return columns;
  }

  /// An empty cell leaves what an earlier row said.
  void describe(AssetHistory& asset, const Table& table, const Table::Row& row) const {
    const auto is_filled = [&](std::optional<size_t> column) {
      return column && !row.cells[*column].empty();
    };
    const auto number = [&](size_t column) {
      return Setting(table.cell(row, column)).not_negative();
    };
    if (name_ && is_filled(name_)) asset.name = row.cells[*name_];
    if (cost_ && is_filled(cost_)) asset.cost = number(*cost_);
    if (weight_ && is_filled(weight_)) asset.weight = number(*weight_);
    asset.notes.resize(others_.size());
    for (size_t at = 0; at < others_.size(); ++at) {
      const auto& [header, column] = others_[at];
      asset.notes[at].first = header;
      if (is_filled(column)) asset.notes[at].second = row.cells[column];
    }
  }

 private:
  std::optional<size_t> name_, cost_, weight_;
  std::vector<std::pair<std::string, size_t>> others_;
};

/// Gathers the cells of a table by asset and day.
class Collector {
 public:
  Collector(const InputFile& file, const InspectionFormat& format)
      : format_(format), scale_(format.scale) {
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
    // Where 0 is the best rating, it cannot stand for "not inspected".
    if (Setting(cell).number() == 0 && !format_.zero_is_failure && scale_.best != 0) {
      ++records_.zeros;
      return;
    }
    const double condition = scale_.condition(Setting(cell));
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
  RatingScale scale_;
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
  std::set<size_t> used{ids, dates.value_or(ids)};
  for (NumberColumn& column : conditions) {
    column.out_of_100 = true;
    used.insert(column.column);
  }
  expect_usable_cells(table, used);
  const Particulars particulars(table, format, used);
  std::vector<NumberColumn> numbers = particulars.numbers();
  numbers.insert(numbers.begin(), conditions.begin(), conditions.end());
  normalise_decimals(table, numbers, std::nullopt);

  const DateReader read_date(
      dates ? table.cells_of(*dates) : table.headers(), format.date_order,
      fmt::format(", or give {0} day-first or {0} month-first", option_name("dates")));
  std::vector<double> days(table.headers().size());
  for (const NumberColumn& wide : dates ? std::vector<NumberColumn>() : conditions)
    days[wide.column] = read_day(table.cell(table.header(), wide.column), read_date);
  Collector collector(file, format);
  std::multimap<double, std::pair<size_t, const Table::Row*>> rows_by_day;
  for (const Table::Row& row : table.rows()) {
    const size_t asset = collector.asset(table.cell(row, ids));
    double day = std::numeric_limits<double>::lowest();
    for (const NumberColumn& at : conditions) {
      if (row.cells[at.column].empty()) continue;
      day = dates ? read_day(table.cell(row, *dates), read_date) : days[at.column];
      collector.add(asset, day, table.cell(row, at.column));
    }
    rows_by_day.emplace(day, std::pair(asset, &row));
  }
  InspectionRecords records = collector.finish();
  for (const auto& [day, row] : rows_by_day)
    particulars.describe(records.assets[row.first], table, *row.second);
  records.warnings = reader_warnings(table, used);
  if (const std::optional<std::string> hidden = hidden_rows_text(table)) {
    records.warnings.push_back(fmt::format(
        "{}: the table is read with its {}; delete any that should not count", file.name, *hidden));
  }
  if (auto warning = format.scale.empty() ? short_scale_warning(records) : std::nullopt)
    records.warnings.push_back(*std::move(warning));
  if (auto warning = alike_ids_warning(records)) records.warnings.push_back(*std::move(warning));
  return records;
}

}  // namespace rondo::repair
