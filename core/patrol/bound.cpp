#include "core/patrol/bound.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/graph/counting.h"
#include "core/patrol/best_route.h"

namespace rondo::patrol {
namespace {

/// Work is counted in updates of one cell of `BestRoutes`, which take about a nanosecond.
struct ProofParams {
  double most_work = 3e8;
  /// Routes remember as many targets as keep one lottery within this work.
  double work_per_lottery = 4e6;
  int most_remembered = 12;
  double most_cells = 1e7;
  int most_lotteries = 300;
  int lotteries_per_start = 100;
  /// The next lottery keeps this share of the best so far, which damps its swings.
  double steadiness = 0.6;
  int rounds_of_regret_matching = 200;
  /// A start is done once the known routes leave no more than this share above its proof.
  double tolerance = 1e-4;
};
constexpr ProofParams kProof;

using Numbers = std::vector<double>;

double dot(const Numbers& first, const Numbers& second) {
  return std::inner_product(first.begin(), first.end(), second.begin(), 0.0);
}

Numbers as_lottery(Numbers weights) {
  const double total = std::reduce(weights.begin(), weights.end());
  for (double& weight : weights)
    weight = total > 0 ? weight / total : 1 / static_cast<double>(weights.size());
  return weights;
}

/// The intruder's best lottery against these routes alone, by regret matching+ (Tammelin, 2014).
/// Each route has the take that it leaves at each target.
Numbers best_lottery_against(const std::vector<Numbers>& routes) {
  const size_t targets = routes.front().size();
  Numbers guard_regret(routes.size());
  Numbers intruder_regret(targets);
  Numbers mean(targets);
  const auto regret = [](Numbers& regrets, const Numbers& gains) {
    const double gained = dot(as_lottery(regrets), gains);
    for (size_t at = 0; at < gains.size(); ++at)
      regrets[at] = std::max(0.0, regrets[at] + gains[at] - gained);
  };
  for (int round = 1; round <= kProof.rounds_of_regret_matching; ++round) {
    const Numbers lottery = as_lottery(intruder_regret);
    for (size_t at = 0; at < targets; ++at) mean[at] += round * round * lottery[at];
    Numbers saved(routes.size());
    for (size_t route = 0; route < routes.size(); ++route)
      saved[route] = -dot(routes[route], lottery);
    regret(guard_regret, saved);
    const Numbers mix = as_lottery(guard_regret);
    Numbers takes(targets);
    for (size_t route = 0; route < routes.size(); ++route) {
      if (mix[route] == 0) continue;
      for (size_t at = 0; at < targets; ++at) takes[at] += mix[route] * routes[route][at];
    }
    regret(intruder_regret, takes);
  }
  return as_lottery(mean);
}

/// A target's take is at least `unvisited`, less the reward of each arrival.
struct TakeLine {
  double unvisited = 0;
  Reward reward;

  /// The take falls ever more slowly with the visits, so it lies above each of its chords' lines.
  /// This picks the one that is exact at about `take`.
  static TakeLine near(const Target& target, double take) {
    const double missed = 1 - target.detection;
    const double visits =
        missed > 0 && take > 0 && take < target.worth
            ? std::floor(std::log(take / target.worth) / std::log1p(-target.detection))
            : 0;
    const double left = target.worth * std::pow(missed, visits);
    const double slope = left * target.detection;
    return {left + visits * slope, {slope, visits == 0 ? slope * missed : slope}};
  }
};

/// Looks for the lottery that proves most, by column generation.
class LotterySearch {
 public:
  LotterySearch(const PatrolProblem& problem, double known_take, int remembered, int lotteries)
      : targets_(problem.targets),
        routes_(problem, Reach(problem), remembered),
        lotteries_left_(lotteries) {
    for (const Target& target : targets_) lines_.push_back(TakeLine::near(target, known_take));
  }

  double run() {
    Numbers weights;
    for (const Target& target : targets_) weights.push_back(1 / target.worth);
    const Numbers even = as_lottery(weights);
    try_out(even);
    Numbers proofs;
    for (const Target& start : targets_) proofs.push_back(std::min(start.worth, take_from(start)));
    std::vector<size_t> starts = numbers_below(targets_.size());
    std::ranges::stable_sort(starts, std::greater(), [&](size_t start) { return proofs[start]; });
    for (const size_t start : starts) {
      if (targets_[start].worth > proved_) improve(targets_[start], even);
    }
    return proved_;
  }

 private:
  void try_out(const Numbers& lottery) {
    --lotteries_left_;
    std::vector<Reward> rewards;
    unvisited_ = 0;
    for (size_t at = 0; at < lines_.size(); ++at) {
      rewards.push_back(
          {lottery[at] * lines_[at].reward.first, lottery[at] * lines_[at].reward.again});
      unvisited_ += lottery[at] * lines_[at].unvisited;
    }
    routes_.solve(rewards);
    for (const Target& start : targets_)
      proved_ = std::max(proved_, std::min(start.worth, take_from(start)));
  }

  /// What the last lottery takes as the guard leaves this target.
  [[nodiscard]] double take_from(const Target& start) const {
    return unvisited_ - routes_.earned_from(start.site);
  }

  [[nodiscard]] Numbers takes_of_best_route(const Target& start) const {
    Numbers takes;
    for (const TakeLine& line : lines_) takes.push_back(line.unvisited);
    for (const auto& [target, first] : routes_.route_from(start.site))
      takes[target] -= first ? lines_[target].reward.first : lines_[target].reward.again;
    return takes;
  }

  void improve(const Target& start, Numbers lottery) {
    std::vector<Numbers> known;
    Numbers best = lottery;
    double best_take = -std::numeric_limits<double>::infinity();
    for (int turn = 0; turn < kProof.lotteries_per_start && lotteries_left_ > 0; ++turn) {
      try_out(lottery);
      if (take_from(start) > best_take) {
        best_take = take_from(start);
        best = lottery;
      }
      known.push_back(takes_of_best_route(start));
      lottery = best_lottery_against(known);
      double hope = start.worth;
      for (const Numbers& route : known) hope = std::min(hope, dot(route, lottery));
      if (hope <= proved_ * (1 + kProof.tolerance)) return;
      for (size_t at = 0; at < lottery.size(); ++at)
        lottery[at] = std::lerp(lottery[at], best[at], kProof.steadiness);
    }
  }

  const std::vector<Target>& targets_;
  std::vector<TakeLine> lines_;
  BestRoutes routes_;
  int lotteries_left_;
  double unvisited_ = 0;  ///< The last lottery's take from a guard who visits nothing.
  double proved_ = 0;
};

}  // namespace

double plain_least_take(const PatrolProblem& problem) {
  const Reach reach(problem);
  double take = 0;
  for (size_t number = 0; number < problem.targets.size(); ++number) {
    const Target& target = problem.targets[number];
    const Time visits = target.attack_time / reach.time(number, target.site);
    take = std::max(take, target.worth * std::pow(1 - target.detection, visits));
  }
  return take;
}

double least_take(const PatrolProblem& problem, double known_take) {
  const double plain = plain_least_take(problem);
  const Time ticks = problem.longest_attack() / problem.tick() + 1;
  const auto work = static_cast<double>(ticks * problem.map.move_graph().arc_count());
  const auto cells = static_cast<double>(ticks * problem.map.size());
  const int remembered =
      std::clamp(std::ilogb(kProof.work_per_lottery / work), 1,
                 std::clamp(static_cast<int>(problem.targets.size()), 1, kProof.most_remembered));
  const double lotteries = kProof.most_work / std::ldexp(work, remembered);
  if (problem.targets.empty() || lotteries < 1 || std::ldexp(cells, remembered) > kProof.most_cells)
    return plain;
  const int allowed = static_cast<int>(std::min<double>(lotteries, kProof.most_lotteries));
  return std::max(plain, LotterySearch(problem, known_take, remembered, allowed).run());
}

}  // namespace rondo::patrol
