#pragma once

#include <memory>
#include <string_view>

#include "core/io/input_file.h"
#include "core/result.h"
#include "core/run/run_folder.h"
#include "training/loop/task.h"

/// What can be had from a run folder. Each function throws an InputError that says what to do if
/// the run lacks it.
namespace rondo {

/// Refuses a run that was solved, by saying that it has `lack`.
void expect_training(const RunFolder& run, std::string_view lack);
[[noreturn]] void refuse_fixed_plan(const RunFolder& run);

Checkpoint last_checkpoint(RunFolder& run, Progress& progress);

/// The task as the run's last good checkpoint left it.
std::unique_ptr<Task> stored_task(RunFolder& run, Progress& progress);

/// The result of a run that was solved.
Result solved_result(const RunFolder& run);

/// Likewise, for a run whose config says which type that must be.
template <typename Typed>
Typed solved_result_as(const RunFolder& run) {
  Result result = solved_result(run);
  auto* typed = std::get_if<Typed>(&result);
  if (typed == nullptr) refuse_damaged_result(run.path());
  return std::move(*typed);
}

/// The stored result, or else the one that the last good checkpoint gives.
Result best_stored_result(const std::filesystem::path& run, Progress& progress);

/// What a config's `from` names: a file, or a run folder, of which just the schedule is kept.
InputFile earlier_plan_file(const std::filesystem::path& path);

}  // namespace rondo
