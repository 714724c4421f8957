#include <fmt/format.h>

#include <algorithm>

#include "core/travel/map/street_map.h"

namespace rondo {
namespace {

bool among(const std::vector<OsmId>& ids, OsmId id) { return std::ranges::count(ids, id) > 0; }

}  // namespace

std::vector<int> StreetMap::path_through(const Extract::Restriction& rule, int first) const {
  std::vector<int> path{first};
  const auto next_among = [&](const std::vector<OsmId>& ways) {
    for (const Exit& turn : exits_[path.back()]) {
      const bool again =
          path.size() > 1 && std::ranges::any_of(path.begin() + 1, path.end(), [&](int street) {
            return origins_[street].piece == origins_[turn.street].piece;
          });
      if (!again && among(ways, origins_[turn.street].way)) return turn.street;
    }
    return -1;
  };
  for (int next = next_among(rule.via_ways); next >= 0; next = next_among(rule.via_ways))
    path.push_back(next);
  const bool complete =
      rule.via_ways.empty() ? among(rule.via_nodes, origins_[first].to) : path.size() > 1;
  return complete && next_among(rule.to) >= 0 ? path : std::vector<int>();
}

/// A driver's state is only the current street. Where a restriction also depends on the street
/// before it, the current street is copied.
int StreetMap::copy_after(int before, int street) {
  const auto copy = static_cast<int>(streets_.size());
  streets_.push_back({fmt::format("{}/{}", streets_[street].id, copy), streets_[street].time,
                      streets_[street].line});
  origins_.push_back(origins_[street]);
  origins_.back().copy = true;
  exits_.push_back(exits_[street]);
  streets_of_way_[origins_.back().way].push_back(copy);
  for (Exit& turn : exits_[before]) turn.street = turn.street == street ? copy : turn.street;
  return copy;
}

void StreetMap::apply(const Extract::Restriction& rule, const std::string& kind) {
  const bool only = kind.starts_with("only_");
  if (!only && !kind.starts_with("no_")) return;
  std::vector<int> firsts;
  for (const OsmId way : rule.from)
    std::ranges::copy(streets_of_way_[way], std::back_inserter(firsts));
  for (const int first : firsts) {
    const std::vector<int> path = path_through(rule, first);
    if (path.empty()) continue;
    int last = first;
    for (size_t at = 1; at < path.size(); ++at) {
      if (only)
        std::erase_if(exits_[last], [&](const Exit& turn) { return turn.street != path[at]; });
      last = copy_after(last, path[at]);
    }
    std::erase_if(exits_[last], [&](const Exit& turn) {
      // A way that runs on through the node offers both a U-turn and straight on.
      const bool same_way = origins_[turn.street].way == origins_[last].way;
      const bool named = among(rule.to, origins_[turn.street].way) &&
                         (!same_way || turns_back(last, turn.street) == kind.ends_with("u_turn"));
      return named != only;
    });
  }
}

}  // namespace rondo
