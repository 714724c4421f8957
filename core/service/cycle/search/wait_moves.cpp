#include <algorithm>
#include <cmath>

#include "core/service/cycle/search/move_generator.h"

namespace rondo::service {
namespace {

/// Whether the stops from `at` on go a, b, a.
bool goes_and_returns(const Schedule& stops, std::ptrdiff_t at) {
  return at >= 0 && at + 2 < std::ssize(stops) && stops[at].site == stops[at + 2].site &&
         stops[at].wait == 0 && stops[at + 1].wait == 0;
}

}  // namespace

bool MoveGenerator::change_wait() {
  if (!data_.may_wait) return false;
  const Stop stop = now_.stops()[place_];
  const auto some_time = [&](double longest) {
    return static_cast<Time>(std::pow(longest + 1, random_.uniform()));
  };
  Time wait = 0;
  switch (random_.below(5)) {
    case 0:
      wait = stop.wait + some_time(static_cast<double>(std::max(data_.longest_horizon, stop.wait)));
      break;
    case 1:
      wait = stop.wait - some_time(static_cast<double>(stop.wait));
      break;
    case 2:
      if (advice_.given())
        wait = static_cast<Time>(-advice_.waits[stop.site] * std::log(random_.uniform()));
      break;
    default:
      // Just the wait that gives some site the gap that it likes best.
      const int site = now_.site(random_.below(now_.size()));
      const std::span<const int> visits = now_.visits(site);
      const auto after = std::upper_bound(visits.begin(), visits.end(), place_);
      const Time gap = now_.between(after == visits.begin() ? visits.back() : *(after - 1),
                                    after == visits.end() ? visits.front() : *after);
      wait = stop.wait + data_.paces[site] - gap;
  }
  wait = std::max<Time>(wait, 0);
  if (wait == stop.wait) return false;
  copy(place_, place_ + now_.size());
  stops_[0].wait = wait;
  terms_.keep_period = false;
  return true;
}

/// Hands some of the next wait to another stop, or gives it up.
bool MoveGenerator::shift_wait() {
  if (now_.score().busy == now_.score().period) return false;
  while (now_.stops()[place_].wait == 0) place_ = now_.wrap(place_ + 1);
  copy(place_, place_ + now_.size());
  const double share = random_.chance(0.5) ? 1 : random_.uniform();
  const auto moved = static_cast<Time>(std::ceil(share * static_cast<double>(stops_[0].wait)));
  stops_[0].wait -= moved;
  const int receiver =
      random_.chance(0.5) ? random_.below(now_.size()) : now_.wrap(random_.below(9) - 4);
  if (receiver != 0) stops_[receiver].wait += moved;
  return true;
}

/// Changes the longest wait in each of a site's gaps, so that all those gaps match its pace. No
/// single wait can do that, since each one delays all the other sites.
bool MoveGenerator::keep_pace() {
  const int site = now_.site(place_);
  const std::span<const int> visits = now_.visits(site);
  if (!data_.may_wait || data_.paces[site] == 0) return false;
  copy(visits.front(), visits.front() + now_.size());
  for (size_t at = 0; at < visits.size(); ++at) {
    const int next = at + 1 < visits.size() ? visits[at + 1] : visits.front() + now_.size();
    Time& wait = std::ranges::max_element(stops_.begin() + (visits[at] - visits.front()),
                                          stops_.begin() + (next - visits.front()), {}, &Stop::wait)
                     ->wait;
    wait = std::max<Time>(0, wait + data_.paces[site] - now_.between(visits[at], next));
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
  Time excess = -now_.score().period;
  for (std::ptrdiff_t at = 0; at < std::ssize(draft); ++at) {
    excess += problem.move_time(draft[at].site, next_site(at)) + draft[at].wait;
  }
  const bool by_trips = !data_.concave && random_.chance(0.7);
  if (random_.chance(0.3))
    std::rotate(draft.begin(), draft.begin() + random_.below(draft.size()), draft.end());
  const bool forwards = random_.chance(0.5);
  const auto place = [&](std::ptrdiff_t step) {
    return forwards ? step : std::ssize(draft) - 1 - step;
  };

  for (std::ptrdiff_t step = 0; step < std::ssize(draft) && excess > 0; ++step) {
    const std::ptrdiff_t at = place(step);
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
    const std::ptrdiff_t at = place(step);
    if (!goes_and_returns(draft, at)) continue;
    constexpr Time kMostTrips = 50;
    const Stop there = draft[at + 1];
    const Stop back = draft[at];
    for (Time trips = std::min(kMostTrips, -excess / round_trip(at)); trips > 0; --trips) {
      excess += round_trip(at);
      draft.insert(draft.begin() + at, {back, there});
    }
    break;
  }
  for (std::ptrdiff_t step = 0; step < std::ssize(draft) && excess < 0; ++step) {
    const std::ptrdiff_t at = place(step);
    if (problem.may_wait(draft[at].site, next_site(at))) draft[at].wait -= std::exchange(excess, 0);
  }
}

}  // namespace rondo::service
