#include "tools/export/repair/export.h"

#include <fmt/ranges.h>

#include <algorithm>
#include <map>

#include "core/io/errors.h"
#include "core/io/options.h"
#include "tools/export/sheet.h"
#include "tools/export/text_table.h"

namespace rondo::repair {
namespace {

TextRow policy_row(const std::string& name, double value, const PolicyFigures& figures) {
  return {name, survival_text(value, figures), fmt::format("{:.1f}", figures.repairs)};
}

std::string group_table(const std::vector<GroupSummary>& groups) {
  constexpr size_t kMostShown = 8;
  std::vector<TextRow> rows{{"crew", "budget", "assets"}};
  for (const GroupSummary& group : groups) {
    const std::vector<std::string>& ids = group.assets;
    const size_t shown = std::min(ids.size(), kMostShown);
    rows.push_back(
        {std::to_string(group.crew), fmt::format("{:.4g}", group.budget),
         fmt::format("{}{}", fmt::join(ids.data(), ids.data() + shown, ", "),
                     shown < ids.size() ? fmt::format(" and {} more", ids.size() - shown) : "")});
  }
  return "Groups\n" + aligned(rows, "the export");
}

void add_groups(const RepairResult& result, Sheet& sheet) {
  std::map<std::string, const AssetSummary*> assets;
  for (const AssetSummary& asset : result.assets) assets[asset.id] = &asset;
  for (const GroupSummary& group : result.groups) {
    for (const std::string& id : group.assets) {
      const AssetSummary& asset = *assets.at(id);
      sheet.add({{"table", "groups"},
                 {"group", group.crew},
                 {"asset", id},
                 {"group_budget", group.budget},
                 {"mean_life", asset.mean_life}},
                cells_of(asset.notes));
    }
  }
}

void add_curves(const RepairResult& result, Sheet& sheet) {
  const std::vector<double>& curve = result.figures.survival_curve;
  for (size_t step = 0; step < curve.size(); ++step) {
    Sheet::Row row{{"table", "survival"}, {"step", step}, {"survival", curve[step]}};
    for (const auto& [name, baseline] : result.baselines)
      row.emplace_back(name, baseline.figures.survival_curve.at(step));
    sheet.add(std::move(row));
  }
}

/// The "groups" or the "survival" curves. If `table` is empty, one comes after the other.
std::string repair_csv(const RepairResult& result, const std::string& table) {
  if (table == "next" || table == "works" || table == "forecast") {
    throw InputError(
        fmt::format("only a programme has a table \"{}\"; train with \"objective: good_time\", or "
                    "give {} groups or survival",
                    table, option_name("table")));
  }
  std::vector<std::string> headers;
  if (table.empty()) headers = {"table"};
  if (table != "survival")
    headers.insert(headers.end(), {"group", "asset", "group_budget", "mean_life"});
  if (table != "groups") {
    headers.insert(headers.end(), {"step", "survival"});
    for (const auto& [name, baseline] : result.baselines) headers.push_back(name);
  }
  Sheet sheet(headers);
  if (table != "survival") add_groups(result, sheet);
  if (table != "groups") add_curves(result, sheet);
  return sheet.csv();
}

}  // namespace

std::string policy_name(const RepairResult& result) {
  return result.simulated_value ? "the optimum" : "the agent";
}

std::string survival_text(double value, const PolicyFigures& figures) {
  return fmt::format("{:.2f} ± {:.3f}", value, figures.standard_error);
}

std::string untrained_remark(const RepairResult& result) {
  if (!result.training) return "";
  const TrainingSummary& training = *result.training;
  // An older result does not say, but an agent that no update bettered is most often the rule.
  if (!training.untrained.value_or(training.best_update == 0)) return "";
  return std::string(training.from_nothing ? "The agent has learned nothing yet: "
                                           : "The agent is still the untrained rule: ") +
         (training.updates == 0
              ? "it has had no update"
              : fmt::format("no exam in its {} updates showed a gain", training.updates));
}

std::string summary_of(const RepairResult& result) {
  std::vector<TextRow> rows{{"policy", "steps survived", "repairs"},
                            policy_row(policy_name(result), result.value, result.figures)};
  for (const auto& [name, baseline] : result.baselines)
    rows.push_back(policy_row(spoken(name), baseline.value, baseline.figures));
  std::string text = fmt::format(
      "{}\nSurvival, in the same {} fresh simulations\n{}\nValue  {:.7g} of {} steps{}\n",
      group_table(result.groups), result.simulations, aligned(rows, "the JSON"), result.value,
      result.horizon, result.simulated_value ? "; no policy does better" : "");
  if (result.bound)
    text += fmt::format("Bound  {:.5g}: no policy survives longer on average\n", *result.bound);
  if (const std::string remark = untrained_remark(result); !remark.empty())
    text += "       " + remark + '\n';
  if (result.steps_simulated)
    text += fmt::format("       That is a lower bound: there was time to simulate only {} steps\n",
                        *result.steps_simulated);
  for (const auto& [name, baseline] : result.baselines) {
    if (std::ranges::count(result.beaten_by, name) == 0) continue;
    text += fmt::format("       The baseline \"{}\" beats the agent, by {:.3g} steps\n",
                        spoken(name), -baseline.lead);
  }
  return text + saved_line(result, "ask what to repair with: rondo act {}");
}

std::optional<std::string> exported(const RepairResult& result, const ExportRequest& request) {
  if (request.format == api::Format::kCsv) return repair_csv(result, request.options.table);
  if (request.format == api::Format::kHtml) return repair_page(result, request.describe());
  return std::nullopt;
}

}  // namespace rondo::repair
