#include <algorithm>
#include <array>

#include "core/service/cycle/search/move_generator.h"

namespace rondo::service {
namespace {

struct ReplaceParams {
  int reach = 1;  ///< The new site is a neighbour of a stop within this many of the old one.
};
constexpr ReplaceParams kReplace;

struct RespaceParams {
  int most_visits = 16;  ///< Sites with more visits are neither respaced nor looked at.
  /// With this chance the number of visits stays. Otherwise it changes by up to `most_change`.
  double same_count_chance = 0.6;
  int most_change = 1;
  /// A visit may stray from its even time by one in so many parts of the gap.
  int gap_parts = 8;
};
constexpr RespaceParams kRespace;

struct ShuttleParams {
  double here_chance =
      0.5;  ///< The chance that the first site is sought at the edit, not anywhere.
  double same_site_chance = 0.5;  ///< The chance that it is the site found there, not a neighbour.
  size_t partners = 3;            ///< The second site is one of so many nearest to the first.
  Time most_trips_in_a_pace = 3;  ///< A site with a slower pace gains nothing from shuttling.
  Time most_trips = 200;
};
constexpr ShuttleParams kShuttle;

enum class StretchEdit : std::uint8_t { kCut, kRepeat, kCopyFromElsewhere };

struct CopyOrCutParams {
  /// Each entry is as likely as any other.
  std::array<StretchEdit, 3> edits{StretchEdit::kCut, StretchEdit::kRepeat,
                                   StretchEdit::kCopyFromElsewhere};
  /// With this chance the stretch ends at any visit of its site. Otherwise it ends at the next.
  double any_visit_chance = 0.3;
  /// A copy from elsewhere has up to this many stops, and overwrites fewer than this many.
  int longest_copy = 8;
};
constexpr CopyOrCutParams kCopyOrCut;

}  // namespace

/// Adds a visit of a neighbour after a stop.
bool MoveGenerator::insert() {
  const int site = neighbour(timeline_.site(position_ + random_.below(2)));
  const Time arrival =
      timeline_.time(position_) + data_.paths.time(timeline_.site(position_), site);
  if (!promising(delay_gain({detour(position_, site)}) + timeline_.site_gain(site, -1, arrival)))
    return false;
  stops_.push_back({site, 0});
  copy(position_ + 1, position_ + 1 + timeline_.size());
  if (coin()) std::swap(stops_.front().wait, stops_.back().wait);
  return true;
}

/// Drops a stop, and leaves its wait to the one before.
bool MoveGenerator::remove() {
  if (timeline_.size() < 2) return false;
  if (!promising(delay_gain({shortcut(position_)}) +
                 timeline_.site_gain(timeline_.site(position_), position_, -1)))
    return false;
  copy(position_ + 1, position_ + timeline_.size());
  stops_.back().wait += timeline_.stops()[position_].wait;
  return true;
}

/// Visits a neighbour instead of a stop's own site.
bool MoveGenerator::replace() {
  const int from = timeline_.site(position_ - 1);
  const int to = timeline_.site(position_ + 1);
  const int leaver = timeline_.site(position_);
  const int site = neighbour(timeline_.site(position_ + offset(kReplace.reach)));
  if (site == leaver) return false;
  const Delay added{position_, leg(from, site) + service(site) + leg(site, to) - leg(from, to),
                    service(site)};
  const double gain = delay_gain({shortcut(position_), added}) +
                      timeline_.site_gain(leaver, position_, -1) +
                      timeline_.site_gain(site, -1, timeline_.time(position_));
  if (!promising(gain)) return false;
  copy(position_, position_ + timeline_.size());
  stops_[0].site = site;
  return true;
}

/// Takes out all of a site's visits, and puts some back, evenly spaced, where they cost least.
bool MoveGenerator::respace() {
  const int site = neighbour(timeline_.site(position_));
  const std::span<const int> old = timeline_.visits(site);
  const Time period = timeline_.score().period;
  Time visits = std::ssize(old) +
                (random_.chance(kRespace.same_count_chance) ? 0 : offset(kRespace.most_change));
  if (old.empty() && data_.paces[site] > 0) visits += (period - 1) / data_.paces[site] + 1;
  if (visits < 0 || visits > kRespace.most_visits || old.size() > kRespace.most_visits)
    return false;

  delays_.clear();
  times_.clear();
  for (const int position : old) {
    delays_.push_back(shortcut(position));
    times_.push_back(timeline_.time(position));
  }
  double gain = -timeline_.earnings(site, times_);
  for (Time visit = 0; visit < visits; ++visit) {
    const Time due = (timeline_.time(position_) + visit * (period / visits)) % period;
    Delay best = detour(timeline_.position_at(due), site);
    for (const int other : data_.neighbours[site]) {
      if (timeline_.visits(other).size() > kRespace.most_visits) continue;
      for (const int position : timeline_.visits(other)) {
        const Time apart = std::abs(timeline_.time(position) - due);
        if (kRespace.gap_parts * visits * std::min(apart, period - apart) > period) continue;
        for (const int side : {timeline_.wrap(position - 1), position}) {
          if (timeline_.site(side) == site || timeline_.site(side + 1) == site) continue;
          if (const Delay delay = detour(side, site); delay.time < best.time) best = delay;
        }
      }
    }
    delays_.push_back(best);
  }
  const std::span<Delay> added = std::span(delays_).subspan(old.size());
  std::sort(added.begin(), added.end(),
            [](const Delay& a, const Delay& b) { return a.position < b.position; });
  times_.clear();
  for (const Delay& delay : added) times_.push_back(timeline_.time(delay.position));
  gain += timeline_.earnings(site, times_) + delay_gain(delays_);
  if (!promising(gain)) return false;

  auto next = added.begin();
  for (int position = 0; position < timeline_.size(); ++position) {
    const Stop& stop = timeline_.stops()[position];
    if (stop.site != site) {
      stops_.push_back(stop);
    } else if (!stops_.empty()) {
      stops_.back().wait += stop.wait;
    }
    for (; next != added.end() && next->position == position; ++next) stops_.push_back({site, 0});
  }
  return true;
}

/// Spends the time of a wait, or of a run between two sites, going to and fro between two others.
bool MoveGenerator::shuttle() {
  const int origin =
      random_.chance(kShuttle.here_chance) ? position_ : random_.below(timeline_.size());
  const int first = random_.chance(kShuttle.same_site_chance) ? timeline_.site(origin)
                                                              : neighbour(timeline_.site(origin));
  const std::vector<int>& near = data_.neighbours[first];
  const int second =
      near[random_.below(1 + random_.below(std::min(kShuttle.partners, near.size())))];
  const ShortestPaths& paths = data_.paths;
  const Time round_trip = paths.time(first, second) + paths.time(second, first);
  if (data_.paces[first] == 0 || data_.paces[first] > kShuttle.most_trips_in_a_pace * round_trip)
    return false;

  int start = position_ + 1;
  int end = start;
  if (timeline_.site(start) == timeline_.site(start + 2)) {
    for (end += 2;
         end - start + 1 < timeline_.size() && timeline_.site(end) == timeline_.site(end - 2);)
      ++end;
    while (end - start + 1 < timeline_.size() &&
           timeline_.site(start - 1) == timeline_.site(start + 1))
      --start;
  }
  if (end - start >= timeline_.size()) return false;
  const bool ends_on_first = coin();
  const Time spare =
      timeline_.between(start - 1, end) - paths.time(timeline_.site(start - 1), first) -
      (ends_on_first ? paths.time(first, timeline_.site(end))
                     : paths.time(first, second) + paths.time(second, timeline_.site(end)));
  const Time trips =
      std::clamp<Time>(spare / round_trip + random_.below(2), 0, kShuttle.most_trips);
  for (Time stop = 0; stop < 2 * trips + (ends_on_first ? 1 : 2); ++stop) {
    stops_.push_back({stop % 2 == 0 ? first : second, 0});
  }
  copy(end, start + timeline_.size());
  stops_.back().wait = 0;
  return true;
}

/// Drops or repeats the stops from one visit of a site to another, or repeats a stretch elsewhere.
bool MoveGenerator::copy_or_cut() {
  const std::span<const int> visits = timeline_.visits(timeline_.site(position_));
  const auto after = std::upper_bound(visits.begin(), visits.end(), position_);
  const int next = random_.chance(kCopyOrCut.any_visit_chance) ? random_.pick(visits)
                   : after == visits.end()                     ? visits.front()
                                                               : *after;
  const int end = position_ + 1 + timeline_.wrap(next - position_ - 1);
  switch (random_.pick(kCopyOrCut.edits)) {
    case StretchEdit::kCut:
      copy(end, position_ + timeline_.size());
      break;
    case StretchEdit::kRepeat:
      copy(position_, end);
      copy(position_, position_ + timeline_.size());
      break;
    case StretchEdit::kCopyFromElsewhere:
      const int source = random_.below(timeline_.size());
      copy(source, source + 1 + random_.below(std::min(timeline_.size(), kCopyOrCut.longest_copy)));
      copy(position_ + random_.below(std::min(timeline_.size(), kCopyOrCut.longest_copy)),
           position_ + timeline_.size());
  }
  return true;
}

}  // namespace rondo::service
