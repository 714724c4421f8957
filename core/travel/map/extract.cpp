#include "core/travel/map/extract.h"

#include <fmt/format.h>

#include <algorithm>
#include <pugixml.hpp>

#include "core/io/errors.h"
#include "core/io/files.h"
#include "core/io/program.h"
#include "core/io/text/text.h"
#include "core/io/text/unicode.h"
#include "core/run/cutoff.h"

namespace rondo {
namespace {

/// The most XML that travel is measured on. Reading it takes about six times as much memory.
constexpr size_t kLargestMap = size_t{512} << 20;

/// The tags of ways that can be travelled although they are no highways.
constexpr std::array<std::pair<std::string_view, std::string_view>, 6> kOtherWays{
    {{"route", "ferry"},
     {"route", "shuttle_train"},
     {"man_made", "pier"},
     {"railway", "platform"},
     {"public_transport", "platform"},
     {"amenity", "parking"}}};

bool may_be_travelled(pugi::xml_node way) {
  for (const pugi::xml_node tag : way.children("tag")) {
    const std::pair<std::string_view, std::string_view> found(tag.attribute("k").value(),
                                                              tag.attribute("v").value());
    if (found.first == "highway" || std::ranges::count(kOtherWays, found) > 0) return true;
  }
  return false;
}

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

/// Filtering takes half a second and half a gigabyte, whatever the size, so a small file goes
/// without.
InputFile load_as_xml(const std::filesystem::path& path, const std::vector<std::string>& filters,
                      std::uintmax_t worth_filtering, size_t most_bytes) {
  const std::string name = lower_case(path.filename().string());
  if (name.ends_with(".osm") || name.ends_with(".xml"))
    return {path.string(), read_file(path, most_bytes)};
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
  if (std::filesystem::is_regular_file(path) &&
      std::filesystem::file_size(path) > worth_filtering) {
    command[1] = "tags-filter";
    command.insert(command.end(), filters.begin(), filters.end());
    command.emplace_back("r/type=restriction*");
  }
  ProgramOutput roads = run_program(std::move(command), most_bytes);
  if (!roads.complaint.empty()) {
    throw InputError(fmt::format(
        "{}: this map cannot be read ({}); give a whole .osm.pbf or .osm extract of one town",
        path.string(), roads.complaint));
  }
  return {path.string() + ".osm", std::move(roads.out)};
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
    check_cutoff();
    if (is_deleted(object)) continue;
    const std::string_view kind = object.name();
    if (kind == "node") {
      const double lat = parse_number(object.attribute("lat").value()).value_or(999);
      const double lon = parse_number(object.attribute("lon").value()).value_or(999);
      if (std::abs(lat) > 90 || std::abs(lon) > 180)
        fail_at(xml, object.offset_debug(), "this node has no sound lat and lon");
      extract.positions[id_in(object, "id")] = {lat, lon};
      if (object.child("tag")) extract.node_tags[id_in(object, "id")] = tags_of(object);
    } else if (kind == "way" && may_be_travelled(object)) {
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
  constexpr std::uintmax_t kWorthFiltering = 1 << 20;
  return load_as_xml(path, {"w/highway!=footway,path,cycleway,steps,track"}, kWorthFiltering,
                     kLargestFile);
}

InputFile load_extract_with_paths(const std::filesystem::path& path) {
  constexpr std::uintmax_t kWorthFiltering = 4 << 20;
  std::vector<std::string> filters{"w/highway"};
  for (const auto& [key, value] : kOtherWays) filters.push_back(fmt::format("w/{}={}", key, value));
  return load_as_xml(path, filters, kWorthFiltering, kLargestMap);
}

}  // namespace rondo
