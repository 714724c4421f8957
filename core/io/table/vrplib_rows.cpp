#include "core/io/table/vrplib_rows.h"

#include <fmt/ranges.h>

#include <algorithm>
#include <map>

#include "core/io/table/tsplib_text.h"
#include "core/io/text/unicode.h"

namespace rondo {
namespace {

class NodeTable {
 public:
  explicit NodeTable(const TsplibText& text) : text_(text) {}

  /// Adds the columns of a section that has a row for each node, if the file has it so.
  bool add_section(const std::string& name, const std::vector<std::string>& headers) {
    const TsplibText::Section* section = text_.find(name);
    const size_t width = headers.size() + 1;
    if (section == nullptr || section->numbers.size() != width * text_.dimension()) return false;
    const size_t first = header_.cells.size();
    header_.cells.insert(header_.cells.end(), headers.begin(), headers.end());
    for (size_t at = 0; at < section->numbers.size(); at += width) {
      Row& row = row_of(section->numbers[at], section->line);
      row.cells.resize(first);
      for (size_t cell = 1; cell < width; ++cell)
        row.cells.push_back(fmt::format("{}", section->numbers[at + cell]));
    }
    if (rows_.size() != text_.dimension())
      text_.place(section->line).fail("this section must list each node once; check their numbers");
    read_.push_back(name);
    return true;
  }

  /// Adds a column that stands for the key or section `name`, with one cell for depots and another
  /// for the rest.
  void add_column(const std::string& name, const std::string& header, const std::string& of_depot,
                  const std::string& of_others) {
    const TsplibText::Section* depots = text_.find("depot_section");
    for (auto& [node, row] : rows_) {
      row.cells.resize(header_.cells.size());
      const bool is_depot = depots != nullptr && std::ranges::count(depots->numbers, node) > 0;
      row.cells.push_back(is_depot ? of_depot : of_others);
    }
    header_.cells.push_back(header);
    read_.push_back(name);
  }

  void number_the_nodes() {
    for (size_t node = rows_.size(); node < text_.dimension(); ++node)
      row_of(static_cast<double>(node + 1), 1);
  }

  Rows take(const std::string& file) {
    Rows found{{std::move(header_)}, ',', true};
    for (auto& [node, row] : rows_) found.rows.push_back(std::move(row));
    if (const std::vector<std::string> unread = text_.rules_besides(read_); !unread.empty()) {
      found.remarks.warnings.push_back(
          fmt::format("{}: these parts are not read: {}; a config's calendar sets the crews and "
                      "their capacity",
                      file, fmt::join(unread, ", ")));
    }
    return found;
  }

 private:
  Row& row_of(double node, int line) {
    return rows_.try_emplace(node, Row{line, {fmt::format("{}", node)}}).first->second;
  }

  const TsplibText& text_;
  Row header_{1, {"id"}};
  std::map<double, Row> rows_;
  std::vector<std::string> read_;
};

}  // namespace

bool is_vrplib(std::string_view text) {
  constexpr size_t kOpening = 1 << 12;
  const std::string opening = lower_case(text.substr(0, kOpening));
  return std::ranges::all_of(
      std::initializer_list{"dimension", "edge_weight_type", "_section"},
      [&](const char* word) { return opening.find(word) != std::string::npos; });
}

Rows vrplib_rows(const InputFile& file) {
  const TsplibText text(file);
  NodeTable nodes(text);
  // GEO has degrees and minutes, which only the reader of travel turns into distances.
  if (text.keys()["edge_weight_type"].text() != "geo")
    nodes.add_section("node_coord_section", {"x", "y"});
  nodes.add_section("demand_section", {"demand"});
  nodes.add_section("time_window_section", {"window start", "window end"});
  const bool has_service = nodes.add_section("service_time_section", {"service"});
  nodes.number_the_nodes();
  if (const Setting service = text.keys()["service_time"]; service.given() && !has_service)
    nodes.add_column("service_time", "service", "0", service.text());
  if (text.find("depot_section") != nullptr) nodes.add_column("depot_section", "type", "depot", "");
  return nodes.take(file.name);
}

}  // namespace rondo
