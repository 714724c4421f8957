#include <fmt/format.h>

#include <map>
#include <nlohmann/json.hpp>

#include "core/contractors/generate.h"
#include "core/contractors/read_network.h"
#include "core/contractors/report.h"
#include "core/run/parallel.h"
#include "tests/support/plain_contractors.h"
#include "tests/support/support.h"

namespace rondo::test {
namespace {

using namespace contractors;

RoadNetwork network_from(const std::string& yaml, std::vector<std::string> overrides = {}) {
  Config config({"plan.yaml", yaml}, {}, std::move(overrides));
  return read_road_network(config);
}

Coordination coordinated(const RoadNetwork& network, bool exact = true,
                         const SolverLimits& budget = {}) {
  Progress quiet;
  return {network, network.start(), {.try_exact = exact}, budget, quiet};
}

Coordination searched(const RoadNetwork& network, const SolverLimits& budget = {},
                      const Checkpoint& stored = {}) {
  Progress quiet;
  return {network, network.start(), {.try_tables = false}, budget, quiet, stored};
}

void expect_as_forecast(const RoadNetwork& network, const Coordination& plan) {
  const Json result = to_json(contractors_report(plan));
  const Takings takings = play(network, plan);
  EXPECT_NEAR(result["value"], takings.welfare, 1e-9);
  for (int who = 0; who < network.size(); ++who) {
    const Json& its = result["contractors"][std::to_string(who)];
    EXPECT_NEAR(its["transfer"], takings.transfers[who], 1e-9);
    EXPECT_NEAR(its["utility"], takings.profits[who] + takings.transfers[who], 1e-9);
  }
}

TEST(Contractors, AgreeWithPlainBackwardInduction) {
  Random random(1);
  for (int round = 0; round < 100; ++round) {
    RoadNetwork network = random_network(random, round % 8 == 0 ? 3 : 1 + round % 2);
    if (round >= 40) network = in_general_form(network, random);
    const Json result = to_json(contractors_report(coordinated(network)));
    const Json by_search = to_json(contractors_report(searched(network)));
    const double best = best_welfare(network);
    EXPECT_NEAR(result["value"], best, 1e-9) << round;
    EXPECT_NEAR(by_search["value"], best, 1e-9) << round;
    for (int who = 0; who < network.size(); ++who) {
      const double utility = best - best_welfare(network, who);
      EXPECT_NEAR(result["contractors"][std::to_string(who)]["utility"], utility, 1e-9) << round;
      EXPECT_NEAR(by_search["contractors"][std::to_string(who)]["utility"], utility, 1e-9) << round;
    }
    EXPECT_GE(result["comparisons"]["best_response"]["loss"], 0);
    EXPECT_GE(result["comparisons"]["alone"]["loss"],
              result["comparisons"]["best_response"].value("loss", 0.0) - 1e-9);
    EXPECT_GE(to_json(contractors_report(coordinated(network, false)))["upper"], best - 1e-9)
        << round;
  }
}

TEST(Contractors, EarnAndPayWhatIsExpected) {
  Random random(2);
  for (int round = 0; round < 90; ++round) {
    SCOPED_TRACE(round);
    RoadNetwork network = random_network(random, 3);
    if (round % 2 == 1) network = in_general_form(network, random);
    expect_as_forecast(network,
                       round % 3 == 2 ? searched(network) : coordinated(network, round % 3 == 1));
  }
}

TEST(Contractors, AreSearchedToTheSameOptimumAsByTables) {
  Random random(4);
  for (int round = 0; round < 200; ++round) {
    RoadNetwork network = random_network(random, 4 + round % 2);
    if (round % 3 != 0) network = in_general_form(network, random);
    const ContractorsResult tables = contractors_report(coordinated(network));
    const ContractorsResult search = contractors_report(searched(network));
    EXPECT_TRUE(search.guaranteed);
    EXPECT_NEAR(search.value, tables.value, 1e-9) << round;
    for (int who = 0; who < network.size(); ++who)
      EXPECT_NEAR(search.contractors[who].second.utility, tables.contractors[who].second.utility,
                  1e-9)
          << round;
  }
}

TEST(Contractors, AreBoundedWithSavingsBetweenTeams) {
  Random random(5);
  for (int round = 0; round < 100; ++round) {
    const RoadNetwork network = in_general_form(random_network(random, 4), random);
    const double best = contractors_report(coordinated(network)).value;
    // The less memory there is, the smaller the teams are.
    for (const double bytes : {0.0, 1e4, 1e5})
      EXPECT_GE(contractors_report(coordinated(network, false, {.bytes = bytes})).upper,
                best - 1e-9)
          << round;
  }
}

TEST(Contractors, WorkAtALossForASharedSaving) {
  // Each loses 3 by working, and together they save 10 in each of two periods.
  const RoadNetwork network = network_from(R"(horizon: 2
contractors:
  - {id: a, roads: [{id: p, quality: 0, quality_cost: [0], activities: [{id: x, cost: 3}]}]}
  - {id: b, roads: [{id: q, quality: 0, quality_cost: [0], activities: [{id: y, cost: 3}]}]}
interference: [{between: [x, y], cost: -10}])");
  for (const ContractorsResult& result :
       {contractors_report(coordinated(network)), contractors_report(searched(network))}) {
    EXPECT_EQ(result.value, 8);
    EXPECT_EQ(result.alone.value, 0);
    EXPECT_EQ(result.contractors[0].second.transfer, 14);
  }
}

TEST(Contractors, AreSearchedWhenTheTablesDoNotFit) {
  const RoadNetwork network = network_from(contractors_config(
      {.portfolio = true, .contractors = 3, .roads = 2, .activities = 2, .horizon = 4}, 1));
  const Works works(network, network.start());
  const SolverLimits cramped{.bytes = JointPolicy(works, network.everyone()).bytes()};
  const Coordination plan = coordinated(network, true, cramped);
  const ContractorsResult result = contractors_report(plan);
  EXPECT_NE(plan.groups().front().searched, nullptr);
  EXPECT_EQ(result.stopped, StopReason::kFinished);
  EXPECT_NEAR(result.value, contractors_report(coordinated(network)).value, 1e-9);
  EXPECT_EQ(plan.saved().number<int>("contractors.format"), 2);
  EXPECT_EQ(coordinated(network).saved().number<int>("contractors.format"), 1);
}

TEST(Contractors, ActOnAStoredSearchEvenIfItsNodesWereNumberedOtherwise) {
  Random random(6);
  for (int round = 0; round < 20; ++round) {
    const RoadNetwork network = in_general_form(random_network(random, 3), random);
    const Coordination plan = searched(network);
    Checkpoint stored = plan.saved();
    if (round % 2 == 1 && stored.has("contractors.search.0+1+2.losses")) {
      const size_t count = stored.array<double>("contractors.search.0+1+2.losses").size();
      stored.put("contractors.search.0+1+2.losses", std::vector(count, 99.0));
      stored.put("contractors.search.0+1+2.numbering", std::vector{0});
    }
    const Coordination again = searched(network, {}, stored);
    EXPECT_NEAR(contractors_report(again).value, contractors_report(plan).value, 1e-9);
    EXPECT_EQ(present(again.decide(network.start())).activities,
              present(plan.decide(network.start())).activities);
    expect_as_forecast(network, again);
  }
}

TEST(Contractors, GainNothingByMisreporting) {
  Random random(3);
  int harmed = 0;
  for (int round = 0; round < 150; ++round) {
    RoadNetwork truth = random_network(random, 2 + round % 2);
    if (round % 3 == 0) truth = in_general_form(truth, random);
    const int liar = random.below(truth.size());
    RoadNetwork told = truth;
    // A claim that something cannot happen would be found out when it does.
    const auto any_chance = [&] { return 0.05 + 0.9 * random.uniform(); };
    for (Road& road : told.contractors[liar].roads) {
      road.degrade = any_chance();
      road.varying_degrade = {};
    }
    for (const int number : told.contractors[liar].activities) {
      for (double& cost : told.activities[number].cost) cost *= random.around(1, 4);
      told.activities[number].success = any_chance();
      told.activities[number].delay_chance = any_chance();
    }
    const auto utility = [&](const RoadNetwork& report) {
      const Takings takings = play(truth, round % 4 < 2 ? coordinated(report) : searched(report));
      return takings.profits[liar] + takings.transfers[liar];
    };
    const double gain = utility(told) - utility(truth);
    EXPECT_LE(gain, 1e-9) << round;
    harmed += gain < -1e-6 ? 1 : 0;
  }
  EXPECT_GT(harmed, 30);
}

TEST(Contractors, FallBackOnBestResponsePastTheLimit) {
  const RoadNetwork network = network_from(contractors_config({.contractors = 4}, 1));
  const Json exact = to_json(contractors_report(coordinated(network)));
  const Json cramped = to_json(contractors_report(coordinated(network, true, {.bytes = 1e4})));
  EXPECT_EQ(exact["guaranteed"], true);
  EXPECT_EQ(cramped["guaranteed"], false);
  EXPECT_EQ(cramped["stopped"], "memory limit");
  EXPECT_EQ(cramped["value"], exact["comparisons"]["best_response"]["value"]);
  EXPECT_GT(cramped["upper"], exact["value"]);
  for (const char* plan : {"alone", "best_response"}) {
    EXPECT_GT(cramped["comparisons"][plan]["loss"], exact["comparisons"][plan]["loss"]);
    EXPECT_LE(cramped["comparisons"][plan]["least_loss"], exact["comparisons"][plan]["loss"]);
    EXPECT_EQ(exact["comparisons"][plan]["least_loss"], exact["comparisons"][plan]["loss"]);
  }
  set_thread_count(1);
  EXPECT_EQ(to_json(contractors_report(coordinated(network))), exact);
  set_thread_count(0);
}

TEST(Contractors, NameWhatIsWrong) {
  const std::string yaml = contractors_config({.portfolio = true, .horizon = 3}, 1);
  const std::string activity = "contractors.1.roads.0.activities.0.";
  const std::map<std::string, std::vector<std::string>> faults{
      {"interference.0.between.1=paint", {"interference", "no activity has this id"}},
      {activity + "success=1.2", {"success", "1.2"}},
      {activity + "delay.chance=-1", {"delay.chance"}},
      {activity + "cost=[1, 2]", {"lists 2 costs", "3 periods"}},
      {activity + "id=c1r1a1", {"repeats", "plan.yaml:"}},
      {"contractors.0.roads.0.quality=6", {"quality", "5"}}};
  for (const auto& fault : faults)
    EXPECT_TRUE(refuses([&] { network_from(yaml, {fault.first}); }, fault.second));
  const RoadNetwork vast = network_from(contractors_config({.contractors = 1, .roads = 30}, 1));
  EXPECT_TRUE(refuses([&] { coordinated(vast); }, {"\"c1\"", "limit"}));
}

}  // namespace
}  // namespace rondo::test
