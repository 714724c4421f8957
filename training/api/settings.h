#pragma once

#include <chrono>
#include <cstdint>
#include <filesystem>
#include <optional>
#include <stop_token>
#include <string>
#include <variant>
#include <vector>

#include "core/run/progress.h"

namespace rondo {
class Team;
}

namespace rondo::api {

/// A duration such as `30s` from std::chrono_literals, or text such as "5min".
using TimeLimit = std::variant<std::chrono::duration<double>, std::string>;

/// How a problem is to be worked on. What is left out comes from the config, or has its default.
/// docs/config.md explains the keys that the first six fields stand for.
struct RunSettings {
  std::optional<std::uint64_t> seed;
  std::optional<TimeLimit> time_limit;
  std::optional<int> steps;
  std::optional<int> restarts;
  std::optional<double> learning_rate;
  std::optional<double> search_effort;
  std::vector<std::string> overrides;  ///< Any other key, each as "dotted.key=value".

  std::string device = "auto";
  /// The run folder of a config. `train` makes one under runs/ if this is empty, and `solve` then
  /// keeps none.
  std::filesystem::path out;
  bool overwrite = false;
  std::filesystem::path from;  ///< An earlier run for `train` to start from.
};

/// What a plan on real dates is asked for. What is left empty comes from the config's `plan`, or
/// has its default. docs/plan.md explains each.
struct PlanSettings {
  std::filesystem::path rota;  ///< This is a run, an earlier plan, or a file that `evaluate` reads.
  std::string start;           ///< Such as "2027-03-10".
  std::string days;            ///< Such as "7" or "4w".
  std::string freeze;
  std::filesystem::path done;
  std::filesystem::path pinned;
};

/// What belongs to one call. Calls that run side by side each have their own.
struct RunContext {
  /// A stop makes this call save and return, with `StopReason::kInterrupted`.
  std::stop_token stop;
  int threads = 0;  ///< 0 for every core.
  Progress progress;
  /// What the time limit counts from. By default, that is the call.
  std::optional<Stopwatch> started;
  /// The processes that train together under mpirun. All but the first get a blank result.
  Team* team = nullptr;
};

}  // namespace rondo::api
