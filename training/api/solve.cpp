#include <fmt/format.h>

#include <cmath>

#include "core/io/config/text_files.h"
#include "core/io/options.h"
#include "training/api/call.h"
#include "training/api/shape_keeper.h"
#include "training/api/solving.h"
#include "training/api/typed_api.h"

namespace rondo::api {

Result store_solution(Solvable::Solution solution, const std::filesystem::path& out,
                      const std::string& command, const LoadedProblem& loaded,
                      const Deadline& deadline, Call& call) {
  RunFolder folder = RunFolder::create(out, loaded.config(), command, call.settings().overwrite);
  folder.warn_if_unlocked(call.progress());
  if (solution.stored_policy) folder.save_checkpoint(solution.stored_policy());
  store_result(solution.result, folder);
  folder.replace_earlier_run();
  ShapeKeeper(loaded.problem()).keep(solution.result, deadline, folder, call.progress());
  base_of(solution.result).run = folder.path();
  return std::move(solution.result);
}

Result solve_into(const std::filesystem::path& out, const LoadedProblem& loaded, Call& call) {
  // A folder that is in the way is better found before the work than after it.
  if (!out.empty()) RunFolder::expect_room(out, call.settings().overwrite);
  const Deadline deadline = call.deadline_in(loaded.config());
  Solvable::Solution solution = loaded.solvable().solve(deadline, call.progress());
  if (out.empty()) return std::move(solution.result);
  return store_solution(std::move(solution), out, "solve", loaded, deadline, call);
}

Result solve(const ConfigSource& config, const RunSettings& settings, RunContext context) {
  Call call(std::move(context), settings);
  const auto loaded = call.set_up(config, [](const LoadedProblem& /*read*/) {});
  return solve_into(settings.out, *loaded, call);
}

programme::BudgetResult budget(const ConfigSource& config, double target,
                               const RunSettings& settings, RunContext context) {
  if (std::isnan(target) || target <= 0 || target > 1) {
    throw InputError(fmt::format("{} is a share above 0 and up to 1, such as 0.85{}",
                                 option_name("target"), options_are_flags() ? " or 85%" : ""));
  }
  Call call(std::move(context), settings);
  const auto loaded = call.set_up(config, [](const LoadedProblem& /*read*/) {});
  return loaded->budgeted().budget_for(target, call.deadline_in(loaded->config()), call.progress());
}

Result evaluate(const ConfigSource& config, InputFile plan, const RunSettings& settings,
                RunContext context) {
  Call call(std::move(context), settings);
  Result result;
  call.look_at(config, [&](const LoadedProblem& loaded) {
    call.warn_of(loaded.config());
    if (const auto warning = adopt_encoding_of_sites(plan, loaded.config()))
      call.progress().warn(*warning);
    result = loaded.evaluable().evaluate(plan);
  });
  return result;
}

CheckResult check(const ConfigSource& config, const RunSettings& settings, RunContext context) {
  Call call(std::move(context), settings);
  const LoadedProblem loaded(Config::load(config, call.overrides()), {}, call.progress());
  std::vector<std::string> warnings = loaded.validate(call.progress());
  return {loaded.config().root()["problem"].text(), loaded.problem().size(), std::move(warnings)};
}

}  // namespace rondo::api
