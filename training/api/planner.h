#pragma once

#include <c10/core/Device.h>

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "core/io/config/config.h"
#include "core/service/model/problem.h"
#include "training/loop/loop.h"

namespace rondo {

/// Answers one line of `act`.
using Decider = std::function<Json(const Setting& state)>;

/// A config that has been read and checked whole, and what the commands can do with its kind of
/// problem. What a kind does not offer is refused, with a pointer to what it does.
class Planner {
 public:
  static std::unique_ptr<Planner> read(Config config, Progress& progress);

  Planner(const Planner&) = delete;
  Planner& operator=(const Planner&) = delete;
  virtual ~Planner() = default;

  [[nodiscard]] const Config& config() const { return config_; }
  [[nodiscard]] virtual const LoopSettings& loop() const = 0;
  /// The dotted keys that shape a checkpoint, although they are no part of the problem.
  [[nodiscard]] virtual std::vector<std::string> shaping_keys() const { return {}; }

  /// What is legal but looks like a slip.
  [[nodiscard]] virtual std::vector<std::string> warnings() { return config_.warnings(); }
  /// How large the problem is, as named numbers. Throws Infeasible where that is plain.
  [[nodiscard]] virtual Json size() = 0;
  /// The sites with their positions and service times; null for a problem that has none.
  [[nodiscard]] virtual const service::ServiceProblem* places() const { return nullptr; }

  /// Refuses unless it is a single agent's round.
  [[nodiscard]] virtual service::ServiceProblem as_service() const;

  /// Takes over what a stored run chose for itself, since today's choice might differ.
  virtual void keep_choices_of(const Checkpoint& /*checkpoint*/) {}
  /// Without a device, the task is only to be asked about a checkpoint.
  virtual std::unique_ptr<Task> task(std::optional<c10::Device> device) = 0;
  virtual Json solve(const Deadline& deadline, Progress& progress) = 0;
  /// Stores in a run what `decider` needs of the last `solve`.
  virtual void keep(RunFolder& /*run*/) const {}
  virtual Json evaluate(const InputFile& plan) = 0;
  /// The policy of a run of this config. It refers to this planner.
  virtual Decider decider(RunFolder& run, Progress& progress);

  /// The task as the run's last good checkpoint left it.
  std::unique_ptr<Task> stored_task(RunFolder& run, Progress& progress);

 protected:
  explicit Planner(Config config) : config_(std::move(config)) {}

  Config& config_to_read() { return config_; }
  /// Throws an InputError that starts with the config's name.
  [[noreturn]] void refuse(std::string_view reason) const;
  /// For a step whose errors do not know which config they are about.
  void about_this_file(const std::function<void()>& step) const;
  /// Refuses to train `what`.
  [[noreturn]] void point_to_solve(std::string_view what) const;

 private:
  Config config_;
};

std::unique_ptr<Planner> service_planner(Config config, Progress& progress);
std::unique_ptr<Planner> rota_planner(Config config, Progress& progress);
std::unique_ptr<Planner> repair_planner(Config config, Progress& progress);
std::unique_ptr<Planner> collection_planner(Config config, Progress& progress);
std::unique_ptr<Planner> contractors_planner(Config config, Progress& progress);
std::unique_ptr<Planner> parking_planner(Config config, Progress& progress);

/// Scores a single agent's schedule or strategy.
Json evaluate_plan(const service::ServiceProblem& problem, const InputFile& plan);

/// The result of a run that was solved. It is an error if it is gone.
Json solved_result(const RunFolder& run);

/// A run's last good checkpoint. It is an error if there is none.
Checkpoint last_checkpoint(RunFolder& run, Progress& progress);

}  // namespace rondo
