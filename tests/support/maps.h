#pragma once

#include <fmt/format.h>

#include <string>
#include <utility>
#include <vector>

#include "core/travel/map/extract.h"

namespace rondo::test {

using TagList = std::vector<std::pair<std::string, std::string>>;

inline Tags tags_of(const TagList& list) {
  Tags tags;
  for (const auto& [key, value] : list) tags.set(key, value);
  return tags;
}

/// A square grid of nodes on the equator, 0.01 degrees apart, numbered row by row from the
/// south-west. Ways and rules are added to it.
class GridMap {
 public:
  static constexpr double kStep = 0.01;
  static constexpr double kBlockKm = 1.11195;

  explicit GridMap(int side) : side_(side), node_tags_(static_cast<size_t>(side) * side) {}

  [[nodiscard]] LatLon position(int node) const {
    const int row = node / side_;
    return {kStep * row, kStep * (node % side_)};
  }
  void tag(int node, TagList tags) { node_tags_[node] = std::move(tags); }

  /// Returns the way's id. It is a residential road unless the tags say otherwise.
  int add_way(const std::vector<int>& nodes, TagList tags = {}) {
    if (tags_of(tags)["highway"].empty()) tags.emplace_back("highway", "residential");
    rest_ += fmt::format("<way id=\"{}\">", ++ways_);
    for (const int node : nodes) rest_ += fmt::format("<nd ref=\"{}\"/>", node + 1);
    rest_ += as_xml(tags) + "</way>\n";
    return ways_;
  }

  void restrict(int from_way, int via_node, int to_way, const TagList& tags) {
    rest_ += fmt::format(
        R"(<relation id="1"><member type="way" ref="{}" role="from"/><member type="node" ref="{}" role="via"/>)"
        R"(<member type="way" ref="{}" role="to"/><tag k="type" v="restriction"/>{}</relation>)",
        from_way, via_node + 1, to_way, as_xml(tags));
  }

  [[nodiscard]] std::string xml() const {
    std::string text = "<?xml version=\"1.0\"?>\n<osm version=\"0.6\">\n";
    for (int node = 0; node < std::ssize(node_tags_); ++node) {
      text += fmt::format("<node id=\"{}\" lat=\"{:.7f}\" lon=\"{:.7f}\">{}</node>\n", node + 1,
                          position(node)[0], position(node)[1], as_xml(node_tags_[node]));
    }
    return text + rest_ + "</osm>\n";
  }

  /// A config in seconds, with a site at each of these places. `more` are further keys of `travel`.
  static std::string config(const std::vector<LatLon>& places, const std::string& more = "") {
    std::string yaml =
        "problem: service\nunit: second\ntravel: {map: town.osm" + more + "}\nsites:\n";
    for (size_t site = 0; site < places.size(); ++site) {
      yaml += fmt::format("  - {{id: s{}, lat: {:.7f}, lon: {:.7f}, every: 1h}}\n", site,
                          places[site][0], places[site][1]);
    }
    return yaml;
  }

 private:
  static std::string as_xml(const TagList& tags) {
    std::string text;
    for (const auto& [key, value] : tags)
      text += fmt::format(R"(<tag k="{}" v="{}"/>)", key, value);
    return text;
  }

  int side_;
  std::vector<TagList> node_tags_;
  std::string rest_;
  int ways_ = 0;
};

}  // namespace rondo::test
