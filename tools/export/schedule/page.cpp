#include "tools/export/schedule/page.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "tools/export/markup.h"
#include "tools/export/schedule/drawings.h"

namespace rondo {
namespace {

std::string headline(const service::ScheduleResult& result, const Itinerary& itinerary) {
  const double value = result.value;
  std::vector<std::pair<std::string, std::string>> numbers{
      {fmt::format("{:.6g}", value),
       "value per " + (result.unit.empty() ? "unit of time" : result.unit)}};
  if (result.bound) {
    const double bound = *result.bound;
    numbers.emplace_back(
        fmt::format("{:.6g}", bound),
        bound == value
            ? "bound: no plan is worth more, though one might take less work"
            : fmt::format("bound: at most {:.2g}% better",
                          100 * (bound - value) / std::max(std::abs(bound), std::abs(value))));
  }
  const auto late =
      std::ranges::count_if(itinerary.sites, [](const auto& site) { return site.late_by() > 0; });
  const size_t visited = result.summary.sites.size();
  const size_t left_out = result.summary.left_out.size();
  const service::TimeShares& shares = result.summary.time_shares;
  numbers.emplace_back(fmt::format("{} of {}", visited - late, visited + left_out),
                       fmt::format("sites on time; {} late, {} left out", late, left_out));
  numbers.emplace_back(
      fmt::format("{:.0f}%", 100 * (1 - shares.waiting)),
      fmt::format("of the time is work; {:.0f}% is travel", 100 * shares.travelling));
  return figures(numbers);
}

std::string gap_row(const Itinerary::Site& site, const Clock& clock) {
  if (!site.summary) return table_row({site.id(), "0", "", "", "left out", ""}, "late");
  const service::SiteSummary& gaps = *site.summary;
  const Time shortest = gaps.shortest_gap;
  const Time longest = gaps.longest_gap;
  const Time target = gaps.asked_at_most.value_or(gaps.max_gap.value_or(0));
  std::string bar;
  if (target > 0) {
    const double scale =
        100 / std::max(1.5 * static_cast<double>(target), static_cast<double>(longest));
    bar = fmt::format(
        "<div class='bar'><i style='width:{:.0f}%'></i><u style='left:{:.0f}%'></u></div>",
        scale * static_cast<double>(longest), scale * static_cast<double>(target));
  }
  return table_row(
      {site.id(), std::to_string(gaps.visits),
       clock.format(shortest) + (longest > shortest ? " to " + clock.format(longest) : ""),
       target > 0 ? clock.format(target) : "",
       site.late_by() > 0 ? "late by " + clock.format(site.late_by()) : ""},
      site.late_by() > 0 ? "late" : "", "<td>" + bar + "</td>");
}

std::string gap_table(const Itinerary& itinerary) {
  std::vector<const Itinerary::Site*> sites;
  for (const Itinerary::Site& site : itinerary.sites) {
    if (!site.is_depot) sites.push_back(&site);
  }
  std::ranges::stable_sort(sites, std::greater(), [](const auto* site) {
    return std::pair(!site->summary, site->late_by());
  });
  std::string rows;
  for (const Itinerary::Site* site : sites) rows += gap_row(*site, itinerary.clock);
  return "<input id='find' type='search' placeholder='Find a site' aria-label='Find a site'><div "
         "id='gaps' class='scroll'>" +
         table({"Site", "Visits", "Gaps", "Target", "", "Longest gap"}, rows) + "</div>";
}

std::vector<Time> break_times(const rota::PlannedShift& shift) {
  if (shift.breaks.empty())
    return shift.break_starts ? std::vector{*shift.break_starts} : std::vector<Time>();
  std::vector<Time> times(shift.breaks.size());
  std::ranges::transform(shift.breaks, times.begin(), &rota::PlannedBreak::starts);
  return times;
}

std::string sheet(const Itinerary& itinerary, size_t number,
                  const std::vector<std::string>& columns) {
  const Itinerary::Trip& trip = itinerary.trips[number];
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
  return fmt::format("<div class='sheet' data-trip='{}'><h3>{}</h3>{}</div>\n", number,
                     html_text(title), table(headers, rows));
}

std::string sheets(const Itinerary& itinerary) {
  // More of the table's own columns would not fit on paper.
  constexpr size_t kMostColumns = 5;
  std::vector<std::string> columns;
  for (const auto& [header, cell] : itinerary.sites.front().about.notes) {
    if (columns.size() < kMostColumns) columns.push_back(header);
  }
  std::string html;
  for (size_t number = 0; number < itinerary.trips.size(); ++number)
    html += sheet(itinerary, number, columns);
  return "<div class='sheets'>" + section(itinerary.has_shifts ? "Shift sheets" : "Visits", html) +
         "</div>";
}

std::string trip_picker(const Itinerary& itinerary) {
  if (!itinerary.has_shifts && !itinerary.has_agents) return "";
  std::string html = fmt::format(
      "<select id='trip' aria-label='{}'><option value=''>Every {}</option>",
      itinerary.has_shifts ? "Shift" : "Agent", itinerary.has_shifts ? "shift" : "agent");
  for (size_t number = 0; number < itinerary.trips.size(); ++number)
    html += fmt::format("<option value='{}'>{}</option>", number,
                        html_text(trip_name(itinerary.trips[number])));
  return html + "</select>\n";
}

std::string overdue_table(const rota::RotaResult& result) {
  if (!result.overdue || result.overdue->empty()) return "";
  std::string rows;
  for (const rota::OverdueSite& site : *result.overdue)
    rows += table_row(
        {site.site, iso_date(site.due), iso_date(site.first_visit), std::to_string(site.days())});
  return table({"Site", "Due", "First visit", "Days"}, rows);
}

std::string reasons_table(const rota::RotaResult& result) {
  std::string rows;
  for (const rota::UnmetSite& site : result.reasons)
    rows += table_row({site.site, site.rule, site.message});
  return rows.empty() ? ""
                      : "<div class='scroll'>" + table({"Site", "Rule", "Reason"}, rows) + "</div>";
}

std::string totals_figures(const rota::Totals& totals) {
  std::vector<std::pair<std::string, std::string>> numbers{
      {fmt::format("{:.1f}", totals.hours), "hours in a cycle"}};
  if (totals.cost > 0) numbers.emplace_back(fmt::format("{:.2f}", totals.cost), "cost of a cycle");
  return figures(numbers);
}

std::string subtitle(const Itinerary& itinerary) {
  size_t visits = 0;
  double km = 0;
  for (const Itinerary::Trip& trip : itinerary.trips) {
    visits += std::ranges::count(trip.visits, false, &Itinerary::Visit::reload);
    km += trip.km.value_or(0);
  }
  const size_t trips = itinerary.trips.size();
  std::string text = fmt::format("{} visits", visits);
  if (itinerary.has_shifts) text += fmt::format(" in {} shifts", trips);
  if (itinerary.has_agents) text += fmt::format(" by {} agent{}", trips, trips == 1 ? "" : "s");
  if (km > 0) text += fmt::format(", {:.1f} km", km);
  const auto is_shorter = [&](const Itinerary::Trip& trip) {
    return trip.period < itinerary.period;
  };
  return fmt::format("{}, repeated every {}{}", text, itinerary.clock.format(itinerary.period),
                     std::ranges::any_of(itinerary.trips, is_shorter) ? " or sooner" : "");
}

/// Only a rota has more under its headline, and more sections.
std::string whole_page(const service::ScheduleResult& result, const Itinerary& itinerary,
                       const api::RunDescription& about, const std::string& alerts_html = "",
                       const std::string& sections_html = "") {
  return page(
      itinerary.name, subtitle(itinerary),
      headline(result, itinerary) + alerts_html +
          side_by_side(section("Routes", map_drawing(itinerary) + trip_picker(itinerary)),
                       section("Timeline", timeline_drawing(itinerary))) +
          side_by_side(section("Gaps against their targets", gap_table(itinerary)),
                       section("Training", training_chart(about.training_curve, result.bound))) +
          sections_html + sheets(itinerary));
}

}  // namespace

std::string schedule_page(const service::CycleResult& result, const api::RunDescription& about) {
  return whole_page(result, Itinerary(result, about), about);
}

std::string schedule_page(const rota::RotaResult& result, const api::RunDescription& about) {
  std::string alerts = result.totals ? totals_figures(*result.totals) : "";
  for (const rota::UnmetSite& site : result.unmet)
    alerts += "<p class='alert'>This plan is partial: " + html_text(site.message) + "</p>\n";
  return whole_page(result, Itinerary(result, about), about, alerts,
                    section("Why sites are late or left out", reasons_table(result)) +
                        section("Overdue at the first visit", overdue_table(result)));
}

}  // namespace rondo
