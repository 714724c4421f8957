#include "tools/export/schedule/page.h"

#include <fmt/format.h>

#include "tools/export/markup.h"
#include "tools/export/plan/changes.h"
#include "tools/export/schedule/choosers.h"
#include "tools/export/schedule/drawings.h"
#include "tools/export/schedule/headline.h"
#include "tools/export/schedule/route_map.h"
#include "tools/export/schedule/tables.h"
#include "tools/export/schedule/trip_sheets.h"

namespace rondo {
namespace {

std::string headline_cards(const Headline& headline) {
  std::string html;
  for (const Figure& figure : headline.figures) {
    html += fmt::format("<div{}><h2>{}</h2><b>{}</b>{}</div>\n",
                        figure.needs_attention ? " class='attention'" : "", html_text(figure.name),
                        html_text(figure.number), html_text(figure.remark));
  }
  return "<div id='headline' class='figures'>" + html + "</div>\n";
}

/// The map, and beside it the calendar and the timeline.
std::string routes_section(const Itinerary& itinerary, const ExportRequest& request) {
  return fmt::format(
      "<section id='routes'><div "
      "class='toolbar'>{}{}</div>\n<div>{}</div><div>{}{}</div></section>\n",
      day_stepper(itinerary), crew_legend(itinerary), route_map(itinerary, request),
      day_calendar(itinerary), timeline_drawing(itinerary));
}

std::string specialists_section(const service::ScheduleResult& result,
                                const api::RunDescription& about) {
  std::vector<std::pair<std::string, std::string>> numbers{
      {fmt::format("{:.6g}", result.value),
       "value per " + (result.unit.empty() ? "unit of time" : result.unit) +
           ": the payoffs, less the costs"}};
  if (result.bound)
    numbers.emplace_back(fmt::format("{:.6g}", *result.bound), "bound: no schedule is worth more");
  const service::TimeShares& shares = result.summary.time_shares;
  numbers.emplace_back(
      fmt::format("{:.0f}%", 100 * (1 - shares.waiting)),
      fmt::format("of the time is work; {:.0f}% is travel", 100 * shares.travelling));
  return folded_section(
      "For specialists",
      figures(numbers) + section("Training", training_chart(about.training_curve, result.bound)));
}

/// What only a rota's page has.
struct RotaParts {
  std::string news_html;      ///< What the reader must act on. It comes right under the headline.
  std::string lateness_html;  ///< It follows the map.
};

std::string whole_page(const service::ScheduleResult& result, const Headline& headline,
                       const Itinerary& itinerary, const api::RunDescription& about,
                       const ExportRequest& request, const RotaParts& rota = {}) {
  return page(itinerary.name, headline.extent,
              headline_cards(headline) + rota.news_html + routes_section(itinerary, request) +
                  section("Crews", crew_table(itinerary)) + rota.lateness_html +
                  section("Sites", gap_table(itinerary)) + specialists_section(result, about) +
                  trip_sheets(itinerary),
              map_page_assets());
}

std::string rota_news(const rota::RotaResult& result) {
  std::string html;
  for (const rota::UnmetSite& site : result.unmet)
    html += fmt::format("<p class='alert'>This plan {}: {}</p>\n",
                        result.plan ? "breaks a hard rule" : "is partial", html_text(site.message));
  return (html.empty() ? "" : scrolling(html)) + rota::plan_changes_html(result);
}

}  // namespace

std::string schedule_page(const service::CycleResult& result, const ExportRequest& request) {
  const api::RunDescription about = request.describe();
  return whole_page(result, headline_of(result), Itinerary(result, about), about, request);
}

std::string schedule_page(const rota::RotaResult& result, const ExportRequest& request) {
  const api::RunDescription about = request.describe();
  return whole_page(
      result, headline_of(result), Itinerary(with_overdue_as_late(result), about), about, request,
      {.news_html = rota_news(result),
       .lateness_html = section("Why sites are late or left out", reasons_table(result)) +
                        section("Overdue at the first visit", overdue_table(result))});
}

}  // namespace rondo
