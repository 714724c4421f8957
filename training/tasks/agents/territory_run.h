#pragma once

#include "core/service/agents/territory.h"
#include "training/tasks/cycle/region_run.h"

namespace rondo::service {

/// A single agent's run, on the problem that stands for one territory and its convoy.
class TerritoryRun {
 public:
  /// It starts from the territory's cycle, if it has one. `number` names it in a checkpoint.
  TerritoryRun(const ServiceProblem& district, const ShortestPaths& paths, Territory territory,
               ServiceSettings settings, at::Device device, int number);

  /// Call this before any work. The best cycle is then never worse than this one.
  void start_from(const ServiceProblem& district, const Schedule& cycle);
  /// A counted run ends after so many restarts.
  void set_restarts(int restarts) { settings_.restarts = restarts; }

  /// The territory, with the best cycle so far.
  [[nodiscard]] Territory best() const;

  [[nodiscard]] RegionRun& run() { return run_; }
  [[nodiscard]] const RegionRun& run() const { return run_; }

 private:
  Territory territory_;
  ServiceSettings settings_;
  RegionRun run_;
};

}  // namespace rondo::service
