#include "tools/export/schedule/ics.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "core/io/errors.h"
#include "core/io/text/unicode.h"
#include "core/run/random.h"

namespace rondo {
namespace {

namespace chrono = std::chrono;

constexpr Time kDay = 86400;

/// Section 3.3.11.
std::string escaped(std::string_view text) {
  std::string safe;
  for (const char letter : text) {
    if (letter == '\\' || letter == ';' || letter == ',' || letter == '\n') safe += '\\';
    const bool control = (letter >= 0 && letter < ' ') || letter == '\x7F';
    safe += letter == '\n' ? 'n' : (control ? ' ' : letter);
  }
  return safe;
}

/// Section 3.1: at most 75 bytes on a line, and no break inside a character.
std::string folded(std::string_view line) {
  std::string text;
  for (size_t room = 75; line.size() > room; room = 74) {
    const size_t cut = std::max<size_t>(1, boundary_before(line, room));
    text.append(line.substr(0, cut)).append("\r\n ");
    line.remove_prefix(cut);
  }
  return text.append(line).append("\r\n");
}

/// The same for a site's first, second, ... visit in the cycle, wherever that moves to.
std::string event_id(const std::string& plan, const std::string& site, int visit) {
  Random hash(0);
  const std::string key = plan + '\0' + site;
  for (const char letter : key) hash = hash.fork({static_cast<unsigned char>(letter)});
  return fmt::format("{:016x}-{}@rondo", hash.next(), visit);
}

std::string repeat_rule(Time seconds) {
  for (const auto& [name, length] :
       {std::pair{"WEEKLY", 7 * kDay}, {"DAILY", kDay}, {"HOURLY", 3600}, {"MINUTELY", 60}}) {
    if (seconds % length == 0)
      return fmt::format("RRULE:FREQ={};INTERVAL={}", name, seconds / length);
  }
  return fmt::format("RRULE:FREQ=SECONDLY;INTERVAL={}", seconds);
}

class CalendarWriter {
 public:
  CalendarWriter(const Itinerary& itinerary, const CalendarTerms& terms)
      : itinerary_(itinerary),
        terms_(terms),
        unit_(static_cast<Time>(itinerary.clock.unit_seconds)) {}

  [[nodiscard]] bool keeps_to_the_clock() const { return itinerary_.period * unit_ % kDay == 0; }

  std::string text() {
    const std::string name = itinerary_.name + (terms_.crew ? ", " + *terms_.crew : "") +
                             (itinerary_.partial ? " (partial)" : "");
    lines_ = {"BEGIN:VCALENDAR", "VERSION:2.0", "PRODID:-//Rondo//Rondo//EN", "CALSCALE:GREGORIAN",
              "X-WR-CALNAME:" + escaped(name)};
    if (terms_.zone)
      std::ranges::copy(terms_.zone->ics_lines(terms_.start), std::back_inserter(lines_));
    // Visits are numbered by the day of the cycle, so that their ids outlast a new start date.
    std::vector<const Itinerary::Trip*> trips;
    trips.reserve(itinerary_.trips.size());
    for (const Itinerary::Trip& trip : itinerary_.trips) trips.push_back(&trip);
    std::ranges::stable_sort(trips, {}, &Itinerary::Trip::day);
    std::vector<int> visits(itinerary_.sites.size());
    for (const Itinerary::Trip* trip : trips) {
      for (size_t at = 0; at < trip->visits.size(); ++at) {
        const int number = ++visits[trip->visits[at].site];
        if (!terms_.crew || (trip->shift && trip->shift->crew_name == *terms_.crew))
          add_event(*trip, at, number);
      }
    }
    lines_.emplace_back("END:VCALENDAR");
    std::string text;
    for (const std::string& line : lines_) text += folded(line);
    return text;
  }

 private:
  /// A cycle of whole days keeps its times of day across clock changes. Any other keeps its gaps.
  [[nodiscard]] std::string moment(WallTime origin, Time time) const {
    const chrono::seconds later(time * unit_);
    if (!terms_.zone) return ':' + ics_time(origin + later);
    if (keeps_to_the_clock())
      return ";TZID=" + terms_.zone->name() + ':' + ics_time(origin + later);
    return ':' + ics_time(terms_.zone->to_utc(origin) + later) + 'Z';
  }

  void add_event(const Itinerary::Trip& trip, size_t at, int number) {
    const Itinerary::Visit& visit = trip.visits[at];
    const Itinerary::Site& site = itinerary_.sites[visit.site];
    WallTime origin = terms_.start;
    std::string description = fmt::format("Stop {} of {}", at + 1, trip.visits.size());
    if (trip.shift) {
      origin = trip.shift->date.value_or(Date());
      description += ", crew " + trip.shift->crew_name;
    }
    for (const auto& [header, cell] : site.about.notes) {
      if (!cell.empty()) description += fmt::format("\n{}: {}", header, cell);
    }
    const auto revision =
        chrono::floor<chrono::seconds>(terms_.revised - Date(chrono::year(2026) / 1 / 1)).count();
    lines_.insert(lines_.end(),
                  {"BEGIN:VEVENT", "UID:" + event_id(itinerary_.name, site.id(), number),
                   "DTSTAMP:" + ics_time(terms_.revised) + 'Z',
                   fmt::format("SEQUENCE:{}", std::max<std::int64_t>(0, revision)),
                   "DTSTART" + moment(origin, visit.time)});
    if (site.about.service > 0)
      lines_.push_back("DTEND" + moment(origin, visit.time + site.about.service));
    lines_.insert(lines_.end(),
                  {repeat_rule(itinerary_.period * unit_), "SUMMARY:" + escaped(site.id()),
                   "DESCRIPTION:" + escaped(description)});
    if (const service::Position& position = site.about.position; position.lat && position.lon) {
      const double lat = *position.lat;
      const double lon = std::remainder(*position.lon, 360);
      lines_.insert(lines_.end(), {fmt::format("GEO:{:.6f};{:.6f}", lat, lon),
                                   fmt::format("LOCATION:{:.6f}\\, {:.6f}", lat, lon)});
    }
    lines_.emplace_back("END:VEVENT");
  }

  const Itinerary& itinerary_;
  const CalendarTerms& terms_;
  Time unit_;
  std::vector<std::string> lines_;
};

}  // namespace

std::string ics_text(const Itinerary& itinerary, const CalendarTerms& terms, Progress& progress) {
  if (itinerary.clock.unit.empty())
    throw InputError(
        "a calendar needs real times, and this run has bare numbers; train it with a unit, as in "
        "unit: minute");
  if (static_cast<double>(itinerary.period) * itinerary.clock.unit_seconds >
      std::numeric_limits<int>::max())
    throw InputError(
        "this schedule repeats after more than 68 years, which a calendar cannot hold; export it "
        "as csv");
  CalendarWriter writer(itinerary, terms);
  if (!writer.keeps_to_the_clock()) {
    progress.warn(
        fmt::format("the schedule repeats every {}, and some calendar programs repeat "
                    "events only by whole days; "
                    "a calendar in the config makes it whole days",
                    itinerary.clock.format(itinerary.period)));
  }
  return writer.text();
}

}  // namespace rondo
