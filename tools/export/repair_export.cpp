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
    const std::vector<std::string> ids = group["assets"];
    const size_t shown = std::min(ids.size(), kMostShown);
    rows.push_back(
        {group["crew"].dump(), fmt::format("{:.4g}", group.value("budget", 0.0)),
         fmt::format("{}{}", fmt::join(ids.data(), ids.data() + shown, ", "),
                     shown < ids.size() ? fmt::format(" and {} more", ids.size() - shown) : "")});
  }
  return "Groups\n" + aligned(rows, "the export");
}

void add_groups(const Json& result, Sheet& sheet) {
  std::map<std::string, const Json*> assets;
  for (const Json& asset : result["assets"]) assets[asset["id"]] = &asset;
  for (const Json& group : result["groups"]) {
    for (const Json& id : group["assets"]) {
      const Json& asset = *assets.at(id);
      sheet.add({{"table", "groups"},
                 {"group", group["crew"]},
                 {"asset", id},
                 {"group_budget", group["budget"]},
                 {"mean_life", asset["mean_life"]}},
                asset.value("notes", Json::object()));
    }
  }
}

void add_curves(const Json& result, Sheet& sheet) {
  for (size_t step = 0; step < result["survival_curve"].size(); ++step) {
    Json row = {
        {"table", "survival"}, {"step", step}, {"survival", result["survival_curve"][step]}};
    for (const auto& baseline : result["baselines"].items())
      row[baseline.key()] = baseline.value()["survival_curve"][step];
    sheet.add(row);
  }
}

}  // namespace

std::string repair_text(const Json& result) {
  const bool solved = result.contains("simulated_value");
  std::vector<TextRow> rows{{"policy", "steps survived", "repairs"},
                            policy_row(solved ? "the optimum" : "the agent", result)};
  for (const auto& baseline : result["baselines"].items())
    rows.push_back(policy_row(spoken(baseline.key()), baseline.value()));
  std::string text = fmt::format(
      "{}\nSurvival, in the same {} fresh simulations\n{}\nValue  {:.7g} of {} steps{}\n",
      group_table(result["groups"]), result["simulations"].dump(), aligned(rows, "the JSON"),
      result.value("value", 0.0), result["horizon"].dump(),
      solved ? "; no policy does better" : "");
  for (const Json& name : result["beaten_by"]) {
    text +=
        fmt::format("       The baseline \"{}\" beats the agent, by {:.3g} steps\n", spoken(name),
                    -result["baselines"][name.get<std::string>()].value("lead", 0.0));
  }
  return text;
}

std::string fit_text(const Json& result) {
  std::string text = fmt::format(
      "Read {} inspections of {} assets. {} rises were taken for repairs, and {} zeros for \"not "
      "inspected\".\n"
      "{}Wear   {:.3g} points a step ({}); from {:.3g} to {:.3g} by asset\n",
      result["inspections"].dump(), result["assets"].dump(), result["repairs"].dump(),
      result["zeros"].dump(), listed("Left out, never inspected", result["left_out"]),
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
  const Json& held_out = result["held_out"];
  std::vector<TextRow> rows{{"forecast", "mean error", "root mean square"}};
  for (const char* name : {"fitted", "pooled_rate", "no_change"}) {
    rows.push_back({spoken(name),
                    fmt::format("{:.3f}", held_out[name].value("mean_absolute_error", 0.0)),
                    fmt::format("{:.3f}", held_out[name].value("root_mean_square_error", 0.0))});
  }
  return text + fmt::format("Errors on {} held-out inspections from {} on, without repairs\n{}",
                            held_out["inspections"].dump(), held_out.value("from", ""),
                            aligned(rows, ""));
}

std::string repair_csv(const Json& result, const std::string& table) {
  std::vector<std::string> headers;
  if (table.empty()) headers = {"table"};
  if (table != "survival")
    headers.insert(headers.end(), {"group", "asset", "group_budget", "mean_life"});
  if (table != "groups") {
    headers.insert(headers.end(), {"step", "survival"});
    for (const auto& baseline : result["baselines"].items()) headers.push_back(baseline.key());
  }
  Sheet sheet(headers);
  if (table != "survival") add_groups(result, sheet);
  if (table != "groups") add_curves(result, sheet);
  return sheet.csv();
}

}  // namespace rondo
