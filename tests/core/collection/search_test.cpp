#include "core/collection/generate.h"
#include "core/collection/search/horizon_bound.h"
#include "core/collection/search/path_search.h"
#include "tests/core/collection/reference.h"

namespace rondo::test {
namespace {

using collection::BestPath;
using collection::HorizonBound;
using collection::PathSearchData;

BestPath annealed(const PathSearchData& data, double effort) {
  BestPath best;
  best.challenge(data.problem(), first_path(data));
  collection::PathSearch search{collection::PathMethod(data)};
  for (int slice = 0; search.epochs_done() == 0; ++slice)
    search.advance({.effort = effort}, Random(1).fork({slice}), best);
  return best;
}

void expect_whole(const CollectionProblem& problem, const Path& path) {
  for (size_t at = 1; at < path.size(); ++at) ASSERT_TRUE(problem.has_edge(path[at - 1], path[at]));
  EXPECT_EQ(path.front(), problem.start);
  EXPECT_TRUE(problem.may_stop(path.back(), problem.arrivals(path).back()));
}

TEST(PathSearch, FindsTheBestOfAllPlaysAndBoundsIt) {
  Random random(21);
  int stranded = 0;
  for (int round = 0; round < 300; ++round) {
    SCOPED_TRACE(round);
    const CollectionProblem problem = random_trip(random, 1 + round % 4, 0);
    const double best = best_of_all_plays(problem);
    if (best == -kInfinity) {
      EXPECT_THROW(PathSearchData{problem}, Infeasible);
      ++stranded;
      continue;
    }
    const PathSearchData data(problem);
    const Path path = annealed(data, 0.1).solution;
    expect_whole(problem, path);
    EXPECT_NEAR(plain_timed_total(problem, path), best, 1e-9);
    HorizonBound bound(data);
    while (!bound.has_settled()) bound.tighten(0.9 * best);
    EXPECT_GE(bound.value(), best - 1e-9);
  }
  EXPECT_GT(stranded, 10);
}

TEST(PathSearch, ImprovesALongPathAndKeepsItWhole) {
  Random random(22);
  for (int round = 0; round < 4; ++round) {
    CollectionProblem problem =
        collection_from(collection::collection_config(30, 6, round), {"horizon=1500"});
    if (round % 2 == 1) problem = with_long_edges(problem, random, 5);
    if (round >= 2) problem.end = 7;
    const PathSearchData data(problem);
    const Path path = annealed(data, 0.05).solution;
    expect_whole(problem, path);
    EXPECT_GT(problem.total(path), problem.total(first_path(data))) << round;
  }
}

TEST(HorizonBound, MeetsTheOptimumWhereOnlyTheOrderCounts) {
  // With rewards that last and an edge between any two nodes, the richest comes last.
  std::string yaml = "problem: collection\nstart: 0\nhorizon: 40\nnodes:\n";
  std::string edges = "edges:\n";
  constexpr int kNodes = 6;
  double best = 0;
  for (int node = 0; node < kNodes; ++node) {
    yaml += fmt::format("- {{id: {}, rate: {}, survival: 1}}\n", node, kNodes - node);
    for (int to = 0; to < kNodes; ++to) edges += fmt::format("- [{}, {}]\n", node, to);
    best += (kNodes - node) * (41 - node);
  }
  const PathSearchData data(collection_from(yaml + edges));
  HorizonBound bound(data);
  EXPECT_GT(bound.value(), best + 30);
  while (!bound.has_settled()) bound.tighten(best);
  EXPECT_GE(bound.value(), best - 1e-9);
  EXPECT_LT(bound.value(), best + 1);
}

}  // namespace
}  // namespace rondo::test
