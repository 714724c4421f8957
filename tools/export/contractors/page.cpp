#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "tools/export/contractors/export.h"
#include "tools/export/contractors/wording.h"
#include "tools/export/markup.h"

namespace rondo::contractors {
namespace {

/// A lane is cut into periods by its background. On a phone the boxes are too narrow for numbers.
constexpr std::string_view kPlanStyle =
    "section { min-width: 0; } .key { white-space: normal; } #plan table { table-layout: fixed; }"
    "#plan td { padding-block: 0; } #plan th { padding-top: 10px; color: var(--ink); position: "
    "static; }"
    "#plan col { width: 13%; } #plan col.periods { width: 74%; }"
    "#plan .lane { position: relative; height: 25px; padding: 0;"
    " background: linear-gradient(to right, var(--rule) 1px, #0000 0) 0 0 / var(--mark) 100%; }"
    ".lane span { position: absolute; top: 2px; bottom: 2px; width: var(--period); min-width: 1px;"
    " display: grid; place-content: center; font-size: 11px; white-space: nowrap;"
    " background: color-mix(in srgb, var(--firm) var(--shade), #fff); }"
    "#plan thead .lane { background: none; } thead .lane span { background: none; }"
    "#plan thead th { color: var(--soft); padding-top: 0; }"
    "@media (max-width: 760px) { body { padding: 14px; } table { font-size: 12px; }"
    " #plan col { width: 22%; } #plan col.periods { width: 56%; }"
    " #plan td, #plan th { padding-right: 4px; } tbody .lane span { font-size: 0; }"
    " svg text { font-size: 16px; } }";

constexpr size_t kMostPeriodsMarked = 12;
constexpr size_t kMostPeriodsWithNumbers = 26;
/// The shade runs between these shares of the full colour, so that rare work can be seen and the
/// numbers on certain work can be read.
constexpr double kPalestShade = 0.08;
constexpr double kDeepestShade = 0.7;

/// The plan as a table, with a lane for each activity and a box for each period of work.
class PlanChart {
 public:
  explicit PlanChart(const ContractorsResult& result)
      : result_(result),
        periods_(result.plan.size()),
        periods_per_mark_(1 + (periods_ - 1) / kMostPeriodsMarked) {
    for (size_t period = 0; period < periods_; ++period) {
      for (const ExpectedWork& work : result.plan[period].work) {
        if (work.chance >= kLeastChanceShown) add_box(work, period);
      }
    }
  }

  [[nodiscard]] std::string html() const {
    if (lanes_.empty()) return "<p>No work is planned.</p>\n";
    std::string marks;
    for (size_t period = 0; period < periods_; period += periods_per_mark_)
      marks += fmt::format("<span style='left:{:.3f}%'>{}</span>", width_of(period), period);
    std::string html = fmt::format(
        "<p>A box shows the chance of work in that period. The plan reacts to wear, failures and "
        "delays, so paler work happens only if they call for it.</p>\n"
        "<div id='plan' style='--period:{:.4f}%;--mark:{:.4f}%'><table><colgroup><col><col>"
        "<col class='periods'></colgroup><thead><tr><th>Road</th><th>Activity</th>"
        "<th class='lane' aria-label='Period'>{}</th></tr></thead>\n",
        width_of(1), width_of(periods_per_mark_), marks);
    for (size_t at = 0; at < result_.contractors.size(); ++at)
      html += rows_of(result_.contractors[at].first, colour(at));
    return html + "</table></div>\n";
  }

 private:
  struct Lane {
    std::string road, activity, boxes;
  };

  [[nodiscard]] double width_of(size_t periods) const {
    return 100 * static_cast<double>(periods) / static_cast<double>(periods_);
  }

  /// The lanes come in the order in which the work starts, and those of one road stay together.
  void add_box(const ExpectedWork& work, size_t period) {
    std::vector<Lane>& lanes = lanes_[work.contractor];
    auto lane = std::ranges::find(lanes, work.activity, &Lane::activity);
    if (lane == lanes.end()) {
      const auto last = std::ranges::find(lanes.rbegin(), lanes.rend(), work.road, &Lane::road);
      lane = lanes.insert(last == lanes.rend() ? lanes.end() : last.base(),
                          {work.road, work.activity});
    }
    const std::string chance = chance_text(work.chance);
    lane->boxes +=
        fmt::format("<span style='left:{:.3f}%;--shade:{:.0f}%' title='Period {}: {}'>{}</span>",
                    width_of(period), 100 * std::lerp(kPalestShade, kDeepestShade, work.chance),
                    period, chance, periods_ <= kMostPeriodsWithNumbers ? chance : "");
  }

  [[nodiscard]] std::string rows_of(const std::string& contractor,
                                    std::string_view its_colour) const {
    std::string html = fmt::format("<tbody style='--firm:{}'><tr><th colspan='3'>{}</th></tr>\n",
                                   its_colour, html_text(contractor));
    const auto lanes = lanes_.find(contractor);
    if (lanes == lanes_.end())
      return html + "<tr><td colspan='3'>No work is planned.</td></tr></tbody>\n";
    for (const Lane& lane : lanes->second)
      html += table_row({lane.road, lane.activity}, "", "<td class='lane'>" + lane.boxes + "</td>");
    return html + "</tbody>\n";
  }

  const ContractorsResult& result_;
  size_t periods_;
  size_t periods_per_mark_;
  std::map<std::string, std::vector<Lane>> lanes_;
};

std::string earnings_table(const ContractorsResult& result) {
  std::string rows;
  for (const auto& [id, earnings] : result.contractors) {
    rows += table_row(
        {id, amount(earnings.profit), amount(earnings.transfer), amount(earnings.utility)});
  }
  return "<p>The transfer is what a contractor expects to be paid in all; it pays a negative one. "
         "Its utility is its own profit and the transfer together.</p>\n" +
         scrolling(table({"Contractor", "Profit", "Transfer", "Utility"}, rows));
}

std::string payments_chart(const ContractorsResult& result) {
  if (result.plan.size() < 2) return "";
  std::vector<Curve> curves;
  for (const auto& [id, earnings] : result.contractors) curves.push_back({id});
  for (size_t period = 0; period < result.plan.size(); ++period) {
    for (size_t at = 0; at < curves.size(); ++at)
      curves[at].points.emplace_back(period, result.plan[period].payments.at(at).second);
  }
  return chart(curves, "period");
}

}  // namespace

std::string plan_page(const ContractorsResult& result, const api::RunDescription& about) {
  const std::string headline = figures(
      {{amount(result.value), "expected welfare"},
       result.guaranteed ? std::pair<std::string, std::string>{"Exact", "no plan can expect more"}
                         : std::pair{amount(result.upper), std::string("at most, for any plan")},
       {loss_text(result.alone), "lost if each plans alone"},
       {loss_text(result.best_response), "lost by best response"}});
  const std::string alert =
      result.guaranteed
          ? ""
          : "<p class='alert'>This plan comes from best response, and is not proved best. A "
            "contractor may gain by misreporting its costs.</p>\n";
  const auto counted = [](size_t count, std::string_view noun) {
    return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
  };
  return page(
      about.name,
      fmt::format("Road works by {} over {}.", counted(result.contractors.size(), "contractor"),
                  counted(result.plan.size(), "period")),
      alert + headline + section("The plan by period", PlanChart(result).html()) +
          side_by_side(section(payments_heading(result), earnings_table(result)),
                       section("Expected payments by period", payments_chart(result))),
      {.style = kPlanStyle});
}

}  // namespace rondo::contractors
