#include <fmt/ranges.h>

#include <algorithm>

#include "tools/export/markup.h"
#include "tools/export/repair/export.h"
#include "tools/export/text_table.h"

namespace rondo::repair {

std::string repair_page(const RepairResult& result, const api::RunDescription& about) {
  std::vector<Curve> curves;
  std::string policies;
  const auto add_policy = [&](const std::string& name, double value, const PolicyFigures& its,
                              bool wins) {
    Curve& curve = curves.emplace_back(Curve{name});
    for (const double chance : its.survival_curve)
      curve.points.emplace_back(curve.points.size(), chance);
    policies += table_row({name, survival_text(value, its), fmt::format("{:.1f}", its.repairs),
                           wins ? "beats the agent" : ""},
                          wins ? "late" : "");
  };
  add_policy(policy_name(result), result.value, result.figures, false);
  for (const auto& [name, baseline] : result.baselines)
    add_policy(spoken(name), baseline.value, baseline.figures,
               std::ranges::count(result.beaten_by, name) > 0);
  std::string groups;
  for (const GroupSummary& group : result.groups) {
    groups += table_row({std::to_string(group.crew), fmt::format("{:.4g}", group.budget),
                         fmt::format("{}", fmt::join(group.assets, ", "))});
  }
  const std::string remark = untrained_remark(result);
  return page(
      about.name,
      fmt::format("{} assets and {} crews, in {} fresh simulations", result.assets.size(),
                  result.groups.size(), result.simulations),
      figures({{fmt::format("{:.2f}", result.value),
                fmt::format("steps survived, of {}", result.horizon)},
               {fmt::format("{:.1f}", result.figures.repairs), "repairs"},
               {fmt::format("{:.1f}", result.figures.spent),
                fmt::format("spent, of {:g}", result.budget)}}) +
          (remark.empty() ? "" : "<p class='alert'>" + html_text(remark) + "</p>\n") +
          side_by_side(section("The chance that every asset still works", chart(curves, "steps")),
                       section("Against the baselines",
                               table({"Policy", "Steps survived", "Repairs", ""}, policies))) +
          side_by_side(section("Groups", scrolling(table({"Crew", "Budget", "Assets"}, groups))),
                       section("Training", training_chart(about.training_curve))));
}

}  // namespace rondo::repair
