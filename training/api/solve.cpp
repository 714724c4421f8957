#include <fmt/format.h>

#include "core/service/exact.h"
#include "core/service/report.h"
#include "training/api/api.h"
#include "training/api/service_input.h"

namespace rondo {

Json solve(const std::filesystem::path& config, Options options) {
  constexpr int kMostStates = 2'000'000;
  const Stopwatch watch = options.started.value_or(Stopwatch());
  const ServiceInput input(Config::load(config, all_overrides(options)), options);
  const Deadline deadline{watch, input.settings.loop.time_limit};
  const auto give_up = [&] { return deadline.passed() || stop_requested(); };

  Champion best;
  double bound = best.score.value;
  for (const Region& region : viable_regions(input.problem)) {
    const std::optional<Optimum> optimum = solve_exactly(region.problem, kMostStates, give_up);
    if (!optimum) {
      throw InputError(fmt::format(
          "{0}: {1}; \"rondo train {0}\" finds a schedule and a bound at any size", config.string(),
          give_up()
              ? "solve was stopped before it had a proof"
              : fmt::format(
                    "this is too large to solve exactly: the sites' ages make more than {} states",
                    kMostStates)));
    }
    best.challenge(input.problem, tidy(in_whole_problem(region, optimum->schedule)));
    bound = std::max(bound, optimum->bound);
  }
  Json result = schedule_report(input.problem, best.schedule);
  add_bound(result, bound);
  result["attained"] = result["gap"] == 0.0;
  if (result["gap"] != 0.0) {
    options.progress.note(
        "no schedule reaches the bound, but schedules come as close as you like: by visiting the "
        "required sites ever more rarely, or by waiting ever longer");
  }
  if (!options.out.empty()) {
    RunFolder::create(options.out, input.config, "solve", options.overwrite).save_result(result);
    result["run"] = options.out.string();
  }
  return result;
}

}  // namespace rondo
