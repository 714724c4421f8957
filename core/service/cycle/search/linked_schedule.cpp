#include "core/service/cycle/search/linked_schedule.h"

#include <algorithm>
#include <ranges>

#include "core/run/random.h"

namespace rondo::service {
namespace {

/// The hashes of the two moves through `via`, less that of the move that skips it.
std::uint64_t hash_of_detour(int from, int via, int to) {
  const auto hash = [](std::uint64_t a, std::uint64_t b) { return Random(a << 32 | b).next(); };
  return hash(from, via) + hash(via, to) - hash(from, to);
}

}  // namespace

void LinkedSchedule::reset(const Timeline& timeline, std::optional<double> time_price,
                           double work_price) {
  size_ = timeline.size();
  period_ = timeline.score().period;
  first_ = 0;
  visits_.resize(size_);
  for (std::vector<int>& visits : visits_of_) visits.clear();
  for (int at = 0; at < size_; ++at) {
    const auto [site, wait] = timeline.stops()[at];
    visits_[at] = {
        .site = site,
        .previous = timeline.wrap(at - 1),
        .next = timeline.wrap(at + 1),
        .time = timeline.time(at),
        .wait = wait,
        .travel = data_.paths.leg(site, timeline.site(at + 1)),
        .price = work_price + (time_price ? *time_price : timeline.time_price(at, true))};
    visits_of_[site].push_back(at);
  }
  keep();
}

void LinkedSchedule::write(Schedule& stops) const {
  stops.clear();
  for (int at = first_; std::ssize(stops) < size_; at = visits_[at].next)
    stops.push_back({visits_[at].site, visits_[at].wait});
}

// The visits on either side keep their times, so the two moves share the time between them.
Time LinkedSchedule::arrival(int visit, int site) const {
  const Visit& from = visits_[visit];
  const Visit& to = visits_[from.next];
  const auto there = static_cast<double>(from.wait + data_.problem.sites[from.site].service +
                                         data_.paths.leg(from.site, site));
  const auto onwards =
      static_cast<double>(data_.problem.sites[site].service + data_.paths.leg(site, to.site));
  const auto span = static_cast<double>(size_ == 1 ? period_ : between(from.time, to.time));
  const Time time = from.time + static_cast<Time>(span * there / std::max(1.0, there + onwards));
  return time < period_ ? time : time - period_;
}

double LinkedSchedule::worth_of_visit(int site, Time time) const {
  const Payoff& payoff = data_.problem.sites[site].payoff;
  if (visits_of_[site].empty()) return payoff.levelled(period_);
  Time until = period_;
  Time since = period_;
  for (const int other : visits_of_[site]) {
    const Time ahead = between(time, visits_[other].time);
    until = std::min(until, ahead);
    since = std::min(since, period_ - ahead);
  }
  return payoff(since) + payoff(until) - payoff(since + until);
}

// The visit must be linked.
double LinkedSchedule::cost_of_visit(int visit) const {
  const Visit& own = visits_[visit];
  const Visit& from = visits_[own.previous];
  const Site& site = data_.problem.sites[own.site];
  const Time detour = from.travel + own.travel - data_.paths.leg(from.site, visits_[own.next].site);
  return site.visit_cost + from.price * static_cast<double>(detour + site.service) +
         data_.problem.cost_per_time * static_cast<double>(detour);
}

void LinkedSchedule::link(int visit) {
  const Visit& own = visits_[visit];
  Visit& from = visits_[own.previous];
  from.next = visits_[own.next].previous = visit;
  from.travel = data_.paths.leg(from.site, own.site);
  from.wait -= own.wait;
  visits_of_[own.site].push_back(visit);
  fingerprint_ += hash_of_detour(from.site, own.site, visits_[own.next].site);
  ++size_;
}

// The visit keeps its own links, so `link` can put it back.
void LinkedSchedule::unlink(int visit) {
  const Visit& own = visits_[visit];
  Visit& from = visits_[own.previous];
  from.next = own.next;
  visits_[own.next].previous = own.previous;
  from.travel = data_.paths.leg(from.site, visits_[own.next].site);
  from.wait += own.wait;
  std::erase(visits_of_[own.site], visit);
  fingerprint_ -= hash_of_detour(from.site, own.site, visits_[own.next].site);
  first_ = own.previous;
  --size_;
}

void LinkedSchedule::insert_after(int visit, int site, Time time) {
  const int added = static_cast<int>(visits_.size());
  const int next = visits_[visit].next;
  gain_ += worth_of_visit(site, time);
  visits_.push_back({.site = site,
                     .previous = visit,
                     .next = next,
                     .time = time,
                     .travel = data_.paths.leg(site, visits_[next].site),
                     .price = visits_[visit].price});
  link(added);
  gain_ -= cost_of_visit(added);
  changes_.push_back({added, true});
}

void LinkedSchedule::remove(int visit) {
  gain_ += cost_of_visit(visit);
  unlink(visit);
  gain_ -= worth_of_visit(visits_[visit].site, visits_[visit].time);
  changes_.push_back({visit, false});
}

void LinkedSchedule::keep() {
  changes_.clear();
  gain_ = 0;
  fingerprint_ = 0;
}

void LinkedSchedule::undo() {
  for (const auto [visit, inserted] : std::views::reverse(changes_)) {
    if (inserted) {
      unlink(visit);
      visits_.pop_back();
    } else {
      link(visit);
    }
  }
  keep();
}

}  // namespace rondo::service
