#include <algorithm>
#include <cmath>

#include "core/service/cycle/search/move_generator.h"

namespace rondo::service {
namespace {

struct RelocateParams {
  /// With this chance it moves up to `usual_stops`, and otherwise up to `most_stops`. Fewer stops
  /// are always the likelier.
  double usual_chance = 0.9;
  int usual_stops = 3;
  int most_stops = 12;
};
constexpr RelocateParams kRelocate;

struct SwapParams {
  int reach = 1;  ///< The other stop is within this many of a visit of a neighbour.
};
constexpr SwapParams kSwap;

}  // namespace

/// Moves a few stops, either way round, next to a visit of a neighbour.
bool MoveGenerator::relocate() {
  const int most =
      random_.chance(kRelocate.usual_chance) ? kRelocate.usual_stops : kRelocate.most_stops;
  const int count = 1 + random_.below(1 + random_.below(most));
  const int end = position_ + count;
  const int first = timeline_.site(position_);
  const int last = timeline_.site(end - 1);
  const bool by_first = coin();
  const int visit = some_visit(neighbour(by_first ? first : last));
  if (visit < 0 || count + 2 > timeline_.size()) return false;
  const bool goes_after = coin();
  const bool reversed = goes_after != by_first;
  const int target = end + timeline_.wrap(visit - (goes_after ? 0 : 1) - end);
  if (target >= position_ + timeline_.size() - 1) return false;

  const int before = timeline_.site(position_ - 1);
  const int after = timeline_.site(end);
  const int from = timeline_.site(target);
  const int to = timeline_.site(target + 1);
  const Time inside = (count > 1 ? timeline_.between(position_, end - 1) : 0) + service(last);
  const Time way_in = leg(from, reversed ? last : first);
  const Delay saved{position_ - 1,
                    leg(before, after) - leg(before, first) - inside - leg(last, after)};
  const Delay added{target, way_in + inside + leg(reversed ? first : last, to) - leg(from, to)};
  double gain = delay_gain({saved, added});
  for (int position = position_; position < end; ++position) {
    gain += timeline_.site_gain(timeline_.site(position), timeline_.wrap(position),
                                timeline_.time(target) + way_in);
  }
  if (!promising(gain)) return false;
  reversed ? copy_reversed(position_, end) : copy(position_, end);
  copy(target + 1, position_ + timeline_.size());
  copy(end, target + 1);
  return true;
}

/// Reverses the stops between a site and a visit of its neighbour, which then come together.
bool MoveGenerator::reverse() {
  const int visit = some_visit(neighbour(timeline_.site(position_)));
  if (visit < 0) return false;
  const int ahead = timeline_.wrap(visit - position_);
  const int count = std::min(ahead, timeline_.size() - ahead);
  if (count < 2) return false;
  const int start = (count == ahead ? position_ : visit) + random_.below(2);
  const int end = start + count;
  const int before = timeline_.site(start - 1);
  const int first = timeline_.site(start);
  const int last = timeline_.site(end - 1);
  const int after = timeline_.site(end);
  const Time change = leg(before, last) + leg(first, after) - leg(before, first) - leg(last, after);
  double gain = delay_gain({{start + count / 2, change}});
  // The two ends move furthest, and stand for the rest.
  gain += timeline_.site_gain(first, timeline_.wrap(start), timeline_.time(end - 1)) +
          timeline_.site_gain(last, timeline_.wrap(end - 1), timeline_.time(start));
  if (!promising(gain)) return false;
  copy_reversed(start, end);
  copy(end, start + timeline_.size());
  return true;
}

/// Lets two stops trade places.
bool MoveGenerator::swap() {
  const int site = timeline_.site(position_);
  const int visit = some_visit(neighbour(site));
  if (visit < 0) return false;
  const int position = timeline_.wrap(visit + offset(kSwap.reach));
  const int other = timeline_.site(position);
  if (other == site) return false;
  const auto stand_in = [&](int at, int newcomer) {
    const int from = timeline_.site(at - 1);
    const int to = timeline_.site(at + 1);
    const int leaver = timeline_.site(at);
    return Delay{at, leg(from, newcomer) + service(newcomer) + leg(newcomer, to) -
                         leg(from, leaver) - service(leaver) - leg(leaver, to)};
  };
  const int ahead = timeline_.wrap(position - position_);
  const bool side_by_side = ahead == 1 || ahead == timeline_.size() - 1;
  const double gain = delay_gain({stand_in(position_, other), stand_in(position, site)}) +
                      timeline_.site_gain(site, position_, timeline_.time(position)) +
                      timeline_.site_gain(other, position, timeline_.time(position_));
  // Swapping adjacent stops is a reversal, so it is left to that edit unless prices are skipped.
  if (side_by_side ? std::isfinite(terms_.least_gain) : !promising(gain)) return false;
  copy(position_, position_ + timeline_.size());
  std::swap(stops_[0].site, stops_[ahead].site);
  return true;
}

/// Where the schedule twice goes from one site to another, lets the two ways trade places.
bool MoveGenerator::cross() {
  const int second =
      position_ +
      timeline_.wrap(random_.pick(timeline_.visits(timeline_.site(position_))) - position_);
  if (second == position_) return false;
  const int first_end = position_ + 1 + random_.below(1 + random_.below(second - position_));
  int second_end = second + 1;
  while (second_end <= position_ + timeline_.size() &&
         timeline_.site(second_end) != timeline_.site(first_end))
    ++second_end;
  if (second_end > position_ + timeline_.size()) return false;
  copy(second, second_end);
  copy(first_end, second);
  copy(position_, first_end);
  copy(second_end, position_ + timeline_.size());
  return true;
}

}  // namespace rondo::service
