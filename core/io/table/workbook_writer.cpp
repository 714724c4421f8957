#include "core/io/table/workbook_writer.h"

#include <fmt/format.h>
#include <unicode/unistr.h>

#include <algorithm>
#include <cstdint>
#include <pugixml.hpp>
#include <set>
#include <sstream>
#include <unordered_map>

#include "core/io/errors.h"
#include "core/io/table/archive.h"
#include "core/io/text/text.h"
#include "core/io/text/unicode.h"

/// The sections that are cited are those of ECMA-376, part 1.
namespace rondo {
namespace {

constexpr const char* kSpreadsheetSchema =
    "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
constexpr const char* kPackageSchemas = "http://schemas.openxmlformats.org/package/2006";
constexpr const char* kLinkSchema =
    "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

/// Excel counts both of these in UTF-16 code units.
constexpr int kLongestSheetName = 31;
constexpr int kLongestCellText = 32'767;

/// A column's width counts characters. The header needs room for its filter's button.
constexpr size_t kWidestColumn = 45;
constexpr size_t kCellMargin = 2;
constexpr size_t kFilterButton = 3;

/// These number the entries of `cellXfs` below.
enum class CellStyle : std::uint8_t { kNumber, kText, kDate, kMinutes, kSeconds, kHeader };
constexpr std::string_view kCellStyles = R"(
<numFmts count="3"><numFmt numFmtId="164" formatCode="yyyy\-mm\-dd"/>
<numFmt numFmtId="165" formatCode="hh:mm"/><numFmt numFmtId="166" formatCode="hh:mm:ss"/></numFmts>
<fonts count="2"><font><sz val="11"/><name val="Calibri"/></font>
<font><b/><sz val="11"/><name val="Calibri"/></font></fonts>
<fills count="2"><fill><patternFill patternType="none"/></fill>
<fill><patternFill patternType="gray125"/></fill></fills>
<borders count="1"><border><left/><right/><top/><bottom/><diagonal/></border></borders>
<cellStyleXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs>
<cellXfs count="6"><xf numFmtId="0" fontId="0" fillId="0" borderId="0" xfId="0"/>
<xf numFmtId="49" fontId="0" fillId="0" borderId="0" xfId="0" applyNumberFormat="1"/>
<xf numFmtId="164" fontId="0" fillId="0" borderId="0" xfId="0" applyNumberFormat="1"/>
<xf numFmtId="165" fontId="0" fillId="0" borderId="0" xfId="0" applyNumberFormat="1"/>
<xf numFmtId="166" fontId="0" fillId="0" borderId="0" xfId="0" applyNumberFormat="1"/>
<xf numFmtId="49" fontId="1" fillId="0" borderId="0" xfId="0" applyNumberFormat="1" applyFont="1"/>
</cellXfs>
<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles>)";

/// One XML file of the package.
class XmlPart {
 public:
  XmlPart(const char* root, const std::string& schema) : root_(document_.append_child(root)) {
    root_.append_attribute("xmlns") = schema.c_str();
  }

  [[nodiscard]] pugi::xml_node root() const { return root_; }
  /// Adds markup that holds no user's text, and returns its last element.
  pugi::xml_node add(std::string_view markup) {
    root_.append_buffer(markup.data(), markup.size());
    return root_.last_child();
  }
  [[nodiscard]] std::string text() const {
    std::ostringstream out;
    out << R"(<?xml version="1.0" encoding="UTF-8" standalone="yes"?>)" << '\n';
    document_.save(out, "", pugi::format_raw | pugi::format_no_declaration);
    return out.str();
  }

 private:
  pugi::xml_document document_;
  pugi::xml_node root_;
};

/// Spells as _xHHHH_ what XML cannot hold, and what would be read as such a spelling (22.9.2.19).
std::string with_escapes(std::string_view text) {
  std::string escaped;
  for (size_t at = 0; at < text.size(); ++at) {
    const auto byte = static_cast<unsigned char>(text[at]);
    const bool looks_escaped =
        text.substr(at, 2) == "_x" && at + 6 < text.size() && text[at + 6] == '_';
    if (looks_escaped || (byte < ' ' && byte != '\n' && byte != '\t')) {
      escaped += fmt::format("_x{:04X}_", byte);
    } else {
      escaped += text[at];
    }
  }
  replace_all(escaped, "\uFFFE", "_xFFFE_");
  replace_all(escaped, "\uFFFF", "_xFFFF_");
  return escaped;
}

/// The texts of all cells, each once (18.4).
class SharedStrings {
 public:
  size_t number_of(const std::string& text) {
    const auto [entry, is_new] = numbers_.emplace(text, numbers_.size());
    if (!is_new) return entry->second;
    if (icu::UnicodeString::fromUTF8(text).length() > kLongestCellText) {
      throw InputError(fmt::format(
          "the text that starts with \"{:.40}\" is over the {} letters of a workbook's cell; "
          "shorten it, or export as csv",
          text, kLongestCellText));
    }
    part_.add(R"(<si><t xml:space="preserve"/></si>)").child("t").text() =
        with_escapes(text).c_str();
    return entry->second;
  }
  [[nodiscard]] std::string text() const { return part_.text(); }

 private:
  XmlPart part_{"sst", kSpreadsheetSchema};
  std::unordered_map<std::string, size_t> numbers_;
};

struct WrittenCell {
  CellStyle style;
  double number;  ///< For text, this is its number among the shared strings.
  size_t width;
};

WrittenCell written_cell(const CellValue& value, SharedStrings& strings) {
  using Days = std::chrono::duration<double, std::chrono::days::period>;
  if (const auto* text = std::get_if<std::string>(&value))
    return {CellStyle::kText, static_cast<double>(strings.number_of(*text)),
            count_code_points(*text)};
  if (const auto* date = std::get_if<Date>(&value)) {
    const Date epoch = std::chrono::year(1899) / 12 / 30;
    return {CellStyle::kDate, Days(*date - epoch).count(), iso_date(*date).size()};
  }
  if (const auto* time = std::get_if<TimeOfDay>(&value)) {
    return {time->count() % 60 == 0 ? CellStyle::kMinutes : CellStyle::kSeconds,
            Days(*time).count(), time_of_day_text(time->count()).size()};
  }
  const double number = std::get<double>(value);
  return {CellStyle::kNumber, number, fmt::format("{:.10g}", number).size()};
}

/// Column 0 is "A", and column 26 is "AA".
std::string column_letters(size_t column) {
  return (column < 26 ? "" : column_letters(column / 26 - 1)) +
         static_cast<char>('A' + column % 26);
}

/// `mark` is "$" for a range that does not move.
std::string whole_range(const Worksheet& sheet, std::string_view mark = "") {
  return fmt::format("{0}A{0}1:{0}{1}{0}{2}", mark, column_letters(sheet.headers.size() - 1),
                     sheet.rows.size() + 1);
}

std::string worksheet_text(const Worksheet& sheet, SharedStrings& strings) {
  std::vector<size_t> widths(sheet.headers.size());
  std::string cells;
  size_t line = 0;
  const auto add_row = [&](const std::vector<CellValue>& row) {
    const bool is_header = ++line == 1;
    cells += fmt::format(R"(<row r="{}">)", line);
    for (size_t column = 0; column < row.size(); ++column) {
      if (row[column] == CellValue()) continue;
      const auto [style, number, width] = written_cell(row[column], strings);
      widths[column] = std::max(widths[column], width + (is_header ? kFilterButton : 0));
      cells += fmt::format(R"(<c r="{}{}" s="{}"{}><v>{}</v></c>)", column_letters(column), line,
                           static_cast<int>(is_header ? CellStyle::kHeader : style),
                           style == CellStyle::kText ? R"( t="s")" : "", number);
    }
    cells += "</row>";
  };
  add_row({sheet.headers.begin(), sheet.headers.end()});
  for (const std::vector<CellValue>& row : sheet.rows) add_row(row);
  std::string columns;
  for (size_t column = 0; column < widths.size(); ++column) {
    columns +=
        fmt::format(R"(<col min="{0}" max="{0}" width="{1}" customWidth="1" hidden="{2:d}"/>)",
                    column + 1, std::min(widths[column] + kCellMargin, kWidestColumn),
                    column + sheet.hidden_columns >= widths.size());
  }
  XmlPart part("worksheet", kSpreadsheetSchema);
  part.add(fmt::format(R"(<sheetPr><pageSetUpPr fitToPage="1"/></sheetPr><dimension ref="{0}"/>
<sheetViews><sheetView workbookViewId="0">
<pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/></sheetView></sheetViews>
<cols>{1}</cols><sheetData>{2}</sheetData><autoFilter ref="{0}"/>
<pageSetup orientation="landscape" fitToHeight="0"/>
<ignoredErrors><ignoredError sqref="{0}" numberStoredAsText="1"/></ignoredErrors>)",
                       whole_range(sheet), columns, cells));
  return part.text();
}

std::string allowed_sheet_name(std::string name, const std::string& ending) {
  const auto is_barred = [](char letter) {
    return static_cast<unsigned char>(letter) < ' ' ||
           std::string_view("[]:*?/\\").find(letter) != std::string_view::npos;
  };
  std::ranges::replace_if(name, is_barred, '-');
  if (with_escapes(name) != name) name.clear();
  const icu::UnicodeString units = icu::UnicodeString::fromUTF8(trim(name));
  const int room = kLongestSheetName - static_cast<int>(ending.size());
  name.clear();
  units.tempSubString(0, units.length() > room ? units.getChar32Start(room) : room)
      .toUTF8String(name);
  if (name.starts_with('\'')) name.front() = '-';
  if (name.ends_with('\'')) name.back() = '-';
  return (name.empty() ? "Sheet" : name) + ending;
}

/// A name that is allowed as it is comes first, so that no other sheet is changed into it.
std::vector<std::string> unique_sheet_names(const std::vector<Worksheet>& sheets) {
  std::set<std::string> taken{"history"};  // Excel keeps this name for itself.
  std::vector<std::string> names(sheets.size());
  for (size_t at = 0; at < sheets.size(); ++at) {
    const std::string& name = sheets[at].name;
    if (allowed_sheet_name(name, "") == name && taken.insert(lower_case(name)).second)
      names[at] = name;
  }
  for (size_t at = 0; at < sheets.size(); ++at) {
    for (int copy = 1; names[at].empty(); ++copy) {
      const std::string name =
          allowed_sheet_name(sheets[at].name, copy == 1 ? "" : fmt::format(" ({})", copy));
      if (taken.insert(lower_case(name)).second) names[at] = name;
    }
  }
  return names;
}

/// The first links of the main part must be those to the sheets.
std::string main_part_text(const std::vector<Worksheet>& sheets) {
  XmlPart part("workbook", kSpreadsheetSchema);
  part.root().append_attribute("xmlns:r") = kLinkSchema;
  part.add("<bookViews><workbookView/></bookViews>");
  pugi::xml_node list = part.add("<sheets/>");
  pugi::xml_node filters = part.add("<definedNames/>");
  std::vector<std::string> names = unique_sheet_names(sheets);
  for (size_t at = 0; at < sheets.size(); ++at) {
    pugi::xml_node sheet = list.append_child("sheet");
    sheet.append_attribute("name") = names[at].c_str();
    sheet.append_attribute("sheetId") = at + 1;
    sheet.append_attribute("r:id") = fmt::format("rId{}", at + 1).c_str();
    pugi::xml_node filter = filters.append_child("definedName");
    filter.append_attribute("name") = "_xlnm._FilterDatabase";
    filter.append_attribute("localSheetId") = at;
    filter.append_attribute("hidden") = 1;
    replace_all(names[at], "'", "''");
    filter.text() = fmt::format("'{}'!{}", names[at], whole_range(sheets[at], "$")).c_str();
  }
  return part.text();
}

}  // namespace

std::string workbook_bytes(const std::vector<Worksheet>& sheets) {
  XmlPart types("Types", fmt::format("{}/content-types", kPackageSchemas));
  types.add(R"(<Default Extension="xml" ContentType="application/xml"/>
<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>)");
  XmlPart package_links("Relationships", fmt::format("{}/relationships", kPackageSchemas));
  XmlPart links("Relationships", fmt::format("{}/relationships", kPackageSchemas));
  std::vector<std::pair<std::string, std::string>> entries;
  const auto add_part = [&](std::string_view kind, const std::string& name, std::string text) {
    const bool is_main = kind == "sheet.main";
    entries.emplace_back("xl/" + name, std::move(text));
    types.add(fmt::format(R"(<Override PartName="/xl/{}" ContentType="{}.{}+xml"/>)", name,
                          "application/vnd.openxmlformats-officedocument.spreadsheetml", kind));
    (is_main ? package_links : links)
        .add(fmt::format(R"(<Relationship Id="rId{}" Type="{}/{}" Target="{}"/>)", entries.size(),
                         kLinkSchema, is_main ? "officeDocument" : kind,
                         is_main ? "xl/" + name : name));
  };
  SharedStrings strings;
  for (const Worksheet& sheet : sheets) {
    add_part("worksheet", fmt::format("worksheets/sheet{}.xml", entries.size() + 1),
             worksheet_text(sheet, strings));
  }
  XmlPart styles("styleSheet", kSpreadsheetSchema);
  styles.add(kCellStyles);
  add_part("styles", "styles.xml", styles.text());
  add_part("sharedStrings", "sharedStrings.xml", strings.text());
  add_part("sheet.main", "workbook.xml", main_part_text(sheets));
  entries.insert(entries.begin(), {{"[Content_Types].xml", types.text()},
                                   {"_rels/.rels", package_links.text()},
                                   {"xl/_rels/workbook.xml.rels", links.text()}});
  return zipped(entries);
}

}  // namespace rondo
