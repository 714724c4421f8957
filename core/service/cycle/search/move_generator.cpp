#include "core/service/cycle/search/move_generator.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace rondo::service {
namespace {

struct GeneratorParams {
  /// An edit that is scored whole is tried with a chance of about this many stops over all stops.
  int short_schedule = 20;
  /// In a hundred draws of a neighbour, so many are any site at all, and so many are where the
  /// strategy tends to go. The rest are near sites, and the nearer are the likelier.
  int any_site_percent = 3;
  int advised_percent = 12;
  /// With this chance a visit is drawn from all of a site's. Otherwise it is the nearest.
  double any_visit_chance = 0.4;
};
constexpr GeneratorParams kGenerator;

}  // namespace

bool MoveGenerator::propose(const MoveTerms& terms, Schedule& draft) {
  constexpr int kTotalWeight =
      std::accumulate(kOperators.begin(), kOperators.end(), 0,
                      [](int sum, const Operator& each) { return sum + each.weight; });
  const Operator* drawn = kOperators.data();
  for (int draw = random_.below(kTotalWeight); draw >= drawn->weight; ++drawn)
    draw -= drawn->weight;
  if (drawn->pricing == Pricing::kWhole && std::isfinite(terms.least_gain) &&
      random_.below(timeline_.size()) > kGenerator.short_schedule)
    return false;
  terms_ = terms;
  position_ = random_.below(timeline_.size());
  stops_.clear();
  if (!(this->*drawn->edit)() || stops_.empty()) return false;
  data_.paths.connect(stops_, draft);
  if (terms_.keep_period) restore_period(draft);
  return true;
}

MoveGenerator::Delay MoveGenerator::detour(int position, int site) const {
  const int from = timeline_.site(position);
  const int to = timeline_.site(position + 1);
  return {position, leg(from, site) + service(site) + leg(site, to) - leg(from, to), service(site)};
}

MoveGenerator::Delay MoveGenerator::shortcut(int position) const {
  const int from = timeline_.site(position - 1);
  const int site = timeline_.site(position);
  const int to = timeline_.site(position + 1);
  return {position, leg(from, to) - leg(from, site) - service(site) - leg(site, to),
          -service(site)};
}

double MoveGenerator::delay_gain(std::span<const Delay> delays) const {
  Time total = 0;
  for (const Delay& delay : delays) total += delay.time;
  double cost = 0;
  for (const Delay& delay : delays) {
    const double price = terms_.keep_period ? -data_.problem.wait_cost
                                            : timeline_.time_price(delay.position, total > 0);
    cost += (price + terms_.work_price) * static_cast<double>(delay.time) +
            data_.problem.cost_per_time * static_cast<double>(delay.time - delay.service);
  }
  return -cost;
}

int MoveGenerator::neighbour(int site) {
  const int draw = random_.below(100);
  if (draw < kGenerator.any_site_percent) return random_.below(data_.problem.size());
  if (draw < kGenerator.any_site_percent + kGenerator.advised_percent && advice_.given() &&
      !advice_.likely[site].empty())
    return random_.pick(advice_.likely[site]);
  const std::vector<int>& near = data_.neighbours[site];
  return near[std::min(random_.below(near.size()), random_.below(near.size()))];
}

int MoveGenerator::some_visit(int site) {
  const std::span<const int> visits = timeline_.visits(site);
  if (visits.empty()) return -1;
  if (visits.size() == 1 || random_.chance(kGenerator.any_visit_chance))
    return random_.pick(visits);
  const auto after = std::upper_bound(visits.begin(), visits.end(), position_);
  const int next = after == visits.end() ? visits.front() : *after;
  const int previous = after == visits.begin() ? visits.back() : *(after - 1);
  return timeline_.wrap(next - position_) < timeline_.wrap(position_ - previous) ? next : previous;
}

void MoveGenerator::copy(int first, int end) {
  const Schedule& stops = timeline_.stops();
  while (first < end) {
    const int from = timeline_.wrap(first);
    const int count = std::min(end - first, timeline_.size() - from);
    stops_.insert(stops_.end(), stops.begin() + from, stops.begin() + from + count);
    first += count;
  }
}

void MoveGenerator::copy_reversed(int first, int end) {
  copy(first, end);
  std::reverse(stops_.end() - (end - first), stops_.end());
}

}  // namespace rondo::service
