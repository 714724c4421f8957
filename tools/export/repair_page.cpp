#include <fmt/ranges.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "tools/export/drawings.h"
#include "tools/export/markup.h"
#include "tools/export/pages.h"
#include "tools/export/repair_export.h"
#include "tools/export/text_table.h"

namespace rondo {

std::string repair_page(const Json& result, const Json& about) {
  std::vector<Curve> curves;
  std::string policies;
  const auto add_policy = [&](const std::string& name, const Json& policy, bool wins) {
    Curve& curve = curves.emplace_back(Curve{name});
    for (const Json& chance : policy.at("survival_curve"))
      curve.points.emplace_back(curve.points.size(), chance);
    policies += table_row(
        {name,
         fmt::format("{:.2f} ± {:.3f}", policy.value("value", 0.0),
                     policy.value("standard_error", 0.0)),
         fmt::format("{:.1f}", policy.value("repairs", 0.0)), wins ? "beats the agent" : ""},
        wins ? "late" : "");
  };
  add_policy(result.contains("simulated_value") ? "the optimum" : "the agent", result, false);
  for (const auto& baseline : result.at("baselines").items())
    add_policy(spoken(baseline.key()), baseline.value(),
               std::ranges::count(result.at("beaten_by"), Json(baseline.key())) > 0);
  std::string groups;
  for (const Json& group : result.at("groups")) {
    groups += table_row(
        {group.at("crew").dump(), fmt::format("{:.4g}", group.value("budget", 0.0)),
         fmt::format("{}", fmt::join(group.at("assets").get<std::vector<std::string>>(), ", "))});
  }
  const std::string remark = untrained_remark(result);
  return page(
      about.value("name", ""),
      fmt::format("{} assets and {} crews, in {} fresh simulations", result.at("assets").size(),
                  result.at("groups").size(), result.at("simulations").dump()),
      figures({{fmt::format("{:.2f}", result.value("value", 0.0)),
                fmt::format("steps survived, of {}", result.at("horizon").dump())},
               {fmt::format("{:.1f}", result.value("repairs", 0.0)), "repairs"},
               {fmt::format("{:.1f}", result.value("spent", 0.0)),
                fmt::format("spent, of {:g}", result.value("budget", 0.0))}}) +
          (remark.empty() ? "" : "<p class='alert'>" + html_text(remark) + "</p>\n") +
          side_by_side(section("The chance that every asset still works", chart(curves, "steps")),
                       section("Against the baselines",
                               table({"Policy", "Steps survived", "Repairs", ""}, policies))) +
          side_by_side(
              section("Groups", "<div class='scroll'>" +
                                    table({"Crew", "Budget", "Assets"}, groups) + "</div>"),
              section("Training", training_chart(result, about))));
}

}  // namespace rondo
