#include "core/travel/map/extract.h"

#include <fmt/format.h>

#include <algorithm>
#include <pugixml.hpp>

#include "core/io/errors.h"
#include "core/io/files.h"
#include "core/io/program.h"
#include "core/io/text/text.h"
#include "core/io/text/unicode.h"

namespace rondo {
namespace {

Tags tags_of(pugi::xml_node object) {
  Tags tags;
  for (const pugi::xml_node tag : object.children("tag"))
    tags.set(tag.attribute("k").value(), tag.attribute("v").value());
  return tags;
}

OsmId id_in(pugi::xml_node object, const char* attribute) {
  return object.attribute(attribute).as_llong();
}

/// A map editor keeps deleted elements in the file until they are uploaded.
bool is_deleted(pugi::xml_node object) {
  return std::string_view(object.attribute("action").value()) == "delete" ||
         !object.attribute("visible").as_bool(true);
}

Extract::Restriction restriction_of(pugi::xml_node relation) {
  Extract::Restriction rule{.tags = tags_of(relation)};
  for (const pugi::xml_node member : relation.children("member")) {
    const std::string_view role = member.attribute("role").value();
    const bool way = std::string_view(member.attribute("type").value()) == "way";
    if (role == "via") (way ? rule.via_ways : rule.via_nodes).push_back(id_in(member, "ref"));
    if (way && (role == "from" || role == "to"))
      (role == "from" ? rule.from : rule.to).push_back(id_in(member, "ref"));
  }
  return rule;
}

[[noreturn]] void fail_at(const InputFile& xml, std::ptrdiff_t offset, std::string_view complaint) {
  const auto line = 1 + std::ranges::count(std::string_view(xml.bytes).substr(0, offset), '\n');
  throw InputError(fmt::format("{}:{}: {}; export the map again, as .osm or .osm.pbf", xml.name,
                               line, complaint));
}

}  // namespace

Extract Extract::parse(const InputFile& xml) {
  pugi::xml_document document;
  if (const pugi::xml_parse_result parsed =
          document.load_buffer(xml.bytes.data(), xml.bytes.size());
      !parsed)
    fail_at(xml, parsed.offset, fmt::format("this is not whole XML ({})", parsed.description()));
  if (!document.child("osm")) fail_at(xml, 0, "there is no <osm> element");
  Extract extract;
  for (const pugi::xml_node object : document.child("osm")) {
    if (is_deleted(object)) continue;
    const std::string_view kind = object.name();
    if (kind == "node") {
      const double lat = parse_number(object.attribute("lat").value()).value_or(999);
      const double lon = parse_number(object.attribute("lon").value()).value_or(999);
      if (std::abs(lat) > 90 || std::abs(lon) > 180)
        fail_at(xml, object.offset_debug(), "this node has no sound lat and lon");
      extract.positions[id_in(object, "id")] = {lat, lon};
      if (object.find_child_by_attribute("tag", "k", "barrier"))
        extract.barriers[id_in(object, "id")] = tags_of(object);
    } else if (kind == "way" && object.find_child_by_attribute("tag", "k", "highway")) {
      Way& way = extract.ways.emplace_back(Way{id_in(object, "id"), {}, tags_of(object)});
      for (const pugi::xml_node node : object.children("nd"))
        way.nodes.push_back(id_in(node, "ref"));
    } else if (kind == "relation" && tags_of(object)["type"].starts_with("restriction")) {
      extract.restrictions.push_back(restriction_of(object));
    }
  }
  return extract;
}

InputFile load_extract(const std::filesystem::path& path) {
  const std::string name = lower_case(path.filename().string());
  if (name.ends_with(".osm") || name.ends_with(".xml")) return {path.string(), read_file(path)};
  const std::optional<std::string> osmium = find_program("osmium", RONDO_OSMIUM);
  if (!osmium) {
    throw InputError(
        fmt::format("{}: reading this needs the program osmium; install the package osmium-tool, "
                    "or save the map as .osm",
                    path.string()));
  }
  std::vector<std::string> command{*osmium, "cat", "--no-progress",
                                   "--output-format=osm,add_metadata=false",
                                   std::filesystem::absolute(path).string()};
  // Filtering takes half a second and half a gigabyte, whatever the size.
  constexpr std::uintmax_t kWorthFiltering = 1 << 20;
  if (std::filesystem::file_size(path) > kWorthFiltering) {
    command[1] = "tags-filter";
    command.insert(command.end(),
                   {"w/highway!=footway,path,cycleway,steps,track", "r/type=restriction*"});
  }
  const ProgramOutput roads = run_program(std::move(command), kLargestFile);
  if (!roads.complaint.empty()) {
    throw InputError(fmt::format(
        "{}: this map cannot be read ({}); give a whole .osm.pbf or .osm extract of one town",
        path.string(), roads.complaint));
  }
  return {path.string() + ".osm", roads.out};
}

}  // namespace rondo
