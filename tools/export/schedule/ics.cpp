#include "tools/export/schedule/ics.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/io/errors.h"
#include "core/io/options.h"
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

/// Tells a site from one with the same id in another town. Degrees count to about a metre, so that
/// the digits that a program drops in saving them do not matter.
std::string place_of(const service::Position& position) {
  constexpr double kStepsInDegree = 1e5;
  if (position.lat && position.lon) {
    return fmt::format("{} {}", std::llround(*position.lat * kStepsInDegree),
                       std::llround(std::remainder(*position.lon, 360) * kStepsInDegree));
  }
  return position.x && position.y ? fmt::format("{:.7g},{:.7g}", *position.x, *position.y) : "";
}

/// The same for a site's first, second, ... visit in the calendar, wherever that moves to.
std::string event_id(const std::string& place, const std::string& site, int visit) {
  Random hash(0);
  const std::string key = place + '\0' + site;
  for (const char letter : key) hash = hash.fork({static_cast<unsigned char>(letter)});
  return fmt::format("{:016x}-{}@rondo", hash.next(), visit);
}

/// The common calendar programs repeat an event only by whole days. So a cycle of another length is
/// written out lap by lap, until it begins at the same time of day again.
struct Repetition {
  Time laps = 1;
  Time days = 0;  ///< Those laps recur after so many days. With 0, they do not recur.

  /// If that takes more than `most_laps`, the calendar ends after those, or after a year.
  static Repetition of(Time seconds, Time most_laps) {
    // Outlook takes no longer interval.
    constexpr Time kLongestInterval = 999;
    constexpr Time kYear = 366 * kDay;
    const Time common = std::gcd(seconds, kDay);
    const Repetition whole{kDay / common, seconds / common};
    if (whole.laps == 1 || (whole.laps <= most_laps && whole.days <= kLongestInterval))
      return whole;
    return {std::max<Time>(1, std::min(most_laps, (kYear + seconds - 1) / seconds))};
  }

  /// A cycle of whole days keeps its times of day across clock changes. Any other keeps its gaps.
  [[nodiscard]] bool keeps_to_the_clock() const { return laps == 1 && days > 0; }

  [[nodiscard]] std::string rule() const {
    return days % 7 == 0 ? fmt::format("RRULE:FREQ=WEEKLY;INTERVAL={}", days / 7)
                         : fmt::format("RRULE:FREQ=DAILY;INTERVAL={}", days);
  }
};

class CalendarWriter {
 public:
  CalendarWriter(const Itinerary& itinerary, const CalendarTerms& terms)
      : itinerary_(itinerary),
        terms_(terms),
        unit_(static_cast<Time>(itinerary.clock.unit_seconds)) {
    for (const Itinerary::Trip& trip : itinerary.trips) visits_ += std::ssize(trip.visits);
  }

  [[nodiscard]] Repetition repetition_of(const Itinerary::Trip& trip) const {
    // This keeps a file near the megabyte that Google's calendar imports.
    constexpr Time kMostEvents = 3000;
    if (!terms_.repeats || trip.visits.empty()) return {};
    return Repetition::of(trip.period * unit_, kMostEvents / visits_);
  }

  [[nodiscard]] bool shows(const Itinerary::Trip& trip) const {
    return !terms_.crew || trip.crew() == terms_.crew;
  }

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
      const Repetition repetition = repetition_of(*trip);
      for (Time lap = 0; lap < repetition.laps; ++lap) {
        for (size_t at = 0; at < trip->visits.size(); ++at) {
          const int number = ++visits[trip->visits[at].site];
          if (shows(*trip)) add_event(*trip, at, lap, number);
        }
      }
    }
    lines_.emplace_back("END:VCALENDAR");
    std::string text;
    for (const std::string& line : lines_) text += folded(line);
    return text;
  }

 private:
  [[nodiscard]] std::string moment(WallTime origin, Time time, Repetition repetition) const {
    const chrono::seconds later(time * unit_);
    if (!terms_.zone) return ':' + ics_time(origin + later);
    if (repetition.keeps_to_the_clock())
      return ";TZID=" + terms_.zone->name() + ':' + ics_time(origin + later);
    return ':' + ics_time(terms_.zone->to_utc(origin) + later) + 'Z';
  }

  void add_event(const Itinerary::Trip& trip, size_t at, Time lap, int number) {
    const Itinerary::Visit& visit = trip.visits[at];
    const Itinerary::Site& site = itinerary_.sites[visit.site];
    const Repetition repetition = repetition_of(trip);
    const Time time = lap * trip.period + visit.time;
    const std::string place =
        terms_.ids_from_name ? itinerary_.name : place_of(site.about.position);
    WallTime origin = terms_.start;
    std::string description = fmt::format("Stop {} of {}", at + 1, trip.visits.size());
    if (trip.shift) {
      origin = trip.shift->date.value_or(Date());
      description += ", crew " + trip.shift->crew_name;
    }
    if (trip.agent) description += fmt::format(", agent {}", *trip.agent);
    for (const auto& [header, cell] : site.about.notes) {
      if (!cell.empty()) description += fmt::format("\n{}: {}", header, cell);
    }
    if (const std::string rules = site.rules_text("\n"); !rules.empty())
      description += '\n' + rules;
    const auto revision =
        chrono::floor<chrono::seconds>(terms_.revised - Date(chrono::year(2026) / 1 / 1)).count();
    lines_.insert(lines_.end(), {"BEGIN:VEVENT", "UID:" + event_id(place, site.id(), number),
                                 "DTSTAMP:" + ics_time(terms_.revised) + 'Z',
                                 fmt::format("SEQUENCE:{}", std::max<std::int64_t>(0, revision)),
                                 "DTSTART" + moment(origin, time, repetition)});
    if (site.about.service > 0)
      lines_.push_back("DTEND" + moment(origin, time + site.about.service, repetition));
    if (repetition.days > 0) lines_.push_back(repetition.rule());
    lines_.insert(lines_.end(),
                  {"SUMMARY:" + escaped((visit.reload ? "Reload at " : "") + site.id()),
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
  Time visits_ = 0;
  std::vector<std::string> lines_;
};

/// Warns of the first cycle to end, among those that no rule repeats.
void warn_of_end(const CalendarWriter& writer, const Itinerary& itinerary,
                 const CalendarTerms& terms, Progress& progress) {
  std::optional<std::pair<Time, Time>> end_and_period;
  for (const Itinerary::Trip& trip : itinerary.trips) {
    const Repetition repetition = writer.repetition_of(trip);
    if (repetition.days > 0 || !writer.shows(trip) || trip.visits.empty()) continue;
    const std::pair own(repetition.laps * trip.period, trip.period);
    end_and_period = std::min(own, end_and_period.value_or(own));
  }
  if (!end_and_period) return;
  const auto [end, period] = *end_and_period;
  const auto length = chrono::seconds(end * static_cast<Time>(itinerary.clock.unit_seconds));
  progress.warn(fmt::format(
      "the schedule repeats every {}, and calendar programs repeat events only by whole days, so "
      "its visits are listed one by one and end on {}; export it again with a later {} by then, or "
      "give the config a calendar",
      itinerary.clock.format(period), iso_date(chrono::floor<chrono::days>(terms.start + length)),
      option_name("start")));
}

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
  if (terms.repeats) warn_of_end(writer, itinerary, terms, progress);
  const auto has_no_place = [](const Itinerary::Site& site) {
    return place_of(site.about.position).empty();
  };
  if (!terms.ids_from_name && std::ranges::any_of(itinerary.sites, has_no_place)) {
    progress.note(
        "some sites have no position, so another plan's sites with the same ids would replace "
        "their events; import each plan into a calendar of its own");
  }
  return writer.text();
}

}  // namespace rondo
