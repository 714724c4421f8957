#include "training/backend/torch_backend.h"

#include <utility>

#include "training/backend/backend.h"
#include "training/loop/loop.h"
#include "training/tasks/agents/agents_task.h"
#include "training/tasks/collection/path_task.h"
#include "training/tasks/cycle/collection_task.h"
#include "training/tasks/cycle/mean_payoff.h"
#include "training/tasks/cycle/service_task.h"
#include "training/tasks/patrol/patrol_task.h"
#include "training/tasks/repair/repair_task.h"
#include "training/tasks/rota/rota_task.h"

namespace rondo {
namespace {

c10::Device or_cpu(const c10::Device* device) {
  return device != nullptr ? *device : c10::Device(c10::kCPU);
}

class TorchBackend : public Backend {
 public:
  [[nodiscard]] std::unique_ptr<Task> task(const service::ServiceProblem& problem,
                                           const service::ServiceSettings& settings,
                                           const service::EarlierPlan& earlier,
                                           const c10::Device* device) const override {
    if (problem.agents > 1) return agents_task(problem, settings, or_cpu(device), earlier);
    return std::make_unique<service::ServiceTask>(problem, settings, or_cpu(device), earlier);
  }

  [[nodiscard]] std::unique_ptr<Task> task(const collection::CollectionProblem& problem,
                                           const service::ServiceSettings& settings,
                                           const c10::Device* device) const override {
    if (problem.horizon) return std::make_unique<collection::PathTask>(problem, settings);
    return std::make_unique<collection::CollectionTask>(problem, settings, or_cpu(device));
  }

  [[nodiscard]] std::unique_ptr<Task> task(const patrol::PatrolProblem& problem,
                                           const patrol::PatrolSettings& settings,
                                           const c10::Device* device) const override {
    return std::make_unique<patrol::PatrolTask>(problem, settings, or_cpu(device));
  }

  [[nodiscard]] std::unique_ptr<Task> task(const rota::RotaProblem& problem,
                                           const std::vector<rota::SiteFeasibility>& feasibility,
                                           const std::optional<rota::EarlierRota>& earlier,
                                           const rota::RotaSettings& settings,
                                           const c10::Device* device) const override {
    return std::make_unique<rota::RotaTask>(problem, feasibility, earlier, settings,
                                            or_cpu(device));
  }

  [[nodiscard]] std::unique_ptr<Task> task(const repair::Fleet& fleet,
                                           const repair::RepairSettings& settings,
                                           const std::optional<Checkpoint>& earlier,
                                           const c10::Device* device) const override {
    return std::make_unique<repair::RepairTask>(fleet, settings, earlier, or_cpu(device));
  }

  [[nodiscard]] Placement place(const std::string& wish, const TaskMaker& make,
                                const Deadline& deadline, Team& team,
                                Progress& progress) const override {
    return place_task(wish, make, deadline, team, progress);
  }

  std::optional<Result> run(const Placement& placement, const LoopSettings& settings,
                            RunFolder* folder, Progress& progress, Stopwatch watch, Team& team,
                            std::optional<Resumption> resumption) const override {
    Loop loop(*placement.task, settings, folder, progress, watch, team);
    loop.fall_back_on(placement.spare.get());
    if (resumption) {
      loop.restore(std::move(resumption->checkpoint), resumption->fresh_time_limit);
      resumption->once_restored();
    }
    return loop.run();
  }

  [[nodiscard]] std::optional<service::StrategyTable> strategy_of(const Task& task) const override {
    const auto* single = dynamic_cast<const service::ServiceTask*>(&task);
    if (single == nullptr) return std::nullopt;
    return single->strategy().value_or(service::StrategyTable());
  }

  [[nodiscard]] RepairAgent agent_of(std::shared_ptr<const Task> task) const override {
    const auto& trained = dynamic_cast<const repair::RepairTask&>(*task);
    const std::shared_ptr<const repair::Observer> observer = trained.observer();
    // The policy refers to the task and to the observer.
    return {[task, observer, decide = trained.agent().policy(*observer)](
                std::span<repair::Trial* const> trials) { decide(trials); },
            trained.groups()};
  }

  [[nodiscard]] double strategy_value(const service::ServiceProblem& problem,
                                      const service::Strategy& strategy) const override {
    return service::strategy_value(problem, strategy);
  }

  [[nodiscard]] double strategy_value_seconds(const service::ServiceProblem& problem,
                                              const service::Strategy& strategy) const override {
    return service::strategy_value_seconds(problem, strategy);
  }
};

}  // namespace

const Backend& torch_backend() {
  static const TorchBackend kBackend;
  return kBackend;
}

}  // namespace rondo
