#include "core/contractors/network.h"

#include <algorithm>

#include "core/graph/counting.h"
#include "core/graph/digraph.h"

namespace rondo::contractors {

Situation RoadNetwork::start() const {
  Situation situation;
  for (const Contractor& contractor : contractors) {
    Standing& standing = situation.standings.emplace_back();
    for (const Road& road : contractor.roads) standing.levels.push_back(road.quality);
  }
  return situation;
}

std::vector<std::vector<int>> RoadNetwork::groups(const std::vector<int>& members) const {
  const auto interfere = [&](int one, int other) {
    return std::ranges::any_of(contractors[one].activities, [&](int mine) {
      return std::ranges::any_of(contractors[other].activities,
                                 [&](int theirs) { return clash(mine, theirs) > 0; });
    });
  };
  Digraph links;
  for (const int one : members) {
    for (int other = 0; other < std::ssize(members); ++other) {
      if (one == members[other] || interfere(one, members[other])) links.add_arc(other);
    }
    links.end_node();
  }
  std::vector<std::vector<int>> found;
  for (Component& component : cyclic_components(links)) {
    for (int& member : component.nodes) member = members[member];
    found.push_back(std::move(component.nodes));
  }
  return found;
}

std::vector<int> RoadNetwork::everyone() const { return numbers_below(size()); }

}  // namespace rondo::contractors
