#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>

namespace rondo {

/// A latitude and a longitude, in degrees.
using LatLon = std::array<double, 2>;

double great_circle_kilometres(const LatLon& a, const LatLon& b);

/// Reads decimal degrees from "50.08°", "50,08 N", "W 3.7" or "50°04'48\"N".
std::optional<double> parse_degrees(std::string_view text);

/// The latitude and the longitude in one cell: "50.08, 14.43", "50,08; 14,43", "(50.08 14.43)",
/// "50.08N 14.43E" or "POINT (14.43 50.08)". `lon_first` is the order if the cell does not say.
std::optional<std::array<double, 2>> parse_position(std::string_view text, bool lon_first);

/// A position from which many great circles are measured.
class EarthPoint {
 public:
  explicit EarthPoint(const LatLon& position);

  [[nodiscard]] double kilometres_to(const EarthPoint& other) const;

 private:
  LatLon position_;
  double cos_latitude_;
};

}  // namespace rondo
