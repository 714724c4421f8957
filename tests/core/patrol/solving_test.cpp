#include <cmath>

#include "core/patrol/best_route.h"
#include "core/patrol/bound.h"
#include "core/patrol/report.h"
#include "core/patrol/rounds.h"
#include "core/patrol/starts.h"
#include "core/service/cycle/sure_strategy.h"
#include "tests/support/patrols.h"

namespace rondo::test {
namespace {

using namespace patrol;

/// From the hall of `star_patrol(2, ...)`, each room is as likely as the other.
const Strategy kCoinToss{{{0, 0}, {1, 0}, {2, 0}},
                         {{0, 1, 0.5}, {0, 2, 0.5}, {1, 0, 1}, {2, 0, 1}}};

TEST(Protection, CountsTheArrivalsWithinAnAttack) {
  // Rooms are reached at times 1 and 3 after the hall is left, and at 2 and 4 after a room is. An
  // intruder who sees the guard make for r0 attacks r1, and risks one arrival, half of the time.
  const std::string config = star_patrol(2, "worth: 10, attack_time: 4, detection: 0.8");
  const PatrolResult seen = patrol_report(patrol_from(config), kCoinToss);
  EXPECT_NEAR(seen.value, 10 * 0.5 * 0.8, 1e-12);
  EXPECT_EQ(seen.weakest.from, "hall");
  EXPECT_NE(seen.weakest.to, seen.weakest.target);
  // One who sees only the position always risks two.
  const PatrolResult unseen =
      patrol_report(patrol_from(config + "intruder: {sees: position}"), kCoinToss);
  EXPECT_NEAR(unseen.value, 10 * (1 - 0.6 * 0.6), 1e-12);
  EXPECT_FALSE(unseen.weakest.to);
}

TEST(Protection, MatchesAPlainReference) {
  Random random(1);
  for (int trial = 0; trial < 30; ++trial) {
    PatrolProblem problem = random_patrol(random, trial == 0 ? 13 : 2 + trial % 4, 18);
    if (trial % 3 == 1) {
      // Every time is then a whole number of longer ticks.
      for (service::Site& site : problem.map.sites) site.service = 0;
      for (Time& time : problem.map.travel_times)
        time = time < 0 ? time : 3 * std::max<Time>(1, time);
    }
    const Strategy strategy = random_strategy(random, problem.map, 1 + trial % 2);
    EXPECT_NEAR(assess(problem, strategy).take, plain_take(problem, strategy), 1e-12) << trial;
  }
}

TEST(Protection, IsThatOfTheBestBottomComponentWhereARareMoveCountsInFull) {
  const PatrolProblem problem = patrol_from(star_patrol(2, "worth: 1, attack_time: 4"));
  // With memory 0 the guard keeps to r0, and with memory 1 and 2 it alternates.
  Strategy strategy{{{0, 0}, {1, 0}, {0, 1}, {1, 1}, {0, 2}, {2, 0}},
                    {{0, 1, 1}, {1, 0, 1}, {2, 3, 1}, {3, 4, 1}, {4, 5, 1}, {5, 2, 1}}};
  EXPECT_EQ(assess(problem, strategy).take, 0);
  strategy.moves.back().probability -= 1e-9;
  // Once in a great while it goes back to r1 twice, and leaves r0 alone for too long.
  strategy.states.insert(strategy.states.end(), {{0, 3}, {2, 1}});
  strategy.moves.insert(strategy.moves.end(), {{5, 6, 1e-9}, {6, 7, 1}, {7, 4, 1}});
  EXPECT_EQ(assess(problem, strategy).take, 1);
}

TEST(PatrolBound, IsExactWhereTheGuardCanSeeHalfOfTheTargetsInOneAttack) {
  const PatrolProblem problem = patrol_from(star_patrol(6, "worth: 8, attack_time: 6"));
  EXPECT_EQ(plain_least_take(problem), 0);
  EXPECT_NEAR(least_take(problem, 5), 4, 1e-9);
}

TEST(PatrolBound, WeighsTargetsOfUnequalWorth) {
  // One room can be reached in time. Chances of 3/4 and 1/4 leave 3·(1/4) = 1·(3/4) to take.
  PatrolProblem problem = patrol_from(star_patrol(2, "worth: 1, attack_time: 2"));
  problem.targets[0].worth = 3;
  const double proved = least_take(problem, 1);
  EXPECT_LE(proved, 0.75 + 1e-12);
  EXPECT_GT(proved, 0.749);
}

/// The most that any route from a site earns, by trying them all.
double most_earned(const PatrolProblem& problem, const std::vector<Reward>& rewards, int site,
                   Time now, unsigned visited) {
  double most = 0;
  for (int to = 0; to < problem.map.size(); ++to) {
    if (!problem.map.has_move(site, to)) continue;
    const Time then = now + problem.map.move_time(site, to);
    if (then > problem.longest_attack()) continue;
    double earned = most_earned(problem, rewards, to, then, visited | 1U << to);
    for (size_t at = 0; at < rewards.size(); ++at) {
      if (problem.targets[at].site == to && then <= problem.targets[at].attack_time)
        earned += (visited >> to & 1U) != 0 ? rewards[at].again : rewards[at].first;
    }
    most = std::max(most, earned);
  }
  return most;
}

TEST(PatrolBound, HasRoutesThatAreExactWithFullMemoryAndNeverWorseWithLess) {
  Random random(2);
  for (int trial = 0; trial < 20; ++trial) {
    const PatrolProblem problem = random_patrol(random, 5, 14, 2);
    std::vector<Reward> rewards;
    rewards.reserve(problem.targets.size());
    for (const Target& target : problem.targets)
      rewards.push_back({target.worth, random.uniform()});
    const double wanted = most_earned(problem, rewards, 0, 0, 0);
    for (int remembered = 1; remembered <= std::ssize(rewards); ++remembered) {
      BestRoutes routes(problem, Reach(problem), remembered);
      routes.solve(rewards);
      double earned = 0;
      for (const auto& [target, first] : routes.route_from(0))
        earned += first ? rewards[target].first : rewards[target].again;
      EXPECT_NEAR(routes.earned_from(0), earned, 1e-9);
      EXPECT_GE(earned, wanted - 1e-9);
      EXPECT_TRUE(remembered < std::ssize(rewards) || earned <= wanted + 1e-9);
    }
  }
}

TEST(PatrolBound, HoldsAgainstGoodRoundsAndRandomStrategies) {
  Random random(3);
  for (int trial = 0; trial < 12; ++trial) {
    const PatrolProblem problem = Defence::of(random_patrol(random, 2 + trial % 3, 24)).problem;
    const service::Schedule tour =
        draw_tour(problem, service::ShortestPaths(problem.map), 0, random);
    double take = assess(problem, service::strategy_that_follows(tour)).take;
    for (int draw = 0; draw < 200; ++draw)
      take = std::min(take, assess(problem, random_strategy(random, problem.map, 1, 2)).take);
    EXPECT_LE(least_take(problem, take), take + 1e-12) << trial;
  }
}

TEST(FixedRound, ComesBackSoonerToAnUrgentTargetAndTwiceWhereOnceIsNotEnough) {
  // The round r0, r1, r0, r2 has gaps of 4 at r0, and of 8 at the others.
  PatrolProblem problem = patrol_from(star_patrol(3, "worth: 1, attack_time: 8"));
  const auto take_of_best = [&] {
    return assess(problem,
                  service::strategy_that_follows(better_fixed_round(problem, 9, Random(1))))
        .take;
  };
  problem.targets[0].attack_time = 4;
  EXPECT_EQ(take_of_best(), 0);
  problem.targets[0] = {.site = 1, .worth = 2, .attack_time = 8, .detection = 0.5};
  EXPECT_EQ(take_of_best(), 0.5);
  EXPECT_TRUE(better_fixed_round(problem, 0.5, Random(1)).empty());
}

TEST(Memory, FollowsTheTraffic) {
  const PatrolProblem problem = patrol_from(star_patrol(4, "worth: 1, attack_time: 4"));
  const Strategy round = service::strategy_that_follows({{0}, {1}, {0}, {2}, {0}, {3}});
  EXPECT_EQ(memory_by_traffic(problem, round, 2), (std::vector{6, 2, 2, 2, 1}));
}

TEST(Memory, IsAddedWithoutChangingWhatAStrategyDoes) {
  const PatrolProblem problem = patrol_from(star_patrol(3, "worth: 1, attack_time: 6"));
  const Strategy round = service::strategy_that_follows({{0}, {1}, {0}, {2}, {0}, {3}});
  Random random(4);
  Strategy larger = random_strategy(random, problem.map, 5);
  const std::vector<double> logits = logits_around(larger, round, 1e-30, random);
  std::vector<double> totals(larger.states.size());
  for (size_t at = 0; at < logits.size(); ++at) {
    Strategy::Move& move = larger.moves[at];
    totals[move.from] += move.probability = logits[at] > -40 ? std::exp(logits[at]) : 0;
  }
  for (Strategy::Move& move : larger.moves) move.probability /= totals[move.from];
  const Assessment assessment = assess(problem, larger);
  EXPECT_EQ(assessment.strategy.states.size(), 20);
  EXPECT_NEAR(assessment.take, 0, 1e-12);
}

TEST(Deploying, LeadsAGuardFromAnySiteIntoThePatrol) {
  const PatrolProblem problem = patrol_from(
      "problem: patrol\nsites: [{id: a, worth: 1, attack_time: 2}, {id: b}, {id: c}, {id: d}]\n"
      "travel: {edges: [[a, b, 1], [b, a, 1], [d, c, 1], [c, b, 1], [d, a, 9]]}");
  const PatrolResult result = patrol_report(
      problem, ready_to_deploy(problem.map, {{{0, 3}, {1, 7}}, {{0, 1, 1}, {1, 0, 1}}}));
  std::string moves;
  for (const auto& move : result.strategy.moves)
    moves += fmt::format("{}{}{}{} ", move.from, move.from_memory, move.to, move.to_memory);
  EXPECT_EQ(moves, "a0b0 b0a0 c0b0 d0c0 ");
  EXPECT_EQ(result.value, 1);
  EXPECT_EQ(result.states(), 2);
}

}  // namespace
}  // namespace rondo::test
