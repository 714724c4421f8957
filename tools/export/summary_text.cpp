#include "tools/export/summary_text.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <nlohmann/json.hpp>
#include <vector>

#include "core/io/duration.h"
#include "tools/export/collection_export.h"
#include "tools/export/contractors_export.h"
#include "tools/export/parking_export.h"
#include "tools/export/repair_export.h"
#include "tools/export/rota_export.h"
#include "tools/export/text_table.h"

namespace rondo {
namespace {

std::string schedule_table(const Json& schedule, const Clock& clock) {
  std::vector<TextRow> rows{{"at", "site", "then wait"}};
  for (const Json& visit : schedule["visits"]) {
    rows.push_back({clock.format(visit["time"]), visit["site"],
                    visit.contains("wait_after") ? clock.format(visit["wait_after"]) : ""});
  }
  return fmt::format("Schedule: {} visit{}, repeated every {}\n{}", rows.size() - 1,
                     rows.size() == 2 ? "" : "s", clock.format(schedule["period"]),
                     aligned(rows, "the export"));
}

std::string site_table(const Json& summary, const Clock& clock) {
  const auto time_or_blank = [&](const Json& site, const char* key) {
    return site.value(key, Time{0}) > 0 ? clock.format(site[key]) : "";
  };
  std::vector<Json> sites = summary["sites"];
  std::ranges::stable_sort(sites, std::greater(),
                           [](const Json& site) { return site.value("late_by", Time{0}); });
  std::vector<TextRow> rows{{"site", "visits", "gaps", "asked", "late by"}};
  for (const Json& site : sites) {
    std::string gaps = clock.format(site["shortest_gap"]);
    if (site["longest_gap"] != site["shortest_gap"])
      gaps += " to " + clock.format(site["longest_gap"]);
    std::string asked = time_or_blank(site, "asked_at_least");
    if (site.contains("asked_at_most"))
      asked += (asked.empty() ? "within " : " to ") + clock.format(site["asked_at_most"]);
    rows.push_back(
        {site["site"], site["visits"].dump(), gaps, asked, time_or_blank(site, "late_by")});
  }
  return "Sites, the latest first\n" + aligned(rows, "the JSON") +
         listed("Left out", summary["left_out"]);
}

std::string value_lines(const Json& result) {
  const double value = result["value"];
  std::string text =
      fmt::format("Value  {:.7g} per {}\n", value, result.value("unit", "unit of time"));
  if (result.contains("bound")) {
    const double bound = result["bound"];
    const double gap = result["gap"];
    text += fmt::format("Bound  {:.7g}: ", bound);
    text += gap == 0 ? "no schedule is worth more\n"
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

std::string service_text(const Json& result) {
  if (!result.contains("schedule")) return value_lines(result);
  const Clock clock = clock_of(result);
  const auto percent = [&](const char* key) {
    return 100 * result["summary"]["time_shares"].value(key, 0.0);
  };
  return fmt::format("{}\n{}\n{}{}Time   {:.1f}% travelling, {:.1f}% serving, {:.1f}% waiting\n",
                     is_rota(result) ? shift_table(dated(result, std::nullopt))
                                     : schedule_table(result["schedule"], clock),
                     site_table(result["summary"], clock),
                     is_rota(result) ? rota_remarks(result) : "", value_lines(result),
                     percent("travelling"), percent("serving"), percent("waiting"));
}

}  // namespace

std::string check_text(const Json& result) {
  const size_t warnings = result["warnings"].size();
  std::string text = fmt::format(
      "The config is sound{}.\n",
      warnings == 0 ? "" : fmt::format(", with {} warning{}", warnings, warnings == 1 ? "" : "s"));
  for (const auto& entry : result["size"].items()) {
    const Json& number = entry.value();
    text +=
        fmt::format("  {:30}{}\n", spoken(entry.key()),
                    number.is_number_float() ? fmt::format("{:.1f}%", 100 * number.get<double>())
                                             : number.dump());
  }
  return text;
}

std::string init_text(const Json& result) {
  std::string text = fmt::format("Read {} sites, and guessed that:\n", result["sites"].dump());
  for (const Json& guess : result["guesses"]) text += "  " + printable(guess) + '\n';
  for (const Json& warning : result["warnings"]) text += "warning: " + printable(warning) + '\n';
  return text;
}

std::string summary_text(const Json& result) {
  struct Kind {
    std::string (*text)(const Json&);
    std::string_view next_step;
  };
  static const std::map<std::string, Kind> kinds{
      {"service", {service_text, "get the schedule with: rondo export {} --format csv"}},
      {"repair", {repair_text, "ask what to repair with: rondo act {}"}},
      {"collection", {collection_text, "get a table of it with: rondo export {} --format csv"}},
      {"contractors", {contractors_text, "ask for each period's decision with: rondo act {}"}},
      {"parking", {parking_text, "ask for each turn with: rondo act {}"}}};
  const Kind& kind = kinds.at(result["problem"]);
  std::string text = kind.text(result);
  if (const std::string run = result.value("run", ""); !run.empty())
    text += fmt::format("Saved  {}; {}\n", run, fmt::format(fmt::runtime(kind.next_step), run));
  // Only a run that is trained can be resumed, and it has no account of a solver's method or depth.
  if (result.value("stopped", "") == "interrupted" && !result.contains("method") &&
      !result.contains("depth")) {
    text += fmt::format("       It was interrupted; go on with: rondo resume {}\n",
                        result.value("run", ""));
  }
  return text;
}

}  // namespace rondo
