#include "tools/export/schedule/ics.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <ranges>
#include <set>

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

/// `visit` tells the site's visits apart, and stays the same wherever one moves to.
std::string event_id(const std::string& place, const std::string& site, const std::string& visit) {
  Random hash(0);
  const std::string key = place + '\0' + site;
  for (const char letter : key) hash = hash.fork({static_cast<unsigned char>(letter)});
  return fmt::format("{:016x}-{}@rondo", hash.next(), visit);
}

/// A plan's visit goes by the date that it was due, and its number among those of that day.
std::string name_of_visit(const rota::VisitId& id, int number) {
  return fmt::format("{}{}-{}", iso_date(id.due), id.extra ? "-extra" : "", number + 1);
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
    if (terms.plan == nullptr) return;
    for (const rota::Deviation& deviation : terms.plan->deviations) {
      if (!deviation.visits.empty())
        moved_[{deviation.id.site, deviation.visits.front().date}] = deviation.id;
    }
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
                             (itinerary_.partial && terms_.plan == nullptr ? " (partial)" : "");
    lines_ = {"BEGIN:VCALENDAR", "VERSION:2.0", "PRODID:-//Rondo//Rondo//EN", "CALSCALE:GREGORIAN",
              "X-WR-CALNAME:" + escaped(name)};
    if (terms_.zone)
      std::ranges::copy(terms_.zone->ics_lines(terms_.start), std::back_inserter(lines_));
    if (terms_.plan == nullptr) {
      add_cycle();
    } else {
      add_plan();
    }
    lines_.emplace_back("END:VCALENDAR");
    std::string text;
    for (const std::string& line : lines_) text += folded(line);
    return text;
  }

 private:
  void add_cycle() {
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
          if (shows(*trip)) add_event(*trip, at, lap, std::to_string(number));
        }
      }
    }
  }

  void add_plan() {
    // Each has its date, site, time, trip and position, so a site's visits of a day come in order.
    std::set<std::tuple<Date, size_t, Time, const Itinerary::Trip*, size_t>> visits;
    for (const Itinerary::Trip& trip : itinerary_.trips) {
      const Date date = trip.shift ? trip.shift->date.value_or(Date()) : Date();
      for (size_t at = 0; at < trip.visits.size(); ++at) {
        if (const Itinerary::Visit& visit = trip.visits[at]; !visit.reload)
          visits.emplace(date, visit.site, visit.time, &trip, at);
      }
    }
    std::map<rota::VisitId, int> counts;
    for (const auto& [date, site, time, trip, at] : visits) {
      const auto moved = moved_.find({itinerary_.sites[site].id(), date});
      const rota::VisitId id =
          moved == moved_.end() ? rota::VisitId{itinerary_.sites[site].id(), date} : moved->second;
      const int number = counts[id]++;
      if (shows(*trip)) add_event(*trip, at, 0, name_of_visit(id, number));
    }
    for (const rota::Withdrawal& gone : terms_.plan->withdrawals | std::views::reverse) {
      if (terms_.crew ? gone.was.crew == terms_.crew : gone.cancelled) add_cancellation(gone);
    }
  }

  void add_cancellation(const rota::Withdrawal& gone) {
    const std::string id =
        event_id(place_of(gone.position), gone.id.site, name_of_visit(gone.id, gone.number));
    if (ids_.contains(id)) return;
    begin_event(id, moment(gone.was.date, gone.was.time.value_or(0), {}));
    lines_.insert(lines_.end(), {"SUMMARY:" + escaped("Cancelled: " + gone.id.site),
                                 "STATUS:CANCELLED", "END:VEVENT"});
  }

  void begin_event(const std::string& id, const std::string& start) {
    const auto revision =
        chrono::floor<chrono::seconds>(terms_.revised - Date(chrono::year(2026) / 1 / 1)).count();
    ids_.insert(id);
    lines_.insert(
        lines_.end(),
        {"BEGIN:VEVENT", "UID:" + id, "DTSTAMP:" + ics_time(terms_.revised) + 'Z',
         fmt::format("SEQUENCE:{}", std::max<std::int64_t>(0, revision)), "DTSTART" + start});
  }

  [[nodiscard]] std::string moment(WallTime origin, Time time, Repetition repetition) const {
    const chrono::seconds later(time * unit_);
    if (!terms_.zone) return ':' + ics_time(origin + later);
    if (repetition.keeps_to_the_clock() || terms_.plan != nullptr)
      return ";TZID=" + terms_.zone->name() + ':' + ics_time(origin + later);
    return ':' + ics_time(terms_.zone->to_utc(origin) + later) + 'Z';
  }

  void add_event(const Itinerary::Trip& trip, size_t at, Time lap, const std::string& name) {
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
    // A plan's reloads come and go with its visits, and so have no events of their own.
    if (terms_.plan != nullptr && at + 1 < trip.visits.size() && trip.visits[at + 1].reload)
      description += "\nThen reload at " + itinerary_.sites[trip.visits[at + 1].site].id();
    begin_event(event_id(place, site.id(), name), moment(origin, time, repetition));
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
  std::map<std::pair<std::string, Date>, rota::VisitId> moved_;  ///< It goes by site and new date.
  std::set<std::string> ids_;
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
