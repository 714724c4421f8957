#include "core/travel/read_position.h"

#include <cmath>

#include "core/io/text/text.h"

namespace rondo {

std::vector<ColumnKind> position_columns() {
  return {{"x", {"x", "x coord", "x coordinate"}},
          {"y", {"y", "y coord", "y coordinate"}},
          {"lat", {"lat", "latitude", "latitud", "breitengrad", "lattitude"}, Cells::kDegrees},
          {"lon", {"lon", "longitude", "lng", "long", "longitud", "längengrad"}, Cells::kDegrees},
          {"position",
           {"lat lon", "lat long", "lat lng", "lon lat", "lng lat", "coordinates", "coords",
            "position", "location", "gps", "geo point", "geolocation", "geometry", "wkt"},
           Cells::kPositions}};
}

double read_latitude(const Setting& place) {
  const Setting lat = place["lat"];
  const double size = std::abs(lat.number());
  if (size <= 90) return lat.number();
  const std::string rule = "a latitude lies from -90 to 90";
  if (size > 360) {
    lat.reject(rule +
               "; if these are degrees, restore their decimal marks, and if they are projected "
               "metres, head them x and y");
  }
  const double lon = parse_number(place["lon"].node().text).value_or(0);
  lat.reject(std::abs(lon) <= 90 ? rule + "; you may need to swap lat and lon" : rule);
}

double read_longitude(const Setting& lon) { return lon.number(-180, 360); }

}  // namespace rondo
