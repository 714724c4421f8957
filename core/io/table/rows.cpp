#include "core/io/table/rows.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <optional>

#include "core/io/errors.h"
#include "core/io/limits.h"
#include "core/io/table/archive.h"
#include "core/io/table/geojson_rows.h"
#include "core/io/table/placemark_rows.h"
#include "core/io/table/vrplib_rows.h"
#include "core/io/table/workbook.h"
#include "core/io/text/encoding.h"
#include "core/io/text/text.h"
#include "core/run/cutoff.h"

namespace rondo {
namespace {

constexpr size_t kMostTitleRows = 50;
/// The separator is chosen on this many rows.
constexpr size_t kSampleRows = 300;

/// Splits text into rows of trimmed cells, and drops the blank rows.
class Splitter {
 public:
  Splitter(std::string_view text, char separator, int line)
      : text_(text), separator_(separator), line_(line) {}

  std::vector<Row> rows(const std::string& file, size_t most) {
    RowCollector rows(file);
    for (size_t count = 0; !text_.empty() && count < most; ++count) {
      Row row{line_, {}};
      do {
        row.cells.push_back(cell());
        // Empty cells at the end of a row may be endless, and are dropped anyway.
        if (row.cells.size() > kMostColumns + 1 && row.cells.back().empty()) row.cells.pop_back();
      } while (row.cells.size() <= kMostColumns + 1 && take(separator_));
      if (take('\n')) ++line_;
      rows.add(std::move(row));
    }
    return rows.take();
  }

  /// The line of the first quote that was not closed properly, or 0.
  [[nodiscard]] int broken_quote() const { return broken_quote_; }

 private:
  bool take(char wanted) {
    const bool found = text_.starts_with(wanted);
    if (found) text_.remove_prefix(1);
    return found;
  }

  std::string cell() {
    while (take(' ')) {
    }
    const int first_line = line_;
    // ="007" is how a program tells Excel to keep the zeros.
    const size_t close = text_.starts_with("=\"") ? text_.find_first_of("\"\n", 2) : text_.size();
    if (close < text_.size() && text_[close] == '"' &&
        text_.find_first_of(std::string{separator_, '\n'}, close) == close + 1)
      take('=');
    std::string text = take('"') ? quoted() : "";
    const size_t end = std::min(text_.find_first_of(std::string{separator_, '\n'}), text_.size());
    // A stray quote that another row's quote closes would swallow the rows between them.
    if (line_ > first_line && !trim(text_.substr(0, end)).empty()) blame(first_line);
    text += text_.substr(0, end);
    text_.remove_prefix(end);
    return text;
  }

  std::string quoted() {
    const int first_line = line_;
    std::string text;
    while (!text_.empty()) {
      if (take('"') && !text_.starts_with('"')) return text;
      if (text_.front() == '\n') ++line_;
      text += text_.front();
      text_.remove_prefix(1);
    }
    blame(first_line);
    return text;
  }

  void blame(int line) {
    if (broken_quote_ == 0) broken_quote_ = line;
  }

  std::string_view text_;
  char separator_;
  int line_;
  int broken_quote_ = 0;
};

size_t usual_width(const std::vector<Row>& rows) {
  std::map<size_t, size_t> rows_of_width;
  size_t usual = 0;
  for (const Row& row : rows) {
    const size_t count = ++rows_of_width[row.cells.size()];
    if (count >= rows_of_width[usual]) usual = row.cells.size();
  }
  return usual;
}

/// Scores how much these rows look like a table.
auto merit(const std::vector<Row>& rows, const HeaderCount& known) {
  if (rows.empty()) return std::tuple(size_t{0}, false, std::ptrdiff_t{0});
  const Row& header = rows[header_row(rows, known)];
  const size_t width = usual_width(rows);
  const bool splits = header.cells.size() > 1;
  const auto regular =
      std::ranges::count(rows, width, [](const Row& row) { return row.cells.size(); });
  return std::tuple(known(header), splits, splits && width > 1 ? regular : 0);
}

/// Takes Excel's "sep=;" line off the text, and returns its separator.
std::optional<char> take_separator_line(std::string_view& text) {
  const std::string_view line = text.substr(0, text.find('\n'));
  const std::string_view bare = line.starts_with('"') ? line.substr(1) : line;
  if (bare.size() < 5 || lower_case(bare.substr(0, 4)) != "sep=") return std::nullopt;
  text.remove_prefix(std::min(text.size(), line.size() + 1));
  return bare[4];
}

Rows split_text(std::string_view text, const std::string& file, const HeaderCount& known) {
  const std::optional<char> declared = take_separator_line(text);
  const int first_line = declared ? 2 : 1;
  const std::string separators = declared ? std::string(1, *declared) : std::string("\t;,|");
  std::vector<decltype(merit({}, known))> merits;
  for (const char separator : separators)
    merits.push_back(merit(Splitter(text, separator, first_line).rows(file, kSampleRows), known));
  const char separator = separators[std::ranges::max_element(merits) - merits.begin()];
  Splitter splitter(text, separator, first_line);
  Rows found{splitter.rows(file, SIZE_MAX), separator};
  if (splitter.broken_quote() != 0) {
    throw InputError(
        fmt::format("{}:{}: a quote (\") opens here and is never closed; close or remove it", file,
                    splitter.broken_quote()));
  }
  return found;
}

Rows from_workbook(const InputFile& file, const HeaderCount& known, const std::string& wanted) {
  const Workbook workbook(file);
  const std::vector<std::string> names = workbook.sheet_names();
  if (!wanted.empty()) {
    const auto plain = [](std::string_view name) { return normalised(lower_case(name)); };
    const auto found = std::ranges::find(names, plain(wanted), plain);
    if (found == names.end())
      throw InputError(fmt::format("{}: no sheet is called \"{}\"; {}", file.name, wanted,
                                   suggest(wanted, names)));
    return workbook.rows(found - names.begin());
  }
  Rows best{{}, ',', true};
  size_t best_known = 0;
  size_t best_sheet = 0;
  size_t filled_sheets = 0;
  for (size_t sheet = 0; sheet < names.size(); ++sheet) {
    Rows read = workbook.rows(sheet);
    if (read.rows.empty()) continue;
    ++filled_sheets;
    const size_t count = std::get<0>(merit(read.rows, known));
    if (count > 1 && count == best_known) {
      throw InputError(
          fmt::format("{}: the sheets \"{}\" and \"{}\" both look like the table; keep one, or "
                      "name it with sheet: beside the file's name",
                      file.name, names[best_sheet], names[sheet]));
    }
    if (count > best_known || (count == best_known && usual_width(best.rows) < 2)) {
      best = std::move(read);
      best_known = count;
      best_sheet = sheet;
    }
  }
  if (filled_sheets > 1) best.remarks.sheet = names[best_sheet];
  return best;
}

Rows from_text(const InputFile& file, const HeaderCount& known) {
  const std::string text = decode_text(file);
  if (trim(text).starts_with('{')) return geojson_rows(file);
  if (std::optional<Rows> points = placemark_rows(text, file.name)) return *std::move(points);
  return is_vrplib(text) ? vrplib_rows(file) : split_text(text, file.name, known);
}

/// A KMZ file is an archive that holds a KML file.
Rows from_archive(const InputFile& file, const HeaderCount& known, const std::string& sheet) {
  Archive archive(file);
  const std::optional<std::string> kml = archive.first_entry_ending(".kml");
  return kml ? from_text({file.name, archive.read(*kml).value_or(""), file.encoding}, known)
             : from_workbook(file, known, sheet);
}

}  // namespace

void RowCollector::add(Row row) {
  row.written = row.cells.size();
  for (std::string& cell : row.cells) {
    if (const std::string_view bare = trim(cell); bare.size() != cell.size())
      cell = std::string(bare);
  }
  while (!row.cells.empty() && row.cells.back().empty()) row.cells.pop_back();
  if (row.cells.empty()) return;
  constexpr size_t kRowsBetweenLooks = 100;
  if ((rows_.size() + 1) % kRowsBetweenLooks == 0) check_cutoff();
  widest_ = std::max(widest_, row.cells.size());
  if (rows_.size() > kMostRows || widest_ > kMostColumns || widest_ * rows_.size() > kMostValues) {
    throw InputError(fmt::format(
        "{}:{}: this table is past the limits of {} rows, {} columns and {} cells; split it", file_,
        row.line, kMostRows, kMostColumns, kMostValues));
  }
  rows_.push_back(std::move(row));
}

size_t header_row(const std::vector<Row>& rows, const HeaderCount& known) {
  // Without a known header, a title is recognised by being narrower than the rows.
  const size_t width = usual_width(rows);
  size_t header = 0;
  while (rows[header].cells.size() < width) ++header;
  size_t most = 0;
  for (size_t at = 0; at < std::min(rows.size(), kMostTitleRows); ++at) {
    if (const size_t count = known(rows[at]); count > most) {
      most = count;
      header = at;
    }
  }
  return header;
}

Rows read_rows(const InputFile& file, const HeaderCount& known, const std::string& sheet) {
  Rows found = Workbook::is_one(file)
                   ? from_archive(file, known, sheet.empty() ? file.sheet : sheet)
                   : from_text(file, known);
  if (found.rows.empty())
    throw InputError(file.name + ":1: the table is empty; it needs a header and some rows");
  return found;
}

}  // namespace rondo
