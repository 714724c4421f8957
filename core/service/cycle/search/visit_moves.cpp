#include <algorithm>

#include "core/service/cycle/search/move_generator.h"

namespace rondo::service {

bool MoveGenerator::insert() {
  const int site = neighbour(now_.site(place_ + random_.below(2)));
  const Time arrival = now_.time(place_) + data_.paths.time(now_.site(place_), site);
  if (!promising(delay_gain({detour(place_, site)}) + now_.site_gain(site, -1, arrival)))
    return false;
  stops_.push_back({site, 0});
  copy(place_ + 1, place_ + 1 + now_.size());
  if (random_.chance(0.5)) std::swap(stops_.front().wait, stops_.back().wait);
  return true;
}

bool MoveGenerator::remove() {
  if (now_.size() < 2) return false;
  if (!promising(delay_gain({shortcut(place_)}) + now_.site_gain(now_.site(place_), place_, -1)))
    return false;
  copy(place_ + 1, place_ + now_.size());
  stops_.back().wait += now_.stops()[place_].wait;
  return true;
}

bool MoveGenerator::replace() {
  const int from = now_.site(place_ - 1);
  const int to = now_.site(place_ + 1);
  const int leaver = now_.site(place_);
  const int site = neighbour(now_.site(place_ + random_.below(3) - 1));
  if (site == leaver) return false;
  const Delay added{place_, leg(from, site) + service(site) + leg(site, to) - leg(from, to),
                    service(site)};
  const double gain = delay_gain({shortcut(place_), added}) + now_.site_gain(leaver, place_, -1) +
                      now_.site_gain(site, -1, now_.time(place_));
  if (!promising(gain)) return false;
  copy(place_, place_ + now_.size());
  stops_[0].site = site;
  return true;
}

/// Takes out all of a site's visits, and puts some back, evenly spaced, where they cost least.
bool MoveGenerator::respace() {
  constexpr int kMostVisits = 16;
  const int site = neighbour(now_.site(place_));
  const std::span<const int> old = now_.visits(site);
  const Time period = now_.score().period;
  Time visits = std::ssize(old) + (random_.chance(0.6) ? 0 : random_.below(3) - 1);
  if (old.empty() && data_.paces[site] > 0) visits += (period - 1) / data_.paces[site] + 1;
  if (visits < 0 || visits > kMostVisits || old.size() > kMostVisits) return false;

  delays_.clear();
  times_.clear();
  for (const int place : old) {
    delays_.push_back(shortcut(place));
    times_.push_back(now_.time(place));
  }
  double gain = -now_.earnings(site, times_);
  for (Time visit = 0; visit < visits; ++visit) {
    const Time due = (now_.time(place_) + visit * (period / visits)) % period;
    Delay best = detour(now_.place_at(due), site);
    for (const int other : data_.neighbours[site]) {
      if (now_.visits(other).size() > kMostVisits) continue;
      for (const int place : now_.visits(other)) {
        const Time apart = std::abs(now_.time(place) - due);
        if (8 * visits * std::min(apart, period - apart) > period) continue;
        for (const int side : {now_.wrap(place - 1), place}) {
          if (now_.site(side) == site || now_.site(side + 1) == site) continue;
          if (const Delay delay = detour(side, site); delay.time < best.time) best = delay;
        }
      }
    }
    delays_.push_back(best);
  }
  const std::span<Delay> added = std::span(delays_).subspan(old.size());
  std::sort(added.begin(), added.end(),
            [](const Delay& a, const Delay& b) { return a.place < b.place; });
  times_.clear();
  for (const Delay& delay : added) times_.push_back(now_.time(delay.place));
  gain += now_.earnings(site, times_) + delay_gain(delays_);
  if (!promising(gain)) return false;

  auto next = added.begin();
  for (int place = 0; place < now_.size(); ++place) {
    const Stop& stop = now_.stops()[place];
    if (stop.site != site) {
      stops_.push_back(stop);
    } else if (!stops_.empty()) {
      stops_.back().wait += stop.wait;
    }
    for (; next != added.end() && next->place == place; ++next) stops_.push_back({site, 0});
  }
  return true;
}

/// Spends the time of a wait, or of a run between two sites, going to and fro between two others.
bool MoveGenerator::shuttle() {
  const int origin = random_.chance(0.5) ? place_ : random_.below(now_.size());
  const int first = random_.chance(0.5) ? now_.site(origin) : neighbour(now_.site(origin));
  const std::vector<int>& near = data_.neighbours[first];
  const int second = near[random_.below(1 + random_.below(std::min<size_t>(3, near.size())))];
  const ShortestPaths& paths = data_.paths;
  const Time round_trip = paths.time(first, second) + paths.time(second, first);
  if (data_.paces[first] == 0 || data_.paces[first] > 3 * round_trip) return false;

  int start = place_ + 1;
  int end = start;
  if (now_.site(start) == now_.site(start + 2)) {
    for (end += 2; end - start + 1 < now_.size() && now_.site(end) == now_.site(end - 2);) ++end;
    while (end - start + 1 < now_.size() && now_.site(start - 1) == now_.site(start + 1)) --start;
  }
  if (end - start >= now_.size()) return false;
  const bool ends_on_first = random_.chance(0.5);
  const Time spare =
      now_.between(start - 1, end) - paths.time(now_.site(start - 1), first) -
      (ends_on_first ? paths.time(first, now_.site(end))
                     : paths.time(first, second) + paths.time(second, now_.site(end)));
  constexpr Time kMostTrips = 200;
  const Time trips = std::clamp<Time>(spare / round_trip + random_.below(2), 0, kMostTrips);
  for (Time stop = 0; stop < 2 * trips + (ends_on_first ? 1 : 2); ++stop) {
    stops_.push_back({stop % 2 == 0 ? first : second, 0});
  }
  copy(end, start + now_.size());
  stops_.back().wait = 0;
  return true;
}

/// Drops or repeats the stops from one visit of a site to another, or repeats a stretch elsewhere.
bool MoveGenerator::copy_or_cut() {
  const std::span<const int> visits = now_.visits(now_.site(place_));
  const auto after = std::upper_bound(visits.begin(), visits.end(), place_);
  const int next = random_.chance(0.3)     ? random_.pick(visits)
                   : after == visits.end() ? visits.front()
                                           : *after;
  const int end = place_ + 1 + now_.wrap(next - place_ - 1);
  switch (random_.below(3)) {
    case 0:
      copy(end, place_ + now_.size());
      break;
    case 1:
      copy(place_, end);
      copy(place_, place_ + now_.size());
      break;
    default:
      const int source = random_.below(now_.size());
      copy(source, source + 1 + random_.below(std::min(now_.size(), 8)));
      copy(place_ + random_.below(std::min(now_.size(), 8)), place_ + now_.size());
  }
  return true;
}

}  // namespace rondo::service
