#include "core/service/search/editor.h"

#include <algorithm>
#include <array>

namespace rondo {

bool Editor::propose(const EditTerms& terms, Schedule& draft) {
  struct Kind {
    bool (Editor::*edit)();
    int weight;
    bool priced;  ///< The others must be scored whole, so long schedules try them seldom.
  };
  static constexpr std::array<Kind, 13> kKinds = {{{&Editor::relocate, 26, true},
                                                   {&Editor::reverse, 16, true},
                                                   {&Editor::swap, 7, true},
                                                   {&Editor::insert, 8, true},
                                                   {&Editor::remove, 8, true},
                                                   {&Editor::replace, 5, true},
                                                   {&Editor::respace, 5, true},
                                                   {&Editor::cross, 4, false},
                                                   {&Editor::shuttle, 5, false},
                                                   {&Editor::copy_or_cut, 4, false},
                                                   {&Editor::change_wait, 4, false},
                                                   {&Editor::keep_pace, 2, false},
                                                   {&Editor::shift_wait, 6, false}}};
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
  terrain_.roads.connect(stops_, draft);
  if (terms_.keep_period) restore_period(draft);
  return true;
}

Editor::Delay Editor::detour(int place, int site) const {
  const int from = now_.site(place);
  const int to = now_.site(place + 1);
  return {place, leg(from, site) + service(site) + leg(site, to) - leg(from, to), service(site)};
}

Editor::Delay Editor::shortcut(int place) const {
  const int from = now_.site(place - 1);
  const int site = now_.site(place);
  const int to = now_.site(place + 1);
  return {place, leg(from, to) - leg(from, site) - service(site) - leg(site, to), -service(site)};
}

double Editor::delay_gain(std::span<const Delay> delays) const {
  Time total = 0;
  for (const Delay& delay : delays) total += delay.time;
  double cost = 0;
  for (const Delay& delay : delays) {
    const double price =
        terms_.keep_period ? -terrain_.problem.wait_cost : now_.time_price(delay.place, total > 0);
    cost += (price + terms_.work_price) * static_cast<double>(delay.time) +
            terrain_.problem.cost_per_time * static_cast<double>(delay.time - delay.service);
  }
  return -cost;
}

int Editor::neighbour(int site) {
  const int draw = random_.below(100);
  if (draw < 3) return random_.below(terrain_.problem.size());
  if (draw < 15 && advice_.given() && !advice_.likely[site].empty())
    return random_.pick(advice_.likely[site]);
  const std::vector<int>& near = terrain_.neighbours[site];
  return near[std::min(random_.below(near.size()), random_.below(near.size()))];
}

int Editor::some_visit(int site) {
  const std::span<const int> visits = now_.visits(site);
  if (visits.empty()) return -1;
  if (visits.size() == 1 || random_.chance(0.4)) return random_.pick(visits);
  const auto after = std::upper_bound(visits.begin(), visits.end(), place_);
  const int next = after == visits.end() ? visits.front() : *after;
  const int previous = after == visits.begin() ? visits.back() : *(after - 1);
  return now_.wrap(next - place_) < now_.wrap(place_ - previous) ? next : previous;
}

void Editor::copy(int first, int end) {
  const Schedule& stops = now_.stops();
  while (first < end) {
    const int from = now_.wrap(first);
    const int count = std::min(end - first, now_.size() - from);
    stops_.insert(stops_.end(), stops.begin() + from, stops.begin() + from + count);
    first += count;
  }
}

void Editor::copy_reversed(int first, int end) {
  copy(first, end);
  std::reverse(stops_.end() - (end - first), stops_.end());
}

}  // namespace rondo
