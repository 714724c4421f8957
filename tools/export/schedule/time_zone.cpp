#include "tools/export/schedule/time_zone.h"

#include <absl/time/time.h>
#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <optional>

#include "core/io/errors.h"
#include "core/io/time/dates.h"

namespace rondo {
namespace {

namespace chrono = std::chrono;

/// Every pattern of weekdays comes up within this many years.
constexpr int kYearsAhead = 40;

absl::TimeZone load(const std::string& name) {
  absl::TimeZone zone;
  const bool plain = name.find_first_not_of(
                         "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789/_+-") ==
                     std::string::npos;
  if (!plain || name.starts_with('/') || name == "localtime" || !absl::LoadTimeZone(name, &zone))
    throw InputError(fmt::format(
        "there is no time zone \"{}\"; give a name such as Europe/Prague or America/New_York",
        name));
  return zone;
}

absl::CivilSecond civil(WallTime time) {
  return absl::CivilSecond(1970) + time.time_since_epoch().count();
}
WallTime wall(absl::CivilSecond time) {
  return WallTime(chrono::seconds(time - absl::CivilSecond(1970)));
}

std::string offset_text(int seconds) {
  return fmt::format("{}{:02}{:02}", seconds < 0 ? '-' : '+', std::abs(seconds) / 3600,
                     std::abs(seconds) / 60 % 60);
}

/// The yearly rule that these changes follow, if they follow one that every calendar knows.
std::optional<std::string> yearly_rule(const std::vector<WallTime>& changes) {
  const auto traits = [](WallTime time, bool from_end) {
    const Date date = chrono::floor<chrono::days>(time);
    const chrono::year_month_day parts(date);
    const bool last = chrono::year_month_day(date + chrono::days(7)).month() != parts.month();
    const int week =
        from_end ? (last ? -1 : 0) : static_cast<int>(static_cast<unsigned>(parts.day()) + 6) / 7;
    return std::tuple(static_cast<unsigned>(parts.month()), week, weekday_of(date), time - date);
  };
  for (const bool from_end : {true, false}) {
    const auto first = traits(changes.front(), from_end);
    const auto [month, week, weekday, time] = first;
    if (changes.size() + 1 >= kYearsAhead && week != 0 &&
        std::ranges::all_of(changes,
                            [&](WallTime change) { return traits(change, from_end) == first; })) {
      return fmt::format("RRULE:FREQ=YEARLY;BYMONTH={};BYDAY={}{}", month, week,
                         std::string_view("MOTUWETHFRSASU").substr(size_t{2} * weekday, 2));
    }
  }
  return std::nullopt;
}

}  // namespace

std::string ics_time(WallTime time) {
  const absl::CivilSecond parts = civil(time);
  return fmt::format("{:04}{:02}{:02}T{:02}{:02}{:02}", parts.year(), parts.month(), parts.day(),
                     parts.hour(), parts.minute(), parts.second());
}

TimeZone::TimeZone(std::string name) : name_(std::move(name)) { load(name_); }

WallTime TimeZone::to_utc(WallTime local) const {
  return WallTime(chrono::seconds(absl::ToUnixSeconds(load(name_).At(civil(local)).pre)));
}

WallTime TimeZone::to_local(WallTime utc) const {
  return wall(load(name_).At(absl::FromUnixSeconds(utc.time_since_epoch().count())).cs);
}

std::vector<std::string> TimeZone::ics_lines(WallTime start) const {
  const absl::TimeZone zone = load(name_);
  const WallTime first = start - chrono::days(366);
  absl::Time now = zone.At(civil(first)).pre;
  // When the clocks change, by the offsets before and after, and whether that is to summer time.
  std::map<std::tuple<int, int, bool>, std::vector<WallTime>> changes;
  absl::TimeZone::CivilTransition change;
  if (!zone.NextTransition(now, &change) || wall(change.from) > start) {
    changes[{zone.At(now).offset, zone.At(now).offset, false}] = {first};
  }
  while (zone.NextTransition(now, &change) &&
         change.from.year() < civil(first).year() + kYearsAhead) {
    const int before = zone.At(now).offset;
    now = zone.At(change.to).trans;
    changes[{before, zone.At(now).offset, zone.At(now).offset > before}].push_back(
        wall(change.from));
  }
  std::vector<std::string> lines{"BEGIN:VTIMEZONE", "TZID:" + name_};
  for (const auto& [kind, times] : changes) {
    const auto [before, after, summer] = kind;
    const std::string part = summer ? "DAYLIGHT" : "STANDARD";
    lines.insert(lines.end(),
                 {"BEGIN:" + part, "DTSTART:" + ics_time(times.front()),
                  "TZOFFSETFROM:" + offset_text(before), "TZOFFSETTO:" + offset_text(after)});
    if (const auto rule = yearly_rule(times)) {
      lines.push_back(*rule);
    } else if (times.size() > 1) {
      for (const WallTime time : times) lines.push_back("RDATE:" + ics_time(time));
    }
    lines.push_back("END:" + part);
  }
  lines.emplace_back("END:VTIMEZONE");
  return lines;
}

}  // namespace rondo
