#include "training/api/stored_run.h"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "core/io/errors.h"
#include "core/io/files.h"
#include "training/api/loaded_problem.h"

namespace rondo {

void expect_training(const RunFolder& run, std::string_view lack) {
  if (run.command() == "plan") {
    throw InputError(
        fmt::format("{0}: this run is a plan on dates, so it has {1}; to go on from it, give it to "
                    "\"rondo plan\" "
                    "as the rota",
                    run.path().string(), lack));
  }
  if (run.command() != "train") {
    throw InputError(
        fmt::format("{}: this run was solved, not trained, so it has {}; export it as json or csv",
                    run.path().string(), lack));
  }
}

void refuse_fixed_plan(const RunFolder& run) {
  throw InputError(
      fmt::format("{0}: this run holds a fixed plan, so there is nothing to decide; get it with "
                  "\"rondo export {0}\"",
                  run.path().string()));
}

Checkpoint last_checkpoint(RunFolder& run, Progress& progress) {
  std::optional<Checkpoint> checkpoint = run.load_checkpoint(progress);
  if (!checkpoint) {
    throw InputError(
        fmt::format("{0}: this run has no checkpoint yet; go on with \"rondo resume {0}\"",
                    run.path().string()));
  }
  return *std::move(checkpoint);
}

std::unique_ptr<Task> stored_task(RunFolder& run, Progress& progress) {
  const Checkpoint checkpoint = last_checkpoint(run, progress);
  std::unique_ptr<Task> task =
      LoadedProblem(run.config(), {.checkpoint = &checkpoint}, progress).trainable().task(nullptr);
  task->load(checkpoint);
  return task;
}

Result solved_result(const RunFolder& run) {
  std::optional<Result> result = stored_result(run);
  if (!result) {
    throw InputError(fmt::format("{}: its result is missing or damaged; {} it again",
                                 run.path().string(), run.command()));
  }
  return *std::move(result);
}

Result best_stored_result(const std::filesystem::path& run, Progress& progress) {
  constexpr double kSecondsToReport = 2;
  RunFolder folder = RunFolder::open_to_read(run);
  if (folder.command() != "train") return solved_result(folder);
  if (std::optional<Result> result = stored_result(folder)) return *std::move(result);
  if (const std::filesystem::path file = run / "result.json"; exists(file)) {
    progress.warn(
        fmt::format("{} is damaged; the result is made again from the checkpoint", file.string()));
  }
  return stored_task(folder, progress)->result(kSecondsToReport, progress);
}

InputFile earlier_plan_file(const std::filesystem::path& path) {
  if (!std::filesystem::is_directory(path)) return {path.string(), read_file(path)};
  Progress quiet;
  Json result = to_json(best_stored_result(path, quiet));
  return {(path / "result.json").string(),
          json_text({{"schedule", std::move(result["schedule"])}})};
}

}  // namespace rondo
