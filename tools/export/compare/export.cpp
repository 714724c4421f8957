#include "tools/export/compare/export.h"

#include <fmt/ranges.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "core/io/files.h"
#include "core/io/options.h"
#include "core/io/text/text.h"
#include "core/io/text/unicode.h"
#include "core/run/run_folder.h"
#include "tools/export/compare/page.h"
#include "tools/export/compare/wording.h"
#include "tools/export/sheet.h"

namespace rondo::api {
namespace {

namespace fs = std::filesystem;

/// In a spreadsheet, a header has to say by itself that its sums are for a week.
std::string header_of(Figure figure, const Comparison& comparison) {
  const auto* named = std::ranges::find(kFigures, figure, &decltype(kFigures)::value_type::second);
  return fmt::format("{}{}", named->first,
                     comparison.weekly && comparing::is_weekly(figure) ? "_per_week" : "");
}

Sheet::Row sheet_row(const Variant& variant, const Comparison& comparison) {
  Sheet::Row row{{"variant", variant.name}, {"outcome", std::string(name_of(variant.outcome))}};
  for (const auto& [key, value] : variant.values) {
    const std::optional<double> number = parse_number(value);
    row.emplace_back(key, number && !value.starts_with('+') ? Cell(*number) : Cell(value));
  }
  for (const auto& [key, figure] : kFigures) {
    for (const auto& [ending, figures] :
         {std::pair{"", &variant.mean}, {"_least", &variant.least}, {"_most", &variant.most}}) {
      if (const std::optional<double> number = figures->*figure)
        row.emplace_back(header_of(figure, comparison) + ending, *number);
    }
  }
  if (variant.runs.empty()) return row;
  const VariantRun& run = comparing::worst_run(variant);
  if (!run.reasons.empty()) row.emplace_back("reason", run.reasons.front());
  row.emplace_back("run", run.run.string());
  return row;
}

std::string comparison_csv(const Comparison& comparison) {
  std::vector<std::string> headers{"variant", "outcome"};
  for (const auto& [key, value] : comparison.variants.front().values) headers.push_back(key);
  std::vector<std::string> ranges;
  for (const comparing::Column& column : comparing::columns_of(comparison)) {
    const std::string& header = headers.emplace_back(header_of(column.figure, comparison));
    if (comparison.seeds > 1) ranges.insert(ranges.end(), {header + "_least", header + "_most"});
  }
  headers.insert(headers.end(), ranges.begin(), ranges.end());
  headers.insert(headers.end(), {"reason", "run"});
  Sheet sheet(headers);
  for (const Variant& variant : comparison.variants) sheet.add(sheet_row(variant, comparison));
  return sheet.csv();
}

bool holds_a_comparison(const fs::path& file) {
  const std::string text = read_file(file, SIZE_MAX);
  return std::ranges::any_of(
      std::array<std::string_view, 3>{"variant,outcome,", "\"counted_runs\"", comparing::kPageMark},
      [&](std::string_view mark) { return text.find(mark) != std::string::npos; });
}

}  // namespace

std::string export_comparison(const Comparison& comparison, Format format) {
  if (format == Format::kJson) return json_text(to_json(comparison));
  if (format == Format::kCsv) return comparison_csv(comparison);
  if (format == Format::kHtml) return comparing::comparison_page(comparison);
  throw InputError(
      fmt::format("a comparison has no {}; it can be csv, html or json", name_of(format)));
}

void save_comparison(const Comparison& comparison) {
  if (comparison.folder.empty()) return;
  fs::create_directories(comparison.folder);
  for (const Format format : {Format::kCsv, Format::kHtml, Format::kJson}) {
    write_file(comparison.folder / fmt::format("comparison.{}", name_of(format)),
               export_comparison(comparison, format));
  }
}

void expect_room_for_comparison(const fs::path& file, bool overwrite) {
  const auto refuse = [&](std::string_view complaint) {
    throw InputError(fmt::format("{}: {}", file.string(), complaint));
  };
  const Format format = format_of(file);
  if (format != Format::kCsv && format != Format::kHtml &&
      lower_case(file.extension().string()) != ".json")
    refuse("end the name with .csv for the table, .html for the page, or .json");
  if (RunFolder::is_part_of_a_run(file))
    refuse("a run keeps its own files here; name another file");
  if (fs::is_directory(file)) refuse("this is a folder; name a file");
  if (!overwrite && fs::exists(file) && !fs::is_empty(file) && !holds_a_comparison(file)) {
    refuse(fmt::format("this file holds something else; name another, or give {}",
                       option_name("overwrite")));
  }
}

}  // namespace rondo::api
