#include "core/io/table/workbook.h"

#include <fmt/format.h>
#include <zip.h>

#include <cmath>
#include <cstring>
#include <map>
#include <pugixml.hpp>

#include "core/io/errors.h"
#include "core/io/limits.h"
#include "core/io/text/encoding.h"
#include "core/io/text/text.h"
#include "core/io/time/dates.h"

namespace rondo {

/// How a number format displays a number.
struct NumberLook {
  enum class Kind : std::uint8_t { kNumber, kDate, kTime };

  Kind kind = Kind::kNumber;
  size_t digits = 0;  ///< A format such as 0000 pads a number with zeros.
};

namespace {

NumberLook look_of(int id, const std::string& code) {
  // These ids are built in, and have no code in the file.
  if ((id >= 14 && id <= 17) || id == 22) return {NumberLook::Kind::kDate};
  if ((id >= 18 && id <= 21) || (id >= 45 && id <= 47)) return {NumberLook::Kind::kTime};
  if (code.size() > 1 && code.size() < 32 && code.find_first_not_of('0') == std::string::npos)
    return {.digits = code.size()};
  std::string letters;
  for (size_t at = 0; at < code.size(); ++at) {
    const bool remark = code[at] == '[' && std::strchr("hHmMsS", code[at + 1]) == nullptr;
    if (code[at] == '"' || remark) {
      at = std::min(code.find(remark ? ']' : '"', at + 1), code.size());
    } else if (code[at] == '\\' || code[at] == '_') {
      ++at;
    } else {
      letters += code[at];
    }
  }
  if (letters.find_first_of("dDyY") != std::string::npos) return {NumberLook::Kind::kDate};
  return {letters.find(':') != std::string::npos ? NumberLook::Kind::kTime
                                                 : NumberLook::Kind::kNumber};
}

/// Drops the XML namespace prefix, which each program chooses for itself.
std::string_view local_name(std::string_view name) { return name.substr(name.find(':') + 1); }

std::vector<pugi::xml_node> children(pugi::xml_node parent, std::string_view name) {
  std::vector<pugi::xml_node> found;
  for (const pugi::xml_node node : parent) {
    if (local_name(node.name()) == name) found.push_back(node);
  }
  return found;
}

pugi::xml_node child(pugi::xml_node parent, std::string_view name) {
  return parent.find_child([&](pugi::xml_node node) { return local_name(node.name()) == name; });
}

/// Reads plain text, or joins the runs of text that has mixed fonts.
std::string rich_text(pugi::xml_node item) {
  std::string text = child(item, "t").child_value();
  for (const pugi::xml_node run : children(item, "r")) text += child(run, "t").child_value();
  replace_all(text, "_x000D_", "");
  return text;
}

/// Returns the column, from 0, of a cell name such as "AB12".
size_t column_of(std::string_view name) {
  size_t column = 0;
  for (const char letter : name.substr(0, 3)) {
    if (letter >= 'A' && letter <= 'Z') column = 26 * column + (letter - 'A' + 1);
  }
  return std::max<size_t>(column, 1) - 1;
}

}  // namespace

struct Workbook::Parts {
  std::string name;
  std::unique_ptr<zip_t, decltype(&zip_discard)> archive{nullptr, zip_discard};
  std::vector<std::pair<std::string, std::string>> sheets;  ///< Each one's name and part.
  std::vector<std::string> strings;
  std::vector<NumberLook> looks;
  Date epoch = std::chrono::year(1899) / 12 / 30;
  size_t unpacked = 0;

  [[noreturn]] void damaged() const {
    throw InputError(
        name + ": this is not an .xlsx workbook, or it is damaged; save it again as .xlsx or CSV");
  }

  /// A small file can unpack to any size, so what it holds counts against the limit.
  void count(size_t bytes) {
    unpacked += bytes;
    if (unpacked > kLargestFile)
      throw InputError(
          fmt::format("{}: unpacked, this workbook is larger than the limit of {} MB; split it",
                      name, kLargestFile >> 20));
  }

  /// Returns an empty document for a part that is missing.
  pugi::xml_document read(const std::string& part) {
    pugi::xml_document document;
    zip_stat_t stat;
    if (zip_stat(archive.get(), part.c_str(), ZIP_FL_NOCASE, &stat) != 0) return document;
    count(std::min<zip_uint64_t>(stat.size, 2 * kLargestFile));
    std::string bytes(stat.size, '\0');
    const std::unique_ptr<zip_file_t, decltype(&zip_fclose)> entry(
        zip_fopen_index(archive.get(), stat.index, 0), zip_fclose);
    char past_the_end = 0;
    // libzip verifies the checksum only when a read passes the end.
    if (!entry || zip_fread(entry.get(), bytes.data(), bytes.size()) != std::ssize(bytes) ||
        zip_fread(entry.get(), &past_the_end, 1) != 0 ||
        !document.load_buffer(bytes.data(), bytes.size(),
                              pugi::parse_default | pugi::parse_ws_pcdata_single)) {
      damaged();
    }
    return document;
  }

  void read_styles(const std::string& part) {
    const pugi::xml_document styles = read(part);
    std::map<int, std::string> codes;
    for (const pugi::xml_node format :
         children(child(styles.document_element(), "numFmts"), "numFmt"))
      codes[format.attribute("numFmtId").as_int()] =
          std::string_view(format.attribute("formatCode").value()).substr(0, 255);
    for (const pugi::xml_node style : children(child(styles.document_element(), "cellXfs"), "xf")) {
      const int id = style.attribute("numFmtId").as_int();
      looks.push_back(look_of(id, codes[id]));
    }
  }

  [[nodiscard]] std::string number_text(double number, NumberLook look) const {
    if (look.kind == NumberLook::Kind::kNumber || number < 0 || number > 3e6) {
      // A spreadsheet shows 15 digits, and what lies beyond is noise that would round a time up.
      std::string text = fmt::format("{:.15g}", number);
      if (number >= 0 && text.size() < look.digits) text.insert(0, look.digits - text.size(), '0');
      return text;
    }
    const std::int64_t seconds = std::llround(number * 86400);
    if (look.kind == NumberLook::Kind::kTime) return time_of_day_text(seconds);
    return iso_date(epoch + std::chrono::days(seconds / 86400));
  }

  std::string cell_text(pugi::xml_node cell, int line) {
    const std::string_view type = cell.attribute("t").value();
    std::string value = child(cell, "v").child_value();
    if (type == "inlineStr") return rich_text(child(cell, "is"));
    if (value.empty() && type != "str" && !child(cell, "f").empty()) {
      throw InputError(
          fmt::format("{}:{}: the formula in {} has no saved result; open the workbook in a "
                      "spreadsheet and save it",
                      name, line, cell.attribute("r").value()));
    }
    const std::optional<double> number = parse_number(value);
    if (type == "s" && !value.empty()) {
      if (!number || *number < 0 || *number >= static_cast<double>(strings.size())) damaged();
      count(strings[static_cast<size_t>(*number)].size());
      return strings[static_cast<size_t>(*number)];
    }
    if (type == "b") return value == "1" ? "true" : "false";
    if (!number || (!type.empty() && type != "n")) return value;
    const size_t style = cell.attribute("s").as_uint();
    return number_text(*number, style < looks.size() ? looks[style] : NumberLook());
  }
};

Workbook::Workbook(const InputFile& file) : parts_(std::make_unique<Parts>()) {
  Parts& parts = *parts_;
  parts.name = file.name;
  zip_source_t* source = zip_source_buffer_create(file.bytes.data(), file.bytes.size(), 0, nullptr);
  parts.archive.reset(zip_open_from_source(source, ZIP_RDONLY, nullptr));
  if (!parts.archive) {
    zip_source_free(source);
    parts.damaged();
  }
  std::map<std::string, std::string> targets;
  const pugi::xml_document links = parts.read("xl/_rels/workbook.xml.rels");
  for (const pugi::xml_node link : children(links.document_element(), "Relationship")) {
    const std::string target = link.attribute("Target").value();
    const std::string part = targets[link.attribute("Id").value()] =
        target.starts_with('/') ? target.substr(1) : "xl/" + target;
    const std::string_view type = link.attribute("Type").value();
    if (type.ends_with("/styles")) parts.read_styles(part);
    if (!type.ends_with("/sharedStrings")) continue;
    const pugi::xml_document strings = parts.read(part);
    for (const pugi::xml_node item : children(strings.document_element(), "si"))
      parts.strings.push_back(rich_text(item));
  }
  const pugi::xml_document book = parts.read("xl/workbook.xml");
  if (child(book.document_element(), "workbookPr").attribute("date1904").as_bool())
    parts.epoch = std::chrono::year(1904) / 1 / 1;
  for (const pugi::xml_node sheet : children(child(book.document_element(), "sheets"), "sheet")) {
    const auto link = sheet.find_attribute(
        [](pugi::xml_attribute key) { return local_name(key.name()) == "id"; });
    if (std::string_view(sheet.attribute("state").as_string("visible")) == "visible")
      parts.sheets.emplace_back(sheet.attribute("name").value(), targets[link.value()]);
  }
  if (parts.sheets.empty()) parts.damaged();
}

Workbook::~Workbook() = default;

std::vector<std::string> Workbook::sheet_names() const {
  std::vector<std::string> names;
  for (const auto& sheet : parts_->sheets) names.push_back(sheet.first);
  return names;
}

std::vector<Row> Workbook::rows(size_t sheet) const {
  const pugi::xml_document document = parts_->read(parts_->sheets.at(sheet).second);
  RowCollector rows(parts_->name);
  unsigned line = 0;
  for (const pugi::xml_node written :
       children(child(document.document_element(), "sheetData"), "row")) {
    line = written.attribute("r").as_uint(line + 1);
    Row row{static_cast<int>(line)};
    size_t column = 0;
    for (const pugi::xml_node cell : children(written, "c")) {
      if (const pugi::xml_attribute name = cell.attribute("r")) column = column_of(name.value());
      if (std::string text = parts_->cell_text(cell, row.line); !text.empty()) {
        row.cells.resize(std::max(row.cells.size(), column + 1));
        row.cells[column] = decode_text({parts_->name, std::move(text)});
      }
      ++column;
    }
    rows.add(std::move(row));
  }
  return rows.take();
}

}  // namespace rondo
