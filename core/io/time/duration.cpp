#include "core/io/time/duration.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <map>

#include "core/io/text/text.h"
#include "core/io/text/unicode.h"
#include "core/io/text/words.h"
#include "core/io/time/dates.h"
#include "core/io/time/intervals.h"

namespace rondo {
namespace {

struct Unit {
  std::string_view name;
  std::string_view symbol;
  Time seconds;
};

constexpr Time kDay = 86400;
constexpr std::array<Unit, 5> kUnits = {{{"week", "w", 7 * kDay},
                                         {"day", "d", kDay},
                                         {"hour", "h", 3600},
                                         {"minute", "min", 60},
                                         {"second", "s", 1}}};

/// "1:30" is hours and minutes, as in a spreadsheet.
std::optional<double> parse_clock_face(std::string_view text) {
  double seconds = 0;
  for (const double worth : {3600, 60, 1}) {
    const std::string_view part = text.substr(0, text.find(':'));
    const std::optional<double> count = parse_number(part);
    if (!count || *count < 0 || (worth < 3600 && *count >= 60)) return std::nullopt;
    seconds += *count * worth;
    if (part.size() == text.size()) return seconds;
    text.remove_prefix(part.size() + 1);
  }
  return std::nullopt;
}

/// Takes the leading run of these letters, or of any others, off the text.
std::string_view take(std::string_view& text, std::string_view letters, bool these) {
  const std::string_view run =
      text.substr(0, these ? text.find_first_not_of(letters) : text.find_first_of(letters));
  text.remove_prefix(run.size());
  return trim(run);
}

/// Reads a bare number of the clock's units, or else the seconds that `parse` finds.
double read_in_units(const Setting& setting, const Clock& clock,
                     std::optional<double> (*parse)(std::string_view), std::string_view examples) {
  std::optional<double> units = parse_number(trim(setting.text()));
  if (!units) {
    const auto seconds = parse(setting.text());
    if (!seconds) setting.reject(fmt::format("it must be a time, such as {}", examples));
    if (clock.unit.empty())
      setting.reject("such a time needs a unit in the config, as in unit: minute");
    units = *seconds / clock.unit_seconds;
    // 1.1h is 66 minutes, although the product in doubles is slightly more.
    if (std::abs(*units - std::round(*units)) < 1e-14 * *units) units = std::round(*units);
  }
  if (*units < 0) setting.reject("a time cannot be negative");
  if (*units > static_cast<double>(kLongestDuration)) {
    setting.reject(fmt::format("the longest time is {}; use a larger unit", kLongestDuration));
  }
  return *units;
}

}  // namespace

std::optional<double> seconds_in_unit(std::string_view text) {
  static const std::map<std::string, Time, std::less<>> others = {
      {"sec", 1},           {"m", 60},          {"mn", 60},
      {"hr", 3600},         {"wk", 7 * kDay},   {"fortnight", 14 * kDay},
      {"month", 30 * kDay}, {"mo", 30 * kDay},  {"quarter", 91 * kDay},
      {"year", 365 * kDay}, {"yr", 365 * kDay}, {"y", 365 * kDay}};
  std::string word = lower_case(trim(text));
  if (word.ends_with('.')) word.pop_back();
  if (word.size() > 2 && word.ends_with('s')) word.pop_back();
  for (const Unit& unit : kUnits) {
    if (word == unit.name || word == unit.symbol) return unit.seconds;
  }
  const auto found = others.find(word);
  return found == others.end() ? std::nullopt : std::optional<double>(found->second);
}

std::optional<double> parse_seconds(std::string_view written) {
  const std::string lower = lower_case(trim(plain_blanks(written)));
  std::string_view text = lower;
  if (text.find(':') != std::string::npos) return parse_clock_face(text);
  if (text == "daily" || text == "annually") return text == "daily" ? kDay : 365 * kDay;
  if (text.ends_with("ly")) return seconds_in_unit(text.substr(0, text.size() - 2));
  if (text.starts_with("every ")) {
    text.remove_prefix(6);
    if (const auto one = seconds_in_unit(text)) return one;
  }
  if (text.starts_with("pt")) text.remove_prefix(2);
  // The number may have a sign or an exponent if it is the only one.
  const size_t split = text.find_last_of("0123456789") + 1;
  if (const auto count = parse_number(trim(text.substr(0, split)))) {
    const auto unit = seconds_in_unit(text.substr(split));
    return unit ? std::optional(*count * *unit) : std::nullopt;
  }
  double seconds = 0;
  for (double larger = std::numeric_limits<double>::infinity(); !text.empty();) {
    const auto count = parse_number(take(text, "0123456789.", true));
    const std::string_view word = take(text, "0123456789", false);
    // In "1h30", the second number is minutes.
    const auto unit = word.empty() && larger == 3600
                          ? 60
                          : seconds_in_unit(word.substr(0, word.find_first_of(", ")));
    if (!count || !unit || *unit >= larger) return std::nullopt;
    seconds += *count * (larger = *unit);
    if (text.empty()) return seconds;
  }
  return std::nullopt;
}

double seconds_in(const Setting& time) {
  return parse_number(time.text()).value_or(parse_seconds(time.text()).value_or(-1));
}

Clock Clock::read(const Setting& unit, const Setting& round) {
  Clock clock;
  if (unit.given()) {
    const auto found = std::ranges::find(
        kUnits, static_cast<Time>(seconds_in_unit(unit.text()).value_or(0)), &Unit::seconds);
    if (found == kUnits.end()) {
      unit.reject(suggest(unit.text(), {"second", "minute", "hour", "day", "week"}));
    }
    clock.unit = found->name;
    clock.unit_seconds = static_cast<double>(found->seconds);
  }
  clock.round_to_nearest = round.given() && round.choice({"up", "nearest"}) == 1;
  return clock;
}

double Clock::duration(const Setting& setting) const {
  return read_in_units(setting, *this, parse_seconds, "30, 90s, 15min, 2h, 14d or 4w");
}

double Clock::gap(const Setting& setting) const {
  if (const auto ambiguity = ambiguity_of_interval(setting.text())) setting.reject(*ambiguity);
  return read_in_units(setting, *this, parse_interval, "2h, 14d, 4w, weekly or twice a month");
}

Time Clock::round(double units) const {
  return static_cast<Time>(round_to_nearest ? std::floor(units + 0.5) : std::ceil(units));
}

std::string Clock::time_of_day(Time time) const {
  return time_of_day_text(time * static_cast<Time>(unit_seconds));
}

std::string Clock::time_in_shift(Time time) const {
  const Time seconds = time * static_cast<Time>(unit_seconds);
  if (seconds <= kDay) return time_of_day_text(seconds);
  return fmt::format("{} +{}d", time_of_day_text(seconds % kDay), seconds / kDay);
}

std::string Clock::format(Time time) const {
  if (unit.empty() || time == 0) return std::to_string(time);
  std::string text;
  const auto own_seconds = static_cast<Time>(unit_seconds);
  for (const Unit& part : kUnits) {
    const Time size = part.seconds / own_seconds;
    if (size == 0 || time < size || (part.name == "week" && size > 1)) continue;
    text += fmt::format("{}{}{}", text.empty() ? "" : " ", time / size, part.symbol);
    time %= size;
  }
  return text;
}

}  // namespace rondo
