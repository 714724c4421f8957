#include "core/io/table/geojson_rows.h"

#include "core/io/config/setting.h"
#include "core/io/table/point_rows.h"

namespace rondo {
namespace {

/// A list becomes its items with commas, and a list of lists has semicolons between those.
std::string cell_text(const Node& value) {
  std::string text = value.text;
  for (const Node& item : value.children) {
    if (!text.empty()) text += item.children.empty() ? ", " : "; ";
    text += (item.key.empty() ? "" : item.key + ": ") + cell_text(item);
  }
  return text;
}

std::vector<Setting> position_of(const Setting& geometry) {
  if (!geometry.given()) return {};
  const bool several = geometry["type"].text() == "MultiPoint";
  if (!several && geometry["type"].text() != "Point")
    geometry["type"].reject("a site is a Point; turn each shape into its centre, or remove it");
  const Setting coordinates = geometry["coordinates"];
  std::vector<Setting> position =
      (several ? coordinates.items(1, "one point")[0] : coordinates).items();
  if (position.size() < 2) coordinates.reject("write it as [longitude, latitude]");
  return position;
}

}  // namespace

Rows geojson_rows(const InputFile& file) {
  const Node document = parse_document(file);
  const Setting root(document);
  const bool single = root["type"].choice({"FeatureCollection", "Feature"}) == 1;
  if (const Setting system = root["crs"]["properties"]["name"];
      system.given() && !system.text().ends_with("CRS84") && !system.text().ends_with("4326")) {
    system.reject("positions must be longitude and latitude; export the layer as WGS 84");
  }
  PointRows points(file.name);
  for (const Setting& feature : single ? std::vector{root} : root["features"].items()) {
    const std::vector<Setting> position = position_of(feature["geometry"]);
    points.add_point(feature.node().line, position.empty() ? "" : position[0].text(),
                     position.empty() ? "" : position[1].text());
    if (feature["id"].given()) points.put("id", cell_text(feature["id"].node()));
    if (!feature["properties"].is_map()) continue;
    for (const Node& property : feature["properties"].node().children)
      points.put(property.key, cell_text(property));
  }
  return points.take();
}

}  // namespace rondo
