#include "core/contractors/network.h"

#include <algorithm>

#include "core/graph/counting.h"
#include "core/graph/digraph.h"

namespace rondo::contractors {
namespace {

/// Each contractor works on one activity at most, so only its largest pair counts.
double sum_of_largest(const RoadNetwork& network, int activity, const std::vector<int>& others,
                      double sign) {
  double sum = 0;
  for (const int other : others) {
    double largest = 0;
    for (const int theirs : network.contractors[other].activities)
      largest = std::max(largest, sign * network.clash(activity, theirs));
    sum += largest;
  }
  return sum;
}

}  // namespace

bool Profile::changes_in(int period) const {
  return std::ranges::any_of(rows, [&](const std::vector<double>& row) {
    return row.size() > 1 && row[period] != row[period - 1];
  });
}

double RoadNetwork::largest_saving(int activity, const std::vector<int>& others) const {
  return sum_of_largest(*this, activity, others, -1);
}

double RoadNetwork::largest_clash(int activity, const std::vector<int>& others) const {
  return sum_of_largest(*this, activity, others, 1);
}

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
                                 [&](int theirs) { return clash(mine, theirs) != 0; });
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
