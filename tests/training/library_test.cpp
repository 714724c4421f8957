#include <rondo/api.h>

#include <ATen/Parallel.h>

#include <future>
#include <latch>
#include <set>

#include "core/run/parallel.h"
#include "tests/support/runs.h"
#include "tests/support/support.h"

namespace rondo::test {
namespace {

using namespace std::chrono_literals;

constexpr double kMinutesInAWeek = 7 * 1440;

service::ServiceProblem two_kiosks() {
  return {.sites = {{.id = "a", .payoff = service::Payoff::every(30, 30, 1)},
                    {.id = "b", .payoff = service::Payoff::every(70, 70, 1), .service = 3}},
          .travel_times = {0, 5, 6, 0}};
}

const char* const kTwoKiosks = R"(
problem: service
sites: [{id: a, every: 30, pays: 30, late: 1}, {id: b, every: 70, pays: 70, late: 1, service: 3}]
travel: {matrix: [[0, 5], [6, 0]]}
)";

rota::RotaProblem weekly_shops(Time service) {
  rota::RotaProblem problem;
  problem.base.clock = {"minute", 60};
  problem.base.sites = {{.id = "yard"}};
  for (const char* id : {"north", "south"}) {
    problem.base.sites.push_back({.id = id,
                                  .payoff = service::Payoff::every(kMinutesInAWeek, 70, 0.01),
                                  .service = service,
                                  .required = true});
  }
  problem.base.travel_times = {0, 10, 20, 10, 0, 15, 20, 15, 0};
  problem.crews = {{.id = "van", .workdays = 0b1, .shift = {480, 960}}};
  problem.days = 7;
  return problem;
}

repair::Fleet small_fleet() {
  const repair::Wear wear = repair::Wear::weibull(2, 20);
  return {.assets = {{"pump", wear}, {"fan", wear}}, .horizon = 10, .budget = 3};
}

/// It trains far too long to end by itself, and calls back once it is under way.
repair::RepairResult train_until_stopped(api::RunContext context,
                                         const std::function<void()>& started) {
  bool called = false;
  context.progress = Progress::with_events([&](const Progress::Event& event) {
    if (std::holds_alternative<Progress::Update>(event) && !std::exchange(called, true)) started();
  });
  return api::train(small_fleet(),
                    {.steps = 1'000'000'000, .overrides = {"ppo.rollout=1e3"}, .device = "cpu"},
                    std::move(context));
}

TEST(Library, TrainsAProblemInMemoryAsItDoesItsConfig) {
  const Scratch scratch;
  api::RunSettings settings{.seed = 3, .steps = 5, .restarts = 2, .device = "cpu"};
  const service::CycleResult in_memory = api::train(two_kiosks(), settings);
  EXPECT_EQ(in_memory.stopped, StopReason::kFinished);
  EXPECT_TRUE(in_memory.run.empty());
  // Each site pays 1 for each unit of time, if it is visited on time.
  EXPECT_DOUBLE_EQ(in_memory.value, 2);

  settings.out = scratch / "run";
  const Result from_text = api::train(ConfigSource::from_text(kTwoKiosks), settings);
  EXPECT_EQ(base_of(from_text).run, settings.out);
  EXPECT_EQ(without_run(to_json(from_text)), to_json(in_memory));
  EXPECT_EQ(to_json(api::best_result(settings.out)), to_json(in_memory));
}

TEST(Library, PlansAndExportsARotaInMemory) {
  const rota::RotaProblem problem = weekly_shops(30);
  const rota::RotaResult result = api::train(problem, {.restarts = 1, .device = "cpu"});
  ASSERT_EQ(result.schedule.shifts.size(), 1);
  EXPECT_EQ(result.schedule.shifts[0].work, 10 + 30 + 15 + 30 + 20);
  EXPECT_FALSE(result.partial());

  const std::string calendar =
      api::export_result(result, api::Format::kIcs, api::describe(problem.base.sites, "shops"),
                         {.start = "2027-03-01"});
  EXPECT_NE(calendar.find("SUMMARY:north"), std::string::npos);
  EXPECT_NE(calendar.find("DTSTART:20270301T08"), std::string::npos);
  EXPECT_TRUE(refuses([&] { api::export_result(result, api::Format::kHtml); }, {"lacks a site"}));
}

TEST(Library, ReturnsAPartialRotaThatNoFolderKeeps) {
  // The one shift has 480 minutes, so it holds just one of these visits.
  const rota::RotaResult result = api::train(weekly_shops(300), {.restarts = 1, .device = "cpu"});
  ASSERT_EQ(result.unmet.size(), 1);
  EXPECT_EQ(result.unmet[0].rule, "shift");
  EXPECT_FALSE(result.bound);
}

TEST(Library, ReadsTablesFromMemory) {
  ConfigSource source = ConfigSource::from_text(
      "problem: service\nsites: {file: shops.csv}\ntravel: {metric: euclidean}");
  source.files["shops.csv"] = {"the shops", "id,x,y,every\na,0,0,30\nb,3,4,soon\n"};
  EXPECT_TRUE(refuses([&] { api::check(source); }, {"the shops:3"}));
  source.files["shops.csv"].bytes = "id,x,y,every\na,0,0,30\nb,3,4,70\n";
  EXPECT_EQ(api::check(source).size.at(0), std::pair(std::string("sites"), api::Measure(2)));
}

TEST(Library, SendsTypedEvents) {
  service::ServiceProblem problem = two_kiosks();
  problem.sites[1].service = 500;
  std::set<size_t> kinds;
  std::optional<double> best;
  const Progress progress = Progress::with_events([&](const Progress::Event& event) {
    kinds.insert(event.index());
    if (const auto* update = std::get_if<Progress::Update>(&event)) best = update->best_value;
    if (const auto* warning = std::get_if<Progress::Warning>(&event)) {
      EXPECT_FALSE(warning->message.starts_with("warning"));
    }
  });
  const service::CycleResult result = api::train(problem, {.steps = 3}, {.progress = progress});
  EXPECT_EQ(kinds.size(), std::variant_size_v<Progress::Event>);
  EXPECT_LE(best.value_or(1e9), result.value + 1e-9);
}

TEST(Library, StopsOneCallAndLeavesAnotherAlone) {
  const api::RunSettings counted{.steps = 20, .overrides = {"ppo.rollout=1e3"}, .device = "cpu"};
  const Json alone = to_json(api::train(small_fleet(), counted));

  std::stop_source stop;
  std::latch first_is_running(1);
  auto first = std::async(std::launch::async, [&] {
    return train_until_stopped({.stop = stop.get_token()}, [&] { first_is_running.count_down(); });
  });
  first_is_running.wait();
  // The second call stops the first while both are under way.
  const Progress stop_the_first = Progress::with_events([&](const auto&) { stop.request_stop(); });
  const Json beside = to_json(api::train(small_fleet(), counted, {.progress = stop_the_first}));
  EXPECT_EQ(first.get().stopped, StopReason::kInterrupted);
  EXPECT_EQ(beside, alone);
  EXPECT_FALSE(stop_requested());
}

TEST(Library, GivesACallItsOwnThreadsAndPutsLibTorchsBack) {
  at::set_num_threads(2);
  const int usual = thread_count();
  std::stop_source stop;
  std::vector<int> seen(4);
  train_until_stopped({.stop = stop.get_token(), .threads = usual + 1}, [&] {
    parallel_for(std::ssize(seen), [&](std::int64_t job) { seen[job] = thread_count(); });
    EXPECT_EQ(at::get_num_threads(), 1);
    stop.request_stop();
  });
  EXPECT_EQ(seen, std::vector(4, usual + 1));
  EXPECT_EQ(thread_count(), usual);
  EXPECT_EQ(at::get_num_threads(), 2);
}

TEST(Library, NamesEveryFieldAtFault) {
  service::ServiceProblem problem = two_kiosks();
  problem.sites[1].id = "a";
  problem.travel_times[1] = -4;
  EXPECT_TRUE(refuses([&] { api::train(problem); }, {"to \"a\" is -4", "site \"a\": id is taken"}));
  problem.travel_times.pop_back();
  EXPECT_TRUE(refuses([&] { api::train(problem); }, {"the size of travel_times is 3"}));

  repair::Fleet fleet = small_fleet();
  fleet.assets[1].condition = 101;
  fleet.budget = -1;
  EXPECT_TRUE(
      refuses([&] { api::train(fleet); }, {"budget is -1", "asset \"fan\": condition is 101"}));
}

TEST(Library, NamesNoFlagInAnError) {
  const Scratch scratch;
  const auto config = ConfigSource::from_text(kTwoKiosks);
  const std::filesystem::path run = scratch / "run";
  api::train(config, {.steps = 1, .out = run});
  const std::vector<std::pair<std::string, std::function<void()>>> slips{
      {"overwrite", [&] { api::train(config, {.out = run}); }},
      {"device", [&] { api::train(config, {.device = "gpu"}); }},
      {"training.time_limit", [&] { api::train(two_kiosks(), {.time_limit = -1s}); }},
      {"out", [&] { api::train(two_kiosks(), {.out = run}); }},
      {"unit=day", [&] { api::resume(run, {.overrides = {"unit=day"}}); }},
      {"training.memory", [&] { api::resume(run, {.overrides = {"training.memory=2"}}); }},
      {"format", [&] { api::format_named("pdf"); }},
      {"crew", [&] { api::export_run(run, api::Format::kCsv, {.crew = "van"}); }},
      {"start", [&] { api::export_run(run, api::Format::kIcs, {.start = "soon"}); }}};
  for (const auto& [option, slip] : slips) {
    EXPECT_TRUE(refuses(slip, {option}));
    EXPECT_FALSE(refuses(slip, {" --"})) << option;
    EXPECT_FALSE(refuses(slip, {"--" + option})) << option;
  }
}

}  // namespace
}  // namespace rondo::test
