#include <fmt/format.h>

#include <nlohmann/json.hpp>
#include <numeric>

#include "core/io/errors.h"
#include "core/repair/exact.h"
#include "core/repair/needs.h"
#include "core/repair/prepare.h"
#include "core/repair/read_fleet.h"
#include "core/repair/report.h"
#include "core/repair/rules.h"
#include "training/api/kinds/kinds.h"
#include "training/api/stored_run.h"
#include "training/backend/backend.h"
#include "training/settings/stored_agent.h"

namespace rondo::repair {
namespace {

class FleetRepair : public Problem, public Trainable, public Solvable, public Acting {
 public:
  FleetRepair(std::string name, Fleet fleet, const RepairSettings& settings,
              std::optional<Checkpoint> earlier)
      : Problem(std::move(name)),
        fleet_(std::move(fleet)),
        settings_(settings),
        earlier_(std::move(earlier)) {}

  [[nodiscard]] std::vector<std::string> validate() const override {
    const double repairs_in_a_step =
        static_cast<double>(repairs_to_reach_the_horizon(fleet_)) / fleet_.horizon;
    if (repairs_in_a_step <= fleet_.crews) return {};
    return {
        fmt::format("there is more work than the crews can do: wear calls for {:.1f} repairs in "
                    "a step, and they make {}",
                    repairs_in_a_step, fleet_.crews)};
  }

  [[nodiscard]] api::ProblemSize size() const override {
    return {{"assets", fleet_.size()},
            {"crews", fleet_.crews},
            {"horizon", fleet_.horizon},
            {"repairs_to_reach_the_horizon", repairs_to_reach_the_horizon(fleet_)}};
  }

  [[nodiscard]] const LoopSettings& loop() const override { return settings_.loop; }
  /// Every exam of a run must be the same, and its length follows from the rollout's.
  [[nodiscard]] std::vector<std::string> shaping_keys() const override { return {"ppo.rollout"}; }

  [[nodiscard]] std::unique_ptr<Task> task(const c10::Device* device) const override {
    return backend().task(fleet_, settings_, earlier_, device);
  }

  [[nodiscard]] Solution solve(const Deadline& deadline, Progress& progress) const override {
    const auto exact = solved(deadline, progress);
    const auto optimal = [&](std::span<Trial* const> trials) {
      for (Trial* trial : trials) trial->repair = exact->best_repair(trial->state);
    };
    constexpr double kGrace = 0.4;
    RepairResult result = repair_report(fleet_, diverse_groups(fleet_), optimal,
                                        {{"no_repairs", no_repairs()}}, Random(settings_.loop.seed),
                                        {{{}, std::max(deadline.seconds_left(), kGrace)}, kGrace});
    result.simulated_value = result.value;
    result.value = exact->value();
    result.figures.standard_error = 0;
    return {std::move(result)};
  }

  [[nodiscard]] Policy policy(RunFolder& run, Progress& progress) const override {
    if (run.command() == "solve") {
      // The table of choices may take a gigabyte, so it is worked out again and not stored.
      return [this, exact = solved({}, progress)](const Setting& line) {
        return to_json(
            RepairDecision{asset_ids(fleet_, exact->best_repair(read_fleet_state(line, fleet_)))});
      };
    }
    const std::shared_ptr<Task> trained = task(nullptr);
    trained->load(last_checkpoint(run, progress));
    return [this, agent = backend().agent_of(trained),
            accounts = std::make_shared<std::vector<double>>()](const Setting& line) {
      Trial trial(read_fleet_state(line, fleet_), Random(0));
      open_accounts(line, *accounts, trial.state);
      agent.decide(std::array{&trial});
      *accounts = trial.state.group_budgets;
      return to_json(RepairDecision{asset_ids(fleet_, trial.repair),
                                    crews_for(agent.groups, trial.repair), as_shown(*accounts)});
    };
  }

 private:
  /// Takes off the trace that `Fleet::kBudgetRounding` adds.
  static std::vector<double> as_shown(std::vector<double> budgets) {
    constexpr double kParts = 1e8;
    for (double& budget : budgets) budget = std::round(budget * kParts) / kParts;
    return budgets;
  }

  /// A line need not give the groups' own budgets if nothing has been spent, or if the whole budget
  /// is what the last answer left them.
  void open_accounts(const Setting& line, const std::vector<double>& last,
                     FleetState& state) const {
    if (settings_.sharing != Sharing::kNothing) {
      if (!state.group_budgets.empty())
        line["group_budgets"].fail("applies only with agent.budget_split: fixed; remove it");
      return;
    }
    const auto is_budget = [&](double amount) {
      constexpr double kRounding = 1e-6;
      return std::abs(state.budget - amount) <= kRounding * fleet_.budget;
    };
    if (!state.group_budgets.empty()) return;
    if (is_budget(fleet_.budget) || fleet_.crews == 1) {
      state.budget *= 1 + Fleet::kBudgetRounding;
    } else if (!last.empty() && is_budget(std::accumulate(last.begin(), last.end(), 0.0))) {
      state.group_budgets = last;
    } else {
      line["group_budgets"].reject("each group has its own budget, so say what each has left");
    }
  }

  std::shared_ptr<const ExactRepair> solved(const Deadline& deadline, Progress& progress) const {
    const auto exact = std::make_shared<ExactRepair>(fleet_);
    const std::string advice =
        fmt::format("\"rondo train {}\" learns a policy at any size", name());
    if (!fleet_.is_plain()) refuse("a set-up cost or banks are not solved exactly; " + advice);
    if (const std::string obstacle = exact->why_too_large(); !obstacle.empty())
      refuse(fmt::format("this fleet is too large to solve exactly: {}; {}", obstacle, advice));
    const bool done = exact->solve([&](double fraction) {
      progress.update(fraction, "backward induction");
      return !deadline.passed() && !stop_requested();
    });
    progress.clear();
    if (!done) refuse("solve was stopped before it had the optimum; " + advice);
    return exact;
  }

  Fleet fleet_;
  RepairSettings settings_;
  std::optional<Checkpoint> earlier_;
};

/// The agent of the run in the config's `from`, if it has one.
std::optional<Checkpoint> read_earlier_agent(Config& config, Progress& progress) {
  const Setting from = config.root()["from"];
  if (!from.given()) return std::nullopt;
  const InputFile& file = config.open(from, [&](const std::filesystem::path& path) {
    const auto agent =
        agent_in(RunFolder::open_to_read(path).load_checkpoint(progress).value_or(Checkpoint()));
    if (!agent)
      from.reject("that run holds no agent; give a folder that train wrote for a repair problem");
    return InputFile{"agent.ckpt", agent->serialise()};
  });
  return Checkpoint::parse(file.bytes, file.name);
}

/// A run's exams were graded with the default of its day.
double stored_risk_aversion(const Checkpoint& checkpoint) {
  constexpr double kRiskAversionInFormat1 = 0.2;
  return checkpoint.format() == 1 ? kRiskAversionInFormat1 : risk_aversion_in(checkpoint);
}

}  // namespace

std::unique_ptr<Problem> read_problem(Config& config, const Purpose& purpose, Progress& progress) {
  Fleet fleet;
  RepairSettings settings;
  std::optional<Checkpoint> earlier;
  Faults faults;
  faults.attempt([&] { fleet = read_fleet(config); });
  faults.attempt([&] { earlier = read_earlier_agent(config, progress); });
  faults.attempt([&] {
    settings = RepairSettings::read(config.root(), fleet.is_plain(),
                                    earlier ? std::optional(design_in(*earlier)) : std::nullopt);
  });
  faults.raise();
  if (purpose.checkpoint != nullptr && !config.root()["risk_aversion"].given())
    settings.risk_aversion = stored_risk_aversion(*purpose.checkpoint);
  return std::make_unique<FleetRepair>(config.file().name, std::move(fleet), settings,
                                       std::move(earlier));
}

std::unique_ptr<Problem> make_problem(Fleet fleet, const Config& config, Progress& /*progress*/) {
  config.root().allow({"training", "ppo", "baselines", "lending", "risk_aversion", "agent"});
  const RepairSettings settings = RepairSettings::read(config.root(), fleet.is_plain());
  return std::make_unique<FleetRepair>(config.file().name, prepared(std::move(fleet)), settings,
                                       std::nullopt);
}

}  // namespace rondo::repair
