#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "core/io/config/text_files.h"
#include "core/io/errors.h"
#include "core/service/agents/districts.h"
#include "core/service/agents/joint_report.h"
#include "core/service/cycle/exact.h"
#include "core/service/cycle/incumbent.h"
#include "core/service/model/max_gap.h"
#include "core/service/model/prepare.h"
#include "core/service/model/warnings.h"
#include "core/service/read/read_plan.h"
#include "core/service/read/read_problem.h"
#include "core/service/report.h"
#include "training/api/kinds/kinds.h"
#include "training/api/stored_run.h"
#include "training/backend/backend.h"

namespace rondo::service {
namespace {

StrategyResult evaluate_strategy(const ServiceProblem& problem, const Strategy& strategy,
                                 const std::string& file) {
  constexpr double kLongestSeconds = 3600;
  constexpr Time kLongestHorizon = 50'000'000;
  Time horizon = 0;
  for (const Strategy::State& state : strategy.states)
    horizon = std::max(horizon, problem.sites[state.site].payoff.horizon());
  // A strategy that leaves nothing to chance takes no time, whatever its horizon.
  const double seconds = backend().strategy_value_seconds(problem, strategy);
  if (seconds > kLongestSeconds || (seconds > 0 && horizon > kLongestHorizon)) {
    throw InputError(
        fmt::format("{}: with a horizon of {} units, this strategy's exact value is past the "
                    "limits ({} units, and about an hour); use a larger unit",
                    file, horizon, kLongestHorizon));
  }
  const double value = backend().strategy_value(problem, strategy);
  if (std::isinf(value)) {
    throw InputError(
        fmt::format("{}: wherever this strategy ends up, it never visits some required site; give "
                    "each of them a move in and a move out",
                    file));
  }
  return {{.value = value}};
}

[[noreturn]] void refuse_competing_limits(const ServiceProblem& problem) {
  std::vector<std::string> limited;
  for (const Site& site : problem.sites) {
    if (site.max_gap) limited.push_back(fmt::format("\"{}\"", site.id));
  }
  throw Infeasible(fmt::format(
      "no schedule exists: none visits every required site and keeps the max_gap of {}; raise one",
      fmt::join(limited, ", ")));
}

/// A service problem with no calendar, for one agent or several.
class Rounds : public Problem,
               public Trainable,
               public Solvable,
               public Evaluable,
               public HasMeanPayoff {
 public:
  Rounds(std::string name, ServiceProblem problem, ServiceSettings settings,
         EarlierPlan earlier = {})
      : Problem(std::move(name)),
        problem_(std::move(problem)),
        settings_(std::move(settings)),
        earlier_(std::move(earlier)) {}

  [[nodiscard]] std::vector<std::string> validate() const override {
    // Times are rounded to whole units, so a hair over all of the time is no slip.
    constexpr double kOverworkShare = 1.005;
    check_max_gaps(problem_);
    std::vector<std::string> warnings = warnings_about(problem_);
    if (const double share = share_of_time(); share > kOverworkShare) {
      warnings.push_back(overwork_text(
          share, has_several_agents() ? "of the agents' time" : "of one agent's time"));
    }
    return warnings;
  }

  [[nodiscard]] api::ProblemSize size() const override {
    if (has_several_agents()) {
      open_part(problem_);
    } else {
      viable_regions(problem_);
    }
    Time horizon = 0;
    for (const Site& site : problem_.sites) horizon = std::max(horizon, site.payoff.horizon());
    api::ProblemSize size{
        {"sites", problem_.size()},
        {"required_sites", std::ranges::count(problem_.sites, true, &Site::required)},
        {"moves", std::ssize(problem_.travel_times) -
                      std::ranges::count(problem_.travel_times, ServiceProblem::kNoMove)},
        {"longest_gap", horizon},
        {"least_share_of_time", share_of_time()}};
    if (has_several_agents()) size.emplace(size.begin(), "agents", problem_.agents);
    return size;
  }

  [[nodiscard]] std::vector<SiteDescription> sites() const override {
    return site_descriptions(problem_.sites);
  }
  [[nodiscard]] const ServiceProblem* sites_and_travel() const override { return &problem_; }
  [[nodiscard]] ServiceProblem as_service() const override {
    if (has_several_agents()) refuse(HasMeanPayoff::kRefusal);
    return problem_;
  }
  [[nodiscard]] const LoopSettings& loop() const override { return settings_.loop; }
  [[nodiscard]] std::vector<std::string> shaping_keys() const override {
    return ServiceSettings::shaping_keys();
  }

  [[nodiscard]] std::unique_ptr<Task> task(const c10::Device* device) const override {
    return backend().task(problem_, settings_.for_use(device != nullptr), earlier_, device);
  }

  [[nodiscard]] Solution solve(const Deadline& deadline, Progress& progress) const override {
    constexpr int kMostStates = 2'000'000;
    if (has_several_agents()) {
      refuse(fmt::format(
          "several agents are not solved exactly; \"rondo train {}\" finds schedules, with a bound",
          name()));
    }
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
            name()));
      }
      best.challenge(problem_, tidy(in_whole_problem(region, optimum->schedule)));
      bound = std::max(bound, optimum->bound);
    }
    if (best.solution.empty()) refuse_competing_limits(problem_);
    CycleResult result = schedule_report(problem_, best.solution);
    result.set_bound(bound);
    result.attained = result.gap() == 0;
    if (result.gap() != 0) {
      progress.note(
          "no schedule reaches the bound, but schedules come as close as you like: by visiting the "
          "required sites ever more rarely, or by waiting ever longer");
    }
    return {std::move(result)};
  }

  [[nodiscard]] Result evaluate(const InputFile& plan) const override {
    return evaluate_plan(problem_, plan);
  }

 private:
  [[nodiscard]] bool has_several_agents() const { return problem_.agents > 1; }
  [[nodiscard]] double share_of_time() const { return time_needed(problem_) / problem_.agents; }

  ServiceProblem problem_;
  ServiceSettings settings_;
  EarlierPlan earlier_;
};

EarlierPlan read_from(Config& config, const ServiceProblem& problem) {
  InputFile file = config.open(config.root()["from"], earlier_plan_file);
  config.warn_of_encoding(adopt_encoding_of_sites(file, config));
  return read_earlier_plan(file, problem);
}

}  // namespace

Result evaluate_plan(const ServiceProblem& problem, const InputFile& plan) {
  const auto written = read_plan(plan, problem);
  if (const auto* schedule = std::get_if<TimedSchedule>(&written))
    return schedule_report(problem, schedule->stops, schedule->start);
  if (const auto* joint = std::get_if<JointSchedule>(&written))
    return joint_report(problem, *joint);
  return evaluate_strategy(problem, std::get<Strategy>(written), plan.name);
}

std::unique_ptr<Problem> read_problem(Config& config, const Purpose& purpose, Progress& progress) {
  ServiceProblem problem;
  ServiceSettings settings;
  Faults faults;
  faults.attempt([&] { problem = read_service_problem(config); });
  faults.attempt([&] { settings = ServiceSettings::read(config.root()); });
  faults.raise();
  EarlierPlan earlier;
  if (purpose.to_plan && config.root()["from"].given()) {
    earlier = read_from(config, problem);
    if (!config.is_stored())
      for (const std::string& change : changes_since(earlier, problem)) progress.note(change);
  }
  return std::make_unique<Rounds>(config.file().name, std::move(problem), std::move(settings),
                                  std::move(earlier));
}

std::unique_ptr<Problem> make_problem(ServiceProblem problem, const Config& config,
                                      Progress& /*progress*/) {
  config.root().allow({"training", "search"});
  return std::make_unique<Rounds>(config.file().name, prepared(std::move(problem)),
                                  ServiceSettings::read(config.root()));
}

}  // namespace rondo::service
