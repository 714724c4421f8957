#include "tools/export/export.h"

#include <fmt/format.h>

#include <map>

#include "core/io/text.h"
#include "tools/export/repair_export.h"
#include "tools/export/rota_export.h"
#include "tools/export/sheet.h"

namespace rondo {
namespace {

std::optional<Date> read_start(const std::string& text) {
  const std::optional<Date> date = parse_date(text);
  if (!date && !text.empty())
    throw InputError(fmt::format("--start is \"{}\"; write a date as 2026-03-31", text));
  return date;
}

}  // namespace

std::string schedule_csv(const Json& result) {
  std::map<std::string, Json> notes;
  for (const Json& site : result["summary"]["sites"])
    notes[site["site"]] = site.value("notes", Json::object());
  Sheet sheet({"site", "time", "wait_after", "period"});
  for (Json visit : result["schedule"]["visits"]) {
    visit["wait_after"] = visit.value("wait_after", std::int64_t{0});
    visit["period"] = result["schedule"]["period"];
    sheet.add(visit, notes[visit["site"]]);
  }
  return sheet.csv();
}

std::string export_run(const std::filesystem::path& run, const std::string& format, Options options,
                       const ExportOptions& wishes) {
  if (format == "strategy") return json_text(best_strategy(run, std::move(options)));
  if (format != "json" && format != "csv") {
    throw InputError(fmt::format("--format is \"{}\"; {}", format,
                                 suggest(format, {"json", "csv", "strategy"})));
  }
  const Json result = best_result(run, std::move(options));
  if (format == "json") return json_text(result);
  if (is_rota(result)) return rota_csv(dated(result, read_start(wishes.start)));
  return result["problem"] == "repair" ? repair_csv(result, wishes.table) : schedule_csv(result);
}

}  // namespace rondo
