#include "training/settings/patrol.h"

#include "core/io/limits.h"

namespace rondo::patrol {

PatrolSettings PatrolSettings::read(const Setting& root) {
  constexpr int kMostSteps = 1'000'000'000;
  constexpr int kLargestBatch = 1024;
  const Setting training = root["training"];
  PatrolSettings settings;
  settings.loop =
      LoopSettings::read(training, {"steps", "restarts", "batch", "memory", "candidates"},
                         {.learning_rate = 0.1, .beta1 = 0.9, .beta2 = 0.99});
  settings.steps = training["steps"].count_or(settings.steps, 1, kMostSteps);
  settings.restarts = training["restarts"].count_or(settings.restarts, 1, kMostSteps);
  settings.batch = training["batch"].count_or(settings.batch, 1, kLargestBatch);
  if (training["memory"].given()) settings.memory = training["memory"].count_or(1, 1, kMostMemory);
  if (const Setting candidates = training["candidates"]; candidates.given()) {
    settings.candidates =
        candidates.text() == "all" ? kMostSites : candidates.count_or(1, 1, kMostSites);
  }
  return settings;
}

}  // namespace rondo::patrol
