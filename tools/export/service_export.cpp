#include "tools/export/service_export.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "core/io/table/table.h"
#include "tools/export/rota_export.h"
#include "tools/export/sheet.h"
#include "tools/export/text_table.h"

namespace rondo {
namespace {

std::string schedule_table(const Json& schedule, const Clock& clock) {
  std::vector<TextRow> rows{{"at", "site", "then wait"}};
  for (const Json& visit : schedule.at("visits")) {
    rows.push_back({clock.format(visit.at("time")), visit.at("site"),
                    visit.contains("wait_after") ? clock.format(visit.at("wait_after")) : ""});
  }
  return fmt::format("Schedule: {} visit{}, repeated every {}\n{}", rows.size() - 1,
                     rows.size() == 2 ? "" : "s", clock.format(schedule.at("period")),
                     aligned(rows, "the export"));
}

std::string site_table(const Json& summary, const Clock& clock) {
  const auto time_or_blank = [&](const Json& site, const char* key) {
    return site.value(key, Time{0}) > 0 ? clock.format(site[key]) : "";
  };
  std::vector<Json> sites = summary.at("sites");
  std::ranges::stable_sort(sites, std::greater(),
                           [](const Json& site) { return site.value("late_by", Time{0}); });
  std::vector<TextRow> rows{{"site", "visits", "gaps", "asked", "late by"}};
  for (const Json& site : sites) {
    std::string gaps = clock.format(site.at("shortest_gap"));
    if (site.at("longest_gap") != site.at("shortest_gap"))
      gaps += " to " + clock.format(site.at("longest_gap"));
    std::string asked = time_or_blank(site, "asked_at_least");
    if (site.contains("asked_at_most"))
      asked += (asked.empty() ? "within " : " to ") + clock.format(site.at("asked_at_most"));
    rows.push_back(
        {site.at("site"), site.at("visits").dump(), gaps, asked, time_or_blank(site, "late_by")});
  }
  return "Sites, the latest first\n" + aligned(rows, "the JSON") +
         listed("Left out", summary.at("left_out"));
}

std::string value_lines(const Json& result) {
  const double value = result.at("value");
  std::string text =
      fmt::format("Value  {:.7g} per {}\n", value, result.value("unit", "unit of time"));
  if (result.contains("bound")) {
    const double bound = result.at("bound");
    const double gap = result.at("gap");
    text += fmt::format("Bound  {:.7g}: ", bound);
    text += gap == 0 ? "no schedule is worth more, though one might take less work\n"
                     : fmt::format("no schedule is better by more than {:.3g} ({:.3g}%)\n", gap,
                                   100 * gap / std::max(std::abs(bound), std::abs(value)));
  }
  if (result.contains("strategy_value")) {
    text += fmt::format("       The learned strategy is worth {:.7g}\n",
                        result.value("strategy_value", 0.0));
  }
  if (result.contains("sampled_value")) {
    text += fmt::format("       The {} is worth {:.7g}\n",
                        is_rota(result) ? "gradient's proposal" : "best sampled cycle",
                        result.value("sampled_value", 0.0));
  }
  return text;
}

}  // namespace

std::string service_text(const Json& result) {
  if (!result.contains("schedule")) return value_lines(result);
  const Clock clock = clock_of(result);
  const auto percent = [&](const char* key) {
    return 100 * result.at("summary").at("time_shares").value(key, 0.0);
  };
  return fmt::format("{}\n{}\n{}{}Time   {:.1f}% travelling, {:.1f}% serving, {:.1f}% waiting\n",
                     is_rota(result) ? shift_table(dated(result, std::nullopt))
                                     : schedule_table(result.at("schedule"), clock),
                     site_table(result.at("summary"), clock),
                     is_rota(result) ? rota_remarks(result) : "", value_lines(result),
                     percent("travelling"), percent("serving"), percent("waiting"));
}

std::string schedule_csv(const Json& result) {
  if (is_rota(result)) return rota_csv(dated(result, std::nullopt));
  std::map<std::string, Json> notes;
  for (const Json& site : result.at("summary").at("sites"))
    notes[site.at("site")] = site.value("notes", Json::object());
  Sheet sheet({"site", "time", "wait_after", "period"});
  for (Json visit : result.at("schedule").at("visits")) {
    visit["wait_after"] = visit.value("wait_after", std::int64_t{0});
    visit["period"] = result.at("schedule").at("period");
    const std::string id = visit.at("site");
    visit["site"] = guard_blanks(id);
    sheet.add(visit, notes[id]);
  }
  return sheet.csv();
}

}  // namespace rondo
