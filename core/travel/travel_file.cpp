#include "core/travel/travel_file.h"

#include <algorithm>

#include "core/io/table/workbook.h"
#include "core/io/text/encoding.h"
#include "core/io/text/text.h"

namespace rondo {

bool TravelFile::has_positions() const {
  return std::ranges::any_of(waypoints, &std::optional<Waypoint>::has_value);
}

Node& TravelFile::add_site(const Node& location, const std::string& id) {
  Node& site = sites.emplace_back(
      Node{.kind = Node::Kind::kMap, .line = location.line, .file = location.file});
  site.put({.kind = Node::Kind::kScalar,
            .line = location.line,
            .file = location.file,
            .key = "id",
            .text = id});
  return site;
}

TravelFile read_travel_file(const InputFile& file, const Setting& travel, const Clock& clock,
                            std::optional<size_t> sites) {
  if (Workbook::is_one(file)) return read_travel_table(file, travel, clock, sites);
  constexpr size_t kOpening = 1 << 16;
  const std::string opening = lower_case(decode_text(file).substr(0, kOpening));
  const std::string name = lower_case(file.name);
  if (trim(opening).starts_with('{')) return read_saved_reply(file, clock);
  if (name.ends_with(".tsp") || name.ends_with(".atsp") ||
      opening.find("edge_weight_") != std::string::npos ||
      opening.find("node_coord_section") != std::string::npos) {
    return read_tsplib(file);
  }
  // A patrol graph has no separator but blanks, and its first line is no row of a matrix.
  const bool spaced = opening.find_first_of(",;|") == std::string::npos &&
                      !name.ends_with(".csv") && !name.ends_with(".tsv");
  if (name.ends_with(".graph") ||
      (spaced && opening.substr(0, opening.find('\n')).find('\t') == std::string::npos))
    return read_patrol_graph(file);
  return read_travel_table(file, travel, clock, sites);
}

}  // namespace rondo
