#include "training/settings/search.h"

#include "core/run/parallel.h"

namespace rondo {

SearchSettings SearchSettings::read(const Setting& search, std::vector<std::string> own_keys) {
  own_keys.insert(own_keys.end(), {"enabled", "effort", "walkers"});
  search.allow(own_keys);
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
