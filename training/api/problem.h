#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "core/io/input_file.h"
#include "core/patrol/problem.h"
#include "core/result.h"
#include "core/rota/model/problem.h"
#include "core/run/run_folder.h"
#include "core/service/model/problem.h"
#include "training/api/reports.h"
#include "training/loop/task.h"
#include "training/settings/loop.h"

namespace rondo {

/// A problem that has been read and checked whole, with the settings of its solvers. It never
/// changes. What can be done with it depends on which of the capabilities below it also has.
class Problem {
 public:
  /// `name` is what messages call it.
  explicit Problem(std::string name) : name_(std::move(name)) {}
  Problem(const Problem&) = delete;
  Problem& operator=(const Problem&) = delete;
  virtual ~Problem() = default;

  /// Returns a warning for whatever is legal but looks like a slip. Throws Infeasible for rules
  /// that plainly cannot be kept.
  [[nodiscard]] virtual std::vector<std::string> validate() const { return {}; }
  /// Throws Infeasible too, where measuring the problem shows that.
  [[nodiscard]] virtual api::ProblemSize size() const = 0;
  [[nodiscard]] virtual std::vector<service::SiteDescription> sites() const { return {}; }
  /// The sites with the travel between them. Null for a kind that has no `travel`.
  [[nodiscard]] virtual const service::ServiceProblem* sites_and_travel() const { return nullptr; }
  /// The streets around a problem that lies on a map of its own, and not on one for `travel`.
  [[nodiscard]] virtual Backdrop backdrop() const { return {}; }

  [[nodiscard]] const std::string& name() const { return name_; }
  /// Throws an InputError that starts with the name.
  [[noreturn]] void refuse(std::string_view reason) const;

 protected:
  /// Puts the name in front of the errors of a step that does not know it.
  void naming_errors(const std::function<void()>& step) const;

 private:
  std::string name_;
};

/// The problem can be a task of the training loop.
class Trainable {
 public:
  virtual ~Trainable() = default;

  [[nodiscard]] virtual const LoopSettings& loop() const = 0;
  /// The dotted keys that shape a checkpoint, although they are no part of the problem.
  [[nodiscard]] virtual std::vector<std::string> shaping_keys() const { return {}; }
  /// The task does not refer to the problem. Without a device, it is only to be asked about a
  /// checkpoint.
  [[nodiscard]] virtual std::unique_ptr<Task> task(const c10::Device* device) const = 0;
};

/// The problem can be solved exactly, or with proved bounds.
class Solvable {
 public:
  struct Solution {
    Result result;
    /// Gives what `Acting::policy` needs in a run folder, if the result is not enough.
    std::function<Checkpoint()> stored_policy;
  };

  virtual ~Solvable() = default;

  [[nodiscard]] virtual Solution solve(const Deadline& deadline, Progress& progress) const = 0;
  /// Whether `train` solves it too, since it has nothing to learn.
  [[nodiscard]] virtual bool stands_in_for_training() const { return false; }
};

/// The budget that the problem needs for a target can be found.
class Budgeted {
 public:
  static constexpr std::string_view kRefusal =
      "a budget is found only for a repair programme, which has \"objective: good_time\"; "
      "\"rondo compare\" tries other problems with several budgets";

  virtual ~Budgeted() = default;

  [[nodiscard]] virtual programme::BudgetResult budget_for(double target, const Deadline& deadline,
                                                           Progress& progress) const = 0;
};

/// A plan that anyone has made for the problem can be scored.
class Evaluable {
 public:
  virtual ~Evaluable() = default;

  [[nodiscard]] virtual Result evaluate(const InputFile& plan) const = 0;
};

/// A run of the problem holds a policy, which answers each state with a decision.
class Acting {
 public:
  /// Turns a line of `act`'s input into a line of its output.
  using Policy = std::function<Json(const Setting& state)>;

  virtual ~Acting() = default;

  /// The policy refers to this problem.
  [[nodiscard]] virtual Policy policy(RunFolder& run, Progress& progress) const = 0;
};

/// The problem's randomised strategies have a mean payoff, as a single agent's do.
class HasMeanPayoff {
 public:
  static constexpr std::string_view kRefusal =
      "only a single agent's round has strategies with a mean payoff";

  virtual ~HasMeanPayoff() = default;

  [[nodiscard]] virtual service::ServiceProblem as_service() const = 0;
};

/// The problem's crews work by a calendar, so its rotas can be laid on real dates.
class HasCalendar {
 public:
  static constexpr std::string_view kRefusal =
      "only a rota for crews can be laid on dates; give this config a calendar, and train it";

  virtual ~HasCalendar() = default;

  [[nodiscard]] virtual const rota::RotaProblem& as_rota() const = 0;
};

/// The problem's randomised strategies give a protection against an intruder.
class HasProtection {
 public:
  static constexpr std::string_view kRefusal = "only a patrol has strategies with a protection";

  virtual ~HasProtection() = default;

  [[nodiscard]] virtual const patrol::PatrolProblem& as_patrol() const = 0;
};

}  // namespace rondo
