#include <algorithm>
#include <limits>
#include <numeric>

#include "core/graph/counting.h"
#include "core/service/cycle/search/search.h"
#include "tests/support/references.h"
#include "tests/support/support.h"

namespace rondo::test {
namespace {

using namespace service;

constexpr double kAnyGain = -std::numeric_limits<double>::infinity();

/// Site 0 is on every lap, and the others have any pattern.
LapPlan random_lap_plan(Random& random, int sites, int laps) {
  LapPlan plan{.laps = laps, .order = numbers_below(sites)};
  random.shuffle(plan.order);
  const std::vector<LapPattern> patterns = lap_patterns(laps);
  for (int site = 0; site < sites; ++site)
    plan.patterns.push_back(site == 0 ? patterns.back() : random.pick(patterns));
  return plan;
}

std::vector<int> sites_driven(const LapPlan& plan) {
  std::vector<int> sites;
  for (int lap = 0; lap < plan.laps; ++lap) {
    std::ranges::copy_if(plan.order, std::back_inserter(sites),
                         [&](int site) { return plan.patterns[site].has(lap, plan.laps); });
  }
  return sites;
}

bool is_rotation(Schedule one, const Schedule& other) {
  for (size_t turn = 0; turn < one.size() && one != other; ++turn)
    std::ranges::rotate(one, one.begin() + 1);
  return one == other;
}

/// There is time for only some of the visits that these sites ask for.
ServiceProblem crowded_problem(int sites) {
  Random random(sites);
  ServiceProblem problem = problem_from(scattered_config(random, sites, [](int) { return 1; }));
  for (Site& site : problem.sites) {
    site.payoff = Payoff::every(200 << random.below(3), 10 + random.below(90), 0);
    site.service = 5;
  }
  return problem;
}

TEST(LapRing, AgreesWithDrivingTheLaps) {
  Random random(1);
  for (int trial = 0; trial < 40; ++trial) {
    const ServiceProblem problem = random_problem(random, 2 + trial % 9, 30);
    const ShortestPaths paths(problem);
    const int laps = 1 + trial % 6;
    const std::vector<LapPattern> patterns = lap_patterns(laps);
    LapRing ring(problem, paths, random_lap_plan(random, problem.size(), laps));
    for (int change = 0; change < 100; ++change) {
      const int site = random.below(problem.size());
      const int other = random.below(problem.size());
      if (!ring.has(site)) {
        ring.insert(site, ring.has(other) ? other : ring.origin(),
                    patterns[1 + random.below(patterns.size() - 1)]);
      } else if (ring.size() > 1) {
        ring.remove(site);
      }
      const std::vector<int> sites = sites_driven(ring.plan(0));
      Time travel = 0;
      Time service = 0;
      for (size_t at = 0; at < sites.size(); ++at) {
        travel += paths.leg(sites[at], sites[(at + 1) % sites.size()]);
        service += problem.sites[sites[at]].service;
      }
      ASSERT_EQ(ring.travel(), travel);
      ASSERT_EQ(ring.busy(), travel + service);
      ASSERT_EQ(std::reduce(ring.loads().begin(), ring.loads().end()), ring.busy());
    }
  }
}

TEST(LapMoves, KeepTheEstimateNearTheExactValue) {
  ServiceProblem problem = crowded_problem(60);
  problem.cost_per_time = 0.3;
  for (int site = 0; site < problem.size(); site += 3) {
    problem.sites[site].payoff = Payoff::decaying(0.3, 0.997);
    problem.sites[site + 1].payoff = Payoff::every(900, 50, 0.01);
    problem.sites[site + 2].visit_cost = 4;
  }
  const CycleSearchData data(problem, upper_bound(problem));
  Random random(2);
  LapMoves moves(data, {}, {}, draw_lap_plan(data, {.laps = {4}}, data.wanted, random));
  WorkBudget budget(1, false);
  for (int step = 0; step < 5000; ++step) moves.step(0, 0, budget, random);
  const double exact = walked_value(problem, schedule_of(data.paths, moves.plan()));
  EXPECT_NEAR(moves.estimate().value + problem.neglect_value(), exact, 0.02 * exact);
}

TEST(LapAnnealer, GivesValidSchedulesWithEveryRequiredSite) {
  Random random(3);
  for (int trial = 0; trial < 60; ++trial) {
    ServiceProblem problem = random_problem(random, 1 + trial % 12, 60);
    problem.sites.back().required = true;
    const CycleSearchData data(problem, upper_bound(problem));
    const LapPlan start = draw_lap_plan(data, {}, data.wanted, random);
    LapMoves moves(data, {}, {}, start);
    WorkBudget endless(1, false);
    for (int step = 0; step < 100; ++step) {
      moves.step(kAnyGain, 0, endless, random);
      ASSERT_GT(moves.plan().patterns.back().visits, 0);
    }
    LapAnnealer annealer(data, {}, start);
    WorkBudget budget(0.001, false);
    annealer.anneal(1, budget, random);
    const Schedule schedule = schedule_of(data.paths, annealer.best().solution);
    ASSERT_TRUE(is_valid(problem, schedule));
    EXPECT_NEAR(annealer.best().score.value, walked_value(problem, schedule), 1e-9);
  }
}

TEST(LapAnnealer, WaitsWhereTravelCostsMoreThanEarlyVisitsEarn) {
  // A lap of the square takes 40 and costs 20. It earns 40 if it lasts 400, and less if it hurries.
  const ServiceProblem problem = problem_from(
      "problem: service\ntravel: {metric: euclidean, cost_per_time: 0.5}\n"
      "sites: {file: data, defaults: {every: 400, pays: 10, late: 0}}",
      "x,y\n0,0\n10,10\n10,0\n0,10\n");
  const CycleSearchData data(problem, upper_bound(problem));
  LapAnnealer annealer(
      data, {},
      {.order = {0, 1, 2, 3}, .patterns = std::vector<LapPattern>(4, {1, 0}), .period = 300});
  Random random(4);
  WorkBudget budget(0.01, false);
  annealer.anneal(1, budget, random);
  EXPECT_EQ(annealer.best().score.busy, 40);
  EXPECT_NEAR(annealer.best().score.value, 0.05, 0.002);
}

TEST(LinkedSchedule, PricesAVisitThatCausesNoDelayExactly) {
  // The sites lie on a line, so a stop on the way takes no time.
  const ServiceProblem problem = problem_from(
      "problem: service\ntravel: {metric: euclidean, cost_per_time: 0.1}\n"
      "sites: {file: data, defaults: {every: 25, pays: 10, late: 0.5, visit_cost: 1}}",
      "x,y\n0,0\n7,0\n20,0\n");
  const CycleSearchData data(problem, upper_bound(problem));
  Scorer scorer(problem);
  Timeline timeline(problem);
  Schedule schedule{{0, 0}, {2, 0}};
  timeline.reset(schedule, scorer(schedule), scorer);
  LinkedSchedule linked(data);
  linked.reset(timeline, std::nullopt, 0);
  for (const int visit : {0, 1}) {
    linked.insert_after(visit, 1, linked.arrival(visit, 1));
    linked.write(schedule);
    EXPECT_NEAR(linked.gain(), 40 * (walked_value(problem, schedule) - timeline.score().value),
                1e-9);
  }
}

TEST(Replanner, KeepsRequiredSitesAndWaitsAndUndoesWhatItRejects) {
  Random random(5);
  for (int trial = 0; trial < 60; ++trial) {
    ServiceProblem problem = random_problem(random, 1 + trial % 12, 60);
    problem.sites.back().required = true;
    const CycleSearchData data(problem, upper_bound(problem));
    Schedule stops = data.paths.connect(numbers_below(problem.size()));
    stops[0].wait = 7;
    Scorer scorer(problem);
    Timeline timeline(problem);
    timeline.reset(stops, scorer(stops), scorer);
    LinkedSchedule linked(data);
    linked.reset(timeline, std::nullopt, 0);
    WorkBudget budget(1, false);
    const ReplanParams params;
    Replanner replanner(data, params, linked, budget, random);
    for (int step = 0; step < 100; ++step) {
      const Schedule before = stops;
      const bool kept = replanner.step(step % 2 == 0 ? kAnyGain : -kAnyGain);
      linked.write(stops);
      ASSERT_TRUE(kept || is_rotation(before, stops));
      ASSERT_GT(std::ranges::count(stops, problem.size() - 1, &Stop::site), 0);
      Time waits = 0;
      for (const Stop& stop : stops) waits += stop.wait;
      ASSERT_EQ(waits, 7);
    }
  }
}

/// Runs a counted search until it has spent `seconds` and ended its epoch.
void search_for(CycleSearch& search, double seconds, CycleIncumbent& best) {
  while (seconds > 0 || !search.between_epochs())
    seconds -= search.advance({.seconds_left = seconds}, best).seconds;
}

TEST(CycleSearch, GainsFromLapsAndReplanningWhereTimeIsScarce) {
  const ServiceProblem problem = crowded_problem(150);
  const CycleSearchData data(problem, upper_bound(problem));
  CycleSearch staged(data, Random(6));
  CycleSearch edits_alone(data, Random(6), {}, {.binding = {.fewest_sites = 1000}});
  CycleIncumbent best;
  CycleIncumbent best_by_edits;
  search_for(staged, 0.2, best);
  search_for(edits_alone, 0.2, best_by_edits);
  EXPECT_TRUE(edits_alone.best_laps().solution.empty());
  EXPECT_GT(staged.best_laps().score.value, best_by_edits.score.value);
  EXPECT_GT(best.score.value, staged.best_laps().score.value);
  EXPECT_NEAR(best.score.value, walked_value(problem, best.solution), 1e-9);
}

TEST(CycleSearch, GoesOnFromTheLapsThatTrainingFound) {
  const ServiceProblem problem = crowded_problem(40);
  const CycleSearchData data(problem, upper_bound(problem));
  Random random(7);
  // The search never draws seven laps itself.
  const LapPlan found = random_lap_plan(random, problem.size(), 7);
  CycleSearch search(data, random, {.laps = &found}, {.starts = {.turns = {CycleStart::kAdvised}}});
  CycleIncumbent best;
  search_for(search, 0.02, best);
  EXPECT_EQ(search.best_laps().solution.laps, 7);
  EXPECT_GT(search.best_laps().score.value, LapRanking::score(data, found).value);
}

TEST(CycleSearch, ResumesAlikeFromEverySliceOfBothStages) {
  const ServiceProblem problem = crowded_problem(40);
  const CycleSearchData data(problem, upper_bound(problem));
  const SearchTerms terms{.annealers = 2, .seconds_left = 0.02};
  CycleSearch unbroken(data, Random(8));
  CycleIncumbent best;
  CycleIncumbent best_resumed;
  Checkpoint saved;
  unbroken.save(saved, "search");
  while (unbroken.epochs_done() < 2) {
    unbroken.advance(terms, best);
    CycleSearch resumed(data, Random(8));
    resumed.load(saved, "search");
    resumed.advance(terms, best_resumed);
    ASSERT_EQ(best_resumed.solution, best.solution);
    ASSERT_EQ(resumed.best_laps().solution.order, unbroken.best_laps().solution.order);
    saved = {};
    resumed.save(saved, "search");
  }
  EXPECT_FALSE(unbroken.best_laps().solution.empty());
}

}  // namespace
}  // namespace rondo::test
