#include "core/repair/grouping.h"

#include <cmath>

#include "core/graph/assignment.h"
#include "core/graph/counting.h"
#include "core/run/parallel.h"

namespace rondo::repair {
namespace {

using Lifetimes = std::vector<Wear::Lifetime>;

/// The assignment takes cubic time, so a larger fleet is split into similar parts of about this
/// size.
constexpr int kLargestAssignment = 256;
/// The largest fleets get smaller parts still. This limits the number of assets times the square of
/// a part's size.
constexpr double kMostAssignmentWork = 1.5e8;
/// In a larger group, `diversity` compares each asset with an even sample of the others.
constexpr size_t kMostAssetsCompared = 1000;

Lifetimes lifetimes_of(const Fleet& fleet) {
  Lifetimes lifetimes;
  for (const Asset& asset : fleet.assets) lifetimes.push_back(asset.wear.lifetime());
  return lifetimes;
}

double distance(const Wear::Lifetime& a, const Wear::Lifetime& b) {
  const double means = a.mean - b.mean;
  const double variances = a.variance - b.variance;
  return std::sqrt(means * means + variances * variances);
}

Groups round_robin(const std::vector<int>& assets, int count) {
  Groups groups(count);
  for (size_t at = 0; at < assets.size(); ++at) groups[at % count].push_back(assets[at]);
  return groups;
}

Groups in_fleet_order(Groups groups) {
  for (std::vector<int>& group : groups) std::ranges::sort(group);
  return groups;
}

/// Equations 2 and 3: the asset at each position, where position j stands for `assets[j]`.
std::vector<int> assign_positions(const std::vector<int>& assets, const Lifetimes& lifetimes) {
  std::vector<double> costs;
  costs.reserve(assets.size() * assets.size());
  for (const int position : assets) {
    for (const int asset : assets)
      costs.push_back(-distance(lifetimes[position], lifetimes[asset]));
  }
  std::vector<int> placed = cheapest_assignment(costs, static_cast<int>(assets.size()));
  for (int& asset : placed) asset = assets[asset];
  return placed;
}

}  // namespace

Groups diverse_groups(const Fleet& fleet) {
  const Lifetimes lifetimes = lifetimes_of(fleet);
  // In the file's order, the positions would make the round robin no better than a random deal.
  std::vector<int> by_lifetime = numbers_below(fleet.size());
  std::ranges::stable_sort(by_lifetime, {}, [&](int asset) { return lifetimes[asset].mean; });
  const int largest =
      std::min(kLargestAssignment, static_cast<int>(std::sqrt(kMostAssignmentWork / fleet.size())));
  const int parts = (fleet.size() - 1) / largest + 1;
  Groups placed = round_robin(by_lifetime, parts);
  parallel_for(
      parts, [&](std::int64_t part) { placed[part] = assign_positions(placed[part], lifetimes); });
  std::vector<int> by_position(fleet.size());
  for (int at = 0; at < fleet.size(); ++at) by_position[at] = placed[at % parts][at / parts];
  return in_fleet_order(round_robin(by_position, fleet.crews));
}

Groups random_groups(const Fleet& fleet, Random random) {
  std::vector<int> assets = numbers_below(fleet.size());
  random.shuffle(assets);
  return in_fleet_order(round_robin(assets, fleet.crews));
}

double diversity(const Fleet& fleet, const Groups& groups) {
  const Lifetimes lifetimes = lifetimes_of(fleet);
  double total = 0;
  int counted = 0;
  for (const std::vector<int>& group : groups) {
    if (group.size() < 2) continue;
    const size_t stride = (group.size() - 1) / kMostAssetsCompared + 1;
    double sum = 0;
    size_t pairs = 0;
    for (size_t first = 0; first < group.size(); ++first) {
      for (size_t second = first + 1; second < group.size(); second += stride, ++pairs)
        sum += distance(lifetimes[group[first]], lifetimes[group[second]]);
    }
    total += sum / static_cast<double>(pairs);
    ++counted;
  }
  return counted == 0 ? 0 : total / counted;
}

std::vector<int> crews_for(const Groups& groups, const std::vector<int>& repair) {
  std::vector<int> group_of(groups.size() * (groups.front().size() + 1));
  for (int group = 0; group < std::ssize(groups); ++group) {
    for (const int asset : groups[group]) group_of[asset] = group;
  }
  std::vector<bool> busy(groups.size());
  std::vector<int> crews;
  for (const int asset : repair) {
    crews.push_back(busy[group_of[asset]] ? -1 : group_of[asset]);
    busy[group_of[asset]] = true;
  }
  int idle = 0;
  for (int& crew : crews) {
    if (crew >= 0) continue;
    while (busy[idle]) ++idle;
    crew = idle++;
  }
  return crews;
}

}  // namespace rondo::repair
