#include "tools/export/schedule/tables.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>

#include "tools/export/markup.h"
#include "tools/export/schedule/drawings.h"
#include "tools/export/schedule/headline.h"

namespace rondo {
namespace {

std::string table_unless_empty(const std::vector<std::string>& headers, const std::string& rows) {
  return rows.empty() ? "" : scrolling(table(headers, rows));
}

/// The longest gap, with a stroke at the target.
std::string gap_bar(Time longest, Time target) {
  if (longest <= 0 || target <= 0) return "";
  const double scale =
      100 / std::max(1.5 * static_cast<double>(target), static_cast<double>(longest));
  return fmt::format(
      "<div class='bar'><i style='width:{:.0f}%'></i><u style='left:{:.0f}%'></u></div>",
      scale * static_cast<double>(longest), scale * static_cast<double>(target));
}

std::string gap_row(const Itinerary& itinerary, size_t number) {
  const Itinerary::Site& site = itinerary.sites[number];
  const Clock& clock = itinerary.clock;
  const service::SiteSummary gaps = site.summary.value_or(service::SiteSummary());
  const Time target = gaps.asked_at_most.value_or(gaps.max_gap.value_or(0));
  return fmt::format(
      "<tr{}><td><button "
      "data-site='{}'>{}</button></td><td>{}</td><td>{}</td><td>{}</td><td>{}</td>"
      "<td>{}</td></tr>\n",
      site.left_out || site.late_by() > 0 ? " class='late'" : "", number, html_text(site.id()),
      gaps.visits, gaps_text(gaps, clock), target > 0 ? clock.format(target) : "",
      site_status(itinerary, site), gap_bar(gaps.longest_gap, target));
}

struct CrewSums {
  std::string name;
  int shifts = 0;
  int visits = 0;
  std::set<size_t> sites;
  Time away = 0;
  double km = 0;
};

}  // namespace

std::string site_status(const Itinerary& itinerary, const Itinerary::Site& site) {
  if (site.is_depot) return "";
  if (!site.summary) return site.left_out ? "left out" : "no visit on these dates";
  return site.late_by() > 0
             ? "late by " + lateness_text(*site.summary, itinerary.clock, itinerary.repeats)
             : "";
}

std::string gap_table(const Itinerary& itinerary) {
  std::vector<size_t> numbers;
  for (size_t number = 0; number < itinerary.sites.size(); ++number) {
    if (!itinerary.sites[number].is_depot) numbers.push_back(number);
  }
  if (numbers.empty()) return "";
  std::ranges::stable_sort(numbers, std::greater(), [&](size_t number) {
    const Itinerary::Site& site = itinerary.sites[number];
    return std::tuple(site.left_out, site.late_by(), site.summary.has_value());
  });
  std::string rows;
  for (const size_t number : numbers) rows += gap_row(itinerary, number);
  return "<input id='find' type='search' placeholder='Find a site' aria-label='Find a site'><div "
         "id='gaps' class='scroll'>" +
         table({"Site", "Visits", "Gaps", "Target", "", "Longest gap"}, rows) + "</div>";
}

std::string crew_table(const Itinerary& itinerary) {
  std::map<int, CrewSums> crews;
  for (const Itinerary::Trip& trip : itinerary.trips) {
    if (!trip.shift) continue;
    CrewSums& sums = crews[trip.crew_number()];
    sums.name = crew_name(trip);
    ++sums.shifts;
    sums.away += trip.shift->returns - trip.shift->leaves;
    sums.km += trip.km.value_or(0);
    for (const Itinerary::Visit& visit : trip.visits) {
      if (visit.reload) continue;
      ++sums.visits;
      sums.sites.insert(visit.site);
    }
  }
  const bool has_km = !crews.empty() && itinerary.trips.front().km;
  std::string rows;
  for (const auto& [number, sums] : crews) {
    const double hours = static_cast<double>(sums.away) * itinerary.clock.unit_seconds / 3600;
    rows += fmt::format("<tr><td>{}{}</td><td>{}</td><td>{}</td><td>{}</td><td>{}</td>{}</tr>\n",
                        crew_swatch(number), html_text(sums.name), sums.shifts, sums.visits,
                        sums.sites.size(), amount_text(hours),
                        has_km ? "<td>" + amount_text(sums.km) + "</td>" : "");
  }
  std::vector<std::string> headers{"Crew", "Shifts", "Visits", "Sites", "Hours"};
  if (has_km) headers.emplace_back("km");
  return table_unless_empty(headers, rows);
}

std::string reasons_table(const rota::RotaResult& result) {
  std::string rows;
  for (const rota::UnmetSite& site : result.reasons)
    rows += table_row({site.site, site.rule, site.message});
  return table_unless_empty({"Site", "Rule", "Reason"}, rows);
}

std::string overdue_table(const rota::RotaResult& result) {
  if (!result.overdue) return "";
  std::string rows;
  for (const rota::OverdueSite& site : *result.overdue)
    rows += table_row(
        {site.site, iso_date(site.due), iso_date(site.first_visit), std::to_string(site.days())});
  return table_unless_empty({"Site", "Due", "First visit", "Days late"}, rows);
}

}  // namespace rondo
