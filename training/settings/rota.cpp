#include "training/settings/rota.h"

namespace rondo::rota {

RotaSettings RotaSettings::read(const Setting& root) {
  const Setting training = root["training"];
  RotaSettings settings{LoopSettings::read(training, {"steps", "restarts"})};
  settings.steps = training["steps"].count_or(settings.steps, 1, 1'000'000'000);
  settings.restarts = training["restarts"].count_or(settings.restarts, 1, 1'000'000'000);
  settings.search = SearchSettings::read(root["search"], {"gradient"});
  settings.gradient = root["search"]["gradient"].flag_or(true);
  return settings;
}

int slots_in(const Checkpoint& run) { return run.number<int>("rota.best.count"); }

}  // namespace rondo::rota
