#include "core/service/cycle/search/search.h"

#include <algorithm>
#include <numeric>

#include "core/service/cycle/exact.h"
#include "core/service/cycle/search/laps.h"
#include "core/service/cycle/search/move_generator.h"
#include "tests/support/references.h"
#include "tests/support/support.h"

namespace rondo::test {
namespace {

using namespace service;

CycleIncumbent searched(const ServiceProblem& problem, int epochs) {
  const CycleSearchData data(problem, upper_bound(problem));
  CycleSearch search(data, Random(1));
  CycleIncumbent best;
  while (search.epochs_done() < epochs) search.advance({.annealers = 2, .seconds_left = 100}, best);
  return best;
}

std::vector<int> all_sites(const ServiceProblem& problem) {
  std::vector<int> sites(problem.size());
  std::iota(sites.begin(), sites.end(), 0);
  return sites;
}

TEST(MoveGenerator, WritesOnlyValidSchedules) {
  Random random(1);
  for (int trial = 0; trial < 60; ++trial) {
    const ServiceProblem problem = random_problem(random, 1 + trial % 7, 30);
    const CycleSearchData data(problem, upper_bound(problem));
    const Advice advice(problem, random_strategy(random, problem, 1));
    Schedule draft = data.paths.connect(all_sites(problem));
    Scorer scorer(problem);
    Timeline timeline(problem);
    timeline.reset(draft, scorer(draft), scorer);
    MoveGenerator generator(data, advice, timeline, random);
    for (int edit = 0; edit < 3000; ++edit) {
      if (!generator.propose({-std::numeric_limits<double>::infinity(), 0, edit % 2 == 0}, draft))
        continue;
      ASSERT_TRUE(is_valid(problem, draft));
      if (draft.size() < 40) timeline.reset(draft, scorer(draft), scorer);
    }
  }
}

TEST(Timeline, PricesOneMoreUnitOfTimeExactly) {
  Random random(2);
  for (int trial = 0; trial < 100; ++trial) {
    ServiceProblem problem = random_problem(random, 6, 30);
    problem.wait_cost = 0;
    std::vector<int> sites(9);
    for (int& site : sites) site = random.below(5);
    Schedule schedule = ShortestPaths(problem).connect(sites);
    Scorer scorer(problem);
    Timeline timeline(problem);
    timeline.reset(schedule, scorer(schedule), scorer);
    const int place = random.below(schedule.size());
    ++schedule[place].wait;
    const Score later = scorer(schedule);
    EXPECT_NEAR(timeline.time_price(place, true),
                (timeline.score().value - later.value) * static_cast<double>(later.period), 1e-9);
  }
}

TEST(TourShortener, FindsTheShortestTourBothOneWayAndSymmetric) {
  Random random(3);
  for (int trial = 0; trial < 40; ++trial) {
    ServiceProblem problem =
        problem_from(scattered_config(random, 3 + trial % 6, [](int) { return 9; }));
    for (Time& time : problem.travel_times) time += time > 0 && trial >= 20 ? random.below(60) : 0;
    const ShortestPaths paths(problem);
    std::vector<int> order = all_sites(problem);
    const TourShortener shortener(paths, order, problem.size());
    std::vector<int> tour = order;
    WorkBudget budget(0.003, false);
    shortener.shorten(tour, budget, random);
    EXPECT_TRUE(std::ranges::is_permutation(tour, order));
    Time shortest = shortener.length(order);
    while (std::next_permutation(order.begin() + 1, order.end()))
      shortest = std::min(shortest, shortener.length(order));
    EXPECT_EQ(shortener.length(tour), shortest) << trial;
  }
}

TEST(CycleSearch, ReachesTheExactOptimumOfSmallProblems) {
  Random random(4);
  int reached = 0;
  constexpr int kTrials = 18;
  for (int trial = 0; trial < kTrials; ++trial) {
    ServiceProblem problem = random_problem(random, 2 + trial % 3, 12);
    problem.sites[1].required = trial % 5 == 0;
    const CycleIncumbent found = searched(problem, 4);
    const double best = solve_exactly(problem, 1'000'000).value_or(Optimum()).bound;
    EXPECT_TRUE(is_valid(problem, found.solution));
    EXPECT_NEAR(found.score.value, walked_value(problem, found.solution), 1e-9);
    EXPECT_LE(found.score.value, best + 1e-9);
    reached += found.score.value >= best - 1e-9 ? 1 : 0;
  }
  EXPECT_GE(reached, kTrials - 3);
}

TEST(CycleSearch, GoesThroughOtherSitesAndWaitsOutItsSpareTime) {
  // A corridor, a - b - c, is walked in 8 and due in 20.
  const ServiceProblem problem = problem_from(
      "problem: service\nsites: [{id: a, every: 20}, {id: b}, {id: c, every: 20}]\n"
      "travel: {edges: [[a, b, 1], [b, a, 1], [b, c, 3], [c, b, 3]]}");
  const Score found = searched(problem, 1).score;
  EXPECT_DOUBLE_EQ(found.value, 0.1);
  EXPECT_DOUBLE_EQ(found.work(), 0.4);
  EXPECT_EQ(found.period, 20);
}

TEST(CycleSearch, LeavesOutASiteThatIsNotWorthTheTripUnlessItIsRequired) {
  ServiceProblem problem = problem_from(
      "problem: service\ntravel: {metric: euclidean, cost_per_time: 0.01}\n"
      "sites: {file: data, defaults: {every: 30, pays: 30, late: 0}}",
      "x,y\n0,0\n5,0\n0,5\n9000,0\n");
  EXPECT_EQ(std::ranges::count(searched(problem, 2).solution, 3, &Stop::site), 0);
  problem.sites[3].required = true;
  EXPECT_GE(std::ranges::count(searched(problem, 2).solution, 3, &Stop::site), 1);
}

TEST(CycleSearch, KeepsThePeriodFiniteWhereWaitingForEverWouldBeBest) {
  const ServiceProblem problem = problem_from(
      "problem: service\nsites: [{visit_cost: 5}, {visit_cost: 1}]\ntravel: {matrix: [[0, 1], [1, "
      "0]]}");
  const Score found = searched(problem, 3).score;
  EXPECT_NEAR(found.value, -0.002, 1e-4);
  EXPECT_NEAR(static_cast<double>(found.period), 3000, 100);
}

TEST(Waits, AreJoinedOnlyWhereNothingIsLost) {
  const ServiceProblem problem = problem_from(
      "problem: service\nsites: [{every: 10}, {every: 20}, {every: 20}]\n"
      "travel: {matrix: [[0, 1, 1], [1, 0, 1], [1, 1, 0]]}");
  EXPECT_EQ(with_fewer_waits(problem, {{0, 3}, {1, 5}, {0, 1}, {2, 7}}),
            (Schedule{{0, 0}, {1, 8}, {0, 0}, {2, 8}}));
}

TEST(CycleSearch, VisitsUrgentSitesMoreOftenThanTheRest) {
  Random random(5);
  const ServiceProblem problem =
      problem_from(scattered_config(random, 40, [](int site) { return site < 8 ? 420 : 1680; }));
  const CycleIncumbent found = searched(problem, 2);
  EXPECT_NEAR(found.score.value, 40, 1e-9);
  EXPECT_GT(std::ranges::count(found.solution, 0, &Stop::site),
            std::ranges::count(found.solution, 39, &Stop::site));
  EXPECT_LT(found.score.work(), 0.9);
}

}  // namespace
}  // namespace rondo::test
