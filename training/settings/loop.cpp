#include "training/settings/loop.h"

#include "core/io/time/duration.h"

namespace rondo {
namespace {

constexpr std::int64_t kLargestSeed = std::int64_t{1} << 53;

double read_seconds(const Setting& setting) {
  const double seconds = seconds_in(setting);
  if (seconds <= 0) setting.reject("it must be a positive time, such as 30s, 5min or 2h");
  return seconds;
}

}  // namespace

bool LoopSettings::is_counted(const Setting& training) {
  return training["counted"].flag_or(false) || !training["time_limit"].given() ||
         training["steps"].given() || training["restarts"].given();
}

std::optional<double> LoopSettings::read_time_limit(const Setting& training) {
  if (!training["time_limit"].given()) return std::nullopt;
  return read_seconds(training["time_limit"]);
}

LoopSettings LoopSettings::read(const Setting& training, std::vector<std::string> task_keys,
                                AdamSettings adam) {
  task_keys.insert(task_keys.end(),
                   {"seed", "first_seed", "time_limit", "counted", "checkpoint_every",
                    "learning_rate", "final_rate", "betas", "tensorboard"});
  training.allow(task_keys);
  LoopSettings settings{.counted = is_counted(training), .adam = adam};
  if (training["seed"].given()) settings.seed = training["seed"].whole(0, kLargestSeed);
  settings.first_seed = training["first_seed"].given()
                            ? training["first_seed"].whole(0, kLargestSeed)
                            : settings.seed;
  settings.time_limit = read_time_limit(training);
  settings.tensorboard = training["tensorboard"].flag_or(false);
  if (training["checkpoint_every"].given())
    settings.checkpoint_seconds = read_seconds(training["checkpoint_every"]);
  if (training["learning_rate"].given())
    settings.adam.learning_rate = training["learning_rate"].positive();
  if (training["final_rate"].given())
    settings.adam.final_rate = training["final_rate"].number(0, 1);
  if (training["betas"].given()) {
    const std::vector<Setting> betas = training["betas"].items(2, "[0.7, 0.7]");
    settings.adam.beta1 = betas[0].number(0, 0.9999);
    settings.adam.beta2 = betas[1].number(0, 0.9999);
  }
  return settings;
}

}  // namespace rondo
