#include <nlohmann/json.hpp>

#include "core/patrol/init.h"
#include "core/patrol/reach.h"
#include "core/patrol/report.h"
#include "tests/support/patrols.h"

namespace rondo::test {
namespace {

::testing::AssertionResult refuses_patrol(const std::string& yaml,
                                          const std::vector<std::string>& parts) {
  return refuses([&] { patrol_from(yaml); }, parts);
}

TEST(PatrolReader, NamesThePlaceOfEachFault) {
  EXPECT_TRUE(refuses_patrol(star_patrol(2, "service: 1"), {"plan.yaml:2", "no target"}));
  EXPECT_TRUE(refuses_patrol(star_patrol(1, "worth: 0, attack_time: 4"), {"no target"}));
  for (const std::string detection : {"1.5", "-0.1"}) {
    EXPECT_TRUE(refuses_patrol(star_patrol(1, "worth: 1, attack_time: 4, detection: " + detection),
                               {"plan.yaml:2", "detection is " + detection}));
  }
  EXPECT_TRUE(refuses_patrol(star_patrol(1, "worth: 1"), {"plan.yaml:2", "attack_time"}));
  EXPECT_TRUE(refuses_patrol(star_patrol(1, "worth: 1, attack_time: 0.5"), {"at least one unit"}));
  EXPECT_TRUE(refuses_patrol(star_patrol(1, "worth: 1, attack_time: 4, every: 3"), {"every"}));
  const std::string sound = star_patrol(1, "worth: 1, attack_time: 4");
  EXPECT_TRUE(refuses_patrol(sound + "intruder: {sees: moves}", {"plan.yaml:4", "\"move\""}));
  EXPECT_TRUE(refuses_patrol(sound + "waits: all", {"plan.yaml:4", "waits"}));
}

TEST(PatrolReader, RefusesWhatIsPastTheLimits) {
  EXPECT_TRUE(
      refuses_patrol(star_patrol(500, "worth: 1, attack_time: 4"), {"plan.yaml:2", "501", "500"}));
  EXPECT_TRUE(refuses_patrol(star_patrol(1, "worth: 1, attack_time: 100001"),
                             {"plan.yaml:2", "attack_time", "100000", "larger unit"}));
}

TEST(PatrolReader, RoundsAnAttackDownAndAMoveUp) {
  const patrol::PatrolProblem problem = patrol_from(
      "problem: patrol\nunit: minute\nsites: [{id: a, worth: 1, attack_time: 170s}]\n"
      "travel: {edges: [[a, a, 130s]]}");
  EXPECT_EQ(problem.targets[0].attack_time, 2);
  EXPECT_EQ(problem.map.move_time(0, 0), 3);
}

TEST(PatrolWarnings, NameEachTargetThatCannotBeReachedInTime) {
  const patrol::PatrolProblem problem = patrol_from(
      "problem: patrol\nsites: [{id: slow, worth: 1, attack_time: 9}, {id: fine, worth: 5, "
      "attack_time: 10}, {id: far, worth: 2, attack_time: 6}]\n"
      "travel: {edges: [[slow, fine, 5], [fine, slow, 5], [fine, far, 4], [far, fine, 1]]}");
  const std::vector<std::string> warnings = patrol::warnings_about(problem);
  ASSERT_EQ(warnings.size(), 2);
  EXPECT_TRUE(warnings[0].starts_with("\"slow\" cannot be reached within its attack_time of 9"));
  EXPECT_NE(warnings[1].find("\"far\" cannot be reached within its attack_time of 6 from \"slow\""),
            std::string::npos);
  const patrol::Defence defence = patrol::Defence::of(problem);
  EXPECT_EQ(defence.problem.targets.size(), 2);
  EXPECT_EQ(defence.lost_worth, 1);
}

TEST(PatrolInMemory, IsCheckedFieldByField) {
  patrol::PatrolProblem problem = patrol_from(star_patrol(2, "worth: 1, attack_time: 4"));
  problem.targets[0].detection = 2;
  problem.targets[1].attack_time = 0;
  EXPECT_TRUE(
      refuses([&] { patrol::prepared(problem); }, {"\"r0\": detection", "\"r1\": attack_time"}));
  problem.targets[0].site = 3;
  EXPECT_TRUE(refuses([&] { patrol::prepared(problem); }, {"site is 3"}));
}

TEST(PatrolEvaluation, ScoresAFixedRoundAndRefusesAWait) {
  const patrol::PatrolProblem problem =
      patrol_from(star_patrol(2, "worth: 4, attack_time: 8, detection: 0.5"));
  EXPECT_EQ(patrol::evaluate_patrol(problem, {"round.csv", "site\nhall\nr0\nhall\nr1\n"}).value, 3);
  EXPECT_TRUE(refuses(
      [&] {
        patrol::evaluate_patrol(problem,
                                {"round.yaml", "schedule: {period: 3, visits: [hall, r0]}"});
      },
      {"round.yaml:1", "wait"}));
}

patrol::PatrolProblem drafted(const Scratch& scratch, const std::string& name,
                              const std::string& bytes) {
  const std::string yaml =
      patrol::init(scratch.write(name, bytes), {.folder = scratch / ""}).config;
  Config config = Config::load(scratch.write("plan.yaml", yaml));
  return patrol::read_patrol_problem(config);
}

TEST(PatrolInit, MakesEachVertexOfAFloorPlanATarget) {
  const Scratch scratch;
  const patrol::PatrolProblem problem =
      drafted(scratch, "floor.graph",
              "3 9 9 1 0 0\n0 0 0 1 1 E 10\n1 4 0 2 0 W 10 2 E 15\n2 8 1 1 1 W 15\n");
  ASSERT_EQ(problem.targets.size(), 3);
  EXPECT_EQ(problem.targets[0].attack_time, 40) << "a tour takes 50";
  EXPECT_EQ(problem.map.sites[2].x, 8);
  EXPECT_TRUE(patrol::looks_like_a_patrol(scratch / "floor.graph"));
}

TEST(PatrolInit, KeepsWhatATableSays) {
  const Scratch scratch;
  const patrol::PatrolProblem problem = drafted(scratch, "rooms.csv",
                                                "Room;x;y;Worth;Attack time (h);Detection\nVault: "
                                                "A;0;0;9;2;0,5\nhall;3;4;;;\nshop;6;8;2;1;\n");
  ASSERT_EQ(problem.targets.size(), 2);
  EXPECT_EQ(problem.id_of(problem.targets[0]), "Vault: A");
  EXPECT_EQ(problem.targets[0].attack_time, 120);
  EXPECT_EQ(problem.targets[0].detection, 0.5);
  EXPECT_TRUE(patrol::looks_like_a_patrol(scratch / "rooms.csv"));
  EXPECT_FALSE(patrol::looks_like_a_patrol(scratch.write("round.csv", "id,x,y,every\na,0,0,3\n")));
  EXPECT_TRUE(
      refuses([&] { drafted(scratch, "lost.csv", "id,worth\na,1\n"); }, {"lost.csv:1", "x and y"}));
}

}  // namespace
}  // namespace rondo::test
