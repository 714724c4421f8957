#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "core/service/cycle/search/move_generator.h"

namespace rondo::service {
namespace {

enum class WaitEdit : std::uint8_t {
  kLengthen,
  kShorten,
  kFollowAdvice,  ///< The wait is drawn around the strategy's mean, or is dropped without advice.
  kMatchPace      ///< The wait becomes the one that gives some site the gap that it likes best.
};

struct ChangeWaitParams {
  /// Each entry is as likely as any other.
  std::array<WaitEdit, 5> edits{WaitEdit::kLengthen, WaitEdit::kShorten, WaitEdit::kFollowAdvice,
                                WaitEdit::kMatchPace, WaitEdit::kMatchPace};
};
constexpr ChangeWaitParams kChangeWait;

struct ShiftWaitParams {
  double whole_chance = 0.5;  ///< The chance that all of the wait is moved.
  /// With this chance any stop may receive it. Otherwise that is one within `reach` stops.
  double anywhere_chance = 0.5;
  int reach = 4;
};
constexpr ShiftWaitParams kShiftWait;

struct RestorePeriodParams {
  /// Where a payoff is not concave, trips to and fro are added or dropped with this chance.
  double trips_chance = 0.7;
  Time most_trips = 50;
  double elsewhere_chance = 0.3;  ///< The chance that it starts anywhere, and not at the edit.
};
constexpr RestorePeriodParams kRestorePeriod;

/// Whether the stops from `at` on go a, b, a.
bool goes_and_returns(const Schedule& stops, std::ptrdiff_t at) {
  return at >= 0 && at + 2 < std::ssize(stops) && stops[at].site == stops[at + 2].site &&
         stops[at].wait == 0 && stops[at + 1].wait == 0;
}

}  // namespace

/// Gives one stop another wait, and lets the period change with it.
bool MoveGenerator::change_wait() {
  if (!data_.may_wait) return false;
  const Stop stop = timeline_.stops()[position_];
  const auto some_time = [&](double longest) {
    return static_cast<Time>(std::pow(longest + 1, random_.uniform()));
  };
  Time wait = 0;
  switch (random_.pick(kChangeWait.edits)) {
    case WaitEdit::kLengthen:
      wait = stop.wait + some_time(static_cast<double>(std::max(data_.longest_horizon, stop.wait)));
      break;
    case WaitEdit::kShorten:
      wait = stop.wait - some_time(static_cast<double>(stop.wait));
      break;
    case WaitEdit::kFollowAdvice:
      if (advice_.given())
        wait = static_cast<Time>(-advice_.waits[stop.site] * std::log(random_.uniform()));
      break;
    case WaitEdit::kMatchPace:
      const int site = timeline_.site(random_.below(timeline_.size()));
      const std::span<const int> visits = timeline_.visits(site);
      const auto after = std::upper_bound(visits.begin(), visits.end(), position_);
      const Time gap = timeline_.between(after == visits.begin() ? visits.back() : *(after - 1),
                                         after == visits.end() ? visits.front() : *after);
      wait = stop.wait + data_.paces[site] - gap;
  }
  wait = std::max<Time>(wait, 0);
  if (wait == stop.wait) return false;
  copy(position_, position_ + timeline_.size());
  stops_[0].wait = wait;
  terms_.keep_period = false;
  return true;
}

/// Hands some of the next wait to another stop, or gives it up.
bool MoveGenerator::shift_wait() {
  if (timeline_.score().busy == timeline_.score().period) return false;
  while (timeline_.stops()[position_].wait == 0) position_ = timeline_.wrap(position_ + 1);
  copy(position_, position_ + timeline_.size());
  const double share = random_.chance(kShiftWait.whole_chance) ? 1 : random_.uniform();
  const auto moved = static_cast<Time>(std::ceil(share * static_cast<double>(stops_[0].wait)));
  stops_[0].wait -= moved;
  const int receiver = random_.chance(kShiftWait.anywhere_chance)
                           ? random_.below(timeline_.size())
                           : timeline_.wrap(offset(kShiftWait.reach));
  if (receiver != 0) stops_[receiver].wait += moved;
  return true;
}

/// Changes the longest wait in each of a site's gaps, so that all those gaps match its pace. No
/// single wait can do that, since each one delays all the other sites.
bool MoveGenerator::keep_pace() {
  const int site = timeline_.site(position_);
  const std::span<const int> visits = timeline_.visits(site);
  if (!data_.may_wait || data_.paces[site] == 0) return false;
  copy(visits.front(), visits.front() + timeline_.size());
  for (size_t at = 0; at < visits.size(); ++at) {
    const int next = at + 1 < visits.size() ? visits[at + 1] : visits.front() + timeline_.size();
    Time& wait = std::ranges::max_element(stops_.begin() + (visits[at] - visits.front()),
                                          stops_.begin() + (next - visits.front()), {}, &Stop::wait)
                     ->wait;
    wait = std::max<Time>(0, wait + data_.paces[site] - timeline_.between(visits[at], next));
  }
  terms_.keep_period = false;
  return true;
}

/// Makes up for a change in the period: with waits, and with more or fewer trips to and fro. It
/// mostly works outwards from the edit, which is at the draft's start.
void MoveGenerator::restore_period(Schedule& draft) {
  const ServiceProblem& problem = data_.problem;
  const auto next_site = [&](std::ptrdiff_t at) {
    return draft[at + 1 < std::ssize(draft) ? at + 1 : 0].site;
  };
  const auto round_trip = [&](std::ptrdiff_t at) {
    return problem.move_time(draft[at].site, next_site(at)) +
           problem.move_time(next_site(at), draft[at].site);
  };
  Time excess = -timeline_.score().period;
  for (std::ptrdiff_t at = 0; at < std::ssize(draft); ++at) {
    excess += problem.move_time(draft[at].site, next_site(at)) + draft[at].wait;
  }
  const bool by_trips = !data_.concave && random_.chance(kRestorePeriod.trips_chance);
  if (random_.chance(kRestorePeriod.elsewhere_chance))
    std::rotate(draft.begin(), draft.begin() + random_.below(draft.size()), draft.end());
  const bool forwards = coin();
  const auto position = [&](std::ptrdiff_t step) {
    return forwards ? step : std::ssize(draft) - 1 - step;
  };

  for (std::ptrdiff_t step = 0; step < std::ssize(draft) && excess > 0; ++step) {
    const std::ptrdiff_t at = position(step);
    const Time taken = std::min(excess, draft[at].wait);
    draft[at].wait -= taken;
    excess -= taken;
    for (std::ptrdiff_t trip = at; by_trips && excess > 0 && goes_and_returns(draft, trip) &&
                                   goes_and_returns(draft, trip + 1);
         trip -= forwards ? 0 : 2) {
      excess -= round_trip(trip);
      draft.erase(draft.begin() + trip, draft.begin() + trip + 2);
    }
  }
  for (std::ptrdiff_t step = 0; by_trips && step < std::ssize(draft) && excess < 0; ++step) {
    const std::ptrdiff_t at = position(step);
    if (!goes_and_returns(draft, at)) continue;
    const Stop there = draft[at + 1];
    const Stop back = draft[at];
    for (Time trips = std::min(kRestorePeriod.most_trips, -excess / round_trip(at)); trips > 0;
         --trips) {
      excess += round_trip(at);
      draft.insert(draft.begin() + at, {back, there});
    }
    break;
  }
  for (std::ptrdiff_t step = 0; step < std::ssize(draft) && excess < 0; ++step) {
    const std::ptrdiff_t at = position(step);
    if (problem.may_wait(draft[at].site, next_site(at))) draft[at].wait -= std::exchange(excess, 0);
  }
}

}  // namespace rondo::service
