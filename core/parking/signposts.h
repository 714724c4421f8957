#pragma once

#include <optional>
#include <string>
#include <vector>

namespace rondo {
class StreetMap;
struct Extract;
}  // namespace rondo

namespace rondo::parking {

/// What a driver can see of a street. It shapes the directions, and never the route.
struct Signpost {
  std::string name;
  /// On a map, what to call a street with no name, such as "a service road".
  std::string kind;
  /// In a list of streets, the junction where it begins.
  std::string junction;
  /// In degrees from north, as it begins and as it ends.
  std::optional<double> first_heading, last_heading;
  std::optional<double> metres;
  bool roundabout = false;
  bool ends_at_a_junction = true;
  /// On a map, the streets that may follow it. Unlike a town's exits, they include dead ends.
  std::vector<int> ways_on;
};

/// Gives a signpost for each of the map's streets.
std::vector<Signpost> signposts_of(const StreetMap& map, const Extract& extract);

}  // namespace rondo::parking
