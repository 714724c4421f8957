#include "core/io/duration.h"

#include <fmt/format.h>

#include <array>
#include <cmath>

#include "core/io/text.h"

namespace rondo {
namespace {

struct Unit {
  std::string_view name;
  std::string_view symbol;
  std::string_view other_symbol;
  Time seconds;
};

constexpr std::array<Unit, 5> kUnits = {{{"week", "w", "wk", 604800},
                                         {"day", "d", "d", 86400},
                                         {"hour", "h", "hr", 3600},
                                         {"minute", "min", "min", 60},
                                         {"second", "s", "sec", 1}}};

const Unit* find_unit(std::string_view text) {
  std::string word = lower_case(trim(text));
  if (word.size() > 2 && word.ends_with('s')) word.pop_back();
  for (const Unit& unit : kUnits) {
    if (word == unit.name || word == unit.symbol || word == unit.other_symbol) return &unit;
  }
  return nullptr;
}

}  // namespace

std::optional<double> parse_seconds(std::string_view text) {
  const size_t split = text.find_last_of("0123456789") + 1;
  const auto count = parse_number(trim(text.substr(0, split)));
  const Unit* unit = find_unit(text.substr(split));
  if (!count || unit == nullptr) return std::nullopt;
  return *count * static_cast<double>(unit->seconds);
}

Clock Clock::read(const Setting& unit, const Setting& round) {
  Clock clock;
  if (unit.given()) {
    const Unit* found = find_unit(unit.text());
    if (found == nullptr) {
      unit.reject(suggest(unit.text(), {"second", "minute", "hour", "day", "week"}));
    }
    clock.unit = found->name;
    clock.unit_seconds = static_cast<double>(found->seconds);
  }
  clock.round_to_nearest = round.given() && round.choice({"up", "nearest"}) == 1;
  return clock;
}

double Clock::duration(const Setting& setting) const {
  std::optional<double> units = parse_number(trim(setting.text()));
  if (!units) {
    const auto seconds = parse_seconds(setting.text());
    if (!seconds) setting.reject("it must be a time, such as 30, 90s, 15min, 2h, 14d or 4w");
    if (unit.empty()) setting.reject("such a time needs a unit in the config, as in unit: minute");
    units = *seconds / unit_seconds;
    // 1.1h is 66 minutes, although the product is a hair more.
    if (std::abs(*units - std::round(*units)) < 1e-14 * *units) units = std::round(*units);
  }
  if (*units < 0) setting.reject("a time cannot be negative");
  if (*units > static_cast<double>(kLongestDuration)) {
    setting.reject(fmt::format("the longest time is {}; use a larger unit", kLongestDuration));
  }
  return *units;
}

Time Clock::round(double units) const {
  return static_cast<Time>(round_to_nearest ? std::floor(units + 0.5) : std::ceil(units));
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
