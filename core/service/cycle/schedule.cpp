#include "core/service/cycle/schedule.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include "core/service/model/max_gap.h"

namespace rondo::service {
namespace {

constexpr Time kNever = std::numeric_limits<Time>::min();

}  // namespace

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

Scorer::Effort Scorer::walk(const Schedule& schedule) {
  const ServiceProblem& problem = *problem_;
  const size_t stops = schedule.size();
  times_.resize(stops + 1);
  gaps_.resize(stops);
  std::ranges::fill(last_visit_, kNever);
  Effort effort;
  for (size_t at = 0; at < stops; ++at) {
    const auto [site, wait] = schedule[at];
    const int next = schedule[at + 1 < stops ? at + 1 : 0].site;
    times_[at] = last_visit_[site] = effort.period;
    effort.period += problem.move_time(site, next) + wait;
    effort.travelled += problem.travel(site, next);
    effort.waited += wait;
  }
  times_[stops] = effort.period;
  for (size_t at = 0; at < stops; ++at) {
    const Time gap = times_[at] - std::exchange(last_visit_[schedule[at].site], times_[at]);
    gaps_[at] = gap > 0 ? gap : gap + effort.period;
  }
  return effort;
}

// With k agents on a period T, a site sees its visits again every T/k. In steps of 1/k, as the
// convoy's payoffs count time, the visit at t thus has the phase k·t modulo T. A site that is
// visited once keeps the gap T, and so does a dock keep the agent's own gaps.
void Scorer::find_convoy_gaps(const Schedule& schedule) {
  const Time period = times_.back();
  convoy_gaps_ = gaps_;
  revisits_.clear();
  for (size_t at = 0; at < schedule.size(); ++at) {
    if (gaps_[at] < period && !problem_->sites[schedule[at].site].each_agent)
      revisits_.emplace_back(schedule[at].site, problem_->convoy * times_[at] % period, at);
  }
  std::ranges::sort(revisits_);
  for (const auto& [site, phase, at] : revisits_) last_visit_[site] = phase - period;
  for (const auto& [site, phase, at] : revisits_)
    convoy_gaps_[at] = phase - std::exchange(last_visit_[site], phase);
}

Score Scorer::operator()(const Schedule& schedule) {
  const ServiceProblem& problem = *problem_;
  const size_t stops = schedule.size();
  if (stops == 0) return {};
  const auto [period, travelled, waited] = walk(schedule);
  double neglect = problem.outside_value;
  for (int site = 0; site < problem.size(); ++site) {
    if (last_visit_[site] != kNever) continue;
    if (problem.sites[site].required)
      return {-std::numeric_limits<double>::infinity(), period, period - waited};
    neglect += problem.sites[site].payoff.final_slope();
  }
  if (problem.convoy > 1) find_convoy_gaps(schedule);
  const std::vector<Time>& gaps = paid_gaps();
  double earned = 0;
  for (size_t at = 0; at < stops; ++at) {
    const Site& site = problem.sites[schedule[at].site];
    earned += site.payoff(gaps[at]) - site.visit_cost;
  }
  const double costs = problem.cost_per_time * static_cast<double>(travelled) +
                       problem.wait_cost * static_cast<double>(waited);
  const auto length = static_cast<double>(period);
  const double value =
      zero_if_cancelled((earned - costs) / length + neglect, std::abs(neglect) + costs / length);
  bool breaches = false;
  for (size_t at = 0; has_max_gaps_ && !breaches && at < stops; ++at)
    breaches = gaps[at] > problem.sites[schedule[at].site].max_gap.value_or(period);
  return {value, period, period - waited, breaches};
}

std::vector<Breach> breaches_in(const ServiceProblem& problem, const Schedule& schedule) {
  Scorer scorer(problem);
  if (!scorer(schedule).breaches) return {};
  std::map<int, Breach> worst;
  for (size_t at = 0; at < schedule.size(); ++at) {
    const int site = schedule[at].site;
    const Time gap = scorer.paid_gaps()[at];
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
