#include "tools/export/schedule/drawings.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "core/io/text/unicode.h"
#include "core/rota/model/weekdays.h"
#include "tools/export/map_layout.h"
#include "tools/export/markup.h"

namespace rondo {
namespace {

size_t colour_of(const Itinerary::Trip& trip) {
  return trip.agent.value_or(rota::weekday_of_day(trip.day()));
}

/// Rows of blocks along one stretch of time.
class Lanes {
 public:
  Lanes(Time from, Time to)
      : from_(from), span_(static_cast<double>(std::max<Time>(1, to - from))) {}

  void begin_row(const std::string& label) {
    constexpr size_t kLongestLabel = 30;
    const size_t cut = boundary_after(label, kLongestLabel);
    svg_ += fmt::format("<text x='0' y='{}'>{}</text>", (y_ += 17) + 10,
                        html_text(label.substr(0, cut)));
  }

  void block(Time start, Time length, std::string_view fill, const std::string& title) {
    svg_ += fmt::format(
        "<rect x='{:.1f}' y='{}' width='{:.1f}' height='12' fill='{}'><title>{}</title></rect>",
        x_of(start), y_,
        std::clamp(x_of(start + length) - x_of(start) - 0.5, 1.0, std::max(1.0, 552 - x_of(start))),
        fill, html_text(title));
  }

  void mark(Time time, const std::string& label) {
    svg_ += fmt::format("<text x='{:.1f}' y='11' text-anchor='middle'>{}</text>", x_of(time),
                        html_text(label));
  }

  [[nodiscard]] std::string svg() const {
    return fmt::format("<div class='scroll'><svg viewBox='0 0 570 {}' role='img'>{}</svg></div>\n",
                       y_ + 16, svg_);
  }

 private:
  [[nodiscard]] double x_of(Time time) const {
    return 170 + 380 * static_cast<double>(time - from_) / span_;
  }

  Time from_;
  double span_;
  int y_ = 2;
  std::string svg_;
};

std::string visit_title(const Itinerary& itinerary, const Itinerary::Visit& visit) {
  return itinerary.time_text(visit.time) + "  " + itinerary.sites[visit.site].id();
}

std::string shift_timeline(const Itinerary& itinerary) {
  const auto hour = static_cast<Time>(3600 / itinerary.clock.unit_seconds);
  Time from = 24 * hour;
  Time to = 0;
  for (const Itinerary::Trip& trip : itinerary.trips) {
    if (!trip.shift) continue;
    from = std::min(from, trip.shift->leaves / hour * hour);
    to = std::max(to, trip.shift->returns);
  }
  Lanes lanes(from, to);
  for (Time time = from; time <= to; time += ((to - from) / hour / 9 + 1) * hour)
    lanes.mark(time, itinerary.time_text(time));
  for (const Itinerary::Trip& trip : itinerary.trips) {
    if (!trip.shift) continue;
    lanes.begin_row(trip_name(trip));
    lanes.block(trip.shift->leaves, trip.shift->returns - trip.shift->leaves, "#e6ebef",
                "On the road, or waiting");
    for (const Itinerary::Visit& visit : trip.visits)
      lanes.block(visit.time, itinerary.sites[visit.site].about.service, colour(colour_of(trip)),
                  visit_title(itinerary, visit));
  }
  return lanes.svg();
}

void mark_quarters(Lanes& lanes, const Itinerary& itinerary, Time width) {
  for (Time part = 0; part < 4; ++part)
    lanes.mark(part * width / 4, '+' + itinerary.time_text(part * width / 4));
}

std::string agent_timeline(const Itinerary& itinerary) {
  Lanes lanes(0, itinerary.period);
  mark_quarters(lanes, itinerary, itinerary.period);
  for (const Itinerary::Trip& trip : itinerary.trips) {
    lanes.begin_row(trip_name(trip));
    lanes.block(0, trip.period, "#e6ebef", "On the road, or waiting");
    for (const Itinerary::Visit& visit : trip.visits)
      lanes.block(visit.time % trip.period, itinerary.sites[visit.site].about.service,
                  colour(colour_of(trip)), visit_title(itinerary, visit));
  }
  return lanes.svg();
}

std::string cycle_timeline(const Itinerary& itinerary) {
  constexpr Time kMostRows = 24;
  const std::vector<Itinerary::Visit>& visits = itinerary.trips.front().visits;
  const Time rows = std::clamp<Time>(std::ssize(visits) / 8, 1, kMostRows);
  Time width = (itinerary.period + rows - 1) / rows;
  // A row is a day or some hours where that is near.
  for (const double seconds : {86400.0, 3600.0}) {
    const auto whole = itinerary.clock.unit.empty()
                           ? 0
                           : static_cast<Time>(seconds / itinerary.clock.unit_seconds);
    if (whole > 0 && 2 * width > whole) {
      width = (width + whole - 1) / whole * whole;
      break;
    }
  }
  Lanes lanes(0, width);
  mark_quarters(lanes, itinerary, width);
  auto visit = visits.begin();
  for (Time start = 0; start < itinerary.period; start += width) {
    lanes.begin_row("from " + itinerary.time_text(start));
    lanes.block(0, std::min(width, itinerary.period - start), "#e6ebef", "On the road, or waiting");
    for (; visit != visits.end() && visit->time < start + width; ++visit)
      lanes.block(visit->time - start, itinerary.sites[visit->site].about.service, colour(0),
                  visit_title(itinerary, *visit));
  }
  return lanes.svg();
}

}  // namespace

std::string trip_name(const Itinerary::Trip& trip) {
  if (trip.agent) return fmt::format("Agent {}", *trip.agent);
  if (!trip.shift) return "The round";
  const rota::PlannedShift& shift = *trip.shift;
  return fmt::format("{} {}, {}{}", weekday_name(shift.weekday),
                     shift.date ? iso_date(*shift.date) : fmt::format("of week {}", shift.week()),
                     shift.crew_name == std::to_string(shift.crew) ? "crew " : "", shift.crew_name);
}

std::string map_drawing(const Itinerary& itinerary) {
  std::vector<service::Position> positions;
  positions.reserve(itinerary.sites.size());
  for (const Itinerary::Site& site : itinerary.sites) positions.push_back(site.about.position);
  const auto [to_scale, points] = map_layout(positions);
  std::string svg = fmt::format("<svg class='map' viewBox='0 0 {} {}' role='img'>\n",
                                MapLayout::kWidth, MapLayout::kHeight);
  for (size_t number = 0; number < itinerary.trips.size(); ++number) {
    const Itinerary::Trip& trip = itinerary.trips[number];
    svg += fmt::format("<polyline data-trip='{}' stroke='{}' points='", number,
                       colour(colour_of(trip)));
    for (const size_t site : trip.path())
      svg += fmt::format("{:.1f},{:.1f} ", points[site][0], points[site][1]);
    svg += fmt::format("'><title>{}</title></polyline>\n", html_text(trip_name(trip)));
  }
  const double radius = std::clamp(40 / std::sqrt(static_cast<double>(points.size())), 2.0, 5.0);
  for (size_t at = 0; at < points.size(); ++at) {
    const Itinerary::Site& site = itinerary.sites[at];
    const auto [x, y] = points[at];
    const std::string title = "<title>" + html_text(site.id()) + "</title>";
    if (site.is_depot) {
      svg += fmt::format(
          "<rect x='{:.1f}' y='{:.1f}' width='12' height='12' stroke='#fff'>{}</rect>\n", x - 6,
          y - 6, title);
    } else {
      svg += fmt::format("<circle class='{}' cx='{:.1f}' cy='{:.1f}' r='{:.1f}'>{}</circle>\n",
                         !site.summary ? "out" : (site.late_by() > 0 ? "late" : ""), x, y, radius,
                         title);
    }
    constexpr size_t kMostNamed = 25;
    if (points.size() <= kMostNamed) {
      svg += fmt::format("<text x='{:.1f}' y='{:.1f}' text-anchor='{}'>{}</text>\n", x, y - 8,
                         x > MapLayout::kWidth / 2 ? "end" : "start", html_text(site.id()));
    }
  }
  return svg +
         fmt::format(
             "</svg>\n<p>{}Red sites are late, and hollow ones are left out.{}</p>\n",
             to_scale ? "" : "The sites have no positions, so they are drawn in a ring. ",
             itinerary.has_shifts ? " Squares are depots, and each weekday has its colour." : "");
}

std::string timeline_drawing(const Itinerary& itinerary) {
  if (itinerary.trips.empty()) return "";
  if (itinerary.has_agents) return agent_timeline(itinerary);
  return itinerary.has_shifts ? shift_timeline(itinerary) : cycle_timeline(itinerary);
}

}  // namespace rondo
