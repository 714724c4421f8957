#include <fmt/format.h>

#include <cmath>

#include "core/io/files.h"
#include "core/service/read/read_plan.h"
#include "core/service/report.h"
#include "training/api/api.h"
#include "training/api/service_input.h"
#include "training/strategy/mean_payoff.h"

namespace rondo {
namespace {

Json evaluate_strategy(const ServiceProblem& problem, const Strategy& strategy,
                       const std::string& file) {
  constexpr double kLongestSeconds = 3600;
  constexpr Time kLongestHorizon = 50'000'000;
  Time horizon = 0;
  for (const int site : sites_of(strategy))
    horizon = std::max(horizon, problem.sites[site].payoff.horizon());
  if (horizon > kLongestHorizon || strategy_value_seconds(problem, strategy) > kLongestSeconds) {
    throw InputError(
        fmt::format("{}: with a horizon of {} units, this strategy's exact value is past the "
                    "limits ({} units, and about an hour); use a larger unit",
                    file, horizon, kLongestHorizon));
  }
  const double value = strategy_value(problem, strategy);
  if (std::isinf(value)) {
    throw InputError(
        fmt::format("{}: wherever this strategy ends up, it never visits some required site; give "
                    "each of them a move in and a move out",
                    file));
  }
  return {{"problem", "service"}, {"value", value}};
}

}  // namespace

Json evaluate(const std::filesystem::path& config, const std::filesystem::path& plan,
              Options options) {
  const ServiceInput input(Config::load(config, all_overrides(options)), options);
  const auto read = read_plan({plan.string(), read_file(plan)}, input.problem);
  if (const auto* schedule = std::get_if<TimedSchedule>(&read)) {
    return schedule_report(input.problem, schedule->stops, schedule->start);
  }
  return evaluate_strategy(input.problem, std::get<Strategy>(read), plan.string());
}

}  // namespace rondo
