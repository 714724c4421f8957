#include "core/service/cycle/exact.h"

#include <algorithm>
#include <set>

#include "core/graph/best_cycle.h"
#include "core/graph/covering.h"
#include "core/service/cycle/incumbent.h"
#include "core/service/model/max_gap.h"

namespace rondo::service {
namespace {

constexpr int kWait = AgeRules::kWait;

/// A vertex is a site, and whether the agent has begun to wait there.
AgeRules::Vertex describe_vertex(const ServiceProblem& problem, int from, bool waiting) {
  AgeRules::Vertex vertex;
  bool may_wait = false;
  for (int to = 0; to < problem.size(); ++to) {
    if (!problem.has_move(from, to)) continue;
    may_wait = may_wait || problem.may_wait(from, to);
    if (!waiting || problem.may_wait(from, to))
      vertex.moves.push_back(
          {2 * to, to, problem.move_time(from, to), problem.move_cost(from, to)});
  }
  if (may_wait) vertex.moves.push_back({2 * from + 1, kWait, 1, problem.wait_cost});
  return vertex;
}

/// A site with a `max_gap` is never neglected, so its payoff needs no levelling.
double gain_of_visit(const Site& site, Time gap) {
  return site.max_gap ? site.payoff(gap) : site.payoff.levelled(gap);
}

/// Every schedule is a cycle here, and its value is the cycle's gain over its time, plus the final
/// slopes of the sites that have no `max_gap`.
std::optional<AgeGraph> age_graph(const ServiceProblem& problem, int most_states) {
  AgeRules rules{
      .vertices = 2 * problem.size(),
      .describe = [&](int vertex) { return describe_vertex(problem, vertex / 2, vertex % 2 == 1); },
      .pays = [&](int site, Time gap) { return gain_of_visit(problem.sites[site], gap); }};
  double conceivable = rules.vertices;
  for (const Site& site : problem.sites) {
    // A move takes at least one unit, so ages from one short of the horizon on are all alike.
    rules.oldest.push_back(site.max_gap.value_or(site.payoff.horizon() - 1));
    conceivable *= static_cast<double>(rules.oldest.back() + 1);
  }
  if (conceivable >= 0x1p62) return std::nullopt;
  // One period of any schedule sets every age, so one start reaches every cycle.
  rules.start_ages = rules.oldest;
  rules.start_ages.front() = 0;
  constexpr int kArcsForEachState = 10;
  return AgeGraph::explore(rules, [&](const AgeGraph::Size& size) {
    return size.states > most_states || size.arcs / kArcsForEachState > most_states;
  });
}

std::set<int> required_sites(const ServiceProblem& problem) {
  std::set<int> required;
  for (int site = 0; site < problem.size(); ++site) {
    if (problem.sites[site].required) required.insert(site);
  }
  return required;
}

/// Leaves the cycles that keep every `max_gap`. Past its limit, a site can never be visited again,
/// so the cycles that neglect it lie in components of their own.
AgeGraph without_breaches(const ServiceProblem& problem, const AgeGraph& ages) {
  const AgeGraph in_time = ages.only([&](int /*state*/, int arc) {
    return !ages.overdue[arc] || !problem.sites[ages.visited[arc]].max_gap;
  });
  return keep_complete_components(in_time, required_sites(problem));
}

Schedule completed_schedule(const AgeGraph& ages, const std::vector<int>& cycle,
                            const std::set<int>& required, size_t repeats) {
  std::vector<int> arcs = complete_cycle(ages, cycle, required, repeats);
  std::ranges::rotate(
      arcs, std::ranges::find_if(arcs, [&](int arc) { return ages.visited[arc] != kWait; }));
  Schedule stops;
  for (const int arc : arcs) {
    if (ages.visited[arc] == kWait) {
      ++stops.back().wait;
    } else {
      stops.push_back({ages.visited[arc], 0});
    }
  }
  return stops;
}

}  // namespace

std::optional<Optimum> solve_exactly(const ServiceProblem& problem, int most_states,
                                     double most_work) {
  std::optional<AgeGraph> ages = age_graph(problem, most_states);
  if (!ages) return std::nullopt;
  if (has_max_gaps(problem)) {
    ages = without_breaches(problem, *ages);
    if (ages->graph.arc_count() == 0) return Optimum{{}, Score().value};
  }
  const auto give_up = [&] { return (most_work -= ages->graph.arc_count()) < 0; };
  const std::optional<BestCycle> best =
      best_ratio_cycle(ages->graph, ages->gain, ages->time, give_up);
  if (!best) return std::nullopt;
  const std::set<int> required = required_sites(problem);

  AgeGraph equals = keep_complete_components(
      ages->only([&](int /*state*/, int arc) { return best->tight[arc]; }), required);
  std::ranges::transform(equals.visited, equals.gain.begin(),
                         [](int site) { return site == kWait ? 1.0 : 0.0; });
  CycleIncumbent found;
  if (const auto idlest = best_ratio_cycle(equals.graph, equals.gain, equals.time, give_up)) {
    found.challenge(problem, completed_schedule(equals, idlest->arcs, required, 1));
  } else if (most_work < 0) {
    found.challenge(problem, completed_schedule(*ages, best->arcs, required, 1));
  } else {
    // Every best cycle omits a required site, so that site is visited once in a long while.
    constexpr size_t kLongWhile = 1000;
    found.challenge(problem, completed_schedule(*ages, best->arcs, required,
                                                1 + kLongWhile / best->arcs.size()));
  }
  const double bound = best->ratio + neglect_of_unlimited_sites(problem);
  const bool reached =
      bound - found.score.value <= value_tolerance(std::abs(best->ratio) + std::abs(bound));
  return Optimum{found.solution, reached ? found.score.value : bound};
}

}  // namespace rondo::service
