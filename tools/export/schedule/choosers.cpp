#include "tools/export/schedule/choosers.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <map>

#include "tools/export/markup.h"
#include "tools/export/schedule/drawings.h"
#include "tools/export/schedule/headline.h"

namespace rondo {
namespace {

struct WorkedDay {
  std::string name;
  std::int64_t visits = 0;
  std::map<int, Time> away;  ///< For each crew that works.
  Time all_away = 0;
};

std::map<int, WorkedDay> worked_days(const Itinerary& itinerary) {
  std::map<int, WorkedDay> days;
  for (const Itinerary::Trip& trip : itinerary.trips) {
    if (!trip.shift) continue;
    WorkedDay& day = days[itinerary.days_from_start(trip)];
    day.name = day_name(*trip.shift);
    day.visits += std::ranges::count(trip.visits, false, &Itinerary::Visit::reload);
    day.away[trip.crew_number()] = trip.shift->returns - trip.shift->leaves;
    day.all_away += trip.shift->returns - trip.shift->leaves;
  }
  return days;
}

/// Such as "8 Mar", or "week 2" in a rota without dates.
std::string short_day_name(const Itinerary& itinerary, int day) {
  constexpr std::array kMonths{"Jan", "Feb", "Mar", "Apr", "May", "Jun",
                               "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"};
  if (!itinerary.start) return fmt::format("week {}", day / rota::kDaysInWeek + 1);
  const std::chrono::year_month_day date(*itinerary.start + std::chrono::days(day));
  return fmt::format("{} {}", static_cast<unsigned>(date.day()),
                     kMonths.at(static_cast<unsigned>(date.month()) - 1));
}

std::string day_button(int number, const std::string& label, const WorkedDay& day, Time busiest) {
  std::string bar;
  for (const auto& [crew, away] : day.away) {
    bar += fmt::format("<i style='width:{:.1f}%;background:{}'></i>",
                       100 * static_cast<double>(away) / static_cast<double>(busiest),
                       crew_colour(crew));
  }
  return fmt::format(
      "<button data-choose-day='{}' "
      "title='{}'><b>{}</b><small>{}</small><span>{}</span></button>\n",
      number, day.name, label, counted(day.visits, "visit"), bar);
}

}  // namespace

std::string day_stepper(const Itinerary& itinerary) {
  if (!itinerary.has_shifts || itinerary.trips.empty()) return "";
  return "<div class='stepper'><button id='earlier' aria-label='The day before'>&#8249;</button>"
         "<output id='day'></output>"
         "<button id='later' aria-label='The day after'>&#8250;</button>"
         "<button data-choose-day=''>All days</button></div>\n";
}

std::string day_calendar(const Itinerary& itinerary) {
  constexpr int kWorkingWeek = 5;
  const std::map<int, WorkedDay> worked = worked_days(itinerary);
  if (worked.empty()) return "";
  const int first_weekday = itinerary.start ? weekday_of(*itinerary.start) : 0;
  const auto weekday = [&](int day) {
    return day_in_cycle(first_weekday + day, rota::kDaysInWeek);
  };
  int columns = kWorkingWeek;
  Time busiest = 1;
  for (const auto& [number, day] : worked) {
    columns = std::max(columns, weekday(number) + 1);
    busiest = std::max(busiest, day.all_away);
  }
  std::string html;
  for (int column = 0; column < columns; ++column)
    html += fmt::format("<h3>{}</h3>", weekday_name(column));
  for (int day = first_weekday < columns ? -first_weekday : 0; day < itinerary.days; ++day) {
    if (weekday(day) >= columns) continue;
    if (const auto found = worked.find(day); found != worked.end()) {
      html += day_button(day, short_day_name(itinerary, day), found->second, busiest);
    } else {
      html += fmt::format("<div>{}</div>\n", day < 0 ? "" : short_day_name(itinerary, day));
    }
  }
  return fmt::format("<div class='calendar scroll' style='--columns:{}'>{}</div>\n", columns, html);
}

std::string crew_legend(const Itinerary& itinerary) {
  if (!itinerary.has_shifts && !itinerary.has_agents) return "";
  std::map<int, std::string> names;
  for (const Itinerary::Trip& trip : itinerary.trips) names[trip.crew_number()] = crew_name(trip);
  std::string html;
  if (names.size() > 1) {
    html = fmt::format("<button data-choose-crew=''>All {}</button>",
                       itinerary.has_shifts ? "crews" : "agents");
  }
  for (const auto& [number, name] : names) {
    html += fmt::format("<button data-choose-crew='{}'>{}{}</button>", number, crew_swatch(number),
                        html_text(name));
  }
  return "<div class='crews'>" + html + "</div>\n";
}

}  // namespace rondo
