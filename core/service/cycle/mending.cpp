#include "core/service/cycle/mending.h"

#include <algorithm>
#include <limits>

#include "core/service/cycle/incumbent.h"

namespace rondo::service {
namespace {

struct MendingParams {
  /// Each pass mends one site, and may break another's limit. So it gives up after so many, or once
  /// the schedule has grown by this factor.
  int most_passes = 64;
  size_t most_growth = 8;
};
constexpr MendingParams kMending;

/// The same order of stops, without waits, and with returns to the site of the breach.
std::vector<int> with_returns(const ServiceProblem& problem, const ShortestPaths& paths,
                              const Schedule& schedule, const Breach& breach) {
  const int home = breach.site;
  std::vector<int> order{home};
  Time away = 0;
  for (size_t step = 1; step < schedule.size(); ++step) {
    const int next = schedule[(breach.stop + step) % schedule.size()].site;
    const Time back = next == home ? 0 : paths.time(next, home);
    if (away + paths.time(order.back(), next) + back > breach.max_gap) {
      const bool too_far = paths.time(home, next) + back > breach.max_gap;
      if (too_far && !problem.sites[next].required) continue;
      if (order.back() != home) order.push_back(home);
      away = 0;
    }
    away = next == home ? 0 : away + paths.time(order.back(), next);
    order.push_back(next);
  }
  return order;
}

/// Challenges `best` with the schedule, and with what each pass makes of it.
void mend_by_returns(const ServiceProblem& problem, const ShortestPaths& paths, Schedule schedule,
                     CycleIncumbent& best) {
  const size_t most_stops = kMending.most_growth * schedule.size();
  for (int pass = 0; pass < kMending.most_passes && schedule.size() <= most_stops; ++pass) {
    best.challenge(problem, schedule);
    const std::vector<Breach> breaches = breaches_in(problem, schedule);
    if (breaches.empty()) return;
    const Breach& tightest = *std::ranges::min_element(breaches, {}, &Breach::max_gap);
    schedule = paths.connect(with_returns(problem, paths, schedule, tightest));
  }
}

/// Each of them once, in the order of their first visits.
std::vector<int> required_sites_in(const ServiceProblem& problem, const Schedule& schedule) {
  std::vector<bool> seen(problem.size());
  std::vector<int> sites;
  for (const Stop& stop : schedule) {
    if (problem.sites[stop.site].required && !seen[stop.site]) sites.push_back(stop.site);
    seen[stop.site] = true;
  }
  return sites;
}

}  // namespace

Schedule with_visits_to(const ServiceProblem& problem, const ShortestPaths& paths,
                        Schedule schedule, const std::vector<int>& sites) {
  std::vector<bool> visited(problem.size());
  for (const Stop& stop : schedule) visited[stop.site] = true;
  for (const int site : sites) {
    if (visited[site]) continue;
    size_t place = 0;
    Time least = std::numeric_limits<Time>::max();
    for (size_t at = 0; at < schedule.size(); ++at) {
      const int from = schedule[at].site;
      const int to = schedule[at + 1 < schedule.size() ? at + 1 : 0].site;
      const Time added = paths.time(from, site) + paths.time(site, to) - paths.time(from, to);
      if (added >= least) continue;
      least = added;
      place = at + 1;
    }
    schedule.insert(schedule.begin() + static_cast<std::ptrdiff_t>(place), {site, 0});
  }
  Schedule valid;
  paths.connect(schedule, valid);
  return valid;
}

Schedule with_max_gaps_mended(const ServiceProblem& problem, const ShortestPaths& paths,
                              Schedule schedule) {
  CycleIncumbent best{schedule, score(problem, schedule)};
  if (!best.score.breaches) return schedule;
  mend_by_returns(problem, paths, schedule, best);
  if (best.score.breaches)
    mend_by_returns(problem, paths, paths.connect(required_sites_in(problem, schedule)), best);
  return std::move(best.solution);
}

}  // namespace rondo::service
