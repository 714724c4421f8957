#include "core/io/table/placemark_rows.h"

#include <fmt/format.h>

#include <algorithm>

#include "core/io/errors.h"
#include "core/io/table/point_rows.h"
#include "core/io/table/xml.h"
#include "core/io/text/text.h"
#include "core/io/text/words.h"

namespace rondo {
namespace {

class PlacemarkReader {
 public:
  PlacemarkReader(const std::string& text, const std::string& file)
      : text_(text), file_(file), points_(file) {
    const pugi::xml_parse_result parsed =
        document_.load_buffer(text.data(), text.size(), pugi::parse_default, pugi::encoding_utf8);
    if (!parsed) {
      throw InputError(fmt::format("{}:{}: this XML is damaged ({}); export the points again", file,
                                   line_at(parsed.offset), parsed.description()));
    }
  }

  Rows read() {
    const pugi::xml_node root = document_.document_element();
    if (xml::local_name(root.name()) == "gpx") {
      read_gpx(root);
    } else {
      for (const pugi::xml_node placemark : xml::descendants(root, "Placemark"))
        read_placemark(placemark);
    }
    Rows rows = points_.take();
    if (rows.rows.size() == 1) {
      throw InputError(
          file_ +
          ": this file holds no points, and a line, an area or a link to a map is no site; "
          "export the places themselves");
    }
    if (!shapes_.empty()) {
      rows.remarks.warnings.push_back(
          fmt::format("{}: only single points are sites, so these shapes are left out: {}", file_,
                      some_names(shapes_)));
    }
    return rows;
  }

 private:
  /// The offsets must not fall from one call to the next.
  int line_at(std::ptrdiff_t offset) {
    offset = std::clamp(offset, counted_, std::ssize(text_));
    line_ += static_cast<int>(std::count(text_.begin() + counted_, text_.begin() + offset, '\n'));
    counted_ = offset;
    return line_;
  }

  static std::string text_of(pugi::xml_node parent, std::string_view name) {
    return xml::child(parent, name).text().get();
  }

  void put_children(pugi::xml_node parent, std::initializer_list<const char*> names) {
    for (const char* name : names) {
      if (std::string text = text_of(parent, name); !text.empty())
        points_.put(name, std::move(text));
    }
  }

  void leave_out(pugi::xml_node shape) {
    const std::string name = text_of(shape, "name");
    shapes_.push_back(name.empty() ? std::string(xml::local_name(shape.name())) : name);
  }

  void read_placemark(pugi::xml_node placemark) {
    const std::vector<pugi::xml_node> points = xml::descendants(placemark, "Point");
    const bool has_shape = !xml::descendants(placemark, "coordinates").empty() ||
                           !xml::descendants(placemark, "coord").empty();
    if (points.size() != 1 && has_shape) {
      leave_out(placemark);
      return;
    }
    // A placemark that has only an address becomes a row without a position, to be named as such.
    const std::string place = points.empty() ? "" : text_of(points.front(), "coordinates");
    const size_t comma = std::min(place.find(','), place.size());
    const std::string rest = place.substr(std::min(comma + 1, place.size()));
    points_.add_point(line_at(placemark.offset_debug()), place.substr(0, comma),
                      rest.substr(0, rest.find(',')));
    put_children(placemark, {"name", "address", "description"});
    if (xml::local_name(placemark.parent().name()) == "Folder")
      points_.put("folder", text_of(placemark.parent(), "name"));
    for (const pugi::xml_node data : xml::descendants(placemark, "Data"))
      points_.put(data.attribute("name").value(), text_of(data, "value"));
    for (const pugi::xml_node data : xml::descendants(placemark, "SimpleData"))
      points_.put(data.attribute("name").value(), data.text().get());
  }

  /// A route's points are the sites only where there are no waypoints, which they would repeat.
  void read_gpx(pugi::xml_node root) {
    std::vector<pugi::xml_node> points = xml::children(root, "wpt");
    if (points.empty()) {
      points = xml::descendants(root, "rtept");
    } else {
      for (const pugi::xml_node route : xml::children(root, "rte")) leave_out(route);
    }
    for (const pugi::xml_node track : xml::children(root, "trk")) leave_out(track);
    for (const pugi::xml_node point : points) {
      points_.add_point(line_at(point.offset_debug()), point.attribute("lon").value(),
                        point.attribute("lat").value());
      put_children(point, {"name", "desc", "cmt", "type"});
      // GIS programs keep a layer's own columns here.
      for (const pugi::xml_node more : xml::child(point, "extensions")) {
        if (more.type() == pugi::node_element && !more.text().empty())
          points_.put(std::string(xml::local_name(more.name())), more.text().get());
      }
    }
  }

  const std::string& text_;
  const std::string& file_;
  pugi::xml_document document_;
  PointRows points_;
  std::vector<std::string> shapes_;
  std::ptrdiff_t counted_ = 0;
  int line_ = 1;
};

}  // namespace

std::optional<Rows> placemark_rows(const std::string& text, const std::string& file) {
  const auto opens = [&](const char* tag) { return text.find(tag) != std::string::npos; };
  if (!trim(text).starts_with('<') ||
      !(opens("<kml") || opens("<gpx") || opens(":gpx") || opens("Placemark")))
    return std::nullopt;
  return PlacemarkReader(text, file).read();
}

}  // namespace rondo
