#pragma once

#include <c10/core/Device.h>

#include <memory>
#include <optional>
#include <vector>

#include "core/service/cycle/earlier_plan.h"
#include "training/loop/task.h"
#include "training/settings/service.h"

namespace rondo::service {

class RegionRun;

/// Finds the best schedule of a service problem. Its regions take turns, for as long as their
/// bounds leave them a chance.
class ServiceTask : public Task {
 public:
  ServiceTask(ServiceProblem problem, ServiceSettings settings, c10::Device device,
              const EarlierPlan& earlier = {});
  ServiceTask(const ServiceTask&) = delete;
  ServiceTask& operator=(const ServiceTask&) = delete;
  ~ServiceTask() override;

  Json advance(StepContext& context) override;
  void rehearse(StepContext& context) override;
  [[nodiscard]] bool finished() const override { return contenders().empty(); }
  [[nodiscard]] double fraction_done() const override;
  [[nodiscard]] std::string status() const override;
  [[nodiscard]] std::optional<double> best_value() const override;
  void extend() override;
  void save(Checkpoint& checkpoint) const override;
  void load(const Checkpoint& checkpoint) override;
  [[nodiscard]] Learned learned() const override;
  void offer(Checkpoint& finds) const override;
  void take(const Checkpoint& finds) override;
  [[nodiscard]] double seconds_to_report(double time_limit) const override;
  /// Throws Infeasible if the best schedule so far breaks a `max_gap`.
  [[nodiscard]] Result result(double seconds, Progress& progress) const override;

  /// The best strategy. There is none before the first step.
  [[nodiscard]] std::optional<StrategyTable> strategy() const;

 private:
  [[nodiscard]] const ServiceProblem& problem() const;
  [[nodiscard]] std::vector<RegionRun*> contenders() const;
  [[nodiscard]] const RegionRun& leader() const;
  [[nodiscard]] const RegionRun& best_trained() const;
  [[nodiscard]] double bound() const;

  /// The problem as it was given, unless its one region holds just that.
  std::optional<ServiceProblem> whole_;
  ServiceSettings settings_;
  std::vector<std::unique_ptr<RegionRun>> runs_;
};

}  // namespace rondo::service
