#include "core/patrol/rounds.h"

#include <algorithm>
#include <cmath>

#include "core/io/errors.h"
#include "core/patrol/bound.h"
#include "core/service/cycle/search/search.h"
#include "core/service/cycle/sure_strategy.h"
#include "core/service/model/max_gap.h"

namespace rondo::patrol {
namespace {

using service::Schedule;

/// All seconds are nominal.
struct RoundParams {
  double tour_seconds_per_target = 5e-5;
  /// The search tries so many takes at most, each for these epochs or seconds.
  int most_takes = 7;
  int most_epochs = 3;
  double seconds_per_take = 0.1;
  int annealers = 2;
  /// More visits than this within one attack are not told apart.
  int most_visits = 30;
};
constexpr RoundParams kRounds;

double take_after(const Target& target, int visits) {
  return target.worth * std::pow(1 - target.detection, visits);
}

/// The takes that a fixed round might leave, in rising order, from `least` to below `known`.
std::vector<double> possible_takes(const PatrolProblem& problem, double least, double known) {
  constexpr double kRounding = 1e-9;
  std::vector<double> takes;
  for (const Target& target : problem.targets) {
    for (int visits = 0; visits <= kRounds.most_visits; ++visits) {
      const double take = take_after(target, visits);
      if (take >= least * (1 - kRounding) && take < known * (1 - kRounding)) takes.push_back(take);
    }
  }
  std::ranges::sort(takes);
  takes.erase(std::unique(takes.begin(), takes.end()), takes.end());
  return takes;
}

/// A round leaves at most `take` if every attack meets enough visits, and a `max_gap` sees to that.
service::ServiceProblem with_gaps_for(const PatrolProblem& problem, double take) {
  service::ServiceProblem map = problem.map;
  for (const Target& target : problem.targets) {
    int visits = 0;
    while (take_after(target, visits) > take && visits < target.attack_time) ++visits;
    if (visits == 0) continue;
    map.sites[target.site].max_gap = target.attack_time / visits;
    map.sites[target.site].required = true;
  }
  return map;
}

/// The schedule is empty where it is plain that none keeps the gaps. Else it may still break some.
service::CycleIncumbent search_for_gaps(service::ServiceProblem map, Random random) {
  try {
    service::check_max_gaps(map);
  } catch (const Infeasible&) {
    return {};
  }
  map = service::with_breach_penalties(std::move(map));
  const service::CycleSearchData data(map, service::upper_bound(map));
  service::CycleSearch search(data, random);
  service::CycleIncumbent best;
  best.challenge(map, data.paths.connect(service::nearest_first_order(data.paths, data.wanted)));
  double left = kRounds.seconds_per_take;
  while (best.score.breaches && left > 0 && search.epochs_done() < kRounds.most_epochs)
    left -= search.advance({.annealers = kRounds.annealers, .seconds_left = left}, best).seconds;
  return best;
}

}  // namespace

Schedule draw_tour(const PatrolProblem& problem, const service::ShortestPaths& paths,
                   double least_worth, Random random) {
  std::vector<int> order;
  for (const Target& target : problem.targets) {
    if (target.worth >= least_worth) order.push_back(target.site);
  }
  if (order.empty()) order.push_back(0);
  random.shuffle(order);
  WorkBudget budget(kRounds.tour_seconds_per_target * static_cast<double>(order.size()), false);
  service::TourShortener(paths, order, problem.map.size()).shorten(order, budget, random);
  return paths.connect(order);
}

Schedule better_fixed_round(const PatrolProblem& problem, double known_take, Random random) {
  Schedule best;
  double least = known_take;
  std::vector<double> open = possible_takes(problem, plain_least_take(problem), least);
  for (int trial = 0; trial < kRounds.most_takes && !open.empty(); ++trial) {
    const auto middle = open.begin() + std::ssize(open) / 2;
    const service::CycleIncumbent found =
        search_for_gaps(with_gaps_for(problem, *middle), random.fork({trial}));
    if (found.solution.empty() || found.score.breaches) {
      open.erase(open.begin(), middle + 1);
    } else {
      open.erase(middle, open.end());
    }
    if (found.solution.empty()) continue;
    const double take = assess(problem, service::strategy_that_follows(found.solution)).take;
    if (take < least) {
      least = take;
      best = found.solution;
    }
    std::erase_if(open, [&](double other) { return other >= least; });
  }
  return best;
}

Strategy random_walk(const std::vector<std::vector<int>>& candidates) {
  Strategy walk;
  for (int site = 0; site < std::ssize(candidates); ++site) {
    walk.states.push_back({site, 0});
    for (const int next : candidates[site])
      walk.moves.push_back({site, next, 1 / static_cast<double>(candidates[site].size())});
  }
  return walk;
}

}  // namespace rondo::patrol
