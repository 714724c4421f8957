#include <fmt/format.h>
#include <fmt/ranges.h>

#include <map>
#include <nlohmann/json.hpp>

#include "core/collection/generate.h"
#include "core/collection/read_collection.h"
#include "core/collection/report.h"
#include "core/collection/solve.h"
#include "core/service/cycle/exact.h"
#include "tests/core/collection/reference.h"
#include "tests/support/support.h"

namespace rondo::test {
namespace {

using namespace collection;
using namespace service;

/// Value iteration on ages up to 5, which is exact for short profiles.
double long_play_average(const CollectionProblem& problem) {
  constexpr int kSteps = 840;
  std::map<Path, double> values{{Path(problem.size(), 5), 0}};
  const auto after = [](Path ages, int node) {
    for (int& age : ages) age = std::min(age + 1, 5);
    ages[node] = 0;
    return ages;
  };
  const auto here = [](const Path& ages) {
    return static_cast<int>(std::ranges::min_element(ages) - ages.begin());
  };
  const Path start = after(values.begin()->first, problem.start);
  values = {{start, 0}};
  for (std::vector<Path> open{start}; !open.empty();) {
    const Path ages = open.back();
    open.pop_back();
    for (const int to : exits_of(problem, here(ages))) {
      if (values.emplace(after(ages, to), 0).second) open.push_back(after(ages, to));
    }
  }
  double halfway = 0;
  for (int step = 1; step <= 2 * kSteps; ++step) {
    const std::map<Path, double> later = values;
    for (auto& [ages, value] : values) {
      const bool adversary = problem.nodes[here(ages)].adversary;
      value = adversary ? kInfinity : -kInfinity;
      for (const int to : exits_of(problem, here(ages))) {
        const double worth = plain_pay(problem.nodes[to], ages[to] + 1) + later.at(after(ages, to));
        value = adversary ? std::min(value, worth) : std::max(value, worth);
      }
    }
    if (step == kSteps) halfway = values[start];
  }
  return (values[start] - halfway) / kSteps;
}

TEST(Collection, HasThePapersThreeRegimes) {
  for (const auto& [survival, length] :
       {std::pair{0.1, 3}, {0.26, 8}, {0.6, 5}, {0.999, 5}, {1, 5}}) {
    const CollectionAnswer answer = solved(collection_from(example(survival)));
    EXPECT_EQ(answer.route.size(), length) << survival;
    EXPECT_LE(answer.upper - answer.lower, 1e-6);
  }
  EXPECT_DOUBLE_EQ(solved(collection_from(example(1))).lower, 4);
  EXPECT_DOUBLE_EQ(solved(collection_from(example(1), {"horizon=6"})).lower, 22);
  EXPECT_EQ(solved(collection_from(example(0.26), {"memory=2"})).route.size(), 3);
  EXPECT_EQ(solved(collection_from(example(0.26), {"memory=3"})).route.size(), 8);
}

TEST(Collection, AgreesWithMinimaxOverAHorizon) {
  Random random(1);
  int stranded = 0;
  for (int round = 0; round < 300; ++round) {
    CollectionProblem problem =
        random_collection(random, 2 + random.below(4),
                          {.lasting = 0.3, .adversaries = 0.4 * (round % 2), .ring = 0.9});
    problem.horizon = random.below(9);
    problem.tolerance = 0;
    if (random.chance(0.5)) problem.end = random.below(problem.size());
    Path path{0};
    const double best = minimax(problem, path);
    if (best == -kInfinity) {
      EXPECT_THROW(solved(problem), Infeasible) << round;
      ++stranded;
      continue;
    }
    const CollectionAnswer answer = solved(problem);
    EXPECT_NEAR(answer.lower, best, 1e-9) << round;
    EXPECT_NEAR(answer.upper, best, 1e-9) << round;
    if (problem.is_game()) {
      EXPECT_NEAR(minimax(problem, path, &answer.collector, false), best, 1e-9) << round;
      EXPECT_NEAR(minimax(problem, path, &answer.adversary, true), best, 1e-9) << round;
    } else {
      EXPECT_NEAR(plain_total(problem, answer.route), best, 1e-9) << round;
      EXPECT_EQ(answer.route.back(), problem.end.value_or(answer.route.back()));
    }
  }
  EXPECT_GT(stranded, 10);
}

TEST(Collection, AgreesWithEveryCycleOfBoundedMemory) {
  Random random(2);
  for (int round = 0; round < 120; ++round) {
    CollectionProblem problem =
        random_collection(random, 2 + random.below(3), {.lasting = 0.2, .ring = 0.9});
    const double with_three = best_of_all_cycles(problem, 3);
    if (with_three == -kInfinity) {
      EXPECT_THROW(solved(problem), Infeasible) << round;
      continue;
    }
    const CollectionAnswer any = solved(problem);
    EXPECT_GE(any.upper, with_three - 1e-9) << round;
    EXPECT_LE(any.upper - any.value(), 1.001e-6) << round;
    EXPECT_NEAR(problem.average(any.route), any.value(), 1e-3) << round;
    problem.memory = 1 + random.below(3);
    const CollectionAnswer limited = solved(problem);
    EXPECT_NEAR(limited.lower, best_of_all_cycles(problem, *problem.memory), 1e-6) << round;
    for (const int node : limited.route)
      EXPECT_LE(std::ranges::count(limited.route, node), *problem.memory);
  }
}

TEST(Collection, AgreesWithALongPlayOfAnEndlessGame) {
  Random random(3);
  for (int round = 0; round < 40; ++round) {
    const CollectionProblem problem = random_collection(
        random, 3 + random.below(2), {.profiles = 1, .adversaries = 0.2 * (round % 4)});
    const CollectionAnswer answer = solved(problem);
    EXPECT_NEAR(answer.lower, long_play_average(problem), 1e-6) << round;
    EXPECT_NEAR(answer.upper, answer.lower, 1e-6) << round;
  }
}

TEST(Collection, AgreesWithTheExactServiceSolver) {
  Random random(4);
  for (int round = 0; round < 30; ++round) {
    const CollectionProblem problem = random_collection(random, 3, {});
    const ServiceProblem service = problem.as_service();
    EXPECT_NEAR(solved(problem).lower, solve_exactly(service, 1'000'000).value_or(Optimum()).bound,
                1e-6);
  }
}

TEST(Collection, FetchesEveryLastingRewardOfALargeGraph) {
  Random random(5);
  const CollectionProblem problem = random_collection(random, 300, {.lasting = 1, .profiles = 0});
  double rates = 0;
  for (const RewardNode& node : problem.nodes) rates += node.rate;
  const CollectionAnswer answer = solved(problem);
  EXPECT_NEAR(answer.lower, rates, 1e-9);
  EXPECT_EQ(answer.states, 300);
}

TEST(Collection, AnswersWithTrueBoundsAtItsLimits) {
  const CollectionProblem problem = collection_from(collection_config(7, 2, 1));
  const CollectionAnswer best = solved(problem, {.bytes = 2e7});
  for (const auto& [budget, reason] : {std::pair{SolverLimits{.bytes = 3e4}, "memory limit"},
                                       {SolverLimits{{Stopwatch::showing(2), 1}}, "time limit"}}) {
    const CollectionAnswer answer = solved(problem, budget);
    EXPECT_EQ(name_of(answer.stopped), reason);
    EXPECT_DOUBLE_EQ(answer.lower, problem.average(answer.route));
    EXPECT_GT(answer.lower, 0.8 * best.lower);
    EXPECT_NO_THROW(read_walk(Setting(parse_json_line({"route", json_line(to_json(collection_report(
                                                                    problem, answer)))}))["cycle"],
                              problem, problem.lasso(answer.route).prefix));
    EXPECT_GE(answer.upper, best.lower);
    EXPECT_GT(answer.upper, answer.lower + 1e-6);
  }
}

TEST(Collection, AnswersWhetherAValueIsReached) {
  const auto answer_to = [](double wanted, const CollectionAnswer& bounds) {
    const auto problem =
        collection_from(example(0.5), {fmt::format("at_least={}", wanted), "tolerance=0.1"});
    return to_json(collection_report(problem, bounds))["answer"];
  };
  const CollectionAnswer near{.lower = 1.75, .upper = 1.8, .route = {0, 1, 2}};
  EXPECT_EQ(answer_to(1.75, near), "yes");
  EXPECT_EQ(answer_to(1.78, near), "within the tolerance");
  EXPECT_EQ(answer_to(1.81, near), "no");
  EXPECT_EQ(answer_to(1.81, {.lower = 1.75, .upper = 2, .route = {0, 1, 2}}), "unknown");
}

TEST(Collection, PlaysAndScoresRoutes) {
  const CollectionProblem game = collection_from(example(0.5), {"nodes.0.adversary=true"});
  const Node line = parse_json_line({"line 1", R"({"path": ["a", "d", "a"]})"});
  EXPECT_EQ(to_json(next_move(
                game, collection_report(game, solved(game)).strategy.value_or(GameStrategies()),
                Setting(line))),
            Json({{"side", "adversary"}, {"move", "d"}}));
  const CollectionProblem problem = collection_from(example(0.5));
  const auto score = [&](const std::string& route) {
    const Node document = parse_document({"route.yaml", route});
    return evaluate_route(problem, Setting(document)).value;
  };
  EXPECT_EQ(score("{prefix: [a], cycle: [b, c, a]}"), 1.75);
  EXPECT_TRUE(refuses([&] { score("cycle: [a, c]"); }, {"route.yaml:1", "no edge"}));
  EXPECT_TRUE(refuses([&] { score("cycle: [a, b]"); }, {"its last node"}));
}

TEST(Collection, NamesWhatIsWrong) {
  const std::map<std::string, std::vector<std::string>> faults{
      {"edges.0.1=z", {"edges", "no node has this id"}},
      {"nodes.1.survival=1.5", {"survival", "1.5"}},
      {"nodes.1.profile=[1]", {"keep one"}},
      {"end=c", {"needs a horizon"}},
      {"horizon=2000000", {"the limit is 1000000"}}};
  for (const auto& fault : faults)
    EXPECT_TRUE(refuses([&] { collection_from(example(0.5), {fault.first}); }, fault.second));
}

}  // namespace
}  // namespace rondo::test
