#include <fmt/format.h>

#include "core/repair/generate.h"
#include "core/service/model/generate.h"
#include "tests/support/runs.h"
#include "tests/support/support.h"
#include "tests/support/ticking_clock.h"

namespace rondo::test {
namespace {

using namespace repair;
using namespace service;

std::string rota_config(int sites) {
  Random random(1);
  return scattered_config(random, sites, [](int site) { return 1440 * (site % 2 == 0 ? 4 : 14); }) +
         "unit: minute\ncalendar: {depot: '1', crews: 2, cycle: 2w, shift: 8-16}\n";
}

/// Each has units of work that look at the clock far more often than the limit has ticks.
struct LongWork {
  std::string name;
  std::string config;
  std::vector<std::string> overrides;
};

class TimeLimit : public ::testing::Test {
 protected:
  Json trained(const LongWork& work, const std::string& run, Options options = {}) {
    options.out = scratch / (work.name + run);
    options.overrides = work.overrides;
    options.device = "cpu";
    options.threads = 1;
    return without_run(train(scratch.write("plan.yaml", work.config), options));
  }

  Scratch scratch;
};

TEST_F(TimeLimit, HoldsInsideEveryKindOfLongUnit) {
  const std::string grid = grid_config(4, 1);
  const std::vector<LongWork> cases{
      {"sampling",
       grid,
       {"training={memory: 1, steps: 1, restarts: 1, route_moves: 2000000, longest_cycle: "
        "100000}"}},
      {"kernel",
       grid,
       {"training={memory: 1, steps: 1, restarts: 1024, batch: 1024, gradient: exact, "
        "memory_limit_gb: 99}"}},
      {"walkers",
       grid,
       {"training={memory: 1, steps: 1, restarts: 1}", "search={walkers: 1024, effort: 100}"}},
      {"rota", rota_config(30), {"training={steps: 1}", "search={walkers: 1024, effort: 100}"}},
      {"rollouts", fleet_config(10, 3, 1), {"training.steps=1", "ppo.rollout=2e7"}}};
  for (const LongWork& work : cases) {
    const TickingClock clock(1e-3);
    const Json result = trained(work, "", {.time_limit = "2s"});
    EXPECT_EQ(result["stopped"], "time limit") << work.name;
    EXPECT_LT(TickingClock::seconds(), 3) << work.name;
    EXPECT_TRUE(result["value"].is_number()) << work.name;
    // Only a gradient step before a search is short enough to be logged.
    EXPECT_LE(metrics_of(scratch / work.name).size(),
              work.name == "walkers" || work.name == "rota" ? 1 : 0)
        << work.name;
  }
}

TEST_F(TimeLimit, LeavesTheSearchItsShareWhenAGradientStepIsTooLong) {
  const LongWork work{"clock",
                      grid_config(4, 1),
                      {"training={memory: 1, route_moves: 2000000, longest_cycle: 100000}"}};
  const TickingClock clock(1e-3);
  const Json result = trained(work, "", {.time_limit = "5s"});
  EXPECT_EQ(metrics_of(scratch / "clock").front()["abandoned"], true);
  EXPECT_GT(result["value"], 0.9 * result.value("bound", 0.0));
  EXPECT_LT(TickingClock::seconds(), 6);
}

TEST_F(TimeLimit, LeavesRoomForTheStrategysValueAfterALateUnit) {
  const LongWork work{"value", grid_config(2, 1), {"search.enabled=false"}};
  for (const char* limit : {"2s", "2.1s", "2.2s"}) {
    const TickingClock clock(1e-3);
    EXPECT_TRUE(trained(work, limit, {.time_limit = limit}).contains("strategy_value")) << limit;
  }
}

TEST_F(TimeLimit, EndsASetUpThatHasNoAnswerInTime) {
  const TickingClock clock(0.1);
  EXPECT_THROW(trained({"late", rota_config(200)}, "", {.time_limit = "1s"}), Infeasible);
  EXPECT_LT(TickingClock::seconds(), 2.5);
  EXPECT_FALSE(std::filesystem::exists(scratch / "late"));
}

TEST_F(TimeLimit, AStopInsideAUnitLosesNothingOfTheRun) {
  const std::vector<LongWork> cases{
      {"round", grid_config(2, 1), {"training={steps: 4, restarts: 2}", "search.effort=0.5"}},
      {"rota", rota_config(20), {"training={steps: 3, restarts: 2}", "search.effort=0.3"}},
      {"fleet", fleet_config(5, 2, 3), {"horizon=40", "training.steps=3", "ppo.rollout=50000"}}};
  for (const LongWork& work : cases) {
    const Json unbroken = trained(work, "");
    for (const long looks : {3, 400}) {
      const std::string run = std::to_string(looks);
      {
        const TickingClock clock(0);
        bool armed = false;
        const Progress progress([&](std::optional<double> fraction, std::string_view) {
          if (!fraction || std::exchange(armed, true)) return;
          TickingClock::set_tick(0.05);
          TickingClock::stop_after(looks);
        });
        EXPECT_EQ(trained(work, run, {.progress = progress})["stopped"], "interrupted");
        EXPECT_LT(seconds_since_stop_request(), 2) << work.name << run;
      }
      EXPECT_EQ(without_run(resume(scratch / (work.name + run), {.device = "cpu"})), unbroken)
          << work.name << run;
      EXPECT_EQ(metrics_of(scratch / (work.name + run)), metrics_of(scratch / work.name));
    }
  }
}

TEST_F(TimeLimit, IsNotNeededToProveARoundWithLongWaits) {
  const LongWork work{"waits",
                      "{problem: service, unit: minute, travel: {metric: euclidean}, training: "
                      "{steps: 1, restarts: 1}, sites: "
                      "[{x: 0, y: 0, every: 1d, service: 45}, {x: 30, y: 0}, {x: 0, y: 30}]}"};
  const Json result = trained(work, "");
  EXPECT_EQ(result["gap"], 0);
  EXPECT_EQ(result["schedule"]["period"], 1440);
}

}  // namespace
}  // namespace rondo::test
