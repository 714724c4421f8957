#pragma once

#include <cstdint>
#include <filesystem>
#include <map>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "core/io/config/document.h"
#include "core/io/positions.h"

namespace rondo {

using OsmId = std::int64_t;

class Tags {
 public:
  void set(std::string key, std::string value) { tags_[std::move(key)] = std::move(value); }
  /// Returns an empty value for a tag that is not there.
  [[nodiscard]] std::string operator[](std::string_view key) const {
    const auto found = tags_.find(key);
    return found == tags_.end() ? "" : found->second;
  }

 private:
  std::map<std::string, std::string, std::less<>> tags_;
};

/// The roads of an OpenStreetMap extract. A way may name nodes that the extract lacks.
struct Extract {
  struct Way {
    OsmId id = 0;
    std::vector<OsmId> nodes;
    Tags tags;
  };
  struct Restriction {
    std::vector<OsmId> from, via_nodes, via_ways, to;
    Tags tags;
  };

  std::unordered_map<OsmId, LatLon> positions;
  std::unordered_map<OsmId, Tags> node_tags;  ///< Most nodes have none.
  std::vector<Way> ways;
  std::vector<Restriction> restrictions;

  static Extract parse(const InputFile& xml);
};

/// Loads an extract as XML. Anything but a plain .osm file goes through osmium, which may leave out
/// all but the roads for cars.
InputFile load_extract(const std::filesystem::path& path);
/// Likewise, but paths and ferries are kept too.
InputFile load_extract_with_paths(const std::filesystem::path& path);

}  // namespace rondo
