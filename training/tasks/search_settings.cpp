#include "training/tasks/search_settings.h"

#include "core/run/parallel.h"

namespace rondo {

SearchSettings SearchSettings::read(const Setting& search, const std::string& own_key) {
  search.allow({"enabled", own_key, "effort", "walkers"});
  SearchSettings settings{.enabled = search["enabled"].flag_or(true)};
  if (search["effort"].given()) settings.effort = search["effort"].positive();
  if (search["walkers"].given()) settings.chosen_walkers = search["walkers"].whole(1, 1024);
  return settings;
}

int SearchSettings::annealers(bool by_clock) const {
  constexpr int kCountedAnnealers = 4;
  return chosen_walkers.value_or(by_clock ? thread_count() : kCountedAnnealers);
}

}  // namespace rondo
