#include <fmt/format.h>

#include <cmath>
#include <nlohmann/json.hpp>

#include "core/io/errors.h"
#include "core/service/cycle/exact.h"
#include "core/service/cycle/incumbent.h"
#include "core/service/model/warnings.h"
#include "core/service/read/read_plan.h"
#include "core/service/read/read_problem.h"
#include "core/service/report.h"
#include "training/api/planner.h"
#include "training/tasks/cycle/mean_payoff.h"
#include "training/tasks/cycle/service_task.h"

namespace rondo {
namespace {

using namespace service;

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

class ServicePlanner : public Planner {
 public:
  explicit ServicePlanner(Config its_config) : Planner(std::move(its_config)) {
    Faults faults;
    faults.attempt([&] { problem_ = read_service_problem(config_to_read()); });
    faults.attempt([&] { settings_ = ServiceSettings::read(config().root()); });
    faults.raise();
  }

  std::vector<std::string> warnings() override {
    std::vector<std::string> warnings = Planner::warnings();
    std::ranges::copy(warnings_about(problem_), std::back_inserter(warnings));
    if (const double share = time_needed(problem_); share > 1.005)
      warnings.push_back(overwork_text(share, "of one agent's time"));
    return warnings;
  }

  Json size() override {
    viable_regions(problem_);
    Time horizon = 0;
    for (const Site& site : problem_.sites) horizon = std::max(horizon, site.payoff.horizon());
    return {{"sites", problem_.size()},
            {"required_sites", std::ranges::count(problem_.sites, true, &Site::required)},
            {"moves", std::ssize(problem_.travel_times) -
                          std::ranges::count(problem_.travel_times, ServiceProblem::kNoMove)},
            {"longest_gap", horizon},
            {"least_share_of_time", time_needed(problem_)}};
  }

  [[nodiscard]] const ServiceProblem* places() const override { return &problem_; }
  [[nodiscard]] ServiceProblem as_service() const override { return problem_; }
  [[nodiscard]] const LoopSettings& loop() const override { return settings_.loop; }
  [[nodiscard]] std::vector<std::string> shaping_keys() const override {
    return ServiceSettings::shaping_keys();
  }

  std::unique_ptr<Task> task(std::optional<c10::Device> device) override {
    return std::make_unique<ServiceTask>(std::move(problem_), settings_.for_use(device.has_value()),
                                         device.value_or(c10::kCPU));
  }

  Json solve(const Deadline& deadline, Progress& progress) override {
    constexpr int kMostStates = 2'000'000;
    CycleIncumbent best;
    double bound = best.score.value;
    for (const Region& region : viable_regions(problem_)) {
      std::optional<Optimum> optimum;
      const bool in_time = finishes_before(
          {deadline, 0}, [&] { optimum = solve_exactly(region.problem, kMostStates); });
      if (!optimum) {
        refuse(fmt::format(
            "{}; \"rondo train {}\" finds a schedule and a bound at any size",
            !in_time ? "solve was stopped before it had a proof"
                     : fmt::format("this is too large to solve exactly: the sites' ages make more "
                                   "than {} states",
                                   kMostStates),
            config().file().name));
      }
      best.challenge(problem_, tidy(in_whole_problem(region, optimum->schedule)));
      bound = std::max(bound, optimum->bound);
    }
    Json result = schedule_report(problem_, best.solution);
    add_bound(result, bound);
    result["attained"] = result["gap"] == 0.0;
    if (result["gap"] != 0.0) {
      progress.note(
          "no schedule reaches the bound, but schedules come as close as you like: by visiting the "
          "required sites ever more rarely, or by waiting ever longer");
    }
    return result;
  }

  Json evaluate(const InputFile& plan) override { return evaluate_plan(problem_, plan); }

 private:
  ServiceProblem problem_;
  ServiceSettings settings_;
};

}  // namespace

Json evaluate_plan(const ServiceProblem& problem, const InputFile& plan) {
  const auto written = read_plan(plan, problem);
  if (const auto* schedule = std::get_if<TimedSchedule>(&written))
    return schedule_report(problem, schedule->stops, schedule->start);
  return evaluate_strategy(problem, std::get<Strategy>(written), plan.name);
}

std::unique_ptr<Planner> service_planner(Config config, Progress& /*progress*/) {
  return std::make_unique<ServicePlanner>(std::move(config));
}

}  // namespace rondo
