#include "core/service/bound/flow_bound.h"

#include <algorithm>

#include "core/run/parallel.h"
#include "core/service/bound/bound.h"
#include "core/service/cycle/exact.h"
#include "core/service/cycle/search/search.h"
#include "tests/support/support.h"

namespace rondo::test {
namespace {

using namespace service;

double flow_bound_after(int rounds, const ServiceProblem& problem,
                        const FlowBoundParams& params = {}) {
  FlowBound bound(problem, params);
  for (int round = 0; round < rounds && !bound.converged(); ++round) bound.advance();
  return bound.value();
}

void make_moves_two_way(ServiceProblem& problem) {
  for (int from = 0; from < problem.size(); ++from) {
    for (int to = 0; to < from; ++to) {
      Time& there = problem.travel_times[problem.pair(from, to)];
      Time& back = problem.travel_times[problem.pair(to, from)];
      there = back = problem.has_move(from, to) ? there : back;
    }
  }
}

/// Sites with every form of payoff, in four clusters that take long to travel between.
ServiceProblem clustered_problem(Random& random, int sites, bool two_way) {
  ServiceProblem problem = random_problem(random, sites, 40 + random.below(100));
  for (int from = 0; from < sites; ++from) {
    for (int to = 0; to < sites; ++to) {
      if (problem.has_move(from, to) && from % 4 != to % 4)
        problem.travel_times[problem.pair(from, to)] += 15;
    }
  }
  if (two_way) make_moves_two_way(problem);
  return problem;
}

/// Each pair of sites can earn 2 for each unit of time, but the pairs are far apart.
ServiceProblem two_far_pairs() {
  return problem_from(
      "problem: service\ntravel: {metric: manhattan}\n"
      "sites: {file: data, defaults: {every: 100, pays: 100, late: 0}}",
      "x,y\n0,0\n1,0\n1000,0\n1001,0\n");
}

TEST(Envelope, LiesOverEveryPayoffAndTouchesItsBestRate) {
  Random random(1);
  for (const Site& site : random_problem(random, 100, 60).sites) {
    const Time shortest = 1 + random.below(10);
    const Envelope envelope(site.payoff, shortest, 1e-3);
    double best_rate = 0;
    for (Time gap = shortest; gap < 200; ++gap) {
      const auto time = static_cast<double>(gap);
      const PayoffLine& line = envelope.tightest(1, time);
      EXPECT_GE(line.intercept + line.slope * time, site.payoff.levelled(gap) - 1e-9);
      best_rate = std::max(best_rate, site.payoff.levelled(gap) / time);
    }
    EXPECT_NEAR(envelope.best_rate(), best_rate, 1e-9);
  }
}

TEST(FlowBound, IsNeverBelowTheExactOptimumAndOftenMeetsIt) {
  constexpr int kTrials = 300;
  Random random(2);
  int met = 0;
  for (int trial = 0; trial < kTrials; ++trial) {
    ServiceProblem problem = random_problem(random, 1 + trial % 4, 10, trial % 3);
    problem.sites[0].required = trial % 5 == 0;
    if (trial % 7 < 3) make_moves_two_way(problem);
    const double optimum = solve_exactly(problem, 1'000'000).value_or(Optimum()).bound;
    // The least bound of all rounds is kept, so this checks each of them.
    const double bound = flow_bound_after(20, problem);
    EXPECT_GE(bound, optimum) << trial;
    met += bound < optimum + 0.01 ? 1 : 0;
  }
  EXPECT_GT(met, kTrials / 4);
}

TEST(FlowBound, IsNeverBelowASearchedScheduleHoweverFewMovesItHolds) {
  Random random(3);
  for (int trial = 0; trial < 12; ++trial) {
    const ServiceProblem problem = clustered_problem(random, 8 + trial, trial % 2 == 0);
    const CycleSearchData data(problem, upper_bound(problem));
    CycleSearch search(data, Random(1));
    CycleIncumbent best;
    while (search.epochs_done() < 1) search.advance({.annealers = 1, .seconds_left = 100}, best);
    const double bound = flow_bound_after(40, problem);
    EXPECT_GE(bound, best.score.value) << trial;
    EXPECT_LT(bound, data.bound.value) << trial;
    EXPECT_GE(flow_bound_after(10, problem, {.first_moves = 1, .new_moves = 0}), best.score.value);
  }
}

TEST(FlowBound, KnowsThatTheAgentCannotBeInTwoPlaces) {
  const ServiceProblem problem = two_far_pairs();
  EXPECT_NEAR(upper_bound(problem).value, 4, 1e-9);
  EXPECT_NEAR(flow_bound_after(100, problem), 2, 0.01);
}

TEST(FlowBound, ChargesForTimeWhereNothingPaysAndEvenWaitingCosts) {
  ServiceProblem problem = two_far_pairs();
  for (Site& site : problem.sites) site.payoff = Payoff();
  problem.cost_per_time = 2;
  problem.wait_cost = 0.5;
  std::ranges::replace(problem.travel_times, 0, ServiceProblem::kNoMove);
  problem.waits.assign(problem.waits.size(), true);
  EXPECT_NEAR(flow_bound_after(100, problem), -0.5, 1e-3);
}

TEST(FlowBound, SoonGivesUpWhereEverySiteCanBeOnTime) {
  Random random(4);
  const ServiceProblem problem =
      problem_from(scattered_config(random, 40, [](int) { return 2000; }));
  FlowBound bound(problem);
  for (int round = 0; round < 20 && !bound.converged(); ++round) bound.advance(40);
  EXPECT_TRUE(bound.converged());
  EXPECT_GE(bound.value(), 40);
}

TEST(FlowBound, ResumesExactlyOnAnyNumberOfThreads) {
  Random random(5);
  const ServiceProblem problem = clustered_problem(random, 40, false);
  FlowBound whole(problem);
  Checkpoint carried;
  for (int round = 0; round < 6; ++round) {
    set_thread_count(1);
    whole.advance();
    set_thread_count(2);
    FlowBound resumed(problem);
    resumed.load(carried, "flow");
    resumed.advance();
    resumed.save(carried, "flow");
  }
  set_thread_count(0);
  Checkpoint expected;
  whole.save(expected, "flow");
  EXPECT_TRUE(carried.serialise() == expected.serialise());
  EXPECT_NE(whole.time_price(), 0);
}

}  // namespace
}  // namespace rondo::test
