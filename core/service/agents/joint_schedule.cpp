#include "core/service/agents/joint_schedule.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <tuple>

namespace rondo::service {

bool JointScore::beats(const JointScore& other) const {
  const auto differ = [](double a, double b) { return std::abs(a - b) > value_tolerance(a); };
  if (!std::isfinite(value) || !std::isfinite(other.value)) return value > other.value;
  if (differ(overdue, other.overdue)) return overdue < other.overdue;
  if (differ(value, other.value)) return value > other.value;
  if (differ(work, other.work)) return work < other.work;
  return std::tie(agents, waits) < std::tie(other.agents, other.waits);
}

std::vector<int> docks_of(const ServiceProblem& problem) {
  std::vector<int> docks;
  for (int site = 0; site < problem.size(); ++site) {
    if (problem.sites[site].each_agent) docks.push_back(site);
  }
  return docks;
}

JointScorer::JointScorer(const ServiceProblem& problem)
    : problem_(&problem), docks_(docks_of(problem)), scorer_(problem) {}

void JointScorer::note_gap(const Arrival& arrival, Time gap, JointScore& score) {
  const Time limit = problem_->sites[arrival.site].max_gap.value_or(gap);
  if (gap <= limit) return;
  breaches_.push_back({{arrival.site, gap, limit, arrival.stop}, arrival.agent});
  score.overdue += static_cast<double>(gap - limit) / static_cast<double>(arrival.period);
}

void JointScorer::add_agent(const TimedSchedule& cycle, JointScore& score) {
  const ServiceProblem& problem = *problem_;
  const auto [period, travelled, waited] = scorer_.walk(cycle.stops);
  double spent = problem.cost_per_time * static_cast<double>(travelled) +
                 problem.wait_cost * static_cast<double>(waited);
  for (size_t at = 0; at < cycle.stops.size(); ++at) {
    const auto [site, wait] = cycle.stops[at];
    arrivals_.push_back(
        {site, (cycle.start + scorer_.times()[at]) % period, score.agents, at, period});
    if (problem.sites[site].each_agent) note_gap(arrivals_.back(), scorer_.gaps()[at], score);
    spent += problem.sites[site].visit_cost;
    if (wait > 0) ++score.waits;
  }
  cost_ += spent / static_cast<double>(period);
  score.work += static_cast<double>(period - waited) / static_cast<double>(period);
  ++score.agents;
}

double JointScorer::earnings(std::span<Arrival> arrivals, JointScore& score) {
  const Site& site = problem_->sites[arrivals.front().site];
  const Time period = arrivals.front().period;
  double earned = 0;
  Time previous = arrivals.back().time - period;
  for (Arrival& arrival : arrivals) {
    if (arrival.period != period) clash_ = {arrivals.front(), arrival};
    arrival.gap = arrival.time - std::exchange(previous, arrival.time);
    if (arrival.gap > 0) earned += site.payoff(arrival.gap);
    if (!site.each_agent) note_gap(arrival, arrival.gap, score);
  }
  return earned / static_cast<double>(period);
}

JointScore JointScorer::operator()(const JointSchedule& joint) {
  const ServiceProblem& problem = *problem_;
  arrivals_.clear();
  breaches_.clear();
  clash_.reset();
  cost_ = 0;
  JointScore score;
  bool complete = !joint.empty() && std::ssize(joint) <= problem.agents;
  for (const TimedSchedule& cycle : joint) {
    add_agent(cycle, score);
    for (const int dock : docks_) complete = complete && has_stop_at(cycle.stops, dock);
  }
  std::ranges::sort(arrivals_, {}, [](const Arrival& arrival) {
    return std::tuple(arrival.site, arrival.time, arrival.agent);
  });
  double value = problem.outside_value;
  auto first = arrivals_.begin();
  for (int site = 0; site < problem.size(); ++site) {
    const auto end = std::find_if(first, arrivals_.end(),
                                  [&](const Arrival& arrival) { return arrival.site != site; });
    value +=
        first == end ? problem.sites[site].payoff.final_slope() : earnings({first, end}, score);
    complete = complete && (first != end || !problem.sites[site].required);
    first = end;
  }
  if (complete && !clash_)
    score.value = zero_if_cancelled(value - cost_, std::abs(problem.neglect_value()) + cost_);
  return score;
}

std::vector<AgentBreach> JointScorer::worst_breaches() const {
  std::map<int, AgentBreach> by_site;
  for (const AgentBreach& breach : breaches_) {
    if (breach.gap > by_site[breach.site].gap) by_site[breach.site] = breach;
  }
  std::vector<AgentBreach> worst;
  worst.reserve(by_site.size());
  for (const auto& [site, breach] : by_site) worst.push_back(breach);
  return worst;
}

void put_joint_schedule(Checkpoint& checkpoint, const std::string& name,
                        const JointSchedule& joint) {
  std::vector<Time> starts;
  for (const TimedSchedule& cycle : joint) {
    put_schedule(checkpoint, name + ".agent" + std::to_string(starts.size()), cycle.stops);
    starts.push_back(cycle.start);
  }
  checkpoint.put(name + ".starts", starts);
}

JointSchedule get_joint_schedule(const Checkpoint& checkpoint, const std::string& name) {
  JointSchedule joint;
  for (const Time start : checkpoint.array<Time>(name + ".starts"))
    joint.push_back(
        {get_schedule(checkpoint, name + ".agent" + std::to_string(joint.size())), start});
  return joint;
}

}  // namespace rondo::service
