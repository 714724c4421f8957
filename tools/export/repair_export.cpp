#include "tools/export/repair_export.h"

#include <fmt/ranges.h>

#include <algorithm>
#include <map>

#include "tools/export/sheet.h"
#include "tools/export/text_table.h"

namespace rondo {
namespace {

TextRow policy_row(const std::string& name, const Json& policy) {
  return {name,
          fmt::format("{:.2f} ± {:.3f}", policy.value("value", 0.0),
                      policy.value("standard_error", 0.0)),
          fmt::format("{:.1f}", policy.value("repairs", 0.0))};
}

std::string group_table(const Json& groups) {
  constexpr size_t kMostShown = 8;
  std::vector<TextRow> rows{{"crew", "budget", "assets"}};
  for (const Json& group : groups) {
    const std::vector<std::string> ids = group.at("assets");
    const size_t shown = std::min(ids.size(), kMostShown);
    rows.push_back(
        {group.at("crew").dump(), fmt::format("{:.4g}", group.value("budget", 0.0)),
         fmt::format("{}{}", fmt::join(ids.data(), ids.data() + shown, ", "),
                     shown < ids.size() ? fmt::format(" and {} more", ids.size() - shown) : "")});
  }
  return "Groups\n" + aligned(rows, "the export");
}

void add_groups(const Json& result, Sheet& sheet) {
  std::map<std::string, const Json*> assets;
  for (const Json& asset : result.at("assets")) assets[asset.at("id")] = &asset;
  for (const Json& group : result.at("groups")) {
    for (const Json& id : group.at("assets")) {
      const Json& asset = *assets.at(id);
      sheet.add({{"table", "groups"},
                 {"group", group.at("crew")},
                 {"asset", id},
                 {"group_budget", group.at("budget")},
                 {"mean_life", asset.at("mean_life")}},
                asset.value("notes", Json::object()));
    }
  }
}

void add_curves(const Json& result, Sheet& sheet) {
  for (size_t step = 0; step < result.at("survival_curve").size(); ++step) {
    Json row = {
        {"table", "survival"}, {"step", step}, {"survival", result.at("survival_curve").at(step)}};
    for (const auto& baseline : result.at("baselines").items())
      row[baseline.key()] = baseline.value().at("survival_curve").at(step);
    sheet.add(row);
  }
}

}  // namespace

std::string untrained_remark(const Json& result) {
  const Json training = result.value("training", Json::object());
  // An older result does not say, but an agent that no update bettered is most often the rule.
  if (!training.value("untrained", training.value("best_update", 1) == 0)) return "";
  const int updates = training.value("updates", 0);
  return "The agent is still the untrained rule: " +
         (updates == 0 ? "it has had no update"
                       : fmt::format("no exam in its {} updates showed a gain", updates));
}

std::string repair_text(const Json& result) {
  const bool solved = result.contains("simulated_value");
  std::vector<TextRow> rows{{"policy", "steps survived", "repairs"},
                            policy_row(solved ? "the optimum" : "the agent", result)};
  for (const auto& baseline : result.at("baselines").items())
    rows.push_back(policy_row(spoken(baseline.key()), baseline.value()));
  std::string text = fmt::format(
      "{}\nSurvival, in the same {} fresh simulations\n{}\nValue  {:.7g} of {} steps{}\n",
      group_table(result.at("groups")), result.at("simulations").dump(), aligned(rows, "the JSON"),
      result.value("value", 0.0), result.at("horizon").dump(),
      solved ? "; no policy does better" : "");
  if (const std::string remark = untrained_remark(result); !remark.empty())
    text += "       " + remark + '\n';
  if (result.contains("steps_simulated"))
    text += fmt::format("       That is a lower bound: there was time to simulate only {} steps\n",
                        result.at("steps_simulated").dump());
  for (const Json& name : result.at("beaten_by")) {
    text +=
        fmt::format("       The baseline \"{}\" beats the agent, by {:.3g} steps\n", spoken(name),
                    -result.at("baselines").at(name.get<std::string>()).value("lead", 0.0));
  }
  return text;
}

std::string fit_text(const Json& result) {
  std::string text = fmt::format(
      "Read {} inspections of {} assets. {} rises were taken for repairs, and {} zeros for \"not "
      "inspected\".\n"
      "{}Wear   {:.3g} points a step ({}); from {:.3g} to {:.3g} by asset\n",
      result.at("inspections").dump(), result.at("assets").dump(), result.at("repairs").dump(),
      result.at("zeros").dump(), listed("Left out, never inspected", result.at("left_out")),
      result.value("rate", 0.0), result.value("step", ""), result.value("slowest_rate", 0.0),
      result.value("fastest_rate", 0.0));
  if (result.contains("half_life")) {
    text += fmt::format(
        "       Wear has changed over time, so a record counts half for each {:.2g} steps of its "
        "age\n",
        result.value("half_life", 0.0));
  }
  if (!result.contains("held_out"))
    return text + "There are too few dates to hold any out for a test.\n";
  const Json& held_out = result.at("held_out");
  std::vector<TextRow> rows{{"forecast", "mean error", "root mean square"}};
  for (const char* name : {"fitted", "pooled_rate", "no_change"}) {
    rows.push_back({spoken(name),
                    fmt::format("{:.3f}", held_out[name].value("mean_absolute_error", 0.0)),
                    fmt::format("{:.3f}", held_out[name].value("root_mean_square_error", 0.0))});
  }
  return text + fmt::format("Errors on {} held-out inspections from {} on, without repairs\n{}",
                            held_out.at("inspections").dump(), held_out.value("from", ""),
                            aligned(rows, ""));
}

std::string repair_csv(const Json& result, const std::string& table) {
  std::vector<std::string> headers;
  if (table.empty()) headers = {"table"};
  if (table != "survival")
    headers.insert(headers.end(), {"group", "asset", "group_budget", "mean_life"});
  if (table != "groups") {
    headers.insert(headers.end(), {"step", "survival"});
    for (const auto& baseline : result.at("baselines").items()) headers.push_back(baseline.key());
  }
  Sheet sheet(headers);
  if (table != "survival") add_groups(result, sheet);
  if (table != "groups") add_curves(result, sheet);
  return sheet.csv();
}

}  // namespace rondo
