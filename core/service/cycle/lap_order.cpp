#include "core/service/cycle/lap_order.h"

#include <algorithm>
#include <limits>

#include "core/service/cycle/search/tour.h"

namespace rondo::service {
namespace {

Time leg_into(const ShortestPaths& paths, const std::vector<int>& order, size_t at) {
  return paths.leg(order[(at + order.size() - 1) % order.size()], order[at]);
}

/// `legs` holds the travel into each site of the order, and is kept up.
void insert_where_cheapest(const ShortestPaths& paths, int site, std::vector<int>& order,
                           std::vector<Time>& legs) {
  size_t best = 0;
  Time least = std::numeric_limits<Time>::max();
  for (size_t at = 0; at < order.size(); ++at) {
    const int before = order[at == 0 ? order.size() - 1 : at - 1];
    // Reading both moves along the site's own row is far quicker, where they are alike.
    const Time there = paths.symmetric() ? paths.leg(site, before) : paths.leg(before, site);
    const Time added = there + paths.leg(site, order[at]) - legs[at];
    if (added < least) std::tie(least, best) = std::pair(added, at);
  }
  order.insert(order.begin() + static_cast<std::ptrdiff_t>(best), site);
  legs.insert(legs.begin() + static_cast<std::ptrdiff_t>(best), 0);
  for (const size_t at : {best, (best + 1) % order.size()}) legs[at] = leg_into(paths, order, at);
}

}  // namespace

std::vector<int> lap_order(const ShortestPaths& paths, const std::vector<int>& earlier,
                           const std::vector<double>& rates, double least_rate, double seconds,
                           Random& random) {
  std::vector<int> order;
  std::vector<int> rare;
  for (const int site : earlier) (rates[site] >= least_rate ? order : rare).push_back(site);
  if (!order.empty()) {
    WorkBudget budget(seconds, false);
    TourShortener(paths, order, static_cast<int>(rates.size())).shorten(order, budget, random);
  }
  std::ranges::stable_sort(rare, std::greater(), [&](int site) { return rates[site]; });
  std::vector<Time> legs(order.size());
  for (size_t at = 0; at < order.size(); ++at) legs[at] = leg_into(paths, order, at);
  for (const int site : rare) {
    check_cutoff();
    insert_where_cheapest(paths, site, order, legs);
  }
  return order;
}

}  // namespace rondo::service
