#include "core/service/cycle/schedule.h"

#include <algorithm>
#include <cmath>
#include <map>

#include "core/service/model/max_gap.h"

namespace rondo::service {

double value_tolerance(double value) { return 1e-12 * std::abs(value); }

bool Score::beats(const Score& other) const {
  if (!std::isfinite(value) || !std::isfinite(other.value)) return value > other.value;
  if (breaches != other.breaches) return other.breaches;
  if (std::abs(value - other.value) > value_tolerance(value)) return value > other.value;
  if (work() != other.work()) return work() < other.work();
  return period < other.period;
}

Scorer::Scorer(const ServiceProblem& problem)
    : problem_(&problem), has_max_gaps_(has_max_gaps(problem)), last_visit_(problem.size()) {}

Score Scorer::operator()(const Schedule& schedule) {
  constexpr Time kNever = std::numeric_limits<Time>::min();
  const ServiceProblem& problem = *problem_;
  const size_t stops = schedule.size();
  if (stops == 0) return {};
  times_.resize(stops + 1);
  gaps_.resize(stops);
  std::ranges::fill(last_visit_, kNever);

  Time period = 0;
  Time travelled = 0;
  Time waited = 0;
  for (size_t at = 0; at < stops; ++at) {
    const auto [site, wait] = schedule[at];
    const int next = schedule[at + 1 < stops ? at + 1 : 0].site;
    times_[at] = last_visit_[site] = period;
    period += problem.move_time(site, next) + wait;
    travelled += problem.travel(site, next);
    waited += wait;
  }
  times_[stops] = period;

  double neglect = problem.outside_value;
  for (int site = 0; site < problem.size(); ++site) {
    if (last_visit_[site] != kNever) {
      last_visit_[site] -= period;
    } else if (problem.sites[site].required) {
      return {-std::numeric_limits<double>::infinity(), period, period - waited};
    } else {
      neglect += problem.sites[site].payoff.final_slope();
    }
  }
  double earned = 0;
  for (size_t at = 0; at < stops; ++at) {
    const int site = schedule[at].site;
    gaps_[at] = times_[at] - last_visit_[site];
    last_visit_[site] = times_[at];
    earned += problem.sites[site].payoff(gaps_[at]) - problem.sites[site].visit_cost;
  }
  earned -= problem.cost_per_time * static_cast<double>(travelled) +
            problem.wait_cost * static_cast<double>(waited);
  bool breaches = false;
  for (size_t at = 0; has_max_gaps_ && !breaches && at < stops; ++at)
    breaches = gaps_[at] > problem.sites[schedule[at].site].max_gap.value_or(period);
  return {earned / static_cast<double>(period) + neglect, period, period - waited, breaches};
}

std::vector<Breach> breaches_in(const ServiceProblem& problem, const Schedule& schedule) {
  Scorer scorer(problem);
  if (!scorer(schedule).breaches) return {};
  std::map<int, Breach> worst;
  for (size_t at = 0; at < schedule.size(); ++at) {
    const int site = schedule[at].site;
    const Time gap = scorer.gaps()[at];
    const Time limit = problem.sites[site].max_gap.value_or(gap);
    if (gap > limit && gap > worst[site].gap) worst[site] = {site, gap, limit, at};
  }
  std::vector<Breach> breaches;
  breaches.reserve(worst.size());
  for (const auto& [site, breach] : worst) breaches.push_back(breach);
  return breaches;
}

Schedule tidy(Schedule schedule) {
  const auto size = std::ssize(schedule);
  for (std::ptrdiff_t length = 1; 2 * length <= size; ++length) {
    if (size % length == 0 &&
        std::equal(schedule.begin() + length, schedule.end(), schedule.begin())) {
      schedule.resize(length);
      break;
    }
  }
  std::rotate(schedule.begin(), std::ranges::min_element(schedule, {}, &Stop::site),
              schedule.end());
  return schedule;
}

Schedule in_whole_problem(const Region& region, Schedule schedule) {
  for (Stop& stop : schedule) stop.site = region.whole_site[stop.site];
  return schedule;
}

void put_schedule(Checkpoint& checkpoint, const std::string& name, const Schedule& schedule) {
  std::vector<std::int64_t> numbers;
  for (const Stop& stop : schedule) numbers.insert(numbers.end(), {stop.site, stop.wait});
  checkpoint.put(name, numbers);
}

Schedule get_schedule(const Checkpoint& checkpoint, const std::string& name) {
  const auto numbers = checkpoint.array<std::int64_t>(name);
  Schedule schedule;
  for (size_t at = 0; at + 1 < numbers.size(); at += 2) {
    schedule.push_back({static_cast<int>(numbers[at]), numbers[at + 1]});
  }
  return schedule;
}

}  // namespace rondo::service
