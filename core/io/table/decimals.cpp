#include "core/io/table/decimals.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <string>

#include "core/io/table/row_messages.h"
#include "core/io/text/text.h"
#include "core/io/text/words.h"

namespace rondo {
namespace {

char other_mark(char mark) { return mark == ',' ? '.' : ','; }

/// Most cells are whole numbers, which need no rewriting.
bool is_plain(const std::string& cell) {
  return cell.find_first_not_of("0123456789") == std::string::npos;
}

/// Takes a currency off either end of an amount, and returns it.
std::string take_currency(std::string& amount) {
  const size_t start = amount.starts_with('-') ? 1 : 0;
  for (const std::string_view currency :
       {"$", "€", "£", "¥", "₹", "USD", "EUR", "GBP", "CHF", "Kč", "zł", "kr"}) {
    const std::string_view rest = std::string_view(amount).substr(start);
    if (!rest.starts_with(currency) && !rest.ends_with(currency)) continue;
    const size_t skipped = rest.starts_with(currency) ? currency.size() : 0;
    amount =
        amount.substr(0, start).append(trim(rest.substr(skipped, rest.size() - currency.size())));
    return std::string(currency);
  }
  return "";
}

/// A cell as the digits and marks of its number, between a sign and a unit.
struct Numeral {
  std::string sign;
  std::string digits;
  std::string rest;
  std::string currency;

  Numeral(std::string_view written, const NumberColumn& column) {
    std::string cell = plain_blanks(written);
    replace_all(cell, "\u2212", "-");
    for (const char* space : {"\u2019", "'"}) replace_all(cell, space, " ");
    if (column.may_be_money) currency = take_currency(cell);
    const size_t start = std::min(cell.find_first_not_of("+-"), cell.size());
    size_t end = std::min(cell.find_first_not_of("0123456789., ", start), cell.size());
    while (end > start && cell[end - 1] == ' ') --end;
    sign = cell.substr(0, start);
    digits = cell.substr(start, end - start);
    rest = cell.substr(end);
  }

  [[nodiscard]] bool is_percentage() const { return trim(rest) == "%"; }

  /// Whether `mark` stands just where thousands marks would.
  [[nodiscard]] bool grouped_by(char mark) const {
    const size_t first = digits.find(mark);
    if (first == 0 || first > 3 || digits[0] == '0') return false;
    size_t at = first;
    while (at < digits.size() && digits[at] == mark) {
      const size_t next = std::min(digits.find_first_of("., ", at + 1), digits.size());
      if (next != at + 4) return false;
      at = next;
    }
    return digits.find(mark, at) == std::string::npos;
  }

  /// The decimal mark that this number proves, if any.
  [[nodiscard]] std::optional<char> proof(bool below_thousand) const {
    const size_t last = digits.find_last_of(".,");
    if (last == std::string::npos) return std::nullopt;
    const char mark = digits[last];
    if (below_thousand || is_percentage() || !grouped_by(mark)) return mark;
    // Nobody means a dollar and a fifth by $1,200.
    if (digits.find(mark) != last || (!currency.empty() && mark == ',')) return other_mark(mark);
    return std::nullopt;
  }

  /// Returns nothing if the number's marks are inconsistent with this decimal mark.
  [[nodiscard]] std::optional<std::string> plain(char decimal, bool out_of_100) const {
    std::string number = digits;
    for (const char mark : {other_mark(decimal), ' '}) {
      if (digits.find(mark) == std::string::npos) continue;
      if (!grouped_by(mark)) return std::nullopt;
      std::erase(number, mark);
    }
    if (std::ranges::count(number, decimal) > 1) return std::nullopt;
    std::ranges::replace(number, decimal, '.');
    const std::optional<double> value = parse_number(sign + number);
    if (value && is_percentage()) return fmt::format("{:.15g}", *value / (out_of_100 ? 1 : 100));
    if (!currency.empty() && (!value || !rest.empty())) return std::nullopt;
    return sign + number + rest;
  }
};

std::set<char> proven_marks(const Table& table, const NumberColumn& column) {
  std::set<char> marks;
  for (const Table::Row& row : table.rows()) {
    if (is_plain(row.cells[column.column])) continue;
    if (const auto mark = Numeral(row.cells[column.column], column).proof(column.below_thousand)) {
      marks.insert(*mark);
    }
  }
  return marks;
}

/// The decimal mark of a number such as "1,200", which does not prove it by itself.
std::optional<char> likely_mark(char mark, const std::set<char>& in_column,
                                const std::set<char>& in_table, char separator) {
  if (in_column.size() == 1) return *in_column.begin();
  if (in_column.size() == 2 || in_table.contains(other_mark(mark))) return std::nullopt;
  if (in_table.contains(mark) || (mark == ',') == (separator == ';')) return mark;
  return std::nullopt;
}

}  // namespace

void normalise_decimals(Table& table, const std::vector<NumberColumn>& columns,
                        std::optional<char> declared) {
  std::set<size_t> indices;
  std::set<char> in_table;
  for (const NumberColumn& column : columns) {
    indices.insert(column.column);
    in_table.merge(proven_marks(table, column));
  }
  expect_usable_cells(table, indices);
  for (const NumberColumn& column : columns) {
    const std::set<char> in_column = proven_marks(table, column);
    std::string currency;
    for (size_t at = 0; at < table.rows().size(); ++at) {
      const Table::Row& row = table.rows()[at];
      if (is_plain(row.cells[column.column]) ||
          (table.typed() && parse_number(row.cells[column.column])))
        continue;
      const Numeral numeral(row.cells[column.column], column);
      if (currency.empty()) currency = numeral.currency;
      if (!numeral.currency.empty() && numeral.currency != currency) {
        table.fail(row.line,
                   fmt::format("the column \"{}\" mixes {} and {}; give it one currency",
                               table.headers()[column.column], currency, numeral.currency));
      }
      const size_t last = numeral.digits.find_last_of(".,");
      std::optional<char> decimal = numeral.proof(column.below_thousand);
      if (!decimal) decimal = last == std::string::npos ? '.' : declared;
      if (!decimal && column.whole) decimal = other_mark(numeral.digits[last]);
      // The separator is too weak a reason to take a thousand euros for one.
      if (!decimal && (numeral.currency.empty() || !in_column.empty())) {
        decimal = likely_mark(numeral.digits[last], in_column, in_table, table.separator());
      }
      if (!decimal) {
        table.fail(row.line,
                   fmt::format("\"{}\" in column \"{}\" is ambiguous: its \"{}\" may be a decimal "
                               "mark or separate thousands; say which beside the file's name, "
                               "with decimal: comma or decimal: point",
                               row.cells[column.column], table.headers()[column.column],
                               numeral.digits[last]));
      }
      // A cell that is no number stays as it is, to be refused in the user's own spelling.
      if (auto plain = numeral.plain(*decimal, column.out_of_100))
        table.rewrite(at, column.column, *std::move(plain));
    }
  }
}

}  // namespace rondo
