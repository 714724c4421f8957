#include <algorithm>

#include "core/service/cycle/search/move_generator.h"

namespace rondo::service {

/// Moves a few stops, either way round, next to a visit of a neighbour.
bool MoveGenerator::relocate() {
  const int count = 1 + random_.below(1 + random_.below(random_.chance(0.9) ? 3 : 12));
  const int end = place_ + count;
  const int first = now_.site(place_);
  const int last = now_.site(end - 1);
  const bool by_first = random_.chance(0.5);
  const int visit = some_visit(neighbour(by_first ? first : last));
  if (visit < 0 || count + 2 > now_.size()) return false;
  const bool goes_after = random_.chance(0.5);
  const bool reversed = goes_after != by_first;
  const int target = end + now_.wrap(visit - (goes_after ? 0 : 1) - end);
  if (target >= place_ + now_.size() - 1) return false;

  const int before = now_.site(place_ - 1);
  const int after = now_.site(end);
  const int from = now_.site(target);
  const int to = now_.site(target + 1);
  const Time inside = (count > 1 ? now_.between(place_, end - 1) : 0) + service(last);
  const Time way_in = leg(from, reversed ? last : first);
  const Delay saved{place_ - 1,
                    leg(before, after) - leg(before, first) - inside - leg(last, after)};
  const Delay added{target, way_in + inside + leg(reversed ? first : last, to) - leg(from, to)};
  double gain = delay_gain({saved, added});
  for (int place = place_; place < end; ++place) {
    gain += now_.site_gain(now_.site(place), now_.wrap(place), now_.time(target) + way_in);
  }
  if (!promising(gain)) return false;
  reversed ? copy_reversed(place_, end) : copy(place_, end);
  copy(target + 1, place_ + now_.size());
  copy(end, target + 1);
  return true;
}

/// Reverses the stops between a site and a visit of its neighbour, which then come together.
bool MoveGenerator::reverse() {
  const int visit = some_visit(neighbour(now_.site(place_)));
  if (visit < 0) return false;
  const int ahead = now_.wrap(visit - place_);
  const int count = std::min(ahead, now_.size() - ahead);
  if (count < 2) return false;
  const int start = (count == ahead ? place_ : visit) + random_.below(2);
  const int end = start + count;
  const int before = now_.site(start - 1);
  const int first = now_.site(start);
  const int last = now_.site(end - 1);
  const int after = now_.site(end);
  const Time change = leg(before, last) + leg(first, after) - leg(before, first) - leg(last, after);
  double gain = delay_gain({{start + count / 2, change}});
  // The two ends move furthest, and stand for the rest.
  gain += now_.site_gain(first, now_.wrap(start), now_.time(end - 1)) +
          now_.site_gain(last, now_.wrap(end - 1), now_.time(start));
  if (!promising(gain)) return false;
  copy_reversed(start, end);
  copy(end, start + now_.size());
  return true;
}

/// Lets two stops trade places.
bool MoveGenerator::swap() {
  const int site = now_.site(place_);
  const int visit = some_visit(neighbour(site));
  if (visit < 0) return false;
  const int place = now_.wrap(visit + random_.below(3) - 1);
  const int other = now_.site(place);
  if (other == site) return false;
  const auto stand_in = [&](int at, int newcomer) {
    const int from = now_.site(at - 1);
    const int to = now_.site(at + 1);
    const int leaver = now_.site(at);
    return Delay{at, leg(from, newcomer) + service(newcomer) + leg(newcomer, to) -
                         leg(from, leaver) - service(leaver) - leg(leaver, to)};
  };
  const int ahead = now_.wrap(place - place_);
  const bool side_by_side = ahead == 1 || ahead == now_.size() - 1;
  const double gain = delay_gain({stand_in(place_, other), stand_in(place, site)}) +
                      now_.site_gain(site, place_, now_.time(place)) +
                      now_.site_gain(other, place, now_.time(place_));
  // Stops side by side are a reversal, which is priced as such.
  if (side_by_side ? std::isfinite(terms_.least_gain) : !promising(gain)) return false;
  copy(place_, place_ + now_.size());
  std::swap(stops_[0].site, stops_[ahead].site);
  return true;
}

/// Where the schedule twice goes from one site to another, lets the two ways trade places.
bool MoveGenerator::cross() {
  const int second = place_ + now_.wrap(random_.pick(now_.visits(now_.site(place_))) - place_);
  if (second == place_) return false;
  const int first_end = place_ + 1 + random_.below(1 + random_.below(second - place_));
  int second_end = second + 1;
  while (second_end <= place_ + now_.size() && now_.site(second_end) != now_.site(first_end))
    ++second_end;
  if (second_end > place_ + now_.size()) return false;
  copy(second, second_end);
  copy(first_end, second);
  copy(place_, first_end);
  copy(second_end, place_ + now_.size());
  return true;
}

}  // namespace rondo::service
