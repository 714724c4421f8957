#include "core/repair/fleet_range.h"

#include <cmath>

namespace rondo::repair {
namespace {

/// A larger fleet would cost time, and teach nothing that these do not.
constexpr double kLargestDrawnFleet = 1000;
constexpr double kLargestCostRatio = 1e6;

void read_between(const Setting& setting, double least, double most, FleetRange::Between& range) {
  if (!setting.given()) return;
  const std::vector<Setting> ends =
      setting.is_list() ? setting.items(2, "[the least, the most]") : std::vector{setting, setting};
  range.least = ends[0].number(least, most);
  range.most = ends[1].number(range.least, most);
}

double evenly(FleetRange::Between range, Random& random) {
  return std::lerp(range.least, range.most, random.uniform());
}

double by_ratio(FleetRange::Between range, Random& random) {
  return range.least * std::pow(range.most / range.least, random.uniform());
}

}  // namespace

FleetRange FleetRange::read(const Setting& keys) {
  constexpr double kSmallest = 0.01;
  keys.allow({"assets", "assets_per_crew", "shape", "scale", "cost_ratio", "budget"});
  FleetRange range;
  read_between(keys["assets"], 1, kLargestDrawnFleet, range.assets);
  read_between(keys["assets_per_crew"], 1, kLargestDrawnFleet, range.assets_per_crew);
  read_between(keys["shape"], kSmallest, kNew, range.shape);
  read_between(keys["scale"], kSmallest, kNew, range.scale);
  read_between(keys["cost_ratio"], 1, kLargestCostRatio, range.cost_ratio);
  read_between(keys["budget"], 0, kNew, range.budget);
  return range;
}

Fleet FleetRange::draw(int horizon, Random random) const {
  const auto size = static_cast<int>(std::lround(by_ratio(assets, random)));
  const auto crews = static_cast<int>(std::lround(size / by_ratio(assets_per_crew, random)));
  Fleet fleet{.horizon = horizon, .crews = std::max(1, crews)};
  const Between costs{1, by_ratio(cost_ratio, random)};
  double spending = 0;
  while (fleet.size() < size) {
    const double its_shape = evenly(shape, random);
    Asset asset{std::to_string(fleet.size()), Wear::weibull(its_shape, by_ratio(scale, random))};
    asset.cost = std::round(by_ratio(costs, random));
    spending += asset.cost * horizon / asset.wear.lifetime().mean;
    fleet.assets.push_back(std::move(asset));
  }
  fleet.budget = std::round(spending * evenly(budget, random));
  return fleet;
}

Fleet FleetRange::draw_group(int horizon, Random random) const {
  FleetRange group = *this;
  group.assets = assets_per_crew;
  Fleet fleet = group.draw(horizon, random);
  fleet.crews = 1;
  return fleet;
}

}  // namespace rondo::repair
