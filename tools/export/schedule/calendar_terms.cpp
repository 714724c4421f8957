#include "tools/export/schedule/calendar_terms.h"

#include <algorithm>
#include <thread>

#include "core/io/options.h"
#include "core/io/text/text.h"
#include "core/rota/model/weekdays.h"

namespace rondo {
namespace {

Date next_monday() {
  const Date today = std::chrono::floor<std::chrono::days>(std::chrono::system_clock::now());
  return today + std::chrono::days(rota::kDaysInWeek - weekday_of(today));
}

/// A calendar's SEQUENCE counts seconds, and must rise whatever has changed, be it only the start
/// date. So it is that of the export, which lets its second pass before another can have it.
WallTime take_stamp(const ExportOptions& options) {
  const auto now = std::chrono::floor<std::chrono::seconds>(std::chrono::system_clock::now());
  const WallTime stamp = options.stamp.value_or(now);
  if (stamp == now) std::this_thread::sleep_until(now + std::chrono::seconds(1));
  return stamp;
}

}  // namespace

void expect_crew(const std::string& name, const std::vector<rota::CrewSummary>& crews) {
  if (crews.empty()) throw InputError("this run has no calendar, and so no crews to tell apart");
  std::vector<std::string> names;
  names.reserve(crews.size());
  for (const rota::CrewSummary& crew : crews) names.push_back(crew.name);
  if (std::ranges::count(names, name) == 0)
    throw InputError(
        fmt::format("{} is \"{}\"; {}", option_name("crew"), name, suggest(name, names)));
}

std::optional<WallTime> start_in(const ExportOptions& options) {
  const std::string& text = options.start;
  if (text.empty()) return std::nullopt;
  const std::optional<Date> date = parse_date(text);
  const size_t colon = text.find(':');
  const auto seconds = colon == std::string::npos
                           ? 0
                           : parse_time_of_day(text.substr(text.find_last_of(" T", colon) + 1));
  if (!date || !seconds) {
    throw InputError(fmt::format("{} is \"{}\"; write it as 2026-03-31 or 2026-03-31T08:00",
                                 option_name("start"), text));
  }
  return *date + std::chrono::seconds(*seconds);
}

CalendarTerms calendar_terms(const ExportRequest& request, const api::RunDescription& about,
                             std::optional<Date> own_start,
                             const std::vector<rota::CrewSummary>& crews) {
  const ExportOptions& options = request.options;
  std::optional<WallTime> start = start_in(options);
  if (!start) start = own_start;
  if (!start) {
    const Date monday = next_monday();
    request.progress.note(fmt::format("the calendar starts next Monday, {}; {} sets another date",
                                      iso_date(monday), option_name("start")));
    start = monday;
  }
  CalendarTerms terms{.start = *start, .ids_from_name = about.ids_from_name};
  if (const std::string& zone = options.time_zone.empty() ? about.time_zone : options.time_zone;
      !zone.empty()) {
    terms.zone.emplace(zone);
  } else {
    request.progress.warn(fmt::format(
        "no time zone is given, so the events have none: a calendar program may show them by its "
        "user's own clock, or take them for UTC and shift every visit; {} ties them to one place",
        option_name("time_zone")));
  }
  if (!options.crew.empty()) {
    expect_crew(options.crew, crews);
    terms.crew = options.crew;
  }
  terms.revised = std::max(about.revised, take_stamp(options));
  return terms;
}

}  // namespace rondo
