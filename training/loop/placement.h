#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>

#include "training/loop/task.h"

namespace rondo {

using TaskMaker = std::function<std::unique_ptr<Task>(const c10::Device&)>;

/// A task on the device that was chosen for it.
struct Placement {
  std::unique_ptr<Task> task;
  /// Where "auto" took a GPU, this is the same task on the CPU, in case the GPU runs out of memory.
  std::unique_ptr<Task> spare;
};

/// `wish` is "auto", "cpu" or "cuda". "auto" times a step on the CPU and on a GPU, takes the
/// quicker, and says so. Whatever fails on the GPU leaves it the CPU. Every member of the team must
/// call this.
Placement place_task(const std::string& wish, const TaskMaker& make, const Deadline& deadline,
                     Team& team, Progress& progress);

/// The quickest of a few rehearsals, after which the task is of no further use. There is nothing if
/// none ended within `allowance` seconds.
std::optional<double> step_seconds(Task& task, double allowance);

}  // namespace rondo
