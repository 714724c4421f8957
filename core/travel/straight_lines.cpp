#include "core/travel/straight_lines.h"

#include <fmt/format.h>

#include <cmath>
#include <map>

#include "core/graph/square_matrix.h"
#include "core/io/positions.h"
#include "core/io/text/text.h"
#include "core/io/text/unicode.h"
#include "core/travel/roads.h"

namespace rondo {
namespace {

using FlatPoint = std::array<double, 2>;

/// Distances that are worked out when they are asked for.
template <typename Point, typename Measure>
class StraightRoads : public Roads {
 public:
  StraightRoads(std::vector<Point> points, Measure measure)
      : points_(std::move(points)), measure_(measure) {}

  [[nodiscard]] double km(int from, int to) const override {
    return to_the_metre(measure_(points_[from], points_[to]));
  }

 private:
  std::vector<Point> points_;
  Measure measure_;
};

template <typename Point, typename Measure>
TravelMatrix between_all(const std::vector<Point>& points, const Setting& source,
                         const std::vector<Entry>& entries, const Clock& clock, Measure measure) {
  TravelMatrix times(entries.size());
  parallel_for(times.sites, [&](std::int64_t job) {
    const int from = static_cast<int>(job);
    for (int to = 0; to < from; ++to) {
      const double time = measure(points[to], points[from]);
      if (time > static_cast<double>(kLongestDuration)) {
        source.fail(fmt::format("puts \"{}\" more than {} units from \"{}\"; use a larger unit",
                                entries[from].id, kLongestDuration, entries[to].id));
      }
      times(from, to) = clock.round(time);
    }
  });
  for_each_mirrored_pair(
      points.size(), [&](size_t below, size_t above) { times.times[above] = times.times[below]; });
  return times;
}

/// Travels at `travel.speed`, with its detour. `straight_km` measures the straight line between two
/// points.
template <typename Point, typename Measure>
TravelMatrix at_speed(const Setting& travel, const std::vector<Entry>& entries, const Clock& clock,
                      Measure straight_km) {
  const Setting speed = travel["speed"];
  const double pace = read_kilometres_an_hour(speed);
  if (clock.unit.empty()) speed.fail("needs a unit in the config, as in unit: minute");
  const double detour = travel["detour"].given() ? travel["detour"].positive() : kUsualDetour;
  const double units_an_hour = 3600 / clock.unit_seconds;
  const auto km = [=](const Point& a, const Point& b) { return straight_km(a, b) * detour; };
  std::vector<Point> points;
  for (const std::array<double, 2>& position : positions_for(travel, entries))
    points.emplace_back(position);
  TravelMatrix times =
      between_all(points, speed, entries, clock,
                  [&](const Point& a, const Point& b) { return km(a, b) / pace * units_an_hour; });
  times.roads = std::make_shared<StraightRoads<Point, decltype(km)>>(std::move(points), km);
  return times;
}

}  // namespace

TravelMatrix travel_by_metric(const Setting& travel, const std::vector<Entry>& entries,
                              const Clock& clock) {
  const Setting metric = travel["metric"];
  const bool euclidean = metric.choice({"euclidean", "manhattan"}) == 0;
  const auto distance = [euclidean](const FlatPoint& a, const FlatPoint& b) {
    const double dx = std::abs(a[0] - b[0]);
    const double dy = std::abs(a[1] - b[1]);
    return euclidean ? std::sqrt(dx * dx + dy * dy) : dx + dy;
  };
  if (!travel["speed"].given())
    return between_all(positions_for(travel, entries), metric, entries, clock, distance);
  return at_speed<FlatPoint>(travel, entries, clock, [=](const FlatPoint& a, const FlatPoint& b) {
    return distance(a, b) / 1000;
  });
}

TravelMatrix travel_by_speed(const Setting& travel, const std::vector<Entry>& entries,
                             const Clock& clock) {
  return at_speed<EarthPoint>(travel, entries, clock, [](const EarthPoint& a, const EarthPoint& b) {
    return a.kilometres_to(b);
  });
}

double read_kilometres_an_hour(const Setting& speed) {
  static const std::map<std::string, double> factors = {
      {"km/h", 1}, {"kmh", 1}, {"kph", 1}, {"mph", 1.609344}, {"m/s", 3.6}};
  const std::string text = lower_case(speed.text());
  const size_t split = text.find_last_of("0123456789") + 1;
  const double count = parse_number(trim(text.substr(0, split))).value_or(0);
  const auto factor = factors.find(std::string(trim(text.substr(split))));
  if (count <= 0 || factor == factors.end()) {
    speed.reject("write a positive speed with its unit, such as 30 km/h, 20 mph or 1.5 m/s");
  }
  return count * factor->second;
}

}  // namespace rondo
