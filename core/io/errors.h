#pragma once

#include <cstdint>
#include <stdexcept>
#include <string>
#include <unordered_set>
#include <vector>

namespace rondo {

/// Something the user can put right: bad input, a stated limit or a file that cannot be written.
class InputError : public std::runtime_error {
 public:
  explicit InputError(const std::string& problem)
      : std::runtime_error(problem), problems_{problem} {}
  explicit InputError(std::vector<std::string> problems);

  [[nodiscard]] const std::vector<std::string>& problems() const { return problems_; }

 private:
  std::vector<std::string> problems_;
};

/// The input is sound, but no schedule keeps its rules.
class Infeasible : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// How a command ends for the exception that is being handled.
struct Failure {
  enum Code : std::uint8_t { kFault = 1, kBadInput = 2, kInfeasible = 3 };

  Code code = kFault;
  std::string message;

  static Failure current();
};

/// Gathers the errors of steps that do not depend on each other, so that the user hears of all of
/// them at once.
class Faults {
 public:
  /// Returns whether the step went through.
  template <typename Step>
  bool attempt(Step step) {
    try {
      step();
      return true;
    } catch (const InputError& error) {
      for (const std::string& problem : error.problems()) {
        if (seen_.insert(problem).second) problems_.push_back(problem);
      }
      return false;
    }
  }

  /// Throws them together, if there are any.
  void raise() const {
    if (!problems_.empty()) throw InputError(problems_);
  }

 private:
  std::vector<std::string> problems_;
  std::unordered_set<std::string> seen_;
};

}  // namespace rondo
