#include "core/io/time/zones.h"

#include <fmt/format.h>
#include <unicode/timezone.h>
#include <unicode/ucal.h>
#include <unicode/uenum.h>

#include <algorithm>
#include <memory>

#include "core/io/text/unicode.h"
#include "core/io/text/words.h"

namespace rondo {
namespace {

/// ICU also knows Java's abbreviations, such as PST, which the IANA database lacks.
bool is_iana_name(std::string_view name) {
  constexpr std::string_view kOfThreeLetters =
      "UTC UCT GMT CET EET MET WET EST MST HST PRC ROC ROK";
  return name.size() == 3 ? kOfThreeLetters.find(name) != std::string::npos
                          : !name.starts_with("SystemV/");
}

std::vector<std::string> zone_names() {
  UErrorCode status = U_ZERO_ERROR;
  const icu::LocalUEnumerationPointer zones(ucal_openTimeZones(&status));
  std::vector<std::string> names;
  while (const char* name = uenum_next(zones.getAlias(), nullptr, &status)) {
    if (is_iana_name(name)) names.emplace_back(name);
  }
  return names;
}

/// A zone's city is what people remember, so the rest of its name is not compared.
std::string city_of(std::string_view zone) {
  constexpr size_t kLongestCity = 40;
  return lower_case(zone.substr(zone.find_last_of('/') + 1, kLongestCity));
}

std::string advice_on_zone(const std::string& name, const std::vector<std::string>& known) {
  const std::string city = city_of(name);
  // A name that was only cut short, as "Prag" is, is the likeliest meant.
  const auto distance = [&](const std::string& zone) -> size_t {
    const std::string its_city = city_of(zone);
    return its_city != city && its_city.starts_with(city) ? 1 : edit_distance(city, its_city);
  };
  const auto nearest = std::ranges::min_element(known, {}, distance);
  if (nearest != known.end() && distance(*nearest) <= std::min<size_t>(2, city.size() / 2) &&
      city.size() > 3)
    return fmt::format("did you mean \"{}\"?", *nearest);
  return "give a name such as Europe/Prague or America/New_York";
}

std::unique_ptr<icu::TimeZone> zone_named(const std::string& name) {
  return std::unique_ptr<icu::TimeZone>(
      icu::TimeZone::createTimeZone(icu::UnicodeString::fromUTF8(name)));
}

}  // namespace

double read_zone_offset(const Setting& name) {
  constexpr double kMillisecondsInHour = 3'600'000;
  const std::vector<std::string> known = zone_names();
  if (std::ranges::count(known, name.text()) == 0)
    name.reject("there is no such time zone; " + advice_on_zone(name.text(), known));
  return zone_named(name.text())->getRawOffset() / kMillisecondsInHour;
}

std::chrono::sys_seconds clock_time(const std::string& zone, std::chrono::sys_seconds utc) {
  using std::chrono::milliseconds;
  std::int32_t standard = 0;
  std::int32_t summer = 0;
  UErrorCode status = U_ZERO_ERROR;
  zone_named(zone)->getOffset(static_cast<UDate>(milliseconds(utc.time_since_epoch()).count()), 0,
                              standard, summer, status);
  return utc + std::chrono::floor<std::chrono::seconds>(milliseconds(standard + summer));
}

}  // namespace rondo
