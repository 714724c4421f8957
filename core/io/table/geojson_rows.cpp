#include "core/io/table/geojson_rows.h"

#include <map>

#include "core/io/config/setting.h"
#include "core/io/limits.h"
#include "core/io/text/unicode.h"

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

std::vector<Row> geojson_rows(const InputFile& file) {
  const Node document = parse_document(file);
  const Setting root(document);
  const bool single = root["type"].choice({"FeatureCollection", "Feature"}) == 1;
  if (const Setting system = root["crs"]["properties"]["name"];
      system.given() && !system.text().ends_with("CRS84") && !system.text().ends_with("4326")) {
    system.reject("positions must be longitude and latitude; export the layer as WGS 84");
  }
  Row header{1, {"lon", "lat"}};
  std::map<std::string, size_t> columns;
  std::vector<Row> points;
  for (const Setting& feature : single ? std::vector{root} : root["features"].items()) {
    Row& row = points.emplace_back(Row{feature.node().line, {"", ""}});
    const auto put = [&](std::string key, const Node& value) {
      // The geometry says where a site is, whatever its properties do.
      if (lower_case(key) == "lat" || lower_case(key) == "lon") key += " (table)";
      const auto [column, is_new] = columns.emplace(lower_case(key), header.cells.size());
      if (is_new) header.cells.push_back(key);
      if (header.cells.size() > kMostKeys)
        feature.fail("brings too many different properties; remove some");
      row.cells.resize(std::max(row.cells.size(), column->second + 1));
      row.cells[column->second] = cell_text(value);
    };
    const std::vector<Setting> position = position_of(feature["geometry"]);
    if (!position.empty()) row.cells = {position[0].text(), position[1].text()};
    if (feature["id"].given()) put("id", feature["id"].node());
    if (!feature["properties"].is_map()) continue;
    for (const Node& property : feature["properties"].node().children) put(property.key, property);
  }
  RowCollector rows(file.name);
  rows.add(std::move(header));
  for (Row& row : points) rows.add(std::move(row));
  return rows.take();
}

}  // namespace rondo
