#include "core/io/time/icalendar.h"

#include <fmt/format.h>

#include <map>
#include <set>
#include <sstream>

#include "core/io/errors.h"
#include "core/io/limits.h"
#include "core/io/text/encoding.h"
#include "core/io/text/text.h"
#include "core/io/time/duration.h"
#include "core/io/time/recurrence.h"
#include "core/io/time/zones.h"

namespace rondo {
namespace {

using Moment = std::chrono::sys_seconds;

/// Section 3.1. Each line becomes a node, whose key is its name in lower case.
std::vector<Node> content_lines(const InputFile& file) {
  const auto name = std::make_shared<const std::string>(file.name);
  std::vector<Node> lines;
  std::istringstream text(decode_text(file));
  int number = 0;
  for (std::string line; std::getline(text, line);) {
    ++number;
    if (!lines.empty() && (line.starts_with(' ') || line.starts_with('\t'))) {
      lines.back().text += line.substr(1);
    } else if (!line.empty()) {
      lines.push_back({.kind = Node::Kind::kScalar, .line = number, .file = name, .text = line});
    }
  }
  for (Node& line : lines) {
    line.label = line.text.substr(0, line.text.find_first_of(";:"));
    line.key = lower_case(line.label);
    // A parameter in quotes may hold a colon.
    size_t colon = 0;
    for (bool quoted = false; colon < line.text.size() && (quoted || line.text[colon] != ':');)
      quoted = quoted != (line.text[colon++] == '"');
    line.text = trim(line.text.erase(0, colon + 1));
  }
  return lines;
}

/// Gives each event as a map of its own lines, without those of its alarms.
std::vector<Node> event_nodes(const InputFile& file) {
  std::vector<Node> events;
  std::vector<std::string> within;
  for (Node& line : content_lines(file)) {
    if (line.key == "begin") {
      within.push_back(lower_case(line.text));
      if (within.back() == "vevent")
        events.push_back({.kind = Node::Kind::kMap, .line = line.line, .file = line.file});
    } else if (within.empty()) {
      line.fail("expected BEGIN:VCALENDAR; export the calendar again as an .ics file");
    } else if (line.key == "end") {
      within.pop_back();
    } else if (within.back() == "vevent") {
      events.back().children.push_back(std::move(line));
    }
  }
  if (!within.empty())
    throw InputError(file.name + ": this calendar is cut short; export or download it again");
  return events;
}

/// Section 3.3.11.
std::string unescaped(std::string_view text) {
  std::string plain;
  for (size_t at = 0; at < text.size(); ++at) {
    const bool is_escape = text[at] == '\\' && at + 1 < text.size();
    if (is_escape) ++at;
    plain += is_escape && (text[at] == 'n' || text[at] == 'N') ? ' ' : text[at];
  }
  return plain;
}

class EventReader {
 public:
  EventReader(const Node& event, const std::string& zone) : event_(event), zone_(zone) {}

  [[nodiscard]] std::string text_of(std::string_view key) const {
    const Node* line = event_.find(key);
    return line == nullptr ? "" : unescaped(line->text);
  }

  /// Gives the dates that all lines with this name list.
  [[nodiscard]] std::vector<Date> dates_of(std::string_view key) const {
    std::vector<Date> dates;
    for (const Node& line : event_.children) {
      if (line.key != key) continue;
      for (const Node& item : Setting(line).as_list(",").children)
        dates.push_back(date_at(moment_in(item)));
    }
    return dates;
  }

  /// The event does not take place on the `replaced` dates, for which others stand.
  [[nodiscard]] CalendarEvent read(const std::vector<Date>& replaced) const {
    const Node* start = event_.find("dtstart");
    if (start == nullptr) event_.fail("this event has no DTSTART; give it a date");
    const Moment begins = moment_in(*start);
    const Moment ends = end_after(begins);
    const Date first = date_at(begins);
    const auto more_days = std::max(first, date_at(ends - std::chrono::seconds(1))) - first;
    CalendarEvent event{.title = {.kind = Node::Kind::kScalar,
                                  .line = event_.line,
                                  .file = event_.file,
                                  .text = text_of("summary")},
                        .is_part_of_a_day = begins != first || ends != date_at(ends),
                        .is_observance = text_of("description").starts_with("Observance")};
    std::set<Date> dates{first};
    std::ranges::copy(repeats_after(first), std::inserter(dates, dates.end()));
    std::ranges::copy(dates_of("rdate"), std::inserter(dates, dates.end()));
    for (const Date date : dates_of("exdate")) dates.erase(date);
    for (const Date date : replaced) dates.erase(date);
    for (const Date date : dates) event.spans.push_back({date, date + more_days, event.title.text});
    return event;
  }

 private:
  static Date date_at(Moment moment) { return std::chrono::floor<std::chrono::days>(moment); }

  /// Sections 3.3.4 and 3.3.5: 20270310, 20270310T080000 or 20270310T070000Z.
  [[nodiscard]] Moment moment_in(const Node& line) const {
    constexpr size_t kDateLength = 8;
    const std::string& text = line.text;
    const std::optional<Date> date = parse_date(text.substr(0, kDateLength));
    std::string time = text.size() > kDateLength ? text.substr(kDateLength + 1) : "000000";
    const bool in_utc = time.ends_with('Z');
    if (in_utc) time.pop_back();
    const std::optional<int> seconds =
        time.size() == 6 ? parse_time_of_day(time.insert(4, ":").insert(2, ":")) : std::nullopt;
    if (!date || !seconds)
      Setting(line, line.label).reject("expected a date such as 20270310 or 20270310T080000");
    const Moment moment = *date + std::chrono::seconds(*seconds);
    return in_utc && !zone_.empty() ? clock_time(zone_, moment) : moment;
  }

  [[nodiscard]] Moment end_after(Moment begins) const {
    if (const Node* end = event_.find("dtend")) return moment_in(*end);
    const Node* length = event_.find("duration");
    if (length == nullptr) return begins;
    // Section 3.3.6 writes a day and two hours as P1DT2H, and has no months.
    std::string text = length->text;
    std::erase_if(text, [](char letter) { return letter == 'P' || letter == 'T'; });
    replace_all(text, "M", "min");
    const std::optional<double> seconds = parse_seconds(lower_case(text));
    if (!seconds || *seconds > std::numeric_limits<int>::max())
      Setting(*length, length->label).reject("expected a length such as P3D");
    return begins + std::chrono::seconds(static_cast<int>(*seconds));
  }

  [[nodiscard]] std::vector<Date> repeats_after(Date first) const {
    constexpr std::string_view kUntil = "UNTIL=";
    const Node* line = event_.find("rrule");
    if (line == nullptr) return {};
    const Setting rule(*line, line->label);
    std::optional<Date> until;
    for (Node& part : rule.as_list(";").children) {
      if (!part.text.starts_with(kUntil)) continue;
      part.text.erase(0, kUntil.size());
      // The last event is the one that begins by then, and it begins at the first one's time.
      const Moment last = moment_in(part);
      const bool has_time = part.text.find('T') != std::string::npos;
      until = date_at(has_time ? last - (moment_in(*event_.find("dtstart")) - first) : last);
    }
    return recurring_dates(rule, first, until);
  }

  const Node& event_;
  const std::string& zone_;
};

}  // namespace

bool is_icalendar(const InputFile& file) { return lower_case(file.name).ends_with(".ics"); }

std::vector<CalendarEvent> read_icalendar(const InputFile& file, const std::string& zone) {
  const std::vector<Node> nodes = event_nodes(file);
  std::map<std::string, std::vector<Date>> replaced;
  for (const Node& node : nodes) {
    const EventReader reader(node, zone);
    std::ranges::copy(reader.dates_of("recurrence-id"),
                      std::back_inserter(replaced[reader.text_of("uid")]));
  }
  std::vector<CalendarEvent> events;
  size_t spans = 0;
  for (const Node& node : nodes) {
    const EventReader reader(node, zone);
    if (lower_case(reader.text_of("status")) == "cancelled") continue;
    const bool replaces = node.find("recurrence-id") != nullptr;
    events.push_back(reader.read(replaces ? std::vector<Date>() : replaced[reader.text_of("uid")]));
    spans += events.back().spans.size();
    if (spans > kMostRows) {
      node.fail(fmt::format(
          "with this event, the calendar has more than {} dates; give its repeating events an end",
          kMostRows));
    }
  }
  return events;
}

}  // namespace rondo
