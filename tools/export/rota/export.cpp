#include "tools/export/rota/export.h"

#include "core/io/options.h"
#include "tools/export/plan/calendar.h"
#include "tools/export/rota/crew_page.h"
#include "tools/export/rota/sheets.h"
#include "tools/export/schedule/calendar_terms.h"
#include "tools/export/schedule/map.h"
#include "tools/export/schedule/page.h"

namespace rondo::rota {
namespace {

Date day_of(WallTime time) { return std::chrono::floor<std::chrono::days>(time); }

}  // namespace

std::optional<std::string> exported(const RotaResult& result, const ExportRequest& request) {
  const bool is_crew_page = request.format == api::Format::kHtml && !request.options.crew.empty();
  if (result.plan && !request.options.start.empty() && !is_crew_page)
    request.progress.note(option_name("start") + " is ignored, since a plan has its own dates");
  if (request.format == api::Format::kIcs) {
    if (result.plan) return plan_calendar(result, request);
    const api::RunDescription about = request.describe();
    const CalendarTerms terms = calendar_terms(request, about, result.schedule.start, result.crews);
    return ics_text(Itinerary(dated(result, day_of(terms.start)), about), terms, request.progress);
  }
  const std::string& crew = request.options.crew;
  if (!crew.empty()) expect_crew(crew, result.crews);
  if (is_crew_page) return crew_page(result, request.describe(), request.options);
  const std::optional<WallTime> start = start_in(request.options);
  const RotaResult on_dates = start ? dated(result, day_of(*start)) : dated(result);
  if (request.format == api::Format::kCsv)
    return (request.options.table == "changes" ? change_sheet : visit_sheet)(on_dates, crew).csv();
  if (request.format == api::Format::kXlsx) return rota_workbook(on_dates, crew);
  if (request.format == api::Format::kHtml) return schedule_page(on_dates, request);
  return geojson_text(Itinerary(on_dates, request.describe()));
}

}  // namespace rondo::rota
