#include "training/rota/settings.h"

namespace rondo {

RotaSettings RotaSettings::read(const Setting& root) {
  const Setting training = root["training"];
  RotaSettings settings{LoopSettings::read(training, {"steps", "restarts"})};
  settings.steps = training["steps"].count_or(settings.steps, 1, 1'000'000'000);
  settings.restarts = training["restarts"].count_or(settings.restarts, 1, 1'000'000'000);
  const Setting search = root["search"];
  search.allow({"enabled", "gradient", "effort", "walkers"});
  settings.search = search["enabled"].flag_or(true);
  settings.gradient = search["gradient"].flag_or(true);
  if (search["effort"].given()) settings.effort = search["effort"].positive();
  if (search["walkers"].given()) settings.walkers = search["walkers"].whole(1, 1024);
  return settings;
}

}  // namespace rondo
