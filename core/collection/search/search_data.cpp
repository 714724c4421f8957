#include "core/collection/search/search_data.h"

#include <algorithm>
#include <limits>
#include <utility>

namespace rondo::collection {
namespace {

/// The table of payoffs has at most so many entries, which are those of the shortest gaps.
constexpr int kMostTabledPays = 1 << 21;

/// The steps of the longest walk from each node, or `enough` if it leads to a cycle.
std::vector<Time> longest_walks(const CollectionProblem& reversed, Time enough) {
  const Digraph& entries = reversed.edges;
  std::vector<int> open_exits(reversed.size());
  for (int arc = 0; arc < entries.arc_count(); ++arc) ++open_exits[entries.target(arc)];
  std::vector<int> known;
  for (int node = 0; node < reversed.size(); ++node) {
    if (open_exits[node] == 0) known.push_back(node);
  }
  std::vector<Time> longest(reversed.size());
  for (size_t next = 0; next < known.size(); ++next) {
    const int node = known[next];
    for (int arc = entries.first_arc(node); arc < entries.end_arc(node); ++arc) {
      const int source = entries.target(arc);
      longest[source] = std::max(longest[source], longest[node] + reversed.steps_of(arc));
      if (--open_exits[source] == 0) known.push_back(source);
    }
  }
  for (int node = 0; node < reversed.size(); ++node) {
    if (open_exits[node] > 0) longest[node] = enough;
  }
  return longest;
}

}  // namespace

PathSearchData::PathSearchData(CollectionProblem problem)
    : problem_(std::move(problem)),
      reversed_(problem_.reversed()),
      horizon_(problem_.horizon.value_or(0)),
      exits_(size()),
      tabled_(std::min(horizon_ + 2, kMostTabledPays / size())),
      measured_(size()),
      distances_(size()) {
  const Digraph& edges = problem_.edges;
  for (int node = 0; node < size(); ++node) {
    for (int arc = edges.first_arc(node); arc < edges.end_arc(node); ++arc)
      exits_[node].push_back({edges.target(arc), static_cast<int>(problem_.steps_of(arc))});
    std::ranges::sort(exits_[node], {}, &Exit::node);
    for (int gap = 0; gap < tabled_; ++gap) pays_.push_back(problem_.nodes[node].payoff(gap));
  }
  find_steps();
  if (!can_finish(problem_.start, 0)) explain_stranding(problem_);
}

void PathSearchData::find_steps() {
  const int never = horizon_ + 1;
  const std::vector<Time> from_start = problem_.distances_from(problem_.start);
  const std::vector<Time> onward =
      problem_.end ? reversed_.distances_from(*problem_.end) : longest_walks(reversed_, horizon_);
  for (int node = 0; node < size(); ++node) {
    const auto earliest = static_cast<int>(from_start[node] < 0 ? never : from_start[node]);
    const auto left = static_cast<int>(onward[node] < 0 ? never : onward[node]);
    if (problem_.end) {
      first_steps_.push_back(earliest);
      last_steps_.push_back(horizon_ - left);
      first_stops_.push_back(node == *problem_.end ? 0 : never);
    } else {
      first_steps_.push_back(std::max(earliest, horizon_ - left));
      last_steps_.push_back(horizon_);
      first_stops_.push_back(never - std::max(1, static_cast<int>(problem_.longest_exit(node))));
    }
  }
}

int PathSearchData::steps_between(int from, int to) const {
  const auto exit = std::ranges::lower_bound(exits_[from], to, {}, &Exit::node);
  return exit != exits_[from].end() && exit->node == to ? exit->steps : 0;
}

std::span<const std::uint16_t> PathSearchData::distances_to(int goal) const {
  std::call_once(measured_[goal], [&] {
    constexpr Time kFar = std::numeric_limits<std::uint16_t>::max();
    for (const Time steps : reversed_.distances_from(goal))
      distances_[goal].push_back(
          static_cast<std::uint16_t>(steps < 0 ? kFar : std::min(steps, kFar)));
  });
  return distances_[goal];
}

}  // namespace rondo::collection
