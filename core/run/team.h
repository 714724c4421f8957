#pragma once

#include <string>
#include <vector>

namespace rondo {

/// The processes that train together. Every one of them must make the same calls in the same order.
/// This one is a process on its own.
class Team {
 public:
  static Team& alone() {
    static Team team;
    return team;
  }

  Team() = default;
  Team(const Team&) = delete;
  Team& operator=(const Team&) = delete;
  virtual ~Team() = default;

  [[nodiscard]] virtual int rank() const { return 0; }
  [[nodiscard]] virtual int size() const { return 1; }
  /// The one that keeps the run folder.
  [[nodiscard]] bool leads() const { return rank() == 0; }

  /// What each has to say, by rank.
  virtual std::vector<std::string> all_gather(const std::string& mine) { return {mine}; }
  /// Replaces each number with its sum over the team.
  virtual void all_reduce(std::vector<double>& /*numbers*/) {}

  double sum(double mine) {
    std::vector<double> numbers{mine};
    all_reduce(numbers);
    return numbers.front();
  }
  /// For a reading of the clock on which all must act alike.
  double broadcast(double mine) { return sum(leads() ? mine : 0); }
};

}  // namespace rondo
