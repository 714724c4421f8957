#include "core/rota/flow/flow_bound.h"
#include "core/rota/model/day_chooser.h"
#include "core/rota/rules/broken_rules.h"
#include "core/rota/search/ruin.h"
#include "tests/support/plain_rota.h"
#include "tests/support/rotas.h"
#include "tests/support/support.h"

namespace rondo::test {
namespace {

using namespace rota;

TEST(Timetable, IsAsShortAsAnyThatAPlainClockFinds) {
  Random random(11);
  int fitting = 0;
  for (int trial = 0; trial < 1500; ++trial) {
    const RotaProblem problem = random_firm(random, 3);
    const RotaSearchData data(problem, site_feasibility(problem));
    const int day = 3 * random.below(2);
    const int slot = problem.slot(day, random.below(2));
    const Crew& crew = problem.crew_of(slot);
    Tour tour{1, 2, 3};
    if (!crew.reload.at.empty()) tour.push_back(crew.reload.at.front());
    random.shuffle(tour);
    tour.resize(1 + random.below(3));
    const std::optional<Time> plain = plain_duration(problem, crew, day, tour);
    Route route(data, slot);
    // The route is built from both ends, so that it has to keep parts of its trails.
    route.assign({tour.back()});
    route.replace(0, 0, std::span(tour).first(tour.size() - 1));
    ASSERT_EQ(route.keeps_hours(), plain.has_value()) << trial;
    if (!plain) continue;
    ++fitting;
    const Timetable table = timetable(problem, slot, tour);
    ASSERT_TRUE(table.keeps_hours) << trial;
    EXPECT_NEAR(route.wages(), plain_wages(problem, crew, *plain), 1e-9) << trial;
    EXPECT_EQ(crew.counts_hours() ? table.duration() : *plain, *plain) << trial;
    // The times that it gives are allowed as they stand, and take no longer.
    std::vector<Hours> stated;
    stated.reserve(tour.size());
    for (const Time time : table.times) stated.push_back({time, time});
    const Timetable again = timetable(problem, slot, tour, stated);
    EXPECT_TRUE(again.keeps_hours) << trial;
    EXPECT_EQ(again.duration(), table.duration()) << trial;
  }
  EXPECT_GT(fitting, 400);
  EXPECT_LT(fitting, 1200);
}

TEST(FirmSearch, ReachesThePlainOptimumUnderBothBounds) {
  Random random(12);
  int feasible = 0;
  for (int trial = 0; trial < 120; ++trial) {
    const RotaProblem problem = random_firm(random, 4);
    const double optimum = plain_optimum(problem);
    const RotaSearchData data(problem, site_feasibility(problem));
    const RotaIncumbent best = searched(data, 2);
    ASSERT_EQ(broken_rules(problem, {best.solution}).size(), best.score.tally.unmet) << trial;
    ASSERT_EQ(best.score.tally.unmet > 0, optimum == kNothing) << trial;
    if (optimum == kNothing) continue;
    ++feasible;
    EXPECT_NEAR(best.score.value, optimum, 1e-9) << trial;
    EXPECT_GE(data.bound.value, optimum - 1e-9) << trial;
    EXPECT_GE(flow_bound(data, {0.01, false}), optimum - 1e-9) << trial;
  }
  EXPECT_GT(feasible, 80);
}

TEST(WorkingRota, KeepsAFirmsSumsTrue) {
  Random random(13);
  for (int trial = 0; trial < 20; ++trial) {
    RotaProblem problem = random_firm(random, 8);
    for (int site = 1; site <= 2 * (trial % 2); ++site) {
      problem.rules[site].times = 2;
      problem.rules[site].apart = 3;
    }
    problem.apply_rules();
    const RotaSearchData data(problem, site_feasibility(problem));
    if (data.customers.empty()) continue;
    WorkingRota working(data, build_rota(data, Rota(problem.slots()), {}, random).rota);
    const Prices prices{.work = 0.1, .overload = 5, .overrun = 5, .missing_move = 5};
    Inserter inserter(working, prices, random);
    Ruin ruin(working, inserter, random);
    Rota rota;
    for (int step = 0; step < 100; ++step) {
      ruin.reshape();
      working.settle().forbidden_shifts == 0 && random.chance(0.7) ? working.commit()
                                                                   : working.undo();
      working.copy_to(rota);
      const RotaScore afresh = score(problem, rota);
      ASSERT_NEAR(working.sums().tally.earned, afresh.tally.earned, 1e-6) << trial << ' ' << step;
      ASSERT_EQ(working.sums().keep_all_rules(),
                std::ssize(broken_rules(problem, {rota})) == afresh.tally.unmet)
          << trial << ' ' << step;
    }
  }
}

/// One way for a crew to spend the only day: each site's times of visit, and what it all costs.
struct PlainPlan {
  std::vector<std::vector<Time>> visits;
  double cost = 0;
};

/// Lists every tour with every timing, for a crew without breaks or loads.
std::vector<PlainPlan> plain_plans(const RotaProblem& problem, const Crew& crew) {
  std::vector<PlainPlan> plans{{std::vector<std::vector<Time>>(problem.size())}};
  PlainPlan plan = plans.front();
  const auto go_on = [&](const auto& self, int here, Time now, Time leaves, Time travel) -> void {
    if (const Time back = now + problem.base.move_time(here, 0);
        here > 0 && back <= crew.shift.to) {
      plan.cost =
          plain_wages(problem, crew, back - leaves) +
          problem.base.cost_per_time * static_cast<double>(travel + problem.base.travel(here, 0));
      plans.push_back(plan);
    }
    for (int next = 1; next < problem.size(); ++next) {
      if (next == here || std::ssize(plan.visits[next]) == problem.rules[next].times) continue;
      const Time move = problem.base.move_time(here, next);
      for (Time time = now + move; time < crew.shift.to; ++time) {
        if (!plainly_open(problem, next, 0, time)) continue;
        plan.visits[next].push_back(time);
        self(self, next, time, here == 0 ? time - move : leaves,
             travel + problem.base.travel(here, next));
        plan.visits[next].pop_back();
      }
    }
  };
  go_on(go_on, 0, crew.shift.from, 0, 0);
  return plans;
}

double plain_optimum_with_repeats(const RotaProblem& problem) {
  double best = kNothing;
  const std::vector<PlainPlan> later = plain_plans(problem, problem.crews[1]);
  for (const PlainPlan& one : plain_plans(problem, problem.crews[0])) {
    for (const PlainPlan& other : later) {
      double earned = -one.cost - other.cost;
      for (int site = 1; site < problem.size() && earned > kNothing; ++site) {
        const VisitRules& rules = problem.rules[site];
        const std::ptrdiff_t count = std::ssize(one.visits[site]) + std::ssize(other.visits[site]);
        earned += count == 0 || count == rules.times
                      ? plain_earnings(problem, site, count > 0 ? 1 : 0)
                      : kNothing;
        if (count < 2 || earned == kNothing) continue;
        std::vector<Time> times = one.visits[site];
        times.insert(times.end(), other.visits[site].begin(), other.visits[site].end());
        std::ranges::sort(times);
        for (size_t at = 1; at < times.size(); ++at)
          earned += times[at] - times[at - 1] < rules.apart ? kNothing : 0;
      }
      best = std::max(best, earned);
    }
  }
  return best / static_cast<double>(problem.period());
}

TEST(FirmSearch, SpacesRepeatedVisitsAsWellAsBruteForce) {
  Random random(14);
  for (int trial = 0; trial < 40; ++trial) {
    std::string yaml =
        "travel: {metric: manhattan, cost_per_time: 1}\nsites:\n  - {id: yard, x: 0, y: 0}\n";
    for (const char* place : {"x: 1, y: 0", "x: 0, y: 1", "x: 1, y: 1"}) {
      yaml += fmt::format("  - {{{}, every: 1d, pays: 30, times: {}", place, 1 + random.below(3));
      yaml += fmt::format(", apart: {}{}}}\n", 1 + random.below(4),
                          random.chance(0.3) ? ", open: 23:00-04:00" : "");
    }
    yaml += fmt::format("calendar: {{depot: yard, cycle: 1d, cost_per_hour: {}", random.below(3));
    yaml += fmt::format(", crews: [{{shift: 21:00-04:00}}, {{shift: {}:00-05:00}}]}}",
                        22 + random.below(2));
    const RotaProblem problem = rota_from(yaml, "", "hour");
    const RotaSearchData data(problem, site_feasibility(problem));
    const RotaIncumbent best = searched(data, 2);
    const double optimum = plain_optimum_with_repeats(problem);
    ASSERT_EQ(broken_rules(problem, {best.solution}), std::vector<std::string>()) << yaml;
    EXPECT_NEAR(best.score.value, optimum, 1e-9) << yaml;
    EXPECT_GE(std::min(data.bound.value, flow_bound(data, {0.01, false})), optimum - 1e-9) << yaml;
  }
}

TEST(DayChooser, FindsTheBestDaysWithinAQuota) {
  Random random(15);
  for (int trial = 0; trial < 200; ++trial) {
    std::string yaml =
        fmt::format("sites: [{{id: yard}}, {{every: {}/week, pays: 20}}]\n", 1 + random.below(4));
    yaml += "travel: {matrix: [[0, 1], [1, 0]]}\ncalendar: {depot: yard, shift: 8-16, cycle: " +
            std::to_string(3 + random.below(8));
    const RotaProblem problem =
        rota_from(yaml + "d, contracts: " +
                  random.pick(std::vector<std::string>{"priced", "hard", "stretch"}) + '}');
    std::vector<double> costs(problem.days);
    for (double& cost : costs)
      cost = random.chance(0.2) ? DayChooser::kClosed : 25 * random.uniform();
    double best = -1e9;
    for (unsigned mask = 1; mask < 1U << problem.days; ++mask) {
      double gain = plain_earnings(problem, 1, mask);
      for (int day = 0; day < problem.days; ++day) gain -= (mask >> day & 1U) != 0 ? costs[day] : 0;
      best = std::max(best, gain);
    }
    Days days;
    ASSERT_NEAR(DayChooser(problem).choose(1, costs, 0, -1e9, days), best, 1e-6) << trial;
  }
}

TEST(RotaFlowBound, HoldsOnAnyTravel) {
  Random random(16);
  for (int trial = 0; trial < 150; ++trial) {
    const RotaProblem problem =
        trial % 2 == 0 ? random_rota_with_detours(random, 3) : random_rota(random, 4, 3, 1);
    const RotaSearchData data(problem, site_feasibility(problem));
    EXPECT_GE(flow_bound(data, {0.01, false}), plain_optimum(problem) - 1e-12) << trial;
  }
}

/// Each site is due daily, or on every other day, and its load is 1.
std::string town_of(int sites, Random& random) {
  std::string yaml =
      "travel: {metric: euclidean, cost_per_time: 1}\nsites:\n  - {id: yard, x: 0, y: 0}\n";
  for (int site = 0; site < sites; ++site) {
    const int x = 100 + random.below(40);
    yaml += fmt::format("  - {{x: {}, y: {}, load: 1, max_gap: {}d}}\n", x, random.below(40),
                        1 + site % 2);
  }
  return yaml + "calendar: {depot: yard, cycle: 2d, shift: 0-24, crews: 14, capacity: 5}";
}

TEST(RotaFlowBound, SeesTheTripsThatTheLoadsNeed) {
  Random random(17);
  const RotaProblem problem = rota_from(town_of(40, random));
  const RotaSearchData data(problem, site_feasibility(problem));
  const double found = searched(data).score.value;
  const double bound = flow_bound(data, {0.2, false});
  EXPECT_GE(bound, found);
  EXPECT_LT(bound, 0.88 * found);
  EXPECT_GT(data.bound.value, 0.5 * found);
}

TEST(Districts, CanBeChangedSideBySideAndPutTogether) {
  Random random(18);
  const RotaProblem problem = rota_from(town_of(60, random));
  const RotaSearchData data(problem, site_feasibility(problem));
  Rota rota = build_rota(data, Rota(problem.slots()), {}, random).rota;
  const double first = score(problem, rota).tally.earned;
  double expected = first;
  for (int round = 0; round < 20; ++round) {
    const Rota before = rota;
    for (const District& district : draw_districts(data, before, 2 + round % 2, random)) {
      WorkingRota working(data, before, 0, district);
      const Prices prices;
      Inserter inserter(working, prices, random);
      Ruin ruin(working, inserter, random);
      for (int step = 0; step < 50; ++step) {
        const Tally old = working.sums().tally;
        ruin.reshape();
        const WorkingRota::Sums& sums = working.settle();
        const bool gains =
            sums.keep_all_rules() && sums.tally.unmet == 0 && sums.tally.earned > old.earned;
        expected += gains ? sums.tally.earned - old.earned : 0;
        gains ? working.commit() : working.undo();
      }
      Rota changed;
      working.copy_to(changed);
      district.copy(changed, rota);
    }
    ASSERT_EQ(broken_rules(problem, {rota}), std::vector<std::string>()) << round;
    ASSERT_NEAR(score(problem, rota).tally.earned, expected, 1e-6) << round;
  }
  EXPECT_GT(expected, first);
}

}  // namespace
}  // namespace rondo::test
