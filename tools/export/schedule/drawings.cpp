#include "tools/export/schedule/drawings.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "tools/export/markup.h"

namespace rondo {
namespace {

/// Rows of blocks along one stretch of time.
class Lanes {
 public:
  Lanes(Time from, Time to)
      : from_(from), span_(static_cast<double>(std::max<Time>(1, to - from))) {}

  void mark(Time time, const std::string& label) {
    marks_ += fmt::format("<span style='left:{:.1f}%'>{}</span>", percent(time), html_text(label));
  }

  /// Adds a visit to the row that `end_row` will end.
  void block(Time start, Time length, const std::string& title) {
    blocks_ += fmt::format("<i style='{}' title='{}'></i>", place(start, length), html_text(title));
  }

  /// The row is shaded from `start` on, for the time that is spent away.
  void end_row(const std::string& label, Time start, Time length, int crew,
               std::string_view attributes = "") {
    rows_ += fmt::format(
        "<div class='lane' {}><span>{}</span><div style='color:{}'><u "
        "style='{}'></u>{}</div></div>\n",
        attributes, html_text(label), crew_colour(crew), place(start, length),
        std::exchange(blocks_, ""));
  }

  [[nodiscard]] std::string html() const {
    return fmt::format("<div class='timeline scroll'><div class='marks'>{}</div>\n{}</div>\n",
                       marks_, rows_);
  }

 private:
  [[nodiscard]] double percent(Time time) const {
    return std::clamp(100 * static_cast<double>(time - from_) / span_, 0.0, 100.0);
  }
  [[nodiscard]] std::string place(Time start, Time length) const {
    return fmt::format("left:{:.1f}%;width:{:.1f}%", percent(start),
                       percent(start + length) - percent(start));
  }

  Time from_;
  double span_;
  std::string marks_, blocks_, rows_;
};

std::string visit_title(const Itinerary& itinerary, const Itinerary::Visit& visit) {
  return itinerary.time_text(visit.time) + "  " + itinerary.sites[visit.site].id();
}

std::string shift_timeline(const Itinerary& itinerary) {
  constexpr Time kMostMarks = 5;
  const auto hour = static_cast<Time>(3600 / itinerary.clock.unit_seconds);
  Time from = 24 * hour;
  Time to = 0;
  for (const Itinerary::Trip& trip : itinerary.trips) {
    if (!trip.shift) continue;
    from = std::min(from, trip.shift->leaves / hour * hour);
    to = std::max(to, trip.shift->returns);
  }
  Lanes lanes(from, to);
  const Time step = ((to - from) / hour / kMostMarks + 1) * hour;
  for (Time time = from; time + step / 2 <= to; time += step)
    lanes.mark(time, itinerary.time_text(time));
  for (const Itinerary::Trip& trip : itinerary.trips) {
    if (!trip.shift) continue;
    const Time leaves = trip.shift->leaves;
    const Time returns = trip.shift->returns;
    const std::string km = trip.km ? fmt::format(", {:.0f} km", *trip.km) : "";
    for (const Itinerary::Visit& visit : trip.visits)
      lanes.block(visit.time, itinerary.sites[visit.site].about.service,
                  visit_title(itinerary, visit));
    lanes.end_row(fmt::format("{}: {} to {}{}", trip_name(trip), itinerary.time_text(leaves),
                              itinerary.time_text(returns), km),
                  leaves, returns - leaves, trip.crew_number(), trip_attributes(itinerary, trip));
  }
  return lanes.html();
}

void mark_quarters(Lanes& lanes, const Itinerary& itinerary, Time width) {
  for (Time part = 0; part < 4; ++part)
    lanes.mark(part * width / 4, '+' + itinerary.time_text(part * width / 4));
}

std::string agent_timeline(const Itinerary& itinerary) {
  Lanes lanes(0, itinerary.period);
  mark_quarters(lanes, itinerary, itinerary.period);
  for (const Itinerary::Trip& trip : itinerary.trips) {
    for (const Itinerary::Visit& visit : trip.visits)
      lanes.block(visit.time % trip.period, itinerary.sites[visit.site].about.service,
                  visit_title(itinerary, visit));
    lanes.end_row(trip_name(trip), 0, trip.period, trip.crew_number(),
                  trip_attributes(itinerary, trip));
  }
  return lanes.html();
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
    for (; visit != visits.end() && visit->time < start + width; ++visit)
      lanes.block(visit->time - start, itinerary.sites[visit->site].about.service,
                  visit_title(itinerary, *visit));
    lanes.end_row("from " + itinerary.time_text(start), 0,
                  std::min(width, itinerary.period - start), 0);
  }
  return lanes.html();
}

}  // namespace

std::string day_name(const rota::PlannedShift& shift) {
  return fmt::format("{} {}", weekday_name(shift.weekday),
                     shift.date ? iso_date(*shift.date) : fmt::format("of week {}", shift.week()));
}

std::string crew_name(const Itinerary::Trip& trip) {
  if (trip.agent) return fmt::format("Agent {}", *trip.agent);
  if (!trip.shift) return "The round";
  const rota::PlannedShift& shift = *trip.shift;
  return (shift.crew_name == std::to_string(shift.crew) ? "crew " : "") + shift.crew_name;
}

std::string trip_name(const Itinerary::Trip& trip) {
  return (trip.shift ? day_name(*trip.shift) + ", " : "") + crew_name(trip);
}

std::string crew_colour(int crew) {
  // The palette's last colour is a grey, which a map keeps for the sites that nobody visits.
  constexpr int kFromThePalette = 7;
  // Hues that lie this far apart never come round to an earlier one.
  constexpr double kGoldenAngle = 137.508;
  if (crew < kFromThePalette) return std::string(colour(crew));
  return fmt::format("hsl({:.0f},65%,{}%)", std::fmod(crew * kGoldenAngle, 360),
                     crew % 2 == 0 ? 32 : 48);
}

std::string crew_swatch(int crew) {
  return fmt::format("<i class='swatch' style='background:{}'></i>", crew_colour(crew));
}

std::string trip_attributes(const Itinerary& itinerary, const Itinerary::Trip& trip) {
  return fmt::format("data-day='{}' data-crew='{}'", itinerary.days_from_start(trip),
                     trip.crew_number());
}

std::string timeline_drawing(const Itinerary& itinerary) {
  if (itinerary.trips.empty()) return "";
  if (itinerary.has_agents) return agent_timeline(itinerary);
  return itinerary.has_shifts ? shift_timeline(itinerary) : cycle_timeline(itinerary);
}

}  // namespace rondo
