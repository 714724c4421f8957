#include "tools/export/schedule/trip_sheets.h"

#include <fmt/format.h>

#include <algorithm>

#include "tools/export/markup.h"
#include "tools/export/schedule/drawings.h"

namespace rondo {
namespace {

std::vector<Time> break_times(const rota::PlannedShift& shift) {
  if (shift.breaks.empty())
    return shift.break_starts ? std::vector{*shift.break_starts} : std::vector<Time>();
  std::vector<Time> times(shift.breaks.size());
  std::ranges::transform(shift.breaks, times.begin(), &rota::PlannedBreak::starts);
  return times;
}

std::string trip_sheet(const Itinerary& itinerary, const Itinerary::Trip& trip,
                       const std::vector<std::string>& columns) {
  const bool has_rules = std::ranges::any_of(trip.visits, [&](const Itinerary::Visit& visit) {
    return !itinerary.sites[visit.site].rules_text("").empty();
  });
  const auto remark = [&](Time time, const std::string& what) {
    std::vector<std::string> cells{"", itinerary.time_text(time), what, ""};
    cells.resize(cells.size() + columns.size() + (has_rules ? 1 : 0));
    return table_row(cells);
  };
  std::string rows =
      trip.shift ? remark(trip.shift->leaves, "Leave " + itinerary.sites[trip.depot].id()) : "";
  const std::vector<Time> breaks = trip.shift ? break_times(*trip.shift) : std::vector<Time>();
  auto pause = breaks.begin();
  for (size_t at = 0; at < trip.visits.size(); ++at) {
    const auto& [site_number, time, reload] = trip.visits[at];
    const service::SiteDescription& site = itinerary.sites[site_number].about;
    for (; pause != breaks.end() && *pause < time; ++pause) rows += remark(*pause, "Break");
    std::vector<std::string> cells{std::to_string(at + 1), itinerary.time_text(time),
                                   (reload ? "Reload at " : "") + site.site,
                                   site.service > 0 ? itinerary.clock.format(site.service) : ""};
    for (const std::string& column : columns) {
      const std::string* cell = find_named(site.notes, column);
      cells.push_back(cell != nullptr ? *cell : "");
    }
    if (has_rules) cells.push_back(itinerary.sites[site_number].rules_text(" | "));
    rows += table_row(cells);
  }
  for (; pause != breaks.end(); ++pause) rows += remark(*pause, "Break");
  if (trip.shift)
    rows += remark(trip.shift->returns, (trip.end == trip.depot ? "Back at " : "End at ") +
                                            itinerary.sites[trip.end].id());
  std::vector<std::string> headers{"Stop", "Time", "Site", "Service"};
  headers.insert(headers.end(), columns.begin(), columns.end());
  if (has_rules) headers.emplace_back("Rules");
  const std::string title = trip_name(trip) +
                            (trip.agent ? ", every " + itinerary.clock.format(trip.period) : "") +
                            (trip.km ? fmt::format(", {:.1f} km", *trip.km) : "");
  return fmt::format("<div class='sheet' {}><h3>{}{}</h3>{}</div>\n",
                     trip_attributes(itinerary, trip), crew_swatch(trip.crew_number()),
                     html_text(title), table(headers, rows));
}

}  // namespace

std::string trip_sheets(const Itinerary& itinerary) {
  // More of the table's own columns would not fit on paper.
  constexpr size_t kMostColumns = 5;
  std::vector<std::string> columns;
  for (const auto& [header, cell] : itinerary.sites.front().about.notes) {
    if (columns.size() < kMostColumns) columns.push_back(header);
  }
  std::string html;
  if (itinerary.has_shifts && itinerary.trips.size() > 1)
    html =
        "<p class='hint'>These are of the day and the crew that are chosen above the map. To print "
        "every shift, choose all days.</p>\n";
  for (const Itinerary::Trip& trip : itinerary.trips) html += trip_sheet(itinerary, trip, columns);
  return "<div class='sheets'>" + section(itinerary.has_shifts ? "Shift sheets" : "Visits", html) +
         "</div>";
}

}  // namespace rondo
