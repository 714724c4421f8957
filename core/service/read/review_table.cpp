#include "core/service/read/review_table.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "core/io/table/unread_columns.h"
#include "core/io/text/text.h"
#include "core/io/time/duration.h"
#include "core/service/read/column_guesses.h"
#include "core/service/read/position_guesses.h"

namespace rondo::service {
namespace {

class TableReview {
 public:
  TableReview(const KeyedTable& keyed, const EntryKind& kind, const Setting& root)
      : keyed_(keyed),
        table_(keyed.table),
        kind_(kind),
        root_(root),
        options_(root[kind.noun + 's']) {}

  std::vector<std::string> warnings() {
    review_unread_columns();
    const std::optional<double> unit =
        root_["unit"].given() ? seconds_in_unit(root_["unit"].text()) : std::nullopt;
    if (!unit) return std::move(warnings_);
    for (const ColumnKind& column : kind_.columns) {
      if (column.cells == Cells::kTimes && keyed_.columns.contains(column.key) &&
          !options_["units"][column.key].given())
        review_unit(column.key, *unit);
    }
    review_plane();
    return std::move(warnings_);
  }

 private:
  void warn(const std::string& text) {
    warnings_.push_back(fmt::format("{}: {}", table_.row_node(table_.header()).location(), text));
  }

  void review_unread_columns() {
    std::vector<size_t> unread = unread_columns(keyed_, options_);
    // A header that is nearly a key's has had its warning.
    std::erase_if(unread, [&](size_t column) {
      const ColumnKind* kind = kind_resembling(table_.headers()[column], kind_.columns);
      return kind != nullptr && lacks_column(keyed_, options_, kind->key);
    });
    for (const ColumnGuess& guess : guess_columns(table_, unread)) review_guess(guess);
  }

  void review_guess(const ColumnGuess& guess) {
    static const std::set<std::string> calendar_keys = {
        "min_gap", "days", "open",  "patterns", "load",     "last_visit",
        "needs",   "crew", "times", "apart",    "priority", "closed"};
    const auto tell = [&](const std::string& what, const std::string& remedy) {
      warnings_.push_back(unread_column_warning(table_, guess.columns, what, remedy));
    };
    const std::string key = fmt::format("the key \"{}\"", guess.key);
    const std::string naming = how_to_name(table_, guess.columns, guess.key);
    if (guess.key.empty()) {
      tell("a rule", "");
    } else if (std::ranges::count(kind_.columns, guess.key, &ColumnKind::key) == 0) {
      if (calendar_keys.contains(guess.key) && root_["problem"].node().text == "service")
        tell(key, "give the config a calendar, and " + naming);
    } else if (lacks_column(keyed_, options_, guess.key)) {
      tell(key, guess.unit.empty()
                    ? naming
                    : fmt::format("{}, with units: {{{}: {}}}", naming, guess.key, guess.unit));
    } else if (guess.key == "open" && keyed_.columns.contains("open")) {
      tell("a second window", "write both in one cell, as in 08:00-12:00, 13:00-17:00");
    }
  }

  /// The unit that a column's bare numbers seem to have, if it is not the config's.
  [[nodiscard]] std::string likelier_unit(const std::string& key, double unit_seconds) const {
    // Nobody who plans by the day asks for a gap of at most this many minutes.
    constexpr double kDaysInYear = 366;
    const size_t column = keyed_.columns.at(key);
    const std::string& header = table_.headers()[column];
    const bool is_gap = key == "every" || key.ends_with("_gap");
    std::string named = unit_named_in(header);
    // "Visits per week" ends in a unit, which its numbers have been given by now.
    if (named.starts_with("per ") && is_gap && !Heading(header).unit.empty()) return named;
    const std::vector<double> numbers = bare_numbers(table_, column);
    if (numbers.empty() || (named.starts_with("per ") && !is_gap)) return "";
    if (!named.empty()) return seconds_in_unit(named) == unit_seconds ? "" : named;
    const bool by_days =
        root_["calendar"].given() || (key == "every" && options_["columns"][key].given());
    return is_gap && by_days && unit_seconds <= 60 && std::ranges::max(numbers) <= kDaysInYear
               ? "days"
               : "";
  }

  void review_unit(const std::string& key, double unit_seconds) {
    const std::string likelier = likelier_unit(key, unit_seconds);
    if (likelier.empty()) return;
    const std::string& header = table_.headers()[keyed_.columns.at(key)];
    const std::string own = Heading(header).unit;
    warn(fmt::format(
        "each bare number in \"{}\" is read as a time in the unit {}; if they are {}{}, put units: "
        "{{{}: {}}} beside the file's name, or else state their unit there",
        header, own.empty() ? root_["unit"].text() : own,
        likelier.starts_with("per ") ? "visits " : "", likelier, key, likelier));
  }

  void review_plane() {
    const Setting travel = root_["travel"];
    if (!travel.is_map() || !travel["metric"].given() || !keyed_.columns.contains("x") ||
        !keyed_.columns.contains("y"))
      return;
    const Axes axes{keyed_.columns.at("x"), keyed_.columns.at("y")};
    const Coordinates look = coordinates_in(table_, axes);
    if (look == Coordinates::kPlain || (look == Coordinates::kMetres && travel["speed"].given()))
      return;
    const bool metres = look == Coordinates::kMetres;
    warn(fmt::format(
        "\"{}\" and \"{}\" look like {}, but travel takes each for a {}; {}",
        table_.headers()[axes.east], table_.headers()[axes.north], metres ? "metres" : "degrees",
        travel["speed"].given() ? "metre" : root_["unit"].text(),
        metres ? "give travel a speed beside its metric"
               : "name them as lon and lat under columns, and give travel only a speed"));
  }

  const KeyedTable& keyed_;
  const Table& table_;
  const EntryKind& kind_;
  Setting root_, options_;
  std::vector<std::string> warnings_;
};

}  // namespace

std::vector<std::string> review_table(const KeyedTable& keyed, const EntryKind& kind,
                                      const Setting& root) {
  return TableReview(keyed, kind, root).warnings();
}

}  // namespace rondo::service
