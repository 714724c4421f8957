#include <sstream>

#include "core/io/files.h"
#include "core/run/parallel.h"
#include "tests/support/patrols.h"
#include "tests/support/runs.h"
#include "tools/export/typed_export.h"
#include "training/api/typed_api.h"
#include "training/settings/patrol_layout.h"

namespace rondo::test {
namespace {

class Patrol : public ::testing::Test {
 protected:
  patrol::PatrolResult trained(const std::string& yaml, std::vector<std::string> overrides = {}) {
    return std::get<patrol::PatrolResult>(api::train(
        scratch.write("plan.yaml", yaml),
        {.overrides = std::move(overrides), .device = "cpu", .out = run, .overwrite = true}));
  }

  [[nodiscard]] std::string acted(const std::string& state,
                                  std::optional<std::uint64_t> seed) const {
    std::string lines;
    for (int line = 0; line < 100; ++line) lines += state + '\n';
    std::istringstream states(lines);
    std::ostringstream decisions;
    api::act(run, states, decisions, {}, seed);
    return decisions.str();
  }

  /// Four rooms, of which the guard can see three within an attack.
  const std::string four_rooms = star_patrol(4, "worth: 10, attack_time: 6") + "unit: minute\n";
  const std::vector<std::string> briefly{"training={steps: 60, restarts: 6, batch: 2}"};
  Scratch scratch;
  std::filesystem::path run = scratch / "run";
};

TEST_F(Patrol, FindsTheBestStrategyWithoutMemory) {
  // After the hall is left for another room, two more draws come in time: 1 - (3/4)² = 7/16.
  const patrol::PatrolResult result = trained(four_rooms, {"training={memory: 1, restarts: 2}"});
  EXPECT_NEAR(result.value, 10 * 7.0 / 16, 1e-3);
  EXPECT_EQ(result.states(), 5);
  ASSERT_TRUE(result.baselines);
  EXPECT_EQ(result.baselines.value_or(patrol::Baselines()).random_walk, 10 * 7.0 / 16);
  EXPECT_EQ(result.baselines.value_or(patrol::Baselines()).fixed_round, 0);
  EXPECT_NEAR(result.bound.value_or(0), 7.5, 1e-9);
}

TEST_F(Patrol, GivesMostMemoryToTheHallAndGainsByIt) {
  const patrol::PatrolResult result = trained(four_rooms, {"training.restarts=8"});
  EXPECT_GT(result.value, 5.5);
  EXPECT_LE(result.value, 7.5);
  EXPECT_GT(*find_named(result.memory, "hall"), *find_named(result.memory, "r0"));
  const std::string strategy = api::export_run(run, api::Format::kStrategy);
  EXPECT_NEAR(base_of(api::evaluate(scratch / "plan.yaml", {"strategy.json", strategy})).value,
              result.value, 1e-12);
}

TEST_F(Patrol, StopsAtOnceWhereAFixedRoundIsPerfectUnlessItsMemoryIsNotAllowed) {
  const std::string config = star_patrol(4, "worth: 10, attack_time: 8");
  const patrol::PatrolResult perfect = trained(config, {"training.time_limit=1h"});
  EXPECT_EQ(perfect.value, 10);
  EXPECT_EQ(perfect.stopped, StopReason::kFinished);
  const patrol::PatrolResult limited =
      trained(config, {"training={memory: 2, steps: 50, restarts: 2}"});
  EXPECT_LT(limited.value, 10);
  EXPECT_LE(*find_named(limited.memory, "hall"), 2);
  EXPECT_EQ(limited.baselines.value_or(patrol::Baselines()).fixed_round, 10);
}

TEST_F(Patrol, NeverPassesItsBound) {
  Random random(1);
  for (int trial = 0; trial < 8; ++trial) {
    const patrol::PatrolResult result = api::train(random_patrol(random, 2 + trial % 4, 20),
                                                   {.steps = 100, .restarts = 2, .device = "cpu"});
    EXPECT_LE(result.value, result.bound.value_or(-1)) << trial;
    EXPECT_GE(result.value, result.baselines.value_or(patrol::Baselines{1e9}).fixed_round - 1e-12);
  }
}

TEST_F(Patrol, StillProtectsTheOthersWhereATargetIsLost) {
  const patrol::PatrolResult result = trained(
      "problem: patrol\nsites: [{id: island, worth: 2, attack_time: 9}, {id: a, worth: 3, "
      "attack_time: 2}, {id: b, worth: 1, attack_time: 2}]\n"
      "travel: {edges: [[island, a, 1], [a, b, 1], [b, a, 1]]}");
  EXPECT_EQ(result.value, 1);
  EXPECT_EQ(result.bound, 1);
  EXPECT_EQ(result.weakest.target, "island");
  EXPECT_EQ(result.targets[2].caught, 1);
  EXPECT_EQ(trained(star_patrol(2, "worth: 1, attack_time: 1")).value, 0);
}

TEST_F(Patrol, RefusesAStrategyPastTheLimits) {
  EXPECT_TRUE(
      refuses([&] { trained(star_patrol(40, "worth: 1, attack_time: 9"), {"training.memory=64"}); },
              {"plan.yaml", "250000", "lower training.memory"}));
}

TEST_F(Patrol, TrainsOnLongerTicksWhereAttacksLastVeryMany) {
  const std::string config =
      "problem: patrol\nsites: {defaults: {worth: 1, attack_time: 6100}, file: rooms.csv}\n"
      "travel: {metric: manhattan}\nintruder: {sees: position}";
  scratch.write("rooms.csv", "x,y\n0,0\n2001,0\n0,2003\n2001,2003\n");
  Config read = Config::load(scratch.write("plan.yaml", config));
  EXPECT_EQ(patrol::training_tick(patrol::read_patrol_problem(read)), 6);
  const patrol::PatrolResult result =
      trained(config, {"training={steps: 100, restarts: 2, memory: 1}"});
  EXPECT_GT(result.value, 1.2 * result.baselines.value_or(patrol::Baselines{0, 1}).random_walk);
}

TEST_F(Patrol, EndsAlikeAfterAnyInterruptionAndOnAnyThreads) {
  trained(four_rooms, briefly);
  const Json unbroken = best_result(run);
  for (const int units : {1, 2, 4, 5, 7}) {
    const std::filesystem::path broken = scratch / std::to_string(units);
    EXPECT_EQ(
        train_for_units(Config::load(scratch / "plan.yaml", briefly), broken, units)["stopped"],
        "interrupted");
    EXPECT_EQ(without_run(resume(broken, {.device = "cpu", .threads = 1 + units % 3})), unbroken)
        << units;
    EXPECT_EQ(metrics_of(broken), metrics_of(run));
  }
}

TEST_F(Patrol, ActsUnpredictablyUnlessItHasASeed) {
  trained(four_rooms, {"training={memory: 1, steps: 10, restarts: 1}"});
  const std::string hall = R"({"site": "hall", "memory": 0})";
  EXPECT_NE(acted(hall, std::nullopt), acted(hall, std::nullopt));
  EXPECT_EQ(acted(hall, 5), acted(hall, 5));
  EXPECT_TRUE(acted(R"({"site": "r2"})", 5).starts_with(R"({"site":"hall","memory":0,"wait":0})"));
}

TEST_F(Patrol, SharesActWithARoundWhoseDrawsRepeat) {
  train(scratch.write("round.yaml", kFigure1),
        {.out = run,
         .overrides = {"training={steps: 20, restarts: 1}", "search.enabled=false"},
         .device = "cpu"});
  const std::string decisions = acted(R"({"site": "v"})", std::nullopt);
  EXPECT_EQ(decisions, acted(R"({"site": "v"})", 0));
  EXPECT_NE(decisions.find(R"("site":"u")"), std::string::npos);
  EXPECT_NE(decisions.find(R"("site":"v")"), std::string::npos);
}

TEST_F(Patrol, DrawsANightsRoute) {
  trained(four_rooms, briefly);
  const auto exported = [&](api::Format format, const ExportOptions& options) {
    return api::export_run(run, format, options);
  };
  const std::string night = exported(api::Format::kCsv, {});
  EXPECT_TRUE(night.starts_with("stop,site,time\n1,hall,0\n2,r")) << night;
  EXPECT_TRUE(night.ends_with("\n481,hall,480\n"));
  EXPECT_NE(night, exported(api::Format::kCsv, {}));
  // Prague's clocks go from 02:00 to 03:00 in this night.
  const ExportOptions options{
      .start = "2027-03-28T01:30", .time_zone = "Europe/Prague", .duration = "1h", .seed = 3};
  const std::string hour = exported(api::Format::kCsv, options);
  EXPECT_EQ(hour, exported(api::Format::kCsv, options));
  EXPECT_TRUE(hour.ends_with("\n61,hall,60,2027-03-28 03:30:00\n")) << hour;
  const std::string calendar = exported(api::Format::kIcs, options);
  EXPECT_NE(calendar.find("DTSTART:20270328T013000Z"), std::string::npos);
  EXPECT_EQ(calendar.find("RRULE", calendar.find("BEGIN:VEVENT")), std::string::npos);
  EXPECT_TRUE(
      refuses([&] { exported(api::Format::kCsv, {.duration = "soon"}); }, {"duration", "8h"}));
  EXPECT_TRUE(refuses([&] { exported(api::Format::kCsv, {.duration = "99w"}); }, {"100000 stops"}));
}

TEST_F(Patrol, KeepsAnIdAsTextOnItsPageAndInItsSheets) {
  trained(
      "problem: patrol\nsites: [{id: '=<b>', worth: 1, attack_time: 2}]\n"
      "travel: {edges: [['=<b>', '=<b>', 1]]}");
  const std::string page = api::export_run(run, api::Format::kHtml);
  EXPECT_NE(page.find("=&#60;b&#62; 100%"), std::string::npos);
  EXPECT_EQ(page.find("=<b>"), std::string::npos);
  for (const char* table : {"", "targets"}) {
    const std::string sheet = api::export_run(run, api::Format::kCsv, {.table = table});
    EXPECT_NE(sheet.find("'=<b>"), std::string::npos) << sheet;
  }
}

}  // namespace
}  // namespace rondo::test
