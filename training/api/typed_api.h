#pragma once

#include <filesystem>
#include <iosfwd>

#include "core/io/config/source.h"
#include "core/io/errors.h"
#include "core/patrol/problem.h"
#include "core/repair/fleet.h"
#include "core/result.h"
#include "core/rota/model/problem.h"
#include "core/service/model/problem.h"
#include "training/api/compare/comparison.h"
#include "training/api/compare/variation.h"
#include "training/api/reports.h"
#include "training/api/settings.h"

/// Rondo's entry points. Each throws InputError for what the caller can put right, and Infeasible
/// where no schedule exists. Any number of calls may run at once, each on a thread of its own.
namespace rondo::api {

/// These train on a problem that was built in memory, and touch no file. If a rota has to
/// leave out a required site, its result lists that as `unmet`.
service::CycleResult train(const service::ServiceProblem& problem, const RunSettings& settings = {},
                           RunContext context = {});
rota::RotaResult train(const rota::RotaProblem& problem, const RunSettings& settings = {},
                       RunContext context = {});
repair::RepairResult train(const repair::Fleet& fleet, const RunSettings& settings = {},
                           RunContext context = {});
patrol::PatrolResult train(const patrol::PatrolProblem& problem, const RunSettings& settings = {},
                           RunContext context = {});

/// Optimises the problem in a config, and keeps the run in a folder.
Result train(const ConfigSource& config, const RunSettings& settings = {}, RunContext context = {});

/// Goes on from a run's last good checkpoint.
Result resume(const std::filesystem::path& run, const RunSettings& settings = {},
              RunContext context = {});

/// Trains a config with each combination of some keys' values, within one time limit. Each run is
/// kept in a folder of its own under `settings.out`. A variant that is infeasible throws nothing.
Comparison compare(const ConfigSource& config, const CompareSettings& wishes,
                   const RunSettings& settings = {}, RunContext context = {});

/// Solves a problem exactly, or with proved bounds.
Result solve(const ConfigSource& config, const RunSettings& settings = {}, RunContext context = {});

/// Finds the least budget with which a repair programme keeps `target`, a share of the weight, in
/// good condition on average.
programme::BudgetResult budget(const ConfigSource& config, double target,
                               const RunSettings& settings = {}, RunContext context = {});

/// Lays a rota on real dates, and keeps the plan in a run folder. The hard rules that it cannot
/// keep are the result's `unmet`. `settings.from` may name the plan that customers were last told
/// of.
rota::RotaResult plan(const ConfigSource& config, const PlanSettings& plan,
                      const RunSettings& settings = {}, RunContext context = {});
/// Throws Infeasible with those rules, if there are any.
void refuse_broken_rules(const rota::RotaResult& plan);

/// Scores a schedule or a strategy. The ending of the file's name tells its format.
Result evaluate(const ConfigSource& config, InputFile plan, const RunSettings& settings = {},
                RunContext context = {});

/// Reads a config without solving it. Its error lists everything that is wrong.
CheckResult check(const ConfigSource& config, const RunSettings& settings = {},
                  RunContext context = {});

/// The travel between a config's sites, from whichever source it names.
TravelReport travel(const ConfigSource& config, const RunSettings& settings = {},
                    RunContext context = {});

/// Answers each line of JSON in `states` with one in `decisions`, by the run's policy. A line that
/// cannot be answered gets {"error": ...}. `seed` fixes the draws of a randomised strategy. Without
/// one, a round's come from seed 0, and a guard's from the system.
void act(const std::filesystem::path& run, std::istream& states, std::ostream& decisions,
         RunContext context = {}, std::optional<std::uint64_t> seed = {});

/// A run's best result so far, even if the run is under way or was killed.
Result best_result(const std::filesystem::path& run, RunContext context = {});

/// The best strategy so far of a single agent's run, or a patrol's.
service::StrategyTable best_strategy(const std::filesystem::path& run, RunContext context = {});

RunDescription describe_run(const std::filesystem::path& run, RunContext context = {});

/// The like of that for the sites of a problem that was built in memory, as of this moment.
RunDescription describe(const std::vector<service::Site>& sites, const std::string& name);

}  // namespace rondo::api
