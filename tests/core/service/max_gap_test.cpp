#include "core/service/model/max_gap.h"

#include <cmath>

#include "core/graph/counting.h"
#include "core/io/errors.h"
#include "core/service/bound/bound.h"
#include "core/service/cycle/exact.h"
#include "core/service/cycle/mending.h"
#include "core/service/model/prepare.h"
#include "core/service/read/read_plan.h"
#include "core/service/read/read_problem.h"
#include "tests/support/references.h"
#include "tests/support/support.h"

namespace rondo::test {
namespace {

using namespace service;

bool plainly_impossible(const ServiceProblem& problem) {
  try {
    check_max_gaps(problem);
    return false;
  } catch (const Infeasible&) {
    return true;
  }
}

TEST(MaxGap, LeavesEveryPayoffAsItWasUpToTheLimit) {
  Random random(1);
  for (int trial = 0; trial < 200; ++trial) {
    const Payoff whole = random_problem(random, 1, 20).sites[0].payoff;
    const Time limit = 1 + random.below(30);
    const Payoff cut = whole.cut_after(limit, 50, -7);
    const Time shortest = 1 + random.below(10);
    double best_rate = -7;
    for (Time gap = 1; gap < 60; ++gap) {
      const double late = whole(limit) - 50 - 7 * static_cast<double>(gap - limit - 1);
      ASSERT_NEAR(cut(gap), gap <= limit ? whole(gap) : late, 1e-12);
      ASSERT_NEAR(cut.levelled(gap), cut(gap) + 7 * static_cast<double>(gap), 1e-12);
      if (gap >= shortest)
        best_rate = std::max(best_rate, (cut(gap) - 2) / static_cast<double>(gap));
    }
    EXPECT_NEAR(cut.best_pace(2, shortest).rate, best_rate, 1e-9) << trial;
  }
}

TEST(MaxGap, IsKeptByTheExactSolverTheBoundAndTheCheckAsByEnumeration) {
  constexpr Time kLongestPeriod = 11;
  Random random(2);
  int binding = 0;
  int impossible = 0;
  for (int trial = 0; trial < 150; ++trial) {
    const ServiceProblem free = random_problem(random, 3, 7);
    const ServiceProblem problem = with_random_max_gaps(free, random, 9);
    const ServiceProblem penalised = with_breach_penalties(problem);
    const Score listed = best_by_enumeration(problem, kLongestPeriod);
    const Optimum optimum = solve_exactly(problem, 1'000'000).value_or(Optimum());
    if (optimum.schedule.empty()) {
      EXPECT_TRUE(std::isinf(listed.value) && std::isinf(optimum.bound)) << trial;
      ++impossible;
      continue;
    }
    EXPECT_FALSE(plainly_impossible(problem)) << trial;
    ASSERT_TRUE(is_valid(problem, optimum.schedule) && keeps_max_gaps(problem, optimum.schedule));
    const Score found = score(problem, optimum.schedule);
    EXPECT_GE(optimum.bound, listed.value - 1e-9) << trial;
    if (found.period <= kLongestPeriod) {
      EXPECT_NEAR(found.value, listed.value, 1e-9) << trial;
    }
    EXPECT_NEAR(score(penalised, optimum.schedule).value, found.value, 1e-9);
    EXPECT_NEAR(solve_exactly(penalised, 1'000'000).value_or(Optimum()).bound, optimum.bound, 1e-9);
    EXPECT_GE(upper_bound(penalised).value, optimum.bound - 1e-9) << trial;
    if (solve_exactly(free, 1'000'000).value_or(Optimum()).bound > optimum.bound + 1e-6) ++binding;
  }
  EXPECT_GT(binding, 30);
  EXPECT_GT(impossible, 5);
}

TEST(MaxGap, IsMendedInATourByGoingBackInTime) {
  Random random(3);
  for (int trial = 0; trial < 20; ++trial) {
    ServiceProblem problem = problem_from(scattered_config(random, 30, [](int) { return 900; }));
    // No two sites on the square are more than 141 apart.
    problem.sites[7].max_gap = 282;
    for (Site& site : problem.sites) site.required = true;
    const ShortestPaths paths(problem);
    const Schedule tour = with_visits_to(problem, paths, {{0, 0}}, numbers_below(30));
    ASSERT_EQ(tour.size(), 30U);
    ASSERT_FALSE(keeps_max_gaps(problem, tour));
    const Schedule mended = with_max_gaps_mended(problem, paths, tour);
    EXPECT_TRUE(is_valid(problem, mended) && keeps_max_gaps(problem, mended));
    EXPECT_TRUE(score(problem, mended).beats(score(problem, tour)));
  }
}

TEST(MaxGap, ThatIsPlainlyImpossibleIsNamed) {
  const auto reason = [](const std::string& sites) -> std::string {
    try {
      check_max_gaps(
          problem_from("problem: service\ntravel: {metric: manhattan}\nsites: " + sites));
    } catch (const Infeasible& error) {
      return error.what();
    }
    return "";
  };
  EXPECT_EQ(reason("[{id: a, x: 0, y: 0, max_gap: 10}, {id: b, x: 5, y: 0, max_gap: 10}]"), "");
  EXPECT_NE(reason("[{id: a, x: 0, y: 0, max_gap: 9}, {id: b, x: 5, y: 0}]")
                .find("\"a\" has a max_gap of 9, but the quickest way back to it takes 10"),
            std::string::npos);
  EXPECT_NE(reason("[{x: 0, y: 0, max_gap: 9}, {x: 1, y: 0}, {id: c, x: 5, y: 0, required: true}]")
                .find("the required \"c\" and back takes 10"),
            std::string::npos);
  EXPECT_NE(reason("[{x: 0, y: 0, service: 4, max_gap: 10}, {x: 1, y: 0, service: 4, max_gap: 10},"
                   " {x: 0, y: 0, service: 4, max_gap: 10}]")
                .find("of the agent's time"),
            std::string::npos);
}

TEST(MaxGap, IsReadFromATableOnlyWhereColumnsNamesIt) {
  const auto read = [](const std::string& columns) {
    Config config({"plan.yaml",
                   "problem: service\nunit: minute\ntravel: {metric: euclidean}\n"
                   "sites: {file: data, columns: {" +
                       columns + "}}"},
                  {{"data", {"data", "x,y,Max gap (h)\n0,0,2\n3,4,\n"}}});
    ServiceProblem problem = read_service_problem(config);
    return std::pair(std::move(problem.sites), config.warnings());
  };
  const auto [unnamed, warnings] = read("");
  EXPECT_FALSE(unnamed[0].max_gap || unnamed[0].required);
  EXPECT_EQ(unnamed[0].notes.size(), 1U);
  EXPECT_NE(warnings.at(0).find("Max gap (h)"), std::string::npos);
  EXPECT_TRUE(read("max_gap: false").second.empty());
  const auto [named, none] = read("max_gap: Max gap (h)");
  EXPECT_EQ(named[0].max_gap, 120);
  EXPECT_TRUE(named[0].required && !named[1].required && none.empty());
}

TEST(MaxGap, IsCheckedInAProblemInMemoryAndInAWrittenSchedule) {
  ServiceProblem problem{.sites = {{.id = "a", .max_gap = 0}, {.id = "b"}},
                         .travel_times = {0, 5, 6, 0}};
  EXPECT_TRUE(refuses([&] { prepared(problem); }, {"\"a\"", "max_gap"}));
  problem.sites[0].max_gap = 12;
  problem = prepared(problem);
  EXPECT_TRUE(problem.sites[0].required);
  read_plan({"plan.json", "{schedule: {period: 12, visits: [a, b]}}"}, problem);
  EXPECT_TRUE(refuses(
      [&] { read_plan({"plan.json", "{schedule: {period: 13, visits: [a, b]}}"}, problem); },
      {"plan.json:1", "\"a\" has a gap of 13, and its max_gap is 12"}));
}

}  // namespace
}  // namespace rondo::test
