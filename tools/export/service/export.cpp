#include "tools/export/service/export.h"

#include <fmt/format.h>

#include <map>
#include <set>

#include "core/io/table/table.h"
#include "tools/export/schedule/calendar_terms.h"
#include "tools/export/schedule/map.h"
#include "tools/export/schedule/page.h"
#include "tools/export/schedule/text.h"
#include "tools/export/sheet.h"
#include "tools/export/text_table.h"

namespace rondo::service {
namespace {

/// A last column, where distances are known.
TextRow with_km(TextRow row, std::optional<double> km, bool is_header = false) {
  if (km) row.push_back(is_header ? "km" : fmt::format("{:.1f}", *km));
  return row;
}

std::string visit_table(const CycleResult& result) {
  const Clock clock = result.clock();
  const auto& [period, visits, km] = result.schedule;
  std::vector<TextRow> rows{with_km({"at", "site", "then wait"}, km, true)};
  for (const Visit& visit : visits) {
    rows.push_back(with_km({clock.format(visit.time), visit.site,
                            visit.wait_after > 0 ? clock.format(visit.wait_after) : ""},
                           visit.km));
  }
  return "Visits\n" + aligned(rows, "the export");
}

/// A row for each agent. Those who visit the same sites are said to have one territory.
std::string agent_table(const CycleResult& result) {
  constexpr size_t kFirstVisits = 3;
  const Clock clock = result.clock();
  std::map<std::set<std::string>, size_t> territories;
  std::vector<TextRow> rows{
      with_km({"agent", "territory", "sites", "visits", "every", "from", "goes to"},
              result.agents.front().km, true)};
  for (const auto& [period, visits, km] : result.agents) {
    std::set<std::string> sites;
    for (const Visit& visit : visits) sites.insert(visit.site);
    std::string route = visits.front().site;
    for (size_t at = 1; at < std::min(kFirstVisits, visits.size()); ++at)
      route += ", " + visits[at].site;
    const size_t territory = territories.emplace(sites, territories.size()).first->second;
    rows.push_back(with_km(
        {std::to_string(rows.size() - 1), std::to_string(territory), std::to_string(sites.size()),
         std::to_string(visits.size()), clock.format(period), clock.format(visits.front().time),
         visits.size() > kFirstVisits ? route + ", ..." : route},
        km));
  }
  return fmt::format("Agents, in {} territor{}\n{}", territories.size(),
                     territories.size() == 1 ? "y" : "ies", aligned(rows, "the export"));
}

/// A row for each visit. `evaluate` reads it back.
Sheet cycle_sheet(const CycleResult& result) {
  std::map<std::string, Sheet::Row> notes;
  for (const SiteSummary& site : result.summary.sites) notes[site.site] = cells_of(site.notes);
  std::vector<std::string> headers{"site", "time", "wait_after", "period"};
  if (!result.agents.empty()) headers.insert(headers.begin(), "agent");
  if ((result.agents.empty() ? result.schedule : result.agents.front()).km)
    headers.emplace_back("km");
  Sheet sheet(headers);
  const auto add_rows = [&](const Cycle& cycle, const Sheet::Row& first_cells) {
    for (const Visit& visit : cycle.visits) {
      Sheet::Row row{{"site", guard_blanks(visit.site)},
                     {"time", visit.time},
                     {"wait_after", visit.wait_after},
                     {"period", cycle.period}};
      if (visit.km) row.emplace_back("km", *visit.km);
      row.insert(row.begin(), first_cells.begin(), first_cells.end());
      sheet.add(std::move(row), notes[visit.site]);
    }
  };
  add_rows(result.schedule, {});
  for (size_t agent = 0; agent < result.agents.size(); ++agent)
    add_rows(result.agents[agent], {{"agent", agent}});
  return sheet;
}

/// To a calendar, each of several agents is a crew.
std::vector<rota::CrewSummary> as_crews(const CycleResult& result) {
  std::vector<rota::CrewSummary> crews;
  for (std::string& name : result.agent_names()) crews.push_back({.name = std::move(name)});
  return crews;
}

}  // namespace

std::string summary_of(const CycleResult& result) {
  return "Schedule: " + headline_text(headline_of(result)) + '\n' +
         (result.agents.empty() ? visit_table(result) : agent_table(result)) + '\n' +
         site_table(result) + '\n' + value_lines(result) +
         worth_line("learned strategy", result.strategy_value) +
         worth_line("best sampled cycle", result.sampled_value) + closing_lines(result);
}

std::optional<std::string> exported(const CycleResult& result, const ExportRequest& request) {
  // A start that cannot be read is refused even by the formats that have no dates.
  start_in(request.options);
  if (request.format == api::Format::kCsv) return cycle_sheet(result).csv();
  if (request.format == api::Format::kXlsx)
    return workbook_bytes({cycle_sheet(result).worksheet("Visits")});
  if (request.format == api::Format::kHtml) return schedule_page(result, request);
  const api::RunDescription about = request.describe();
  const Itinerary itinerary(result, about);
  if (request.format == api::Format::kGeoJson) return geojson_text(itinerary);
  return ics_text(itinerary, calendar_terms(request, about, {}, as_crews(result)),
                  request.progress);
}

std::string summary_of(const StrategyResult& result) { return value_lines({result}); }

std::optional<std::string> exported(const StrategyResult& /*result*/,
                                    const ExportRequest& /*request*/) {
  return std::nullopt;
}

}  // namespace rondo::service
