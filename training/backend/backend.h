#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "core/collection/problem.h"
#include "core/patrol/problem.h"
#include "core/repair/grouping.h"
#include "core/repair/simulator.h"
#include "core/rota/read/match_rota.h"
#include "core/rota/rules/site_feasibility.h"
#include "core/run/run_folder.h"
#include "core/service/cycle/earlier_plan.h"
#include "training/loop/placement.h"
#include "training/settings/patrol.h"
#include "training/settings/repair.h"
#include "training/settings/rota.h"
#include "training/settings/service.h"

namespace rondo {

/// All that the API does with LibTorch. Loading that takes most of a short command's time, so the
/// command keeps this in a module, which it opens at first need. Other programs link it.
class Backend {
 public:
  /// How a stored run goes on. See `Loop::restore`.
  struct Resumption {
    std::optional<Checkpoint> checkpoint;
    bool fresh_time_limit = false;
    std::function<void()> once_restored;
  };

  struct RepairAgent {
    repair::RepairPolicy decide;
    repair::Groups groups;
  };

  virtual ~Backend() = default;

  /// Each of these makes the task of one kind of problem. A null device stands for the CPU.
  [[nodiscard]] virtual std::unique_ptr<Task> task(const service::ServiceProblem& problem,
                                                   const service::ServiceSettings& settings,
                                                   const service::EarlierPlan& earlier,
                                                   const c10::Device* device) const = 0;
  [[nodiscard]] virtual std::unique_ptr<Task> task(const collection::CollectionProblem& problem,
                                                   const service::ServiceSettings& settings,
                                                   const c10::Device* device) const = 0;
  [[nodiscard]] virtual std::unique_ptr<Task> task(const patrol::PatrolProblem& problem,
                                                   const patrol::PatrolSettings& settings,
                                                   const c10::Device* device) const = 0;
  [[nodiscard]] virtual std::unique_ptr<Task> task(
      const rota::RotaProblem& problem, const std::vector<rota::SiteFeasibility>& feasibility,
      const std::optional<rota::EarlierRota>& earlier, const rota::RotaSettings& settings,
      const c10::Device* device) const = 0;
  [[nodiscard]] virtual std::unique_ptr<Task> task(const repair::Fleet& fleet,
                                                   const repair::RepairSettings& settings,
                                                   const std::optional<Checkpoint>& earlier,
                                                   const c10::Device* device) const = 0;

  /// See `place_task`.
  [[nodiscard]] virtual Placement place(const std::string& wish, const TaskMaker& make,
                                        const Deadline& deadline, Team& team,
                                        Progress& progress) const = 0;
  /// Runs the task in a `Loop`.
  virtual std::optional<Result> run(const Placement& placement, const LoopSettings& settings,
                                    RunFolder* folder, Progress& progress, Stopwatch watch,
                                    Team& team, std::optional<Resumption> resumption) const = 0;

  /// The best strategy of a single agent's task, which has no moves before the first step. Any
  /// other task gives nothing.
  [[nodiscard]] virtual std::optional<service::StrategyTable> strategy_of(
      const Task& task) const = 0;
  /// The best agent of a fleet's task.
  [[nodiscard]] virtual RepairAgent agent_of(std::shared_ptr<const Task> task) const = 0;

  /// See training/tasks/cycle/mean_payoff.h.
  [[nodiscard]] virtual double strategy_value(const service::ServiceProblem& problem,
                                              const service::Strategy& strategy) const = 0;
  [[nodiscard]] virtual double strategy_value_seconds(const service::ServiceProblem& problem,
                                                      const service::Strategy& strategy) const = 0;
};

/// In the command, the first call loads LibTorch, and throws an InputError if it cannot.
const Backend& backend();

/// A call that will train does this first, so that the wait does not use up the grace of its
/// set-up.
inline void load_backend() { backend(); }

/// LibTorch has one thread for as long as the result lives. This loads nothing.
std::shared_ptr<void> hold_torch_to_one_thread();

}  // namespace rondo
