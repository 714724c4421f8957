#include <fmt/ranges.h>

#include <algorithm>
#include <functional>
#include <utility>

#include "tools/export/compare/export.h"
#include "tools/export/compare/wording.h"
#include "tools/export/text_table.h"

namespace rondo::api {
namespace {

using comparing::Column;

constexpr std::string_view kWhereTheRestIs = "the CSV and the page";

std::string means_table(const Comparison& comparison, const std::vector<Column>& columns) {
  std::vector<TextRow> rows{{"variant"}};
  for (const Column& column : columns) rows.back().push_back(column.heading);
  rows.back().emplace_back();
  for (const Variant& variant : comparison.variants) {
    TextRow& row = rows.emplace_back(TextRow{variant.name});
    for (const Column& column : columns) row.push_back(column.number(variant.mean.*column.figure));
    row.push_back(comparing::status_of(variant, comparison.seeds));
  }
  return (comparison.weekly ? "Sums and values are for each week\n" : "") +
         aligned(rows, kWhereTheRestIs) + '\n';
}

/// A table of the headline figures, without its empty rows and columns.
template <typename CellOf>
std::string headline_table(const std::string& title, const std::vector<Variant>& variants,
                           std::vector<Column> columns, CellOf cell_of) {
  std::erase_if(columns, [&](const Column& column) {
    return !column.is_headline || std::ranges::all_of(variants, [&](const Variant& variant) {
      return cell_of(column, variant).empty();
    });
  });
  if (columns.empty()) return "";
  std::vector<TextRow> rows{{"variant"}};
  for (const Column& column : columns) rows.back().push_back(column.heading);
  for (const Variant& variant : variants) {
    TextRow row{variant.name};
    for (const Column& column : columns) row.push_back(cell_of(column, variant));
    if (std::ranges::count(row, "") < std::ssize(columns)) rows.push_back(std::move(row));
  }
  return printable(title) + '\n' + aligned(rows, kWhereTheRestIs) + '\n';
}

std::string differences_table(const Comparison& comparison, const std::vector<Column>& columns) {
  const Variant& base = comparing::baseline_of(comparison);
  return headline_table(
      fmt::format("Differences from {}{}", base.name,
                  comparison.seeds > 1 ? "; a ~ marks those within noise" : ""),
      comparison.variants, columns, [&](const Column& column, const Variant& variant) {
        const std::string change = column.difference(variant, base);
        return !change.empty() && variant.is_within_noise_of(base, column.figure) ? change + " ~"
                                                                                  : change;
      });
}

/// Who the crews are, and the first reason why a site is left out or late.
std::string remarks_on(const Variant& variant) {
  std::string text;
  if (!variant.crew_names.empty())
    text =
        printable(fmt::format("Crews  {}: {}", variant.name, fmt::join(variant.crew_names, ", "))) +
        '\n';
  if (variant.runs.empty()) return text;
  const VariantRun& run = comparing::worst_run(variant);
  if (run.reasons.empty()) return text;
  return text + printable(fmt::format("Why    {}: {}", variant.name, run.reasons.front())) +
         (run.reasons.size() > 1 ? " (the page has more)\n" : "\n");
}

}  // namespace

std::string comparison_text(const Comparison& comparison) {
  const std::vector<Column> columns = comparing::columns_of(comparison);
  std::string text = means_table(comparison, columns) + differences_table(comparison, columns) +
                     headline_table("Ranges over the seeds", comparison.variants, columns,
                                    std::mem_fn(&Column::range));
  for (const Variant& variant : comparison.variants) text += remarks_on(variant);
  for (const std::string& note : comparing::notes_on(comparison)) text += "Note   " + note + '\n';
  std::string_view label = "Answer";
  for (const std::string& sentence : comparing::verdict_on(comparison))
    text += fmt::format("{:6} {}\n", std::exchange(label, ""), printable(sentence));
  return text;
}

}  // namespace rondo::api
