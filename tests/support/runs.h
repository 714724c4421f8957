#pragma once

#include <fstream>

#include "training/api/api.h"
#include "training/api/loaded_problem.h"
#include "training/loop/device.h"
#include "training/loop/loop.h"

namespace rondo::test {

inline Json without_run(Json result) {
  result.erase("run");
  return result;
}

/// The metrics log without its timings.
inline std::vector<Json> metrics_of(const std::filesystem::path& run) {
  std::ifstream file(run / "metrics.jsonl");
  std::vector<Json> lines;
  for (std::string line; std::getline(file, line);)
    lines.emplace_back(Json::parse(line)).erase("seconds");
  return lines;
}

/// Asks for a stop after some units of another task, as Ctrl-C would.
class Interrupted : public Task {
 public:
  Interrupted(std::unique_ptr<Task> task, int units)
      : Task(true), task_(std::move(task)), units_(units) {}

  void begin(const Cutoff& cutoff) override { task_->begin(cutoff); }
  Json advance(StepContext& context) override {
    if (--units_ == 0) request_stop();
    return task_->advance(context);
  }
  [[nodiscard]] bool finished() const override { return task_->finished(); }
  [[nodiscard]] double fraction_done() const override { return task_->fraction_done(); }
  [[nodiscard]] std::string status() const override { return task_->status(); }
  [[nodiscard]] std::optional<double> best_value() const override { return task_->best_value(); }
  void save(Checkpoint& checkpoint) const override { task_->save(checkpoint); }
  void load(const Checkpoint& checkpoint) override { task_->load(checkpoint); }
  [[nodiscard]] double seconds_to_report(double /*limit*/) const override { return 0; }
  [[nodiscard]] Result result(double seconds, Progress& progress) const override {
    return task_->result(seconds, progress);
  }

 private:
  std::unique_ptr<Task> task_;
  int units_;
};

inline Json train_for_units(Config config, const std::filesystem::path& run, int units,
                            c10::Device device = c10::kCPU) {
  Progress silent;
  const OneTorchThread one_torch_thread;
  const LoadedProblem loaded(std::move(config), {}, silent);
  Interrupted task(loaded.trainable().task(&device), units);
  RunFolder folder = RunFolder::create(run, loaded.config(), "train", false);
  Loop loop(task, loaded.trainable().loop(), &folder, silent, {}, Team::alone());
  Json result = to_json(loop.run().value_or(Result()));
  clear_stop_request();
  return result;
}

}  // namespace rondo::test
