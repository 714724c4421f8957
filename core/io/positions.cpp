#include "core/io/positions.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "core/io/text/text.h"
#include "core/io/text/unicode.h"
#include "core/io/text/words.h"

namespace rondo {
namespace {

constexpr size_t kLongestPosition = 120;
constexpr double kRadian = std::numbers::pi / 180;

bool has_any(std::string_view text, std::string_view letters) {
  return text.find_first_of(letters) != std::string::npos;
}

}  // namespace

std::optional<double> parse_degrees(std::string_view written) {
  std::string text = lower_case(trim(plain_blanks(written)));
  if (text.empty()) return std::nullopt;
  double sign = 1;
  for (const bool at_end : {false, true}) {
    const size_t at = at_end ? text.size() - 1 : 0;
    if (text.empty() || !has_any(text.substr(at, 1), "nsew")) continue;
    sign = has_any(text.substr(at, 1), "sw") ? -1 : 1;
    text.erase(at, 1);
  }
  replace_all(text, "\u2212", "-");
  std::ranges::replace(text, ',', '.');
  const size_t plain_size = text.size();
  for (const std::string_view mark : {"°", "º", "\u2032", "\u2033", "\u2019", "\u201D", "'", "\""})
    replace_all(text, mark, " ");
  std::string_view rest = trim(text);
  // Without degree marks, a blank separates two coordinates, and not degrees from minutes.
  if (text.size() == plain_size && has_any(rest, " ")) return std::nullopt;
  if (rest.starts_with('-')) {
    sign = -1;
    rest.remove_prefix(1);
  }
  double degrees = 0;
  for (const double worth : {1, 60, 3600}) {
    const std::string_view part = rest.substr(0, rest.find(' '));
    const std::optional<double> count = parse_number(part);
    if (!count || *count < 0 || (worth > 1 && *count >= 60)) return std::nullopt;
    degrees += *count / worth;
    rest = trim(rest.substr(part.size()));
    if (rest.empty()) return sign * degrees;
    if (has_any(part, ".")) break;
  }
  return std::nullopt;
}

std::optional<std::array<double, 2>> parse_position(std::string_view written, bool lon_first) {
  if (written.size() > kLongestPosition) return std::nullopt;
  std::string text = lower_case(trim(plain_blanks(written)));
  if (text.starts_with("point")) {
    lon_first = true;
    text.erase(0, 5);
  }
  std::erase_if(text, [](char letter) { return has_any("()[]", {&letter, 1}); });
  // The separators are tried from the likeliest on. A cell that one of them can split in two valid
  // ways is refused.
  for (const std::string_view mark : {";", "/", "|", ", ", " ", ","}) {
    std::optional<std::array<double, 2>> found;
    for (size_t at = 0; (at = text.find(mark, at)) != std::string::npos; ++at) {
      const std::string first = text.substr(0, at);
      const auto one = parse_degrees(first);
      const auto other = parse_degrees(text.substr(at + mark.size()));
      if (!one || !other) continue;
      const bool swapped =
          has_any(first, "nsew") && !parse_number(trim(first)) ? has_any(first, "ew") : lon_first;
      const std::array position{swapped ? *other : *one, swapped ? *one : *other};
      if (found && found != position) return std::nullopt;
      found = position;
    }
    if (found) return found;
  }
  return std::nullopt;
}

EarthPoint::EarthPoint(const LatLon& position)
    : position_(position), cos_latitude_(std::cos(position[0] * kRadian)) {}

double EarthPoint::kilometres_to(const EarthPoint& other) const {
  constexpr double kEarthRadius = 6371.0088;
  const double north = std::sin((other.position_[0] - position_[0]) * kRadian / 2);
  const double east = std::sin((other.position_[1] - position_[1]) * kRadian / 2);
  const double haversine = north * north + cos_latitude_ * other.cos_latitude_ * east * east;
  return 2 * kEarthRadius * std::asin(std::sqrt(std::min(1.0, haversine)));
}

double great_circle_kilometres(const LatLon& a, const LatLon& b) {
  return EarthPoint(a).kilometres_to(EarthPoint(b));
}

}  // namespace rondo
