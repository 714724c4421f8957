#include "core/parking/signposts.h"

#include <algorithm>
#include <unordered_map>

#include "core/travel/map/geometry.h"
#include "core/travel/map/street_map.h"

namespace rondo::parking {
namespace {

/// A street's heading at one end is that of so many metres, since mappers round off corners.
constexpr double kMetresOfAHeading = 20;

std::string kind_of_road(const Tags& tags) {
  const std::string road = tags["highway"];
  if (road.ends_with("_link")) return "a slip road";
  if (tags["service"] == "parking_aisle") return "a car park aisle";
  if (tags["service"] == "driveway") return "a driveway";
  return road == "service" ? "a service road" : "an unnamed street";
}

/// Two nodes may lie on one point, and a street between them has no heading.
std::optional<double> heading_along(const Line& line) {
  if (line.empty()) return std::nullopt;
  return heading(line.front(), line.back());
}

}  // namespace

std::vector<Signpost> signposts_of(const StreetMap& map, const Extract& extract) {
  std::unordered_map<OsmId, const Tags*> tags_of_way;
  for (const Extract::Way& way : extract.ways) tags_of_way.emplace(way.id, &way.tags);
  std::unordered_map<OsmId, int> arms;
  for (int street = 0; street < std::ssize(map.origins()); ++street) {
    const StreetMap::Origin& origin = map.origins()[street];
    if (origin.piece != street) continue;
    ++arms[origin.from];
    ++arms[origin.to];
  }
  std::vector<Signpost> signs;
  for (const StreetMap::Origin& origin : map.origins()) {
    const Tags& tags = *tags_of_way.at(origin.way);
    const Line& line = map.streets()[signs.size()].line;
    const double metres = 1000 * origin.km;
    const double share = kMetresOfAHeading / std::max(metres, kMetresOfAHeading);
    Signpost sign{.name = tags["name"].empty() ? tags["ref"] : tags["name"],
                  .kind = kind_of_road(tags),
                  .first_heading = heading_along(part_of(line, 0, share)),
                  .last_heading = heading_along(part_of(line, 1 - share, 1)),
                  .metres = metres,
                  .roundabout = origin.roundabout,
                  .ends_at_a_junction = arms[origin.to] > 2};
    for (const Exit& turn : map.exits()[signs.size()]) sign.ways_on.push_back(turn.street);
    signs.push_back(std::move(sign));
  }
  return signs;
}

}  // namespace rondo::parking
