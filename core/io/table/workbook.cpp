#include "core/io/table/workbook.h"

#include <fmt/format.h>
#include <unicode/unistr.h>

#include <algorithm>
#include <charconv>
#include <filesystem>
#include <map>

#include "core/io/errors.h"
#include "core/io/table/archive.h"
#include "core/io/table/number_format.h"
#include "core/io/table/xml.h"
#include "core/io/text/encoding.h"
#include "core/io/text/text.h"
#include "core/io/time/dates.h"

/// The sections that are cited are those of ECMA-376, part 1.
namespace rondo {
namespace {

/// Replaces each _xHHHH_ by that UTF-16 code unit (22.9.2.19).
std::string without_escapes(std::string_view text) {
  constexpr size_t kLength = 7;
  std::string plain;
  std::u16string units;
  const auto flush = [&] {
    icu::UnicodeString(units.data(), static_cast<std::int32_t>(units.size())).toUTF8String(plain);
    units.clear();
  };
  while (!text.empty()) {
    std::uint16_t unit = 0;
    const bool escape =
        text.size() >= kLength && text.starts_with("_x") && text[kLength - 1] == '_' &&
        std::from_chars(&text[2], &text[kLength - 1], unit, 16).ptr == &text[kLength - 1];
    if (escape && unit != '\r' && unit != 0) units += static_cast<char16_t>(unit);
    if (!escape && !units.empty()) flush();
    if (!escape) plain += text.front();
    text.remove_prefix(escape ? kLength : 1);
  }
  flush();
  return plain;
}

/// A cell by a name such as "AB12". Its column counts from 0.
struct CellPlace {
  size_t column = 0;
  int line = 0;

  explicit CellPlace(std::string_view name) {
    for (const char letter : name.substr(0, 3)) {
      if (letter >= 'A' && letter <= 'Z') column = 26 * column + (letter - 'A' + 1);
    }
    column = std::max<size_t>(column, 1) - 1;
    const std::string digits(name.substr(std::min(name.find_first_of("123456789"), name.size())));
    std::from_chars(digits.data(), digits.data() + digits.size(), line);
  }
};

/// Reads a cell of the type "d", which holds a date, a time or both by ISO 8601 (18.18.11).
std::string iso_cell_text(std::string_view value) {
  const size_t colon = value.find(':');
  if (colon == std::string::npos || colon < 2) return std::string(value);
  const std::string_view date =
      value.substr(0, value.find('T') == std::string::npos ? 0 : value.find('T'));
  std::string time = time_of_day_text(parse_time_of_day(value.substr(colon - 2, 8)).value_or(0));
  // A time alone is written on the day before the first.
  if (date.empty() || date.starts_with("1899-12-3")) return time;
  return time == "00:00" ? std::string(date) : fmt::format("{} {}", date, time);
}

/// A relationship from one part of the package to another.
struct PartLink {
  std::string id, type, target;
};

}  // namespace

struct Workbook::Parts {
  std::string name;
  bool of_format_1;
  Archive archive;
  std::vector<std::pair<std::string, std::string>> sheets;  ///< Each one's name and part.
  std::vector<std::string> hidden_sheets;
  std::vector<std::string> strings;
  std::vector<NumberFormat> formats;
  bool from_1904 = false;
  /// Whether the program that wrote it asks for the formulas to be worked out on opening (18.2.2).
  bool wants_calculation = false;

  explicit Parts(const InputFile& file)
      : name(file.name), of_format_1(file.of_format_1), archive(file) {}

  /// Returns an empty document for a part that is missing.
  pugi::xml_document read(const std::string& part) {
    pugi::xml_document document;
    const std::optional<std::string> bytes = archive.read(part);
    if (bytes && !document.load_buffer(bytes->data(), bytes->size(),
                                       pugi::parse_default | pugi::parse_ws_pcdata_single))
      archive.refuse_as_damaged();
    return document;
  }

  /// The links of the package itself are those of the part with no name.
  std::vector<PartLink> links_of(const std::filesystem::path& part) {
    const std::filesystem::path folder = part.parent_path();
    const pugi::xml_document document = read(folder / "_rels" / (part.filename() += ".rels"));
    std::vector<PartLink> links;
    for (const pugi::xml_node link : xml::children(document.document_element(), "Relationship")) {
      const std::filesystem::path target = folder / link.attribute("Target").value();
      links.push_back({link.attribute("Id").value(), link.attribute("Type").value(),
                       target.lexically_normal().relative_path()});
    }
    return links;
  }

  void read_styles(const std::string& part) {
    constexpr size_t kLongestCode = 255;
    const pugi::xml_document document = read(part);
    const pugi::xml_node styles = document.document_element();
    std::map<int, std::string> codes;
    for (const pugi::xml_node format : xml::children(xml::child(styles, "numFmts"), "numFmt"))
      codes[format.attribute("numFmtId").as_int()] =
          std::string_view(format.attribute("formatCode").value()).substr(0, kLongestCode);
    for (const pugi::xml_node style : xml::children(xml::child(styles, "cellXfs"), "xf")) {
      const int id = style.attribute("numFmtId").as_int();
      formats.emplace_back(id, codes[id]);
    }
  }

  [[nodiscard]] std::string plain_text(std::string text) const {
    if (of_format_1) replace_all(text, "_x000D_", "");
    return of_format_1 || text.find("_x") == std::string::npos ? text : without_escapes(text);
  }

  /// Reads plain text, or joins the runs of text that has mixed fonts.
  [[nodiscard]] std::string rich_text(pugi::xml_node item) const {
    std::string text = xml::child(item, "t").child_value();
    for (const pugi::xml_node run : xml::children(item, "r"))
      text += xml::child(run, "t").child_value();
    return plain_text(std::move(text));
  }

  [[nodiscard]] const NumberFormat& format_of(pugi::xml_node cell) const {
    static const NumberFormat general;
    const size_t style = cell.attribute("s").as_uint();
    return style < formats.size() ? formats[style] : general;
  }

  std::string cell_text(pugi::xml_node cell) {
    const std::string_view type = cell.attribute("t").as_string("n");
    std::string value = xml::child(cell, "v").child_value();
    if (type == "inlineStr") return rich_text(xml::child(cell, "is"));
    const std::optional<double> number = parse_number(trim(value));
    if (type == "s" && !value.empty()) {
      if (!number || *number < 0 || *number >= static_cast<double>(strings.size()))
        archive.refuse_as_damaged();
      archive.count(strings[static_cast<size_t>(*number)].size());
      return strings[static_cast<size_t>(*number)];
    }
    if (type == "b") return value == "1" || value == "true" ? "true" : "false";
    if (type == "d") return iso_cell_text(value);
    if (number && (type == "n" || type.empty())) return format_of(cell).text(*number, from_1904);
    return plain_text(std::move(value));
  }
};

class Workbook::SheetReader {
 public:
  SheetReader(Parts& parts, const std::string& part) : parts_(parts), document_(parts.read(part)) {}

  Rows read() {
    const pugi::xml_node sheet = document_.document_element();
    RowCollector collector(parts_.name);
    unsigned line = 0;
    for (const pugi::xml_node row : xml::children(xml::child(sheet, "sheetData"), "row")) {
      line = row.attribute("r").as_uint(line + 1);
      collector.add(read_row(row, static_cast<int>(line)));
    }
    found_.rows = collector.take();
    if (parts_.of_format_1) return {std::move(found_.rows), ',', true};
    if (parts_.wants_calculation ||
        xml::child(sheet, "sheetCalcPr").attribute("fullCalcOnLoad").as_bool())
      doubt_formulas_of_zero();
    for (const pugi::xml_node merged : xml::children(xml::child(sheet, "mergeCells"), "mergeCell"))
      spread(merged.attribute("ref").value());
    for (const auto& [place, unit] : shown_units_)
      mark({CellMark::Kind::kUnit, place.first, place.second, unit});
    return std::move(found_);
  }

 private:
  static constexpr std::string_view kCalculate = "open the workbook in a spreadsheet and save it";

  Row read_row(pugi::xml_node written, int line) {
    Row row{.line = line, .hidden = written.attribute("hidden").as_bool()};
    size_t column = 0;
    for (const pugi::xml_node cell : xml::children(written, "c")) {
      if (const pugi::xml_attribute name = cell.attribute("r"))
        column = CellPlace(name.value()).column;
      if (!xml::child(cell, "f").empty()) note_formula(cell, line, column);
      if (std::string text = parts_.cell_text(cell); !text.empty()) {
        if (const std::string& unit = parts_.format_of(cell).unit(); !unit.empty())
          shown_units_[{line, column}] = unit;
        row.cells.resize(std::max(row.cells.size(), column + 1));
        row.cells[column] = decode_text({parts_.name, std::move(text)});
        if (std::string_view(cell.attribute("t").value()) == "e")
          mark({CellMark::Kind::kWarning, line, column,
                fmt::format("{} is the error of a formula; mend it", row.cells[column])});
      }
      ++column;
    }
    return row;
  }

  void mark(CellMark cell_mark) {
    parts_.archive.count(cell_mark.text.size());
    found_.remarks.marks.push_back(std::move(cell_mark));
  }

  void note_formula(pugi::xml_node cell, int line, size_t column) {
    const std::string_view value = xml::child(cell, "v").child_value();
    const std::string_view type = cell.attribute("t").value();
    if (type == "inlineStr") return;
    if (value.empty() && type != "str") {
      throw InputError(fmt::format("{}:{}: the formula in {} has no saved result; {}", parts_.name,
                                   line, cell.attribute("r").value(), kCalculate));
    }
    if (value.empty() || value == "0") {
      formulas_of_zero_.push_back({.line = line, .column = column});
    } else {
      has_results_ = true;
    }
  }

  /// A program that cannot work formulas out saves 0 for each, and asks for them to be worked out.
  void doubt_formulas_of_zero() {
    for (CellMark& formula : formulas_of_zero_) {
      formula.kind = has_results_ ? CellMark::Kind::kWarning : CellMark::Kind::kError;
      formula.text = fmt::format("its formula {} worked out, and 0 only holds the place; {}",
                                 has_results_ ? "may not have been" : "was never", kCalculate);
      mark(std::move(formula));
    }
  }

  /// Only the first of merged cells has the value (18.3.1.55). It holds for each row that has
  /// something of its own. It is not copied to the right, where it would be a title or a heading.
  void spread(std::string_view range) {
    const CellPlace first(range.substr(0, range.find(':')));
    const CellPlace last(range.substr(range.find(':') + 1));
    std::vector<Row>& rows = found_.rows;
    const auto top = std::ranges::lower_bound(rows, first.line, {}, &Row::line);
    if (top == rows.end() || top->line != first.line || top->cells.size() <= first.column) return;
    const std::string value = top->cells[first.column];
    if (value.empty()) return;
    const auto unit = shown_units_.find({first.line, first.column});
    for (auto row = top + 1; row != rows.end() && row->line <= last.line; ++row) {
      parts_.archive.count(value.size() + first.column);
      row->cells.resize(std::max(row->cells.size(), first.column + 1));
      row->cells[first.column] = value;
      if (unit != shown_units_.end()) shown_units_[{row->line, first.column}] = unit->second;
    }
    for (size_t column = first.column + 1; column <= last.column; ++column) {
      mark({CellMark::Kind::kWarning, first.line, column,
            fmt::format("the merged cells {} count only for their first column; split them",
                        range)});
    }
  }

  Parts& parts_;
  pugi::xml_document document_;
  Rows found_{.typed = true};
  std::map<std::pair<int, size_t>, std::string> shown_units_;
  std::vector<CellMark> formulas_of_zero_;
  bool has_results_ = false;
};

Workbook::Workbook(const InputFile& file) : parts_(std::make_unique<Parts>(file)) {
  Parts& parts = *parts_;
  std::string main_part = "xl/workbook.xml";
  for (const PartLink& link : parts.links_of("")) {
    if (link.type.ends_with("/officeDocument")) main_part = link.target;
  }
  std::map<std::string, std::string> targets;
  for (const PartLink& link : parts.links_of(main_part)) {
    targets[link.id] = link.target;
    if (link.type.ends_with("/styles")) parts.read_styles(link.target);
    if (!link.type.ends_with("/sharedStrings")) continue;
    const pugi::xml_document strings = parts.read(link.target);
    for (const pugi::xml_node item : xml::children(strings.document_element(), "si"))
      parts.strings.push_back(parts.rich_text(item));
  }
  const pugi::xml_document document = parts.read(main_part);
  const pugi::xml_node book = document.document_element();
  parts.from_1904 = xml::child(book, "workbookPr").attribute("date1904").as_bool();
  parts.wants_calculation = xml::child(book, "calcPr").attribute("fullCalcOnLoad").as_bool();
  for (const pugi::xml_node sheet : xml::children(xml::child(book, "sheets"), "sheet")) {
    const auto link = sheet.find_attribute(
        [](pugi::xml_attribute key) { return xml::local_name(key.name()) == "id"; });
    std::string name = parts.plain_text(sheet.attribute("name").value());
    if (std::string_view(sheet.attribute("state").as_string("visible")) == "visible") {
      parts.sheets.emplace_back(std::move(name), targets[link.value()]);
    } else {
      parts.hidden_sheets.push_back(std::move(name));
    }
  }
  if (parts.sheets.empty()) parts.archive.refuse_as_damaged();
}

Workbook::~Workbook() = default;

std::vector<std::string> Workbook::sheet_names() const {
  std::vector<std::string> names;
  for (const auto& sheet : parts_->sheets) names.push_back(sheet.first);
  return names;
}

const std::vector<std::string>& Workbook::hidden_sheet_names() const {
  return parts_->hidden_sheets;
}

Rows Workbook::rows(size_t sheet) const {
  return SheetReader(*parts_, parts_->sheets.at(sheet).second).read();
}

}  // namespace rondo
