#pragma once

#include <filesystem>
#include <iosfwd>
#include <nlohmann/json.hpp>
#include <optional>
#include <string>
#include <vector>

#include "core/io/errors.h"
#include "core/io/json.h"
#include "core/run/progress.h"

/// The entry points that take paths and return JSON, as thin wrappers of those in typed_api.h. Each
/// throws InputError for what the user can put right, and Infeasible where no schedule exists.
/// docs/results.md lists the fields of what they return.
namespace rondo {

class Team;

struct Options {
  /// The run folder. `train` makes one under runs/ if this is empty; `solve` then keeps none.
  std::filesystem::path out;
  bool overwrite = false;
  std::optional<std::uint64_t> seed;
  std::optional<std::string> time_limit;  ///< Such as "30s".
  std::vector<std::string> overrides;     ///< Each as "dotted.key=value".
  std::string device = "auto";
  int threads = 0;  ///< 0 for every core.
  Progress progress;
  /// What the time limit counts from; by default, the call.
  std::optional<Stopwatch> started;
  /// An earlier run for `train` to start from.
  std::filesystem::path from;
  /// For the command under mpirun: the processes that train together. Only the first gets a result.
  Team* team = nullptr;
};

/// Optimises the problem in a config, and keeps the run in a folder.
Json train(const std::filesystem::path& config, Options options = {});

/// Goes on from a run's last good checkpoint.
Json resume(const std::filesystem::path& run, Options options = {});

/// Solves a problem exactly, or with proved bounds.
Json solve(const std::filesystem::path& config, Options options = {});

/// Scores the schedule or the strategy in a file.
Json evaluate(const std::filesystem::path& config, const std::filesystem::path& plan,
              Options options = {});

/// Reads a config without solving it. Its error lists every problem. Its result has the problem's
/// `size`, and `warnings`.
Json check(const std::filesystem::path& config, Options options = {});

/// What a run's result leaves out: its `name`, `time_zone`, all its `sites` and its `metrics`.
Json describe_run(const std::filesystem::path& run, Options options = {});

/// Answers each line of JSON in `states` with one in `decisions`, by the run's policy. A line that
/// cannot be answered gets {"error": ...}. `options.seed` fixes the draws of a randomised strategy.
void act(const std::filesystem::path& run, std::istream& states, std::ostream& decisions,
         Options options = {});

/// A run's best result so far, even if the run is under way or was killed.
Json best_result(const std::filesystem::path& run, Options options = {});

/// A run's best strategy so far, in the form that `evaluate` reads.
Json best_strategy(const std::filesystem::path& run, Options options = {});

}  // namespace rondo
