#include <numeric>

#include "core/rota/model/cycle.h"
#include "core/rota/rules/broken_rules.h"
#include "core/rota/search/ruin.h"
#include "core/service/cycle/schedule.h"
#include "tests/support/plain_rota.h"
#include "tests/support/rotas.h"
#include "tests/support/support.h"

namespace rondo::test {
namespace {

using namespace rota;

TEST(DayChooser, FindsTheBestOfAllSetsOfDays) {
  Random random(1);
  for (int trial = 0; trial < 400; ++trial) {
    RotaProblem problem = random_rota(random, 1, 2 + random.below(9), 1);
    problem.start_day = random.below(problem.days);
    problem.rules[1].due_in = random.below(5) - 1;
    std::vector<double> costs(problem.days);
    for (double& cost : costs)
      cost = random.chance(0.2) ? DayChooser::kClosed : 20 * random.uniform() - 1;
    const auto gain_of = [&](unsigned mask) {
      double gain = plain_earnings(problem, 1, mask);
      int first = problem.days;
      for (int day = 0; day < problem.days; ++day) {
        if ((mask >> day & 1U) == 0) continue;
        gain += problem.base.sites[1].visit_cost - costs[day];
        first = std::min(first, problem.days_until(day));
      }
      return gain - 2 * std::max(0, first - problem.rules[1].due_in.value_or(0));
    };
    double best = -1e6;
    for (unsigned mask = 1; mask < 1U << problem.days; ++mask) best = std::max(best, gain_of(mask));
    Days days;
    ASSERT_NEAR(DayChooser(problem).choose(1, costs, 2, -1e6, days), best, 1e-7) << trial;
    const unsigned mask = std::accumulate(days.begin(), days.end(), 0U,
                                          [](unsigned bits, int day) { return bits | 1U << day; });
    EXPECT_NEAR(days.empty() ? -1e6 : gain_of(mask), best, 1e-7);
  }
}

TEST(DayChooser, IsAsExactWhereCostsRepeatEachWeek) {
  Random random(7);
  for (int trial = 0; trial < 200; ++trial) {
    const RotaProblem problem = random_rota(random, 1, 7 * (1 + random.below(4)), 1);
    const SiteFeasibility feasible{.days = days_on(Weekdays(1 + random.below(127)))};
    const double cost = 10 * random.uniform();
    Days days;
    DayChooser chooser(problem);
    ASSERT_NEAR(chooser.choose_on(feasible.days, 1, cost, -1e6, days),
                chooser.choose(1, feasible.costs(problem.days, cost), 0, -1e6, days), 1e-7)
        << trial;
  }
}

TEST(Route, KeepsHoursJustWhenAPlainClockDoes) {
  Random random(2);
  int fitting = 0;
  for (int trial = 0; trial < 600; ++trial) {
    const RotaProblem problem = random_rota(random, 4, 1, 1);
    const RotaSearchData data(problem, site_feasibility(problem));
    Tour tour{1, 2, 3, 4};
    random.shuffle(tour);
    tour.resize(1 + random.below(4));
    Route route(data, 0);
    route.assign(tour);
    const bool fits = plain_duration(problem, problem.crews[0], 0, tour).has_value();
    ASSERT_EQ(route.keeps_hours(), fits) << trial;
    fitting += fits ? 1 : 0;
    const std::vector<std::string> faults = broken_rules(problem, {{tour}});
    const auto about_hours = [](const std::string& fault) {
      return fault.find(" at ") != std::string::npos || fault.find("break") != std::string::npos;
    };
    EXPECT_EQ(std::ranges::none_of(faults, about_hours), fits) << trial;
  }
  EXPECT_GT(fitting, 150);
  EXPECT_LT(fitting, 450);
}

TEST(WorkingRota, KeepsItsSumsTrueThroughChangesAndUndoing) {
  Random random(3);
  RotaProblem problem = random_rota(random, 25, 14, 3);
  problem.prefer = {1, 2, 3, 0, 0};
  const RotaSearchData data(problem, site_feasibility(problem));
  WorkingRota working(data, build_rota(data, Rota(problem.slots()), {}, random).rota);
  const Prices prices{.work = 0.1, .overload = 1, .missing_move = 1};
  Inserter inserter(working, prices, random);
  Ruin ruin(working, inserter, random);
  Rota rota;
  for (int step = 0; step < 500; ++step) {
    ruin.reshape();
    working.settle();
    random.chance(0.5) ? working.commit() : working.undo();
    working.copy_to(rota);
    const RotaScore afresh = score(problem, rota);
    const RotaScore running(problem, working.sums().tally, data.mean_hours);
    ASSERT_NEAR(running.value, afresh.value, 1e-12);
    ASSERT_NEAR(running.penalty, afresh.penalty, 1e-12);
    ASSERT_EQ(running.tally.busy, afresh.tally.busy);
    if (working.sums().keep_all_rules()) {
      ASSERT_EQ(broken_rules(problem, {rota}).size(), afresh.tally.unmet) << step;
    }
  }
}

TEST(RotaSearch, ReachesThePlainOptimumUnderItsBound) {
  Random random(4);
  for (int trial = 0; trial < 40; ++trial) {
    const RotaProblem problem = random_rota(random, 4, 2 + random.below(3), 1);
    const RotaSearchData data(problem, site_feasibility(problem));
    const double optimum = plain_optimum(problem);
    const RotaIncumbent best = searched(data);
    ASSERT_EQ(broken_rules(problem, {best.solution}).size(), best.score.tally.unmet);
    ASSERT_EQ(best.score.tally.unmet > 0, optimum == kNothing) << trial;
    if (optimum == kNothing) continue;
    EXPECT_NEAR(best.score.value, optimum, 1e-12) << trial;
    EXPECT_GE(data.bound.value, optimum - 1e-12) << trial;
  }
}

TEST(RotaSearch, ReachesThePlainOptimumWithDetoursFixedCostsAndSeveralCrews) {
  Random random(6);
  int feasible = 0;
  for (int trial = 0; trial < 150; ++trial) {
    const RotaProblem problem = random_rota_with_detours(random, 3 + trial % 2);
    const double optimum = plain_optimum(problem);
    if (optimum == kNothing) continue;
    ++feasible;
    const RotaSearchData data(problem, site_feasibility(problem));
    const RotaIncumbent best = searched(data, 4);
    ASSERT_EQ(broken_rules(problem, {best.solution}), std::vector<std::string>()) << trial;
    EXPECT_NEAR(best.score.value, optimum, 1e-12) << trial;
    EXPECT_GE(data.bound.value, optimum - 1e-12) << trial;
  }
  EXPECT_GT(feasible, 75);
}

TEST(RotaSearch, FollowsARingOfOneWayMoves) {
  const RotaProblem problem = rota_from(
      "sites: [{id: yard}, {id: a, max_gap: 2d}, {id: b}, {id: c, every: 2d}]\n"
      "travel: {edges: [[yard, a, 9], [a, b, 9], [b, c, 9], [c, yard, 9]]}\n"
      "calendar: {depot: yard, cycle: 4d, shift: 8-16}");
  const RotaIncumbent best = searched(RotaSearchData(problem, site_feasibility(problem)));
  EXPECT_EQ(best.score.tally.unmet, 0);
  EXPECT_EQ(best.score.tally.busy, 2 * 36);
}

TEST(RotaSearch, GivesWayToEachPreference) {
  Random random(5);
  std::string yaml = "travel: {metric: euclidean}\nsites:\n  - {id: yard, x: 0, y: 0}\n";
  for (int site = 0; site < 24; ++site) {
    yaml += fmt::format("  - {{x: {}, y: {}, service: 30, every: {}d}}\n", random.below(60) - 30,
                        random.below(60) - 30, site % 2 == 0 ? 8 : 14);
  }
  const auto tally_with = [&](const std::string& prefer) {
    const RotaProblem problem = rota_from(
        yaml +
        "calendar: {depot: yard, crews: 2, cycle: 4w, workdays: mon-wed, shift: 8-12, prefer: {" +
        prefer + "}}");
    return searched(RotaSearchData(problem, site_feasibility(problem))).score.tally;
  };
  const Tally plain = tally_with("");
  EXPECT_GT(plain.off_crew, 0);
  EXPECT_EQ(tally_with("same_crew: 1").off_crew, 0);
  EXPECT_EQ(tally_with("same_weekday: 1").off_weekday, 0);
  EXPECT_LT(tally_with("even_workload: 1").unevenness(4), plain.unevenness(4) / 4);
}

TEST(Cycle, IsTheShortestThatFitsTheGaps) {
  const auto chosen = [](const std::string& sites, const std::string& calendar = "") {
    RotaProblem problem = rota_from(
        "sites: {defaults: {x: 1, y: 1}, add: [{id: yard, x: 0, y: 0}], file: data}\n"
        "travel: {metric: euclidean}\ncalendar: {depot: yard, shift: 8-16" +
            calendar + "}",
        sites);
    choose_cycle(problem);
    return problem.days;
  };
  EXPECT_EQ(chosen("id,every\na,2d\nb,3d\n"), 6);
  EXPECT_EQ(chosen("id,every\na,2w\nb,3w\n", ", workdays: mon-fri"), 42);
  EXPECT_EQ(chosen("id,patterns\na,0 2; 1 4\n"), 5);
}

}  // namespace
}  // namespace rondo::test
