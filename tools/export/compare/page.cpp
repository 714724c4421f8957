#include "tools/export/compare/page.h"

#include <compare_style.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "tools/export/compare/wording.h"
#include "tools/export/markup.h"

namespace rondo::comparing {
namespace {

using api::Comparison;
using api::Variant;

/// Nothing for no text.
std::string tagged(std::string_view tag, std::string_view kind, std::string_view text) {
  return text.empty() ? "" : fmt::format("<{0} class='{1}'>{2}</{0}>", tag, kind, html_text(text));
}

std::string figure_cell(const Column& column, const Variant& variant, const Variant& base) {
  const std::string change = column.difference(variant, base);
  const bool is_noise = !change.empty() && variant.is_within_noise_of(base, column.figure);
  return fmt::format("<td data-heading='{}'>{}{}{}{}</td>", html_text(column.heading),
                     tagged("b", "mean", column.number(variant.mean.*column.figure)),
                     tagged("span", "change", change),
                     tagged("small", "noise", is_noise ? "within noise" : ""),
                     tagged("small", "range", column.range(variant)));
}

std::string variants_table(const Comparison& comparison, const std::vector<Column>& columns) {
  std::vector<std::string> headers{"variant"};
  for (const Column& column : columns) headers.push_back(column.heading);
  std::string rows;
  const std::vector<const Variant*> leading = front_runners(comparison);
  for (const Variant& variant : comparison.variants) {
    const bool is_best = comparison.variants.size() > 1 && !falls_short(variant) &&
                         std::ranges::count(leading, &variant) > 0;
    std::string cells =
        fmt::format("<td>{}{}{}</td>", tagged("b", "name", variant.name),
                    tagged("small", "crews", fmt::to_string(fmt::join(variant.crew_names, ", "))),
                    tagged("span", "status", status_of(variant, comparison.seeds)));
    for (const Column& column : columns)
      cells += figure_cell(column, variant, baseline_of(comparison));
    rows += table_row({}, is_best ? "best" : (falls_short(variant) ? "short" : ""), cells);
  }
  std::string caption = comparison.weekly ? "Sums and values are for each week. " : "";
  if (comparison.variants.size() > 1 && comparison.best())
    caption += fmt::format("Differences are from {}. ", baseline_of(comparison).name);
  if (comparison.seeds > 1) caption += "Under each mean is its range over the seeds.";
  return tagged("p", "caption", caption) + std::string(kPageMark) + table(headers, rows) +
         "</div>\n";
}

/// Bars start from 0, and a whisker spans the seeds.
std::string bar_chart(const Comparison& comparison, const Column& column) {
  double low = 0;
  double high = 0;
  for (const Variant& variant : comparison.variants) {
    low = std::min(low, (variant.least.*column.figure).value_or(0));
    high = std::max(high, (variant.most.*column.figure).value_or(0));
  }
  const double percent = high > low ? 100 / (high - low) : 0;
  const auto stretch = [&](std::string_view tag, double from, double to) {
    return fmt::format("<{0} style='left:{1:.1f}%;width:{2:.1f}%'></{0}>", tag,
                       percent * (std::min(from, to) - low), percent * std::abs(to - from));
  };
  std::string html = fmt::format("<figure><h3>{}{}</h3>", html_text(column.heading),
                                 comparison.weekly && is_weekly(column.figure) ? " a week" : "");
  for (const Variant& variant : comparison.variants) {
    const std::optional<double> mean = variant.mean.*column.figure;
    const std::string whisker = column.range(variant).empty()
                                    ? ""
                                    : stretch("u", (variant.least.*column.figure).value_or(0),
                                              (variant.most.*column.figure).value_or(0));
    html +=
        fmt::format("<div class='{}'>{}{}<span class='track'>{}{}</span></div>",
                    falls_short(variant) ? "short" : "whole", tagged("span", "name", variant.name),
                    tagged("b", "mean", mean ? column.number(mean) : "no plan"),
                    stretch("i", 0, mean.value_or(0)), whisker);
  }
  return html + "</figure>\n";
}

std::string charts(const Comparison& comparison, const std::vector<Column>& columns) {
  std::string html;
  for (const Column& column : columns) {
    if (column.is_headline) html += bar_chart(comparison, column);
  }
  if (html.empty()) return "";
  const bool hatched = std::ranges::any_of(comparison.variants, falls_short);
  return "<div class='charts'>" + html + "</div>\n" +
         tagged("p", "caption", hatched ? "A hatched bar leaves some work undone." : "");
}

std::string shortfall_of(const Variant& variant, int seeds) {
  constexpr size_t kMostReasons = 10;
  if (variant.runs.empty()) return "";
  const api::VariantRun& run = worst_run(variant);
  if (run.reasons.empty() && run.left_out.empty()) return "";
  std::string html;
  for (size_t at = 0; at < std::min(run.reasons.size(), kMostReasons); ++at)
    html += tagged("li", "reason", run.reasons[at]);
  if (run.reasons.size() > kMostReasons) html += "<li>The JSON has more.</li>";
  return fmt::format(
      "<details><summary>{}: {}</summary>{}<ul>{}</ul></details>\n", html_text(variant.name),
      html_text(status_of(variant, seeds)),
      tagged(
          "p", "left-out",
          run.left_out.empty() ? "" : fmt::format("Left out: {}", fmt::join(run.left_out, ", "))),
      html);
}

std::string runs_table(const Comparison& comparison, std::vector<Column> columns) {
  std::erase_if(columns, [](const Column& column) { return !column.is_headline; });
  std::vector<std::string> headers{"variant", "seed", "outcome"};
  for (const Column& column : columns) headers.push_back(column.heading);
  headers.emplace_back("folder");
  std::string rows;
  for (const Variant& variant : comparison.variants) {
    for (const api::VariantRun& run : variant.runs) {
      std::vector<std::string> cells{variant.name, std::to_string(run.seed),
                                     std::string(name_of(run.outcome))};
      for (const Column& column : columns)
        cells.push_back(column.number(run.figures.*column.figure));
      cells.push_back(run.run.filename().string());
      rows += table_row(cells);
    }
  }
  return "<details><summary>Each run, and its folder</summary><div id='runs'>" +
         table(headers, rows) + "</div></details>\n";
}

std::string subtitle_of(const Comparison& comparison) {
  std::vector<std::string> keys;
  for (const auto& [key, value] : comparison.variants.front().values) keys.push_back(key);
  if (comparison.seeds > 1) keys.push_back(fmt::format("{} seeds", comparison.seeds));
  return fmt::format("A comparison over {}{}", fmt::join(keys, " and "),
                     comparison.seconds_each
                         ? fmt::format(", with up to {:g} s for each run", *comparison.seconds_each)
                         : "");
}

}  // namespace

std::string comparison_page(const Comparison& comparison) {
  const std::vector<Column> columns = columns_of(comparison);
  std::string shortfalls;
  for (const Variant& variant : comparison.variants)
    shortfalls += shortfall_of(variant, comparison.seeds);
  std::string notes;
  for (const std::string& note : notes_on(comparison)) notes += tagged("p", "note", note);
  if (std::ranges::count(columns, &api::Figures::gap_percent, &Column::figure) > 0)
    notes += tagged("p", "note", "No plan's value is better by more than the gap.");
  return page(comparison.name, subtitle_of(comparison),
              tagged("p", "verdict", fmt::to_string(fmt::join(verdict_on(comparison), " "))) +
                  variants_table(comparison, columns) + charts(comparison, columns) +
                  section("What is left out or late, and why", shortfalls) +
                  section("About these figures", notes + runs_table(comparison, columns)),
              {.style = kComparisonStyle});
}

}  // namespace rondo::comparing
