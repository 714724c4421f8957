#include "core/travel/straight_lines.h"

#include <fmt/format.h>

#include <cmath>
#include <map>

#include "core/graph/square_matrix.h"
#include "core/io/positions.h"
#include "core/io/text/text.h"
#include "core/io/text/unicode.h"

namespace rondo {
namespace {

struct Position {
  double first = 0;
  double second = 0;
};

Position position_of(const Setting& site, const Setting& travel) {
  const bool by_speed = travel["speed"].given();
  const auto [first, second] = by_speed ? std::pair("lat", "lon") : std::pair("x", "y");
  for (const char* key : {first, second}) {
    if (site[key].given()) continue;
    const std::string need = fmt::format("travel.{} needs {} and {} for every site",
                                         by_speed ? "speed" : "metric", first, second);
    if (site.name().empty() && site.node().find(key) == nullptr) {
      throw InputError(fmt::format(
          "{}: no column is headed {}, and {}; name its header with sites.columns: {{{}: ...}}",
          *site.node().file, key, need, key));
    }
    site[key].reject(need);
  }
  return {site[first].number(), site[second].number()};
}

std::vector<Position> positions(const std::vector<Entry>& entries, const Setting& travel) {
  std::vector<Position> found;
  Faults faults;
  for (const Entry& entry : entries)
    faults.attempt([&] { found.push_back(position_of(entry.setting(), travel)); });
  faults.raise();
  return found;
}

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

}  // namespace

TravelMatrix travel_by_metric(const Setting& travel, const std::vector<Entry>& entries,
                              const Clock& clock) {
  const Setting metric = travel["metric"];
  const bool euclidean = metric.choice({"euclidean", "manhattan"}) == 0;
  return between_all(positions(entries, travel), metric, entries, clock,
                     [euclidean](const Position& a, const Position& b) {
                       const double dx = std::abs(a.first - b.first);
                       const double dy = std::abs(a.second - b.second);
                       return euclidean ? std::sqrt(dx * dx + dy * dy) : dx + dy;
                     });
}

TravelMatrix travel_by_speed(const Setting& travel, const std::vector<Entry>& entries,
                             const Clock& clock) {
  const Setting speed = travel["speed"];
  const double pace = read_kilometres_an_hour(speed);
  if (clock.unit.empty()) speed.fail("needs a unit in the config, as in unit: minute");
  const double detour = travel["detour"].given() ? travel["detour"].positive() : kUsualDetour;
  const double units_an_hour = 3600 / clock.unit_seconds;
  std::vector<EarthPoint> points;
  for (const Position& position : positions(entries, travel))
    points.emplace_back(LatLon{position.first, position.second});
  return between_all(points, speed, entries, clock, [&](const EarthPoint& a, const EarthPoint& b) {
    return a.kilometres_to(b) * detour / pace * units_an_hour;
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

void expect_position(const Setting& site, const Setting& travel) {
  if (travel["speed"].given() || travel["metric"].given()) position_of(site, travel);
}

}  // namespace rondo
