#include <fmt/format.h>

#include <cmath>

#include "tools/export/drawings.h"
#include "tools/export/markup.h"
#include "tools/export/pages.h"

namespace rondo {
namespace {

std::string headline(const Json& result, const Itinerary& itinerary) {
  const double value = result.at("value");
  std::vector<std::pair<std::string, std::string>> numbers{
      {fmt::format("{:.6g}", value), "value per " + result.value("unit", "unit of time")}};
  if (result.contains("bound")) {
    const double bound = result.at("bound");
    numbers.emplace_back(
        fmt::format("{:.6g}", bound),
        bound == value
            ? "bound: no plan is worth more, though one might take less work"
            : fmt::format("bound: at most {:.2g}% better",
                          100 * (bound - value) / std::max(std::abs(bound), std::abs(value))));
  }
  const auto late = std::ranges::count_if(itinerary.places,
                                          [](const auto& place) { return place.late_by() > 0; });
  const size_t visited = result.at("summary").at("sites").size();
  const size_t left_out = result.at("summary").at("left_out").size();
  const Json& shares = result.at("summary").at("time_shares");
  numbers.emplace_back(fmt::format("{} of {}", visited - late, visited + left_out),
                       fmt::format("sites on time; {} late, {} left out", late, left_out));
  numbers.emplace_back(
      fmt::format("{:.0f}%", 100 * (1 - shares.value("waiting", 0.0))),
      fmt::format("of the time is work; {:.0f}% is travel", 100 * shares.value("travelling", 0.0)));
  std::string html = figures(numbers);
  for (const Json& site : result.value("unmet", Json::array()))
    html +=
        "<p class='alert'>This plan is partial: " + html_text(site.value("message", "")) + "</p>\n";
  return html;
}

std::string gap_row(const Itinerary::Place& place, const Clock& clock) {
  const Json& gaps = place.summary;
  if (gaps.is_null()) return table_row({place.id, "0", "", "", "left out", ""}, "late");
  const Time shortest = gaps.at("shortest_gap");
  const Time longest = gaps.at("longest_gap");
  const Time target = gaps.value("asked_at_most", gaps.value("max_gap", Time{0}));
  std::string bar;
  if (target > 0) {
    const double scale =
        100 / std::max(1.5 * static_cast<double>(target), static_cast<double>(longest));
    bar = fmt::format(
        "<div class='bar'><i style='width:{:.0f}%'></i><u style='left:{:.0f}%'></u></div>",
        scale * static_cast<double>(longest), scale * static_cast<double>(target));
  }
  return table_row(
      {place.id, gaps.at("visits").dump(),
       clock.format(shortest) + (longest > shortest ? " to " + clock.format(longest) : ""),
       target > 0 ? clock.format(target) : "",
       place.late_by() > 0 ? "late by " + clock.format(place.late_by()) : ""},
      place.late_by() > 0 ? "late" : "", "<td>" + bar + "</td>");
}

std::string gap_table(const Itinerary& itinerary) {
  std::vector<const Itinerary::Place*> places;
  for (const Itinerary::Place& place : itinerary.places) {
    if (!place.is_depot) places.push_back(&place);
  }
  std::ranges::stable_sort(places, std::greater(), [](const auto* place) {
    return std::pair(place->summary.is_null(), place->late_by());
  });
  std::string rows;
  for (const Itinerary::Place* place : places) rows += gap_row(*place, itinerary.clock);
  return "<input id='find' type='search' placeholder='Find a site' aria-label='Find a site'><div "
         "id='gaps' class='scroll'>" +
         table({"Site", "Visits", "Gaps", "Target", "", "Longest gap"}, rows) + "</div>";
}

std::string sheet(const Itinerary& itinerary, size_t number,
                  const std::vector<std::string>& columns) {
  const Itinerary::Trip& trip = itinerary.trips[number];
  const auto remark = [&](const char* key, const std::string& what) {
    std::vector<std::string> cells{"", itinerary.time_text(trip.shift.at(key)), what, ""};
    cells.resize(cells.size() + columns.size());
    return table_row(cells);
  };
  std::string rows =
      trip.depot ? remark("leaves", "Leave " + itinerary.places[*trip.depot].id) : "";
  bool break_ahead = trip.shift.contains("break");
  for (size_t at = 0; at < trip.visits.size(); ++at) {
    const auto& [place_number, time] = trip.visits[at];
    const Itinerary::Place& place = itinerary.places[place_number];
    if (break_ahead && trip.shift.at("break") < time) {
      rows += remark("break", "Break");
      break_ahead = false;
    }
    std::vector<std::string> cells{
        std::to_string(at + 1), itinerary.time_text(time), place.id,
        place.service() > 0 ? itinerary.clock.format(place.service()) : ""};
    for (const std::string& column : columns)
      cells.push_back(place.about.at("notes").value(column, ""));
    rows += table_row(cells);
  }
  if (break_ahead) rows += remark("break", "Break");
  if (trip.depot) rows += remark("returns", "Back at " + itinerary.places[*trip.depot].id);
  std::vector<std::string> headers{"Stop", "Time", "Site", "Service"};
  headers.insert(headers.end(), columns.begin(), columns.end());
  return fmt::format("<div class='sheet' data-trip='{}'><h3>{}</h3>{}</div>\n", number,
                     html_text(trip_name(trip)), table(headers, rows));
}

std::string sheets(const Itinerary& itinerary) {
  // More of the table's own columns would not fit on paper.
  constexpr size_t kMostColumns = 5;
  std::vector<std::string> columns;
  for (const auto& note : itinerary.places.front().about.at("notes").items()) {
    if (columns.size() < kMostColumns) columns.push_back(note.key());
  }
  std::string html;
  for (size_t number = 0; number < itinerary.trips.size(); ++number)
    html += sheet(itinerary, number, columns);
  return "<div class='sheets'>" + section(itinerary.has_shifts ? "Shift sheets" : "Visits", html) +
         "</div>";
}

std::string trip_picker(const Itinerary& itinerary) {
  if (!itinerary.has_shifts) return "";
  std::string html = "<select id='trip' aria-label='Shift'><option value=''>Every shift</option>";
  for (size_t number = 0; number < itinerary.trips.size(); ++number)
    html += fmt::format("<option value='{}'>{}</option>", number,
                        html_text(trip_name(itinerary.trips[number])));
  return html + "</select>\n";
}

std::string overdue_table(const Json& result) {
  std::string rows;
  for (const Json& site : result.value("overdue", Json::array()))
    rows += table_row(
        {site.at("site"), site.at("due"), site.at("first_visit"), site.at("days").dump()});
  return rows.empty() ? "" : table({"Site", "Due", "First visit", "Days"}, rows);
}

}  // namespace

std::string schedule_page(const Json& result, const Json& about) {
  const Itinerary itinerary(result, about);
  size_t visits = 0;
  for (const Itinerary::Trip& trip : itinerary.trips) visits += trip.visits.size();
  return page(
      itinerary.name,
      fmt::format("{} visits{}, repeated every {}", visits,
                  itinerary.has_shifts ? fmt::format(" in {} shifts", itinerary.trips.size()) : "",
                  itinerary.clock.format(itinerary.period)),
      headline(result, itinerary) +
          side_by_side(section("Routes", map_drawing(itinerary) + trip_picker(itinerary)),
                       section("Timeline", timeline_drawing(itinerary))) +
          side_by_side(section("Gaps against their targets", gap_table(itinerary)),
                       section("Training", training_chart(result, about))) +
          section("Overdue at the first visit", overdue_table(result)) + sheets(itinerary));
}

}  // namespace rondo
