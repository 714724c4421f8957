#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/io/table/rows.h"

namespace rondo {

/// A spreadsheet, in any of the formats and dialects that `read_rows` knows.
class Table {
 public:
  using Row = rondo::Row;

  /// The separator, the sheet and the header row are those that reveal the most `expected` headers.
  Table(const InputFile& file, const std::vector<std::string>& expected,
        const std::string& sheet = "");
  /// Puts `header` over all of these rows.
  Table(const std::string& file, Row header, Rows rows);

  [[nodiscard]] const std::vector<std::string>& headers() const { return header_.cells; }
  [[nodiscard]] const Row& header() const { return header_; }
  [[nodiscard]] const std::vector<Row>& rows() const { return rows_; }
  [[nodiscard]] char separator() const { return separator_; }

  [[nodiscard]] bool typed() const { return typed_; }
  [[nodiscard]] const Remarks& remarks() const { return remarks_; }

  /// Finds the column with this header, in any case. Failing that, it also ignores spacing and a
  /// unit at the end. Two matching columns are an error.
  [[nodiscard]] std::optional<size_t> column(std::string_view header) const;
  [[nodiscard]] std::vector<std::string> cells_of(size_t column) const;
  /// Returns a cell as a config value, so that it is checked and reported like any other.
  [[nodiscard]] Node cell(const Row& row, size_t column) const;
  [[nodiscard]] Node row_node(const Row& row) const;
  /// Returns the new column's index.
  size_t add_column(std::string header, std::vector<std::string> cells);
  void rewrite(size_t row, size_t column, std::string text);
  void drop_hidden_rows();

  [[noreturn]] void fail(int line, std::string_view message) const;
  [[noreturn]] void fail_at_header(std::string_view message) const { fail(header_.line, message); }

 private:
  void keep_rows(std::vector<Row> rows);

  std::shared_ptr<const std::string> file_;
  char separator_ = ',';
  bool typed_ = false;
  Remarks remarks_;
  Row header_;
  std::vector<Row> rows_;
};

/// A header split into its name, without case, spacing or marks, and any unit that ends it.
struct Heading {
  explicit Heading(std::string_view header);

  std::string name;
  std::string unit;  ///< As in "Service (min)" or "every_days".
};

/// Quotes text for a CSV cell where needed, and keeps a spreadsheet from taking it for a formula.
std::string csv_text(std::string_view text);

/// Readers drop the blanks around a cell, so an id that has some is written in square brackets.
std::string guard_blanks(const std::string& id);
/// Recovers the id from a cell that `guard_blanks` has changed.
std::optional<std::string> id_with_blanks(std::string_view cell);

}  // namespace rondo
