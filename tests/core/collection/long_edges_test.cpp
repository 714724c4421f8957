#include <nlohmann/json.hpp>

#include "core/collection/report.h"
#include "tests/core/collection/reference.h"

namespace rondo::test {
namespace {

/// The worth of a game in which one side follows its strategy, and the other replies at its best.
double worth_of_strategy(const CollectionProblem& problem, const Machine& strategy,
                         bool for_adversary, Path path = {0}, Time step = 0, int state = 0) {
  const int horizon = present(problem.horizon);
  const bool may_stop =
      problem.end ? path.back() == *problem.end && step <= horizon : step >= horizon;
  const double on_stopping = may_stop ? plain_timed_total(problem, path) : -kInfinity;
  const Path& next = strategy.states[state].next;
  if (step >= horizon || next.empty()) return on_stopping;
  const int here = path.back();
  if (problem.nodes[here].adversary != for_adversary) {
    EXPECT_EQ(next.size(), exits_of(problem, here).size());
  }
  std::vector<double> worths;
  path.emplace_back();
  for (const int target : next) {
    path.back() = strategy.states[target].node;
    worths.push_back(worth_of_strategy(problem, strategy, for_adversary, path,
                                       step + problem.steps_between(here, path.back()), target));
  }
  const double on_going =
      problem.nodes[here].adversary ? std::ranges::min(worths) : std::ranges::max(worths);
  return for_adversary ? std::max(on_stopping, on_going) : on_going;
}

TEST(LongEdges, AgreeWithMinimaxOverAHorizon) {
  Random random(11);
  int stranded = 0;
  for (int round = 0; round < 400; ++round) {
    const CollectionProblem problem = random_trip(random, 2 + round % 3, 0.4 * (round % 2));
    const double best = best_of_all_plays(problem);
    if (best == -kInfinity) {
      EXPECT_THROW(solved(problem), Infeasible) << round;
      ++stranded;
      continue;
    }
    const CollectionAnswer answer = solved(problem);
    EXPECT_NEAR(answer.lower, best, 1e-9) << round;
    EXPECT_NEAR(answer.upper, best, 1e-9) << round;
    if (problem.is_game()) {
      EXPECT_NEAR(worth_of_strategy(problem, answer.collector, false), best, 1e-9) << round;
      EXPECT_NEAR(worth_of_strategy(problem, answer.adversary, true), best, 1e-9) << round;
      continue;
    }
    EXPECT_NEAR(plain_timed_total(problem, answer.route), best, 1e-9) << round;
    const CollectionAnswer hasty = solved(problem, {.bytes = 1});
    EXPECT_GE(hasty.upper, best - 1e-9) << round;
    for (const Path& route : {answer.route, hasty.route})
      EXPECT_TRUE(problem.may_stop(route.back(), problem.arrivals(route).back())) << round;
  }
  EXPECT_GT(stranded, 10);
}

TEST(LongEdges, AgreeWithEveryCycleOfBoundedMemory) {
  Random random(12);
  for (int round = 0; round < 100; ++round) {
    CollectionProblem problem = with_long_edges(
        random_collection(random, 2 + random.below(3), {.lasting = 0.2}), random, 4);
    problem.memory = 1 + random.below(3);
    EXPECT_NEAR(solved(problem).lower, best_of_all_cycles(subdivided(problem), *problem.memory),
                1e-6)
        << round;
  }
}

TEST(LongEdges, AgreeWithChainsOfShortOnesForEver) {
  Random random(13);
  for (int round = 0; round < 120; ++round) {
    const bool game = round % 2 == 1;
    const CollectionProblem problem = with_long_edges(
        random_collection(random, 2 + random.below(3),
                          {.lasting = game ? 0 : 0.25, .adversaries = game ? 0.4 : 0}),
        random, 4);
    const CollectionAnswer answer = solved(problem);
    EXPECT_NEAR(answer.value(), solved(subdivided(problem)).value(), 1.001e-6) << round;
    EXPECT_LE(answer.upper - answer.value(), 1.001e-6) << round;
    EXPECT_NEAR(answer.lower, answer.value(), 1e-3) << round;
  }
}

TEST(LongEdges, KeepTrueBoundsWhereRewardsFadeSlowly) {
  Random random(14);
  for (int round = 0; round < 40; ++round) {
    CollectionProblem problem =
        with_long_edges(random_collection(random, 3, {.profiles = 0}), random, 9);
    for (RewardNode& node : problem.nodes) {
      node.survival = 1 - random.around(0.02, 5);
      node.set_payoff();
    }
    const double a_good_cycle = best_of_all_cycles(subdivided(problem), 2);
    CollectionAnswer answer;
    for (const Time depth : {1, 2, 5, 12, 30}) {
      EXPECT_TRUE(tighten_endless(problem, depth, {}, answer));
      EXPECT_GE(answer.upper, a_good_cycle - 1e-9) << round << ' ' << depth;
    }
  }
}

TEST(LongEdges, CostNoStatesPastTheHorizon) {
  CollectionProblem problem = collection_from(example(0.999), {"horizon=6000"});
  problem.edge_steps.assign(problem.edges.arc_count(), 1000);
  const CollectionAnswer answer = solved(problem);
  EXPECT_EQ(answer.route.size(), 7);
  EXPECT_LT(answer.states, 30);
}

TEST(LongEdges, AreReadPlayedAndScored) {
  const std::vector<std::string> trip{"edges=[[a, b, 3], [b, a, 2], [a, d], [d, a]]", "horizon=7"};
  const CollectionProblem problem = collection_from(example(0.5), trip);
  const auto score = [&](const std::string& route) {
    const Node document = parse_document({"route.yaml", route});
    return evaluate_route(problem, Setting(document));
  };
  // The horizon falls on the way to b.
  EXPECT_EQ(score("path: [a, b, a]").value, 1 + 1.875 + 1.9375);
  EXPECT_EQ(score("path: [a, b, a]").arrivals, std::vector<Time>({0, 3, 5}));
  EXPECT_TRUE(refuses([&] { score("path: [a, b]"); }, {"takes 3 steps", "go on"}));
  EXPECT_TRUE(refuses([&] { score("path: [a, b, a, b]"); }, {"takes 8 steps", "in time"}));

  const CollectionProblem game =
      collection_from(example(0.5), {trip[0], trip[1], "nodes.0.adversary=true"});
  const collection::CollectionResult result = collection_report(game, solved(game));
  const auto move_after = [&](const std::string& path) {
    const Node line = parse_json_line({"line 1", path});
    return next_move(game, present(result.strategy), Setting(line)).move;
  };
  EXPECT_EQ(move_after(R"({"path": ["a", "b", "a"]})"), "b");
  EXPECT_EQ(move_after(R"({"path": ["a", "b", "a", "b"]})"), std::nullopt);

  const auto read = [](const char* edges) { return collection_from(example(0.5), {edges}); };
  EXPECT_FALSE(read("edges=[[a, a, 1], [a, a]]").has_long_edges());
  EXPECT_TRUE(
      refuses([&] { read("edges=[[a, a, 2], [a, a]]"); }, {"repeats the edge", "keep one"}));
  for (const char* edges : {"edges=[[a, a, 0]]", "edges=[[a, a, 1.5]]", "edges=[[a, a, 10001]]"})
    EXPECT_TRUE(refuses([&] { read(edges); }, {"edges", "whole"}));
}

}  // namespace
}  // namespace rondo::test
