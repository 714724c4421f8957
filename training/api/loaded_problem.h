#pragma once

#include <memory>
#include <string>
#include <vector>

#include "training/api/kinds/kinds.h"

namespace rondo {

struct Kind;

/// A config with the problem that it holds. Asking it for a capability that its kind lacks throws
/// an InputError, with a pointer to what the kind does offer.
class LoadedProblem {
 public:
  LoadedProblem(Config config, const Purpose& purpose, Progress& progress);
  LoadedProblem(const LoadedProblem&) = delete;
  LoadedProblem& operator=(const LoadedProblem&) = delete;

  [[nodiscard]] const Config& config() const { return config_; }
  /// A command with keys of its own opens their files through this, so that its run keeps them.
  [[nodiscard]] Config& config() { return config_; }
  [[nodiscard]] const Problem& problem() const { return *problem_; }
  /// Passes on the warnings of the reader and of `Problem::validate`, and returns them too.
  std::vector<std::string> validate(Progress& progress) const;

  [[nodiscard]] const Trainable& trainable() const;
  [[nodiscard]] const Solvable& solvable() const;
  [[nodiscard]] const Budgeted& budgeted() const;
  [[nodiscard]] const Evaluable& evaluable() const;
  [[nodiscard]] const HasMeanPayoff& with_mean_payoff() const;
  [[nodiscard]] const HasProtection& with_protection() const;
  [[nodiscard]] const HasCalendar& with_calendar() const;

 private:
  template <typename Capability>
  const Capability& as(std::string_view refusal) const;

  Config config_;
  const Kind* kind_;
  std::unique_ptr<const Problem> problem_;
};

}  // namespace rondo
