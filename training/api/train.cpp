#include <fmt/format.h>

#include <algorithm>

#include "training/api/api.h"
#include "training/api/service_input.h"
#include "training/device.h"
#include "training/loop.h"
#include "training/strategy/service_task.h"

namespace rondo {
namespace {

namespace fs = std::filesystem;

bool sets(const std::vector<std::string>& overrides, const std::string& key) {
  return std::ranges::any_of(
      overrides, [&](const std::string& given) { return given.starts_with(key + '='); });
}

/// A checkpoint holds schedules of one problem, and tensors of one shape.
void refuse_reshaping(const std::vector<std::string>& overrides, const ServiceSettings& before,
                      const ServiceSettings& after) {
  for (const std::string& given : overrides) {
    if (given.starts_with("training.") || given.starts_with("search.")) continue;
    throw InputError(
        fmt::format("--set {}: resume can change only keys under training and search; train afresh "
                    "to change the problem",
                    given));
  }
  if (before.memory != after.memory || before.candidates != after.candidates) {
    throw InputError(
        "--set: training.memory and training.candidates shape the stored strategy; train afresh to "
        "change them");
  }
}

Json with_run(Json result, const RunFolder& folder) {
  result["run"] = folder.path().string();
  return result;
}

/// Asks something of a run's task as its last good checkpoint left it.
template <typename Question>
Json ask_stored_task(RunFolder& folder, Options& options, Question question) {
  const std::optional<Checkpoint> checkpoint = folder.load_checkpoint(options.progress);
  if (!checkpoint) {
    throw InputError(
        fmt::format("{0}: this run has no checkpoint yet; go on with \"rondo resume {0}\"",
                    folder.path().string()));
  }
  ServiceInput input(folder.config(), options);
  input.settings.memory_limit_gb = std::numeric_limits<double>::infinity();
  ServiceTask task(std::move(input.problem), input.settings, c10::kCPU);
  task.load(*checkpoint);
  return question(task);
}

void expect_training(const RunFolder& folder, std::string_view lack) {
  if (folder.command() != "train") {
    throw InputError(
        fmt::format("{}: this run was solved, not trained, so it has {}; export it as json or csv",
                    folder.path().string(), lack));
  }
}

}  // namespace

Json train(const fs::path& config, Options options) {
  const Stopwatch watch = options.started.value_or(Stopwatch());
  ServiceInput input(Config::load(config, all_overrides(options)), options);
  ServiceTask task(std::move(input.problem), input.settings,
                   pick_device(options.device, options.progress));
  RunFolder folder =
      RunFolder::create(options.out.empty() ? RunFolder::fresh_path(config) : options.out,
                        input.config, "train", options.overwrite);
  return with_run(Loop(task, input.settings.loop, folder, options.progress, watch).run(), folder);
}

Json resume(const fs::path& run, Options options) {
  const Stopwatch watch = options.started.value_or(Stopwatch());
  RunFolder folder = RunFolder::open_to_write(run);
  expect_training(folder, "nothing to resume");
  const std::vector<std::string> changes = all_overrides(options);
  const bool new_limit = sets(changes, "training.time_limit");
  const bool new_count = sets(changes, "training.steps") || sets(changes, "training.restarts");
  const ServiceSettings before = ServiceSettings::read(folder.config().root());
  Config config = folder.config(changes);
  refuse_reshaping(changes, before, ServiceSettings::read(config.root()));
  ServiceInput input(std::move(config), options);
  // A time limit that comes late does not turn a counted run into an open-ended one.
  input.settings.counted = input.settings.counted || before.counted;

  const c10::Device device = pick_device(options.device, options.progress);
  ServiceTask task(std::move(input.problem), input.settings, device);
  Loop loop(task, input.settings.loop, folder, options.progress, watch);
  loop.restore(device, new_limit || new_count);
  if (new_count) {
    task.end_on_count();
  } else if (new_limit && task.finished()) {
    task.extend();
  }
  std::vector<std::string> stored = input.config.overrides();
  if (input.settings.counted && new_limit)
    stored.push_back(fmt::format("training.restarts={}", input.settings.restarts));
  if (!changes.empty()) folder.store_overrides(stored);
  return with_run(loop.run(), folder);
}

Json best_result(const fs::path& run, Options options) {
  RunFolder folder = RunFolder::open_to_read(run);
  if (std::optional<Json> result = folder.load_result()) return *std::move(result);
  if (folder.command() != "train") {
    throw InputError(
        fmt::format("{}: its result is missing or damaged; solve it again", run.string()));
  }
  return ask_stored_task(folder, options, [&](const ServiceTask& task) {
    constexpr double kPatience = 2;
    return task.result(kPatience, options.progress);
  });
}

Json best_strategy(const fs::path& run, Options options) {
  RunFolder folder = RunFolder::open_to_read(run);
  expect_training(folder, "no strategy");
  Json strategy =
      ask_stored_task(folder, options, [](const ServiceTask& task) { return task.strategy(); });
  if (strategy.is_null()) {
    throw InputError(fmt::format(
        "{0}: this run has not taken a step yet; go on with \"rondo resume {0}\"", run.string()));
  }
  return strategy;
}

}  // namespace rondo
