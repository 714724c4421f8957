#include <nlohmann/json.hpp>

#include "core/io/errors.h"
#include "core/service/model/generate.h"
#include "core/service/model/warnings.h"
#include "core/service/read/read_plan.h"
#include "core/service/read/read_problem.h"
#include "core/service/report.h"
#include "tests/support/support.h"

namespace rondo::test {
namespace {

using namespace service;

ServiceProblem two_sites(const std::string& first,
                         const std::string& rest = "travel: {matrix: [[0, 1], [1, 0]]}") {
  return problem_from("problem: service\nsites:\n  - {id: a, " + first +
                      "}\n  - {id: b, x: 1.9, y: 0, lat: 1, lon: 0}\n" + rest);
}

std::vector<double> pays(const std::string& keys, const std::vector<Time>& gaps) {
  const Payoff payoff = two_sites(keys).sites[0].payoff;
  std::vector<double> values;
  values.reserve(gaps.size());
  for (const Time gap : gaps) values.push_back(payoff(gap));
  return values;
}

Json evaluated(const ServiceProblem& problem, const std::string& name, const std::string& text) {
  const auto plan = std::get<TimedSchedule>(read_plan({name, text}, problem));
  return to_json(schedule_report(problem, plan.stops, plan.start));
}

TEST(Payoffs, FollowEachForm) {
  using Values = std::vector<double>;
  EXPECT_EQ(pays("payoff: {points: [[2, 5], [6, 1]], slope_after: -2}", {1, 2, 4, 6, 8}),
            (Values{5, 5, 3, 1, -3}));
  EXPECT_EQ(pays("payoff: {every: 4}", {1, 4, 6}), (Values{0.25, 1, 0.5}));
  EXPECT_EQ(pays("every: 4, pays: 8, late: 1", {2, 4, 6}), (Values{4, 8, 6}));
  EXPECT_EQ(pays("payoff: {from: 3, to: 5, pays: 7}", {2, 3, 5, 6}), (Values{0, 7, 7, 0}));
  EXPECT_EQ(pays("payoff: {from: 3, to: 3, pays: 7, late: 2}", {2, 3, 4}), (Values{0, 7, 5}));
  EXPECT_DOUBLE_EQ(pays("payoff: {rate: 2, survival: 0.5}", {3})[0], 3.5);
  EXPECT_EQ(pays("service: 1", {9}), (Values{0}));
}

TEST(Travel, RoundsUpUnlessToldOtherwise) {
  EXPECT_EQ(two_sites("x: 0.6, y: 0", "travel: {metric: euclidean}").travel(0, 1), 2);
  EXPECT_EQ(two_sites("x: 0.6, y: 0", "travel: {metric: euclidean, round: nearest}").travel(0, 1),
            1);
  EXPECT_EQ(two_sites("x: 0, y: 3", "travel: {metric: manhattan}").travel(0, 1), 5);
}

TEST(Travel, TakesAtLeastOneUnitBetweenSitesAtOnePlace) {
  const ServiceProblem problem = two_sites("x: 1.9, y: 0", "travel: {metric: euclidean}");
  EXPECT_EQ(problem.move_time(0, 1), 1);
  EXPECT_FALSE(problem.has_move(0, 0));
}

TEST(Travel, FollowsTheGreatCircleAtASpeed) {
  // A degree of latitude is 111.195 km.
  EXPECT_EQ(two_sites("lat: 0, lon: 0", "unit: minute\ntravel: {speed: 60 km/h}").travel(0, 1),
            145);
  EXPECT_EQ(
      two_sites("lat: 0, lon: 0", "unit: second\ntravel: {speed: 1 m/s, detour: 1}").travel(1, 0),
      111196);
}

TEST(Travel, KeepsAMatrixOneWayAndItsNullsClosed) {
  const ServiceProblem problem = two_sites("x: 0", "travel: {matrix: [[3, 7], [null, 0]]}");
  EXPECT_EQ(problem.travel_times,
            (std::vector<Time>{3, 7, ServiceProblem::kNoMove, ServiceProblem::kNoMove}));
}

TEST(Travel, ReadsAPatrolGraphAndNamesItsSites) {
  const std::string yaml = "problem: service\nsites: {defaults: {every: 9}}\ntravel: {file: data}";
  const ServiceProblem problem =
      problem_from(yaml, "3\n9 9 0.1 0 0\n5 0 0 1 6 E 4\n6 1 0 2 5 W 3 7 N 2\n7 1 1 1 6 S 2\n");
  EXPECT_EQ(problem.sites[2].id, "7");
  EXPECT_EQ(problem.sites[2].payoff(9), 1);
  EXPECT_EQ(problem.travel(0, 1), 4);
  EXPECT_EQ(problem.travel(1, 0), 3);
  EXPECT_FALSE(problem.has_move(0, 2));
  EXPECT_TRUE(
      refuses([&] { problem_from(yaml, "2\n9 9 1 0 0\n5 0 0 1 6 E 4\n"); }, {"data:3", "ends"}));
  EXPECT_TRUE(refuses([&] { problem_from(yaml, "1\n9 9 1 0 0\n5 0 0\n1 8 E 4\n"); },
                      {"data:4", "no site"}));
}

TEST(Problems, NameEachFaultAndItsFix) {
  EXPECT_TRUE(refuses([] { two_sites("service: -4"); },
                      {"plan.yaml:3", "sites[0].service", "-4", "negative"}));
  EXPECT_TRUE(refuses([] { two_sites("servce: 4"); }, {"plan.yaml:3", "\"service\""}));
  EXPECT_TRUE(refuses([] { two_sites("every: 2d"); }, {"unit: minute"}));
  EXPECT_TRUE(refuses([] { two_sites("lat: 144.9, lon: -37"); }, {"swap"}));
  EXPECT_TRUE(
      refuses([] { two_sites("payoff: {points: [[1, 1]], slope_after: 2}"); }, {"slope_after"}));
  EXPECT_TRUE(refuses([] { two_sites("payoff: {points: [[2, 1], [2, 3]]}"); }, {"rise"}));
  EXPECT_TRUE(refuses([] { two_sites("every: 3, payoff: {every: 4}"); }, {"keep one"}));
  EXPECT_TRUE(refuses([] { two_sites("x: 0", "travel: {matrix: [[0, 1], [1]]}"); },
                      {"travel.matrix[1]", "2 times"}));
  EXPECT_TRUE(refuses([] { two_sites("x: 0", "travel: {edges: [[a, c, 1]]}"); },
                      {"plan.yaml:5", "\"c\"", "no site"}));
  EXPECT_TRUE(refuses([] { two_sites("x: 0", ""); }, {"travel", "speed"}));
}

TEST(Problems, SayWhichRequiredSiteCannotBeReached) {
  const ServiceProblem problem =
      two_sites("required: true", "travel: {edges: [[a, b, 1], [b, b, 1]]}");
  EXPECT_THROW(viable_regions(problem), Infeasible);
}

TEST(Problems, DoubtASiteFarFromAllOthers) {
  const std::string yaml =
      "problem: service\nunit: minute\ntravel: {speed: 30 km/h}\nsites: {file: data, defaults: "
      "{every: 1d}}";
  const std::string town = "lat,lon\n50,14\n50.01,14\n50,14.01\n50.01,14.01\n";
  EXPECT_TRUE(warnings_about(problem_from(yaml, town)).empty());
  EXPECT_TRUE(warnings_about(problem_from(yaml, town + "14,50\n")).at(0).starts_with("\"5\""));
  const std::string summed = "id,lat,lon\na,1,1\nb,1.01,1\nTOTAL,1,1.01\n";
  EXPECT_TRUE(warnings_about(problem_from(yaml, summed)).at(0).starts_with("\"TOTAL\""));
}

TEST(Grids, HaveThePapersSitesOnDistinctCells) {
  const ServiceProblem problem = problem_from(grid_config(20, 3));
  ASSERT_EQ(problem.size(), 81);
  EXPECT_EQ(std::ranges::count(problem.travel_times, 0), 0);
  EXPECT_EQ(problem.neglect_value(), -120);
  EXPECT_NE(grid_config(20, 3), grid_config(20, 4));
}

TEST(Plans, GetTheirTimesFilledInPastThirtyTwoBits) {
  const ServiceProblem problem =
      two_sites("x: 0", "travel: {matrix: [[0, 1500000000], [1500000000, 0]]}");
  const Json report = evaluated(problem, "plan.json",
                                R"({"schedule": {"visits": [{"site": "a"}, {"site": "b"}]}})");
  EXPECT_EQ(report["schedule"]["period"], 3'000'000'000);
  EXPECT_EQ(report["schedule"]["visits"][1]["time"], 1'500'000'000);
}

TEST(Plans, MayMarkThousandsInATable) {
  const Json report =
      evaluated(two_sites("x: 0"), "plan.csv", "site;time;period\na;0;2.000\nb;1.343;2.000\n");
  EXPECT_EQ(report["schedule"]["visits"][1]["time"], 1343);
  EXPECT_EQ(report["schedule"]["period"], 2000);
}

TEST(Plans, AreSummarisedForAPlanner) {
  const Json report =
      evaluated(two_sites("every: 4, service: 2", "travel: {matrix: [[1, 1], [1, 0]]}"), "plan.csv",
                "Site;Time;Period\na;5;10\na;8;10\n");
  EXPECT_EQ(report["summary"], Json::parse(R"({
    "time_shares": {"travelling": 0.2, "serving": 0.4, "waiting": 0.4}, "left_out": ["b"],
    "sites": [{"site": "a", "visits": 2, "shortest_gap": 3, "longest_gap": 7, "asked_at_most": 4, "late_by": 3}]})"));
  EXPECT_EQ(report["value"], 0.1);
}

TEST(Plans, NameTheRuleThatTheyBreak) {
  const ServiceProblem problem =
      two_sites("required: true", "waits: [[b, a]]\ntravel: {matrix: [[0, 2], [2, 1]]}");
  const auto breaks = [&](const std::string& rows, const std::vector<std::string>& parts) {
    return refuses([&] { evaluated(problem, "plan.csv", "site,time,period\n" + rows); }, parts);
  };
  EXPECT_TRUE(breaks("a,0,9\nb,1,9\n", {"plan.csv:3", "at least 2"}));
  EXPECT_TRUE(breaks("a,0,9\nb,3,9\n", {"plan.csv:3", "waits"}));
  EXPECT_TRUE(breaks("a,0,3\nb,2,3\n", {"period", "at least 4"}));
  EXPECT_TRUE(breaks("a\na\n", {"from \"a\" to \"a\""}));
  EXPECT_TRUE(breaks("b\n", {"\"a\"", "required"}));
  EXPECT_TRUE(refuses(
      [&] {
        read_plan({"plan.yaml", "strategy: {moves: [{from: b, to: b, probability: 0.5}]}"},
                  problem);
      },
      {"\"b\"", "0.5"}));
}

}  // namespace
}  // namespace rondo::test
