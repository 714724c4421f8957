#include <cmath>
#include <limits>

#include "core/graph/best_cycle.h"
#include "tests/support/support.h"

namespace rondo::test {
namespace {

constexpr int kNodes = 7;

Digraph random_graph(Random& random) {
  Digraph graph;
  for (int node = 0; node < kNodes; ++node) {
    for (int left = random.below(4); left > 0; --left) graph.add_arc(random.below(kNodes));
    graph.end_node();
  }
  return graph;
}

bool reaches(const Digraph& graph, int from, int to) {
  return !shortest_arc_path(graph, from, [to](int node) { return node == to; }).empty();
}

TEST(Components, HoldTheNodesThatReachEachOther) {
  Random random(1);
  for (int trial = 0; trial < 200; ++trial) {
    const Digraph graph = random_graph(random);
    std::vector<int> label(kNodes, -1);
    for (const Component& component : cyclic_components(graph)) {
      const int first = component.nodes[0];
      for (const int node : component.nodes) label[node] = first;
      bool leaks = false;
      for (int node = 0; node < kNodes; ++node)
        leaks |= reaches(graph, first, node) && !reaches(graph, node, first);
      EXPECT_EQ(component.bottom, !leaks);
    }
    for (int a = 0; a < kNodes; ++a) {
      for (int b = 0; b < kNodes; ++b) {
        EXPECT_EQ(label[a] >= 0 && label[a] == label[b],
                  reaches(graph, a, b) && reaches(graph, b, a));
      }
    }
  }
}

TEST(BestCycle, MatchesTheBestOfAllClosedWalks) {
  Random random(2);
  for (int trial = 0; trial < 300; ++trial) {
    const Digraph graph = random_graph(random);
    std::vector<double> gain;
    std::vector<double> time;
    for (int arc = 0; arc < graph.arc_count(); ++arc) {
      gain.push_back(random.below(11) - 5);
      time.push_back(1 + random.below(4));
    }
    double best = -std::numeric_limits<double>::infinity();
    const std::function<void(int, int, int, double, double)> walk =
        [&](int start, int node, int left, double gained, double taken) {
          if (node == start && taken > 0) best = std::max(best, gained / taken);
          for (int arc = graph.first_arc(node); left > 0 && arc < graph.end_arc(node); ++arc) {
            walk(start, graph.target(arc), left - 1, gained + gain[arc], taken + time[arc]);
          }
        };
    for (int start = 0; start < kNodes; ++start) walk(start, start, kNodes, 0, 0);

    const std::optional<BestCycle> found = best_ratio_cycle(graph, gain, time);
    EXPECT_EQ(found.has_value(), std::isfinite(best));
    if (!found) continue;
    EXPECT_NEAR(found->ratio, best, 1e-12);
    double surplus = 0;
    for (const int arc : found->arcs) {
      EXPECT_TRUE(found->tight[arc]);
      surplus += gain[arc] - best * time[arc];
    }
    EXPECT_NEAR(surplus, 0, 1e-9);
  }
}

}  // namespace
}  // namespace rondo::test
