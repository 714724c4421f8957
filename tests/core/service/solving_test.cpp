#include <cmath>

#include "core/service/bound/bound.h"
#include "core/service/cycle/candidates.h"
#include "core/service/cycle/exact.h"
#include "core/service/cycle/incumbent.h"
#include "core/service/cycle/sampling.h"
#include "tests/support/references.h"
#include "tests/support/support.h"

namespace rondo::test {
namespace {

using namespace service;

Optimum solved(const ServiceProblem& problem) {
  return solve_exactly(problem, 1'000'000).value_or(Optimum());
}

TEST(Scorer, AgreesWithWalkingTheSchedule) {
  Random random(1);
  for (int trial = 0; trial < 200; ++trial) {
    const ServiceProblem problem = random_problem(random, 5, 20);
    const SampledRoute route =
        sample_route(random_strategy(random, problem, 1), 1 + random.below(15), random);
    if (!is_valid(problem, route.stops)) continue;
    EXPECT_NEAR(score(problem, route.stops).value, walked_value(problem, route.stops), 1e-10);
  }
}

TEST(Scores, PreferValueThenLessWorkThenAShortPeriod) {
  EXPECT_TRUE((Score{2, 10, 10}).beats({1, 10, 1}));
  EXPECT_TRUE((Score{3.00001e-12, 10, 10}).beats({3e-12, 10, 1}));
  EXPECT_TRUE((Score{1, 20, 10}).beats({1, 10, 6}));
  EXPECT_TRUE((Score{1, 10, 5}).beats({1, 20, 10}));
  EXPECT_FALSE((Score{1, 10, 5}).beats({1, 10, 5}));
}

TEST(Sampling, FindsTheBestOfAllCyclesInARoute) {
  Random random(2);
  for (int trial = 0; trial < 60; ++trial) {
    ServiceProblem problem = random_problem(random, 5, 25);
    problem.sites[3].required = trial % 2 == 0;
    const SampledRoute route =
        sample_route(random_strategy(random, problem, 1 + trial % 2), 200, random);
    constexpr int kLongest = 14;
    CycleIncumbent best;
    for (int start = 0; start < 200; ++start) {
      for (int end = start + 1; end <= std::min(200, start + kLongest); ++end) {
        if (route.states[start] != route.states[end]) continue;
        best.challenge(problem, Schedule(route.stops.begin() + start, route.stops.begin() + end));
      }
    }
    EXPECT_NEAR(score(problem, best_cycle_in(problem, route, kLongest)).value, best.score.value,
                1e-9);
  }
}

TEST(Sampling, FollowsTheChancesOfMovesAndWaits) {
  const Strategy strategy{{{0, 0}, {1, 0}}, {{0, 0, 0.75, 0}, {0, 1, 0.25, 0}, {1, 0, 1, 0.8}}};
  Random random(3);
  double visits = 0;
  double waited = 0;
  for (const Stop& stop : sample_route(strategy, 100'000, random).stops) {
    visits += stop.site;
    waited += static_cast<double>(stop.wait);
  }
  EXPECT_NEAR(visits / 100'000, 0.2, 0.005);
  EXPECT_NEAR(waited / visits, 4, 0.1);
}

TEST(ExactSolver, IsNeverBeatenByEnumerationAndMatchesItOnShortPeriods) {
  Random random(4);
  constexpr Time kLongestPeriod = 11;
  int matched = 0;
  for (int trial = 0; trial < 150; ++trial) {
    ServiceProblem problem = random_problem(random, 1 + trial % 3, 7);
    problem.sites[0].required = trial % 4 == 0;
    const Optimum optimum = solved(problem);
    ASSERT_TRUE(is_valid(problem, optimum.schedule));
    const Score found = score(problem, optimum.schedule);
    const Score listed = best_by_enumeration(problem, kLongestPeriod);
    EXPECT_GE(optimum.bound, listed.value - 1e-9);
    EXPECT_NEAR(found.value, optimum.bound, 0.1);
    if (found.period > kLongestPeriod) continue;
    EXPECT_NEAR(found.value, listed.value, 1e-9);
    EXPECT_LE(found.work(), problem.sites[0].required ? 1 : listed.work() + 1e-12);
    ++matched;
  }
  EXPECT_GT(matched, 75);
}

TEST(ExactSolver, FindsThePapersFigure1) {
  const ServiceProblem problem = problem_from(kFigure1);
  EXPECT_DOUBLE_EQ(score(problem, solved(problem).schedule).value, 1.9);
}

TEST(ExactSolver, OnlyApproachesTheBoundWhenARequiredSiteIsABurden) {
  const ServiceProblem problem = problem_from(
      "problem: service\nsites: [{id: a, payoff: {points: [[1, 1]]}}, {id: b, required: true}]\n"
      "travel: {matrix: [[1, 5], [5, 0]]}");
  const Optimum optimum = solved(problem);
  EXPECT_EQ(optimum.bound, 1);
  EXPECT_GT(score(problem, optimum.schedule).value, 0.99);
  EXPECT_LT(score(problem, optimum.schedule).value, 1);
}

TEST(ExactSolver, DeclinesWhatIsTooLarge) {
  Random random(5);
  EXPECT_FALSE(solve_exactly(random_problem(random, 40, 100), 1000));
  EXPECT_FALSE(solve_exactly(random_problem(random, 5, 100), 1000));
}

TEST(Bound, IsNeverBelowTheExactOptimum) {
  Random random(6);
  for (int trial = 0; trial < 400; ++trial) {
    ServiceProblem problem = random_problem(random, 1 + trial % 4, 10, trial % 3);
    problem.sites[0].required = trial % 5 == 0;
    EXPECT_GE(upper_bound(problem).value, solved(problem).bound - 1e-9) << trial;
  }
}

TEST(Bound, ChargesVisitsForTimeWhenItIsScarce) {
  // Each site would pay 1/2 for each unit of time, but a move takes 10 and a visit pays at most 10.
  const ServiceProblem problem = problem_from(
      "problem: service\ntravel: {metric: manhattan}\n"
      "sites: {file: data, defaults: {every: 20, pays: 10, late: 0}}",
      "x,y\n0,0\n10,0\n20,0\n30,0\n40,0\n50,0\n");
  EXPECT_NEAR(upper_bound(problem).value, 1, 1e-9);
}

TEST(Candidates, StayFewAndKeepFarClustersConnected) {
  std::string table = "x,y\n";
  for (int site = 0; site < 200; ++site) table += std::to_string(site % 4 * 10000 + site) + ",0\n";
  ServiceProblem problem =
      problem_from("problem: service\ntravel: {metric: euclidean}\nsites: {file: data}", table);
  const auto candidates = candidate_moves(problem, 4);
  std::ranges::fill(problem.travel_times, ServiceProblem::kNoMove);
  for (int from = 0; from < problem.size(); ++from) {
    EXPECT_LE(candidates[from].size(), 8U);
    for (const int to : candidates[from]) problem.travel_times[problem.pair(from, to)] = 1;
  }
  EXPECT_EQ(viable_regions(problem).at(0).problem.size(), 200);
}

}  // namespace
}  // namespace rondo::test
