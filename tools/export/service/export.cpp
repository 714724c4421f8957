#include "tools/export/service/export.h"

#include <fmt/format.h>

#include <map>

#include "core/io/table/table.h"
#include "tools/export/schedule/calendar_terms.h"
#include "tools/export/schedule/map.h"
#include "tools/export/schedule/page.h"
#include "tools/export/schedule/text.h"
#include "tools/export/sheet.h"
#include "tools/export/text_table.h"

namespace rondo::service {
namespace {

std::string visit_table(const CycleResult& result) {
  const Clock clock = result.clock();
  std::vector<TextRow> rows{{"at", "site", "then wait"}};
  for (const Visit& visit : result.schedule.visits) {
    rows.push_back({clock.format(visit.time), visit.site,
                    visit.wait_after > 0 ? clock.format(visit.wait_after) : ""});
  }
  return fmt::format("Schedule: {} visit{}, repeated every {}\n{}", rows.size() - 1,
                     rows.size() == 2 ? "" : "s", clock.format(result.schedule.period),
                     aligned(rows, "the export"));
}

/// A row for each visit. `evaluate` reads it back.
std::string cycle_csv(const CycleResult& result) {
  std::map<std::string, Sheet::Row> notes;
  for (const SiteSummary& site : result.summary.sites) notes[site.site] = cells_of(site.notes);
  Sheet sheet({"site", "time", "wait_after", "period"});
  for (const Visit& visit : result.schedule.visits) {
    sheet.add({{"site", guard_blanks(visit.site)},
               {"time", visit.time},
               {"wait_after", visit.wait_after},
               {"period", result.schedule.period}},
              notes[visit.site]);
  }
  return sheet.csv();
}

}  // namespace

std::string summary_of(const CycleResult& result) {
  return visit_table(result) + '\n' + site_table(result) + '\n' + value_lines(result) +
         worth_line("learned strategy", result.strategy_value) +
         worth_line("best sampled cycle", result.sampled_value) + closing_lines(result);
}

std::optional<std::string> exported(const CycleResult& result, const ExportRequest& request) {
  // A start that cannot be read is refused even by the formats that have no dates.
  start_in(request.options);
  if (request.format == api::Format::kCsv) return cycle_csv(result);
  const api::RunDescription about = request.describe();
  if (request.format == api::Format::kHtml) return schedule_page(result, about);
  const Itinerary itinerary(result, about);
  if (request.format == api::Format::kGeoJson) return geojson_text(itinerary);
  return ics_text(itinerary, calendar_terms(request, about), request.progress);
}

std::string summary_of(const StrategyResult& result) { return value_lines({result}); }

std::optional<std::string> exported(const StrategyResult& /*result*/,
                                    const ExportRequest& /*request*/) {
  return std::nullopt;
}

}  // namespace rondo::service
