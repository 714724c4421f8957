#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "core/run/call_scope.h"
#include "training/api/loaded_problem.h"
#include "training/api/settings.h"

namespace rondo::api {

/// One call of an entry point, from its start to its end.
class Call {
 public:
  explicit Call(RunContext context, RunSettings settings = {});

  [[nodiscard]] const RunSettings& settings() const { return settings_; }
  [[nodiscard]] Progress& progress() { return context_.progress; }
  [[nodiscard]] Team& team() const;
  [[nodiscard]] Stopwatch watch() const { return watch_; }

  /// The settings as changes to a config. That way one reader checks them, and a run stores them.
  [[nodiscard]] std::vector<std::string> overrides() const;

  /// The deadline by the settings alone, which is known before any config is read.
  [[nodiscard]] Deadline deadline() const;
  /// A bad limit counts as none here, and is reported with the config's other faults.
  [[nodiscard]] Deadline deadline_in(const Config& config) const;

  /// Reads and validates a config, and runs `prepare` on it, all within the time limit.
  std::unique_ptr<LoadedProblem> set_up(const ConfigSource& source,
                                        const std::function<void(const LoadedProblem&)>& prepare);

  /// Reads a config that is not to be solved, and runs `work` on it. A limit in the config is meant
  /// for training, so only the call's own counts.
  std::unique_ptr<LoadedProblem> look_at(const ConfigSource& source,
                                         const std::function<void(LoadedProblem&)>& work);
  void warn_of(const Config& config);

 private:
  RunContext context_;
  RunSettings settings_;
  Stopwatch watch_;
  CallScope scope_;
  std::shared_ptr<void> one_torch_thread_;
};

}  // namespace rondo::api
