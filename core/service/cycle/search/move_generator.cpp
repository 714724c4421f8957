#include "core/service/cycle/search/move_generator.h"

#include <algorithm>
#include <array>

namespace rondo::service {

bool MoveGenerator::propose(const MoveTerms& terms, Schedule& draft) {
  struct Kind {
    bool (MoveGenerator::*edit)();
    int weight;
    bool priced;  ///< The others must be scored whole, so long schedules try them seldom.
  };
  static constexpr std::array<Kind, 13> kKinds = {{{&MoveGenerator::relocate, 26, true},
                                                   {&MoveGenerator::reverse, 16, true},
                                                   {&MoveGenerator::swap, 7, true},
                                                   {&MoveGenerator::insert, 8, true},
                                                   {&MoveGenerator::remove, 8, true},
                                                   {&MoveGenerator::replace, 5, true},
                                                   {&MoveGenerator::respace, 5, true},
                                                   {&MoveGenerator::cross, 4, false},
                                                   {&MoveGenerator::shuttle, 5, false},
                                                   {&MoveGenerator::copy_or_cut, 4, false},
                                                   {&MoveGenerator::change_wait, 4, false},
                                                   {&MoveGenerator::keep_pace, 2, false},
                                                   {&MoveGenerator::shift_wait, 6, false}}};
  constexpr int kShortSchedule = 20;
  const auto* kind = kKinds.begin();
  for (int draw = random_.below(100); draw >= kind->weight; ++kind) draw -= kind->weight;
  if (!kind->priced && std::isfinite(terms.least_gain) &&
      random_.below(now_.size()) > kShortSchedule)
    return false;
  terms_ = terms;
  place_ = random_.below(now_.size());
  stops_.clear();
  if (!(this->*kind->edit)() || stops_.empty()) return false;
  data_.paths.connect(stops_, draft);
  if (terms_.keep_period) restore_period(draft);
  return true;
}

MoveGenerator::Delay MoveGenerator::detour(int place, int site) const {
  const int from = now_.site(place);
  const int to = now_.site(place + 1);
  return {place, leg(from, site) + service(site) + leg(site, to) - leg(from, to), service(site)};
}

MoveGenerator::Delay MoveGenerator::shortcut(int place) const {
  const int from = now_.site(place - 1);
  const int site = now_.site(place);
  const int to = now_.site(place + 1);
  return {place, leg(from, to) - leg(from, site) - service(site) - leg(site, to), -service(site)};
}

double MoveGenerator::delay_gain(std::span<const Delay> delays) const {
  Time total = 0;
  for (const Delay& delay : delays) total += delay.time;
  double cost = 0;
  for (const Delay& delay : delays) {
    const double price =
        terms_.keep_period ? -data_.problem.wait_cost : now_.time_price(delay.place, total > 0);
    cost += (price + terms_.work_price) * static_cast<double>(delay.time) +
            data_.problem.cost_per_time * static_cast<double>(delay.time - delay.service);
  }
  return -cost;
}

int MoveGenerator::neighbour(int site) {
  const int draw = random_.below(100);
  if (draw < 3) return random_.below(data_.problem.size());
  if (draw < 15 && advice_.given() && !advice_.likely[site].empty())
    return random_.pick(advice_.likely[site]);
  const std::vector<int>& near = data_.neighbours[site];
  return near[std::min(random_.below(near.size()), random_.below(near.size()))];
}

int MoveGenerator::some_visit(int site) {
  const std::span<const int> visits = now_.visits(site);
  if (visits.empty()) return -1;
  if (visits.size() == 1 || random_.chance(0.4)) return random_.pick(visits);
  const auto after = std::upper_bound(visits.begin(), visits.end(), place_);
  const int next = after == visits.end() ? visits.front() : *after;
  const int previous = after == visits.begin() ? visits.back() : *(after - 1);
  return now_.wrap(next - place_) < now_.wrap(place_ - previous) ? next : previous;
}

void MoveGenerator::copy(int first, int end) {
  const Schedule& stops = now_.stops();
  while (first < end) {
    const int from = now_.wrap(first);
    const int count = std::min(end - first, now_.size() - from);
    stops_.insert(stops_.end(), stops.begin() + from, stops.begin() + from + count);
    first += count;
  }
}

void MoveGenerator::copy_reversed(int first, int end) {
  copy(first, end);
  std::reverse(stops_.end() - (end - first), stops_.end());
}

}  // namespace rondo::service
