#include "core/service/cycle/search/lap_ring.h"

#include <algorithm>

namespace rondo::service {

LapRing::LapRing(const ServiceProblem& problem, const ShortestPaths& paths, const LapPlan& plan)
    : problem_(problem),
      paths_(paths),
      laps_(plan.laps),
      patterns_(problem.size()),
      next_(problem.size() + 1, origin()),
      previous_(next_),
      sectors_(next_.size()),
      stops_(next_.size() * laps_),
      moves_(stops_.size()),
      loads_(static_cast<size_t>(kSectors) * laps_) {
  int visits = 0;
  for (const int site : plan.order) visits += plan.patterns[site].visits;
  int visits_before = 0;
  for (const int site : plan.order) {
    sectors_[site] = std::min(kSectors - 1, kSectors * visits_before / visits);
    patterns_[site] = plan.patterns[site];
    if (!has(site)) continue;
    visits_before += patterns_[site].visits;
    link(site, previous_[origin()]);
    for (int lap = 0; lap < laps_; ++lap)
      stops_[index(site, lap)] = static_cast<char>(patterns_[site].has(lap, laps_));
  }
  for (int site = next_[origin()]; site != origin(); site = next_[site]) {
    for (int lap = 0; lap < laps_; ++lap) {
      if (is_stop({site, lap})) lay_move(stop_before({site, lap}), site);
    }
  }
}

inline LapRing::Slot LapRing::after(Slot slot) const {
  const int place = next_[slot.place];
  if (place != origin()) return {place, slot.lap};
  return {place, slot.lap + 1 < laps_ ? slot.lap + 1 : 0};
}

inline LapRing::Slot LapRing::before(Slot slot) const {
  if (slot.place != origin()) return {previous_[slot.place], slot.lap};
  return {previous_[slot.place], (slot.lap > 0 ? slot.lap : laps_) - 1};
}

inline LapRing::Slot LapRing::stop_before(Slot slot) const {
  slot = before(slot);
  while (!is_stop(slot)) slot = before(slot);
  return slot;
}

void LapRing::link(int site, int place) {
  previous_[site] = place;
  next_[site] = next_[place];
  previous_[next_[place]] = site;
  next_[place] = site;
  ++size_;
}

inline void LapRing::count(const Move& move, int sign) {
  const Time service = problem_.sites[move.from].service;
  travel_ += sign * move.travel;
  service_ += sign * service;
  loads_[move.cell] += sign * (move.travel + service);
}

// Counts the move from a stop to the next, and notes it at each place that it passes.
inline void LapRing::lay_move(Slot stop, int to) {
  const Move move{stop.place, to, cell(stop), paths_.leg(stop.place, to)};
  count(move, 1);
  move_at(stop) = move;
  for (Slot slot = after(stop); !is_stop(slot); slot = after(slot)) move_at(slot) = move;
}

void LapRing::insert(int site, int place, LapPattern pattern) {
  link(site, place);
  patterns_[site] = pattern;
  std::ranges::copy(moves_past(place), &move_at({site, 0}));
  // A site keeps its sector if it can, so that undoing a removal restores the loads.
  const int last_sector = next_[site] == origin() ? kSectors - 1 : sectors_[next_[site]];
  sectors_[site] = std::clamp(sectors_[site], sectors_[place], last_sector);
  const int stride = laps_ / pattern.visits;
  for (int lap = pattern.phase; lap < laps_; lap += stride) {
    const Move split = move_at({site, lap});
    count(split, -1);
    stops_[index(site, lap)] = 1;
    lay_move(stop_before({site, lap}), site);
    lay_move({site, lap}, split.to);
  }
}

void LapRing::remove(int site) {
  const int stride = laps_ / patterns_[site].visits;
  for (int lap = patterns_[site].phase; lap < laps_; lap += stride) {
    const Slot from = stop_before({site, lap});
    const Move onward = move_at({site, lap});
    count(move_at(from), -1);
    count(onward, -1);
    stops_[index(site, lap)] = 0;
    lay_move(from, onward.to);
  }
  patterns_[site] = {};
  next_[previous_[site]] = next_[site];
  previous_[next_[site]] = previous_[site];
  --size_;
}

LapPlan LapRing::plan(Time period) const {
  LapPlan plan{.laps = laps_, .patterns = patterns_, .period = period};
  for (int site = next_[origin()]; site != origin(); site = next_[site]) plan.order.push_back(site);
  return plan;
}

}  // namespace rondo::service
