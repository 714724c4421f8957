#include "core/service/cycle/search/laps.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/run/cutoff.h"
#include "core/service/cycle/lap_plan.h"

namespace rondo::service {
namespace {

struct DealingPlan {
  Time period = 1;
  int laps = 1;
  int run = 1;               ///< How many neighbours on the tour share their laps.
  double stretch = 1;        ///< How far a site's pace may be overstepped.
  bool evenly = true;        ///< Whether a site's visits must divide the laps.
  bool crowded_out = false;  ///< Whether sites that need more than one visit a lap are left out.
};

int visits_needed(const DealingPlan& plan, Time pace) {
  constexpr double kMostVisits = 1e6;  // This keeps the count within an int.
  const double visits = static_cast<double>(plan.period) / static_cast<double>(pace) / plan.stretch;
  return static_cast<int>(std::clamp(std::ceil(visits), 1.0, kMostVisits));
}

DealingPlan draw_plan(const LapParams& params, const std::vector<Time>& rising_paces,
                      Random& random) {
  DealingPlan plan;
  plan.period =
      random.chance(params.slowest_period_chance) ? rising_paces.back() : random.pick(rising_paces);
  if (random.chance(params.multiple_chance))
    plan.period *= 2 + random.below(params.greatest_multiple - 1);
  if (random.chance(params.overstep_chance))
    plan.stretch = 1 + random.uniform() * params.most_overstep;
  const auto quickest = std::ranges::find_if(
      rising_paces, [&](Time pace) { return visits_needed(plan, pace) <= params.most_laps; });
  const Time pace = random.chance(params.quickest_pace_chance)
                        ? *quickest
                        : std::max(*quickest, random.pick(rising_paces));
  plan.laps = visits_needed(plan, pace) + (random.chance(params.extra_lap_chance) ? 1 : 0);
  // The square makes short runs the likeliest.
  plan.run = 1 + static_cast<int>(std::pow(random.uniform(), 2) *
                                  static_cast<double>(rising_paces.size()) /
                                  (params.fewest_runs * plan.laps));
  plan.evenly = random.chance(params.even_chance);
  plan.crowded_out = random.chance(params.crowd_out_chance);
  return plan;
}

std::vector<Schedule> deal_laps(const CycleSearchData& data, const std::vector<int>& tour,
                                const std::vector<Time>& paces, const DealingPlan& plan) {
  std::vector<Schedule> laps(plan.laps);
  std::vector<int> dealt(plan.laps + 1);  // This counts the sites by their visits.
  for (const int site : tour) {
    int visits = paces[site] > 0 ? visits_needed(plan, paces[site]) : 0;
    if (visits > plan.laps) visits = plan.crowded_out ? 0 : plan.laps;
    if (visits == 0 && !data.problem.sites[site].required) continue;
    visits = std::max(visits, 1);
    while (plan.evenly && plan.laps % visits != 0) ++visits;
    const int phase = dealt[visits]++ / plan.run;
    for (int visit = 0; visit < visits; ++visit) {
      laps[(phase + visit * plan.laps / visits) % plan.laps].push_back({site, 0});
    }
  }
  return laps;
}

}  // namespace

CycleIncumbent best_dealt_laps(const CycleSearchData& data, const LapParams& params,
                               const std::vector<int>& tour, const std::vector<Time>& paces,
                               Random& random) {
  std::vector<Time> rising_paces;
  for (const int site : tour) {
    if (paces[site] > 0) rising_paces.push_back(paces[site]);
  }
  std::ranges::sort(rising_paces);
  CycleIncumbent best;
  Scorer scorer(data.problem);
  for (int tried = 0; tried < params.plans && !rising_paces.empty(); ++tried) {
    check_cutoff();
    const DealingPlan plan = draw_plan(params, rising_paces, random);
    const std::vector<Schedule> laps = deal_laps(data, tour, paces, plan);
    for (const Time period : {Time{0}, plan.period}) {
      const Schedule schedule = join_laps(data.paths, laps, period);
      if (schedule.size() <= params.most_stops)
        best.challenge(data.problem, schedule, scorer(schedule));
    }
  }
  if (best.solution.empty()) best.challenge(data.problem, data.paths.connect(tour));
  return best;
}

CycleIncumbent with_useful_waits(const CycleSearchData& data, Schedule schedule) {
  const ServiceProblem& problem = data.problem;
  Scorer scorer(problem);
  CycleIncumbent best{schedule, scorer(schedule)};
  // Each try scores the whole schedule, so only about this many stops are offered a new wait.
  constexpr size_t kMostNewWaits = 64;
  size_t next_offer = 0;
  for (size_t at = 0; at < schedule.size(); ++at) {
    if (!problem.may_wait(schedule[at].site, schedule[(at + 1) % schedule.size()].site)) continue;
    if (at < next_offer && schedule[at].wait == 0) continue;
    check_cutoff();
    next_offer = at + schedule.size() / kMostNewWaits;
    // The step doubles while it helps, and then halves down to nothing.
    bool growing = true;
    for (Time step = 1; step > 0; step = growing ? 2 * step : step / 2) {
      schedule[at].wait += step;
      if (schedule[at].wait > data.longest_horizon ||
          !best.challenge(data.problem, schedule, scorer(schedule))) {
        schedule[at].wait -= step;
        growing = false;
      }
    }
  }
  return best;
}

Schedule with_fewer_waits(const ServiceProblem& problem, Schedule schedule,
                          const Deadline& deadline) {
  Scorer scorer(problem);
  const Score before = scorer(schedule);
  const size_t stops = schedule.size();
  for (const size_t step : {size_t{1}, stops - 1}) {
    for (size_t at = 0; at < stops; ++at) {
      if (schedule[at].wait == 0) continue;
      if (deadline.passed()) return schedule;
      size_t other = (at + step) % stops;
      while (schedule[other].wait == 0) other = (other + step) % stops;
      Schedule joined = schedule;
      const Time moved = std::exchange(joined[at].wait, 0);
      joined[other].wait += moved;
      if (!before.beats(scorer(joined))) schedule = std::move(joined);
    }
  }
  return schedule;
}

}  // namespace rondo::service
