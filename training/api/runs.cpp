#include <fmt/format.h>

#include <algorithm>
#include <istream>
#include <nlohmann/json.hpp>
#include <ostream>

#include "core/service/model/max_gap.h"
#include "core/service/report.h"
#include "core/service/strategy_policy.h"
#include "training/api/call.h"
#include "training/api/stored_run.h"
#include "training/api/typed_api.h"
#include "training/backend/backend.h"

namespace rondo::api {
namespace {

namespace fs = std::filesystem;

std::chrono::sys_seconds last_change(const fs::path& run) {
  fs::file_time_type latest = fs::last_write_time(run / "run.json");
  for (const char* part : {"result.json", "checkpoints"}) {
    if (fs::exists(run / part)) latest = std::max(latest, fs::last_write_time(run / part));
  }
  return std::chrono::floor<std::chrono::seconds>(std::chrono::file_clock::to_sys(latest));
}

bool holds_a_patrol(const RunFolder& run) {
  return run.config().root()["problem"].text() == "patrol";
}

/// Returns nothing for a kind of run that learns no strategy.
std::optional<service::StrategyTable> learned_strategy(RunFolder& run, Progress& progress) {
  if (holds_a_patrol(run)) {
    Result result = best_stored_result(run.path(), progress);
    auto* patrol = std::get_if<patrol::PatrolResult>(&result);
    if (patrol == nullptr) refuse_damaged_result(run.path());
    return std::move(patrol->strategy);
  }
  const std::unique_ptr<Task> task = stored_task(run, progress);
  std::optional<service::StrategyTable> strategy = backend().strategy_of(*task);
  if (strategy && strategy->moves.empty()) {
    throw InputError(
        fmt::format("{0}: this run has not taken a step yet; go on with \"rondo resume {0}\"",
                    run.path().string()));
  }
  return strategy;
}

/// The policy may refer to the problem.
Acting::Policy policy_of(RunFolder& run, const Problem& problem, std::optional<std::uint64_t> seed,
                         Progress& progress) {
  if (const auto* acting = dynamic_cast<const Acting*>(&problem))
    return acting->policy(run, progress);
  const std::optional<service::StrategyTable> strategy =
      run.command() == "train" ? learned_strategy(run, progress) : std::nullopt;
  if (!strategy) refuse_fixed_plan(run);
  if (const service::ServiceProblem* map = problem.sites_and_travel();
      map != nullptr && service::has_max_gaps(*map)) {
    progress.warn(fmt::format(
        "a randomised strategy may break a max_gap; the schedule of \"rondo export {}\" keeps each",
        run.path().string()));
  }
  // A guessable seed would give a guard's route away.
  return service::StrategyPolicy(*strategy, holds_a_patrol(run) ? seed : seed.value_or(0));
}

}  // namespace

void act(const fs::path& run, std::istream& states, std::ostream& decisions, RunContext context,
         std::optional<std::uint64_t> seed) {
  Call call(std::move(context));
  RunFolder folder = RunFolder::open_to_read(run);
  const LoadedProblem loaded(folder.config(), {.to_plan = false}, call.progress());
  const Acting::Policy decide = policy_of(folder, loaded.problem(), seed, call.progress());
  std::string line;
  for (std::int64_t number = 1; decisions && std::getline(states, line); ++number) {
    if (line.find_first_not_of(" \t\r") == std::string::npos) continue;
    Json answer;
    try {
      answer = decide(Setting(parse_json_line({fmt::format("line {}", number), line})));
    } catch (const InputError& error) {
      answer = {{"error", error.what()}};
    }
    decisions << json_line(answer) << '\n' << std::flush;
  }
}

Result best_result(const fs::path& run, RunContext context) {
  Call call(std::move(context));
  return best_stored_result(run, call.progress());
}

service::StrategyTable best_strategy(const fs::path& run, RunContext context) {
  Call call(std::move(context));
  RunFolder folder = RunFolder::open_to_read(run);
  expect_training(folder, "no strategy");
  std::optional<service::StrategyTable> strategy = learned_strategy(folder, call.progress());
  if (!strategy) {
    throw InputError(
        fmt::format("{}: only a single agent's round and a patrol have a strategy; export this run "
                    "as json or csv",
                    run.string()));
  }
  return *std::move(strategy);
}

RunDescription describe_run(const fs::path& run, RunContext context) {
  Call call(std::move(context));
  const RunFolder folder = RunFolder::open_to_read(run);
  const LoadedProblem loaded(folder.config(), {.to_plan = false}, call.progress());
  const Setting zone = loaded.config().root()["calendar"]["time_zone"];
  RunDescription about{.name = fs::path(loaded.config().file().name).stem().string(),
                       .time_zone = zone.given() ? zone.text() : "",
                       .sites = loaded.problem().sites(),
                       .revised = last_change(run),
                       .ids_from_name = loaded.config().predates(2),
                       .backdrop = loaded.problem().backdrop()};
  if (const service::ServiceProblem* travel = loaded.problem().sites_and_travel())
    about.roads = travel->roads;
  for (Json& line : folder.metrics()) {
    if (line["seconds"].is_number() && line["best_value"].is_number())
      about.training_curve.emplace_back(line["seconds"], line["best_value"]);
  }
  return about;
}

RunDescription describe(const std::vector<service::Site>& sites, const std::string& name) {
  return {.name = name,
          .sites = service::site_descriptions(sites),
          .revised = std::chrono::floor<std::chrono::seconds>(std::chrono::system_clock::now())};
}

}  // namespace rondo::api
