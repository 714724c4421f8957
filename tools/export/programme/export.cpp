#include "tools/export/programme/export.h"

#include <fmt/format.h>

#include <cmath>

#include "core/io/errors.h"
#include "core/io/options.h"
#include "tools/export/programme/wording.h"
#include "tools/export/sheet.h"

namespace rondo::programme {
namespace {

/// A forecast's further digits are noise.
double to_places(double number, int places) {
  const double scale = std::pow(10, places);
  return std::round(number * scale) / scale;
}

Sheet works_sheet(const ProgrammeResult& result, bool next_only) {
  const std::string noun = step_noun(result);
  Sheet sheet({noun, "id", "name", "work", "cost", "condition", "condition_after", "chance"});
  for (const Work& work : result.works) {
    if (next_only && work.step > 0) continue;
    sheet.add({{noun, step_number(result, work.step)},
               {"id", work.id},
               {"name", work.name},
               {"work", work.replacement ? "replace" : "repair"},
               {"cost", work.cost},
               {"condition", to_places(work.condition, 1)},
               {"condition_after", to_places(work.condition_after, 1)},
               {"chance", to_places(work.chance, 2)}},
              cells_of(work.notes));
  }
  return sheet;
}

Sheet forecast_sheet(const ProgrammeResult& result) {
  const std::string noun = step_noun(result);
  std::vector<std::string> headers{noun,         "budget",       "spent",         "repairs",
                                   "good_share", "failed_share", "mean_condition"};
  for (const auto& [name, baseline] : result.baselines) headers.push_back(name + "_good_share");
  Sheet sheet(headers);
  for (int at = 0; at < std::ssize(result.forecast.steps); ++at) {
    const StepForecast& step = result.forecast.steps[at];
    Sheet::Row row{{noun, step_number(result, at)},
                   {"budget", result.budgets.at(at)},
                   {"spent", to_places(step.spent, 2)},
                   {"repairs", to_places(step.repairs, 2)},
                   {"good_share", to_places(step.good_share, 4)},
                   {"failed_share", to_places(step.failed_share, 4)},
                   {"mean_condition", to_places(step.mean_condition, 2)}};
    for (const auto& [name, baseline] : result.baselines)
      row.emplace_back(name + "_good_share",
                       to_places(baseline.forecast.steps.at(at).good_share, 4));
    sheet.add(std::move(row));
  }
  return sheet;
}

std::string programme_csv(const ProgrammeResult& result, const std::string& table) {
  if (table == "forecast") return forecast_sheet(result).csv();
  if (table.empty() || table == "works" || table == "next")
    return works_sheet(result, table == "next").csv();
  throw InputError(fmt::format("a programme has no table \"{}\"; give {} next, works or forecast",
                               table, option_name("table")));
}

}  // namespace

std::string summary_of(const ProgrammeResult& result) {
  const std::vector<TextRow> next = work_rows(result, 0);
  std::string text = fmt::format(
      "To repair in {}: {} of {} assets\n{}\nForecast\n{}\nIn the same {} fresh simulations\n{}\n"
      "Value  {}\n",
      step_name(result, 0), next.size() - 1, result.assets,
      next.size() > 1 ? aligned(next, "the export") : "", aligned(step_rows(result), "the export"),
      result.simulations, aligned(policy_rows(result), "the JSON"), value_sentence(result));
  for (const auto& [name, baseline] : result.baselines) {
    if (baseline.lead >= -2 * baseline.lead_error) continue;
    text += fmt::format("       The baseline \"{}\" beats the programme, by {:.2g}\n", spoken(name),
                        -baseline.lead);
  }
  if (result.stopped && result.stopped != StopReason::kFinished)
    text += fmt::format("       The search was cut short ({})\n", name_of(*result.stopped));
  return text + saved_line(result, "get the page with: rondo export {} -o programme.html");
}

std::string budget_text(const BudgetResult& result, const std::string& config) {
  std::vector<TextRow> rows{{result.key, "time good", "good at the end"}};
  for (const BudgetTrial& trial : result.tried) {
    rows.push_back({amount_text(trial.budget), fmt::format("{:.2f}%", 100 * trial.good_share),
                    share_text(trial.last_good_share)});
  }
  return fmt::format(
      "Budgets tried\n{}\nNeeded {} {}, to keep {:g}% in good condition on average{}\n"
      "       Get that programme with: rondo train {} --set {}={}\n",
      aligned(rows, "the JSON"), amount_text(result.needed.budget),
      result.key == "budget" ? "in all" : "in each step", 100 * result.target,
      result.stopped == StopReason::kFinished
          ? ""
          : fmt::format("; less may do, since the search was cut short ({})",
                        name_of(result.stopped)),
      config, result.key, result.needed.budget);
}

std::optional<std::string> exported(const ProgrammeResult& result, const ExportRequest& request) {
  if (request.format == api::Format::kCsv) return programme_csv(result, request.options.table);
  if (request.format == api::Format::kHtml) return programme_page(result, request.describe());
  if (request.format != api::Format::kXlsx) return std::nullopt;
  return workbook_bytes({works_sheet(result, true).worksheet("Next"),
                         works_sheet(result, false).worksheet("Works"),
                         forecast_sheet(result).worksheet("Forecast")});
}

}  // namespace rondo::programme
