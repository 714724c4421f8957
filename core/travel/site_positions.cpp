#include "core/travel/site_positions.h"

#include <fmt/format.h>

#include "core/travel/read_position.h"

namespace rondo {
namespace {

/// Returns the key of `travel` that asks for positions, or null.
const char* key_that_needs_positions(const Setting& travel) {
  for (const char* key : {"metric", "speed", "map", "osrm"}) {
    if (travel[key].given()) return key;
  }
  return nullptr;
}

std::array<double, 2> position_of(const Setting& site, const Setting& travel) {
  const bool flat = travel["metric"].given();
  const auto [first, second] = flat ? std::pair("x", "y") : std::pair("lat", "lon");
  for (const char* key : {first, second}) {
    if (site[key].given()) continue;
    const std::string need = fmt::format("travel.{} needs {} and {} for every site",
                                         key_that_needs_positions(travel), first, second);
    if (site.name().empty() && site.node().find(key) == nullptr) {
      throw InputError(fmt::format(
          "{}: no column is headed {}, and {}; name its header with sites.columns: {{{}: ...}}",
          *site.node().file, key, need, key));
    }
    site[key].reject(need);
  }
  if (flat) return {site[first].number(), site[second].number()};
  return {read_latitude(site), read_longitude(site[second])};
}

}  // namespace

std::vector<std::array<double, 2>> positions_for(const Setting& travel,
                                                 const std::vector<Entry>& sites) {
  std::vector<std::array<double, 2>> found;
  Faults faults;
  for (const Entry& site : sites)
    faults.attempt([&] { found.push_back(position_of(site.setting(), travel)); });
  faults.raise();
  return found;
}

void expect_position(const Setting& site, const Setting& travel) {
  if (key_that_needs_positions(travel) != nullptr) position_of(site, travel);
}

std::optional<LatLon> position_if_given(const Entry& site) {
  const Setting keys = site.setting();
  if (!keys["lat"].given() || !keys["lon"].given()) return std::nullopt;
  return LatLon{read_latitude(keys), read_longitude(keys["lon"])};
}

}  // namespace rondo
