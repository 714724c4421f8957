#include "core/patrol/assessment.h"

#include <algorithm>
#include <array>

#include "core/graph/markov.h"
#include "core/run/cutoff.h"
#include "core/run/parallel.h"

namespace rondo::patrol {
namespace {

/// Finds the best attacks on a few targets at once, which lets the compiler use vectors.
class AttackFinder {
 public:
  static constexpr size_t kTargets = 8;

  AttackFinder(const PatrolProblem& problem, const Strategy& strategy, Time tick, size_t first)
      : strategy_(strategy),
        sees_(problem.sees),
        targets_(std::span(problem.targets)
                     .subspan(first, std::min(kTargets, problem.targets.size() - first))),
        tick_(tick),
        last_(std::ranges::max(targets_, {}, &Target::attack_time).attack_time / tick) {
    for (const Strategy::Move& move : strategy.moves) {
      const Time time =
          problem.map.move_time(strategy.states[move.from].site, strategy.states[move.to].site);
      // A move that ends after every attack is as good as one that ends just after.
      ticks_.push_back(std::min(time / tick, last_ + 1));
    }
    window_ = std::ranges::max(ticks_) + 1;
    caught_.resize(window_ * strategy.states.size());
  }

  void find(std::span<Attack> attacks) {
    for (Time now = last_; now >= 0; --now) step_back_to(now);
    for (size_t lane = 0; lane < targets_.size(); ++lane) {
      Attack best{.caught = 2};
      for (int move = 0; move < std::ssize(ticks_); ++move) {
        const Strategy::Move& its = strategy_.moves[move];
        const double caught =
            sees_ == Sees::kMove ? column(ticks_[move])[its.to][lane] : column(0)[its.from][lane];
        if (caught < best.caught) best = {move, caught};
      }
      best.caught = std::min(best.caught, 1.0);
      best.take = targets_[lane].worth * (1 - best.caught);
      attacks[lane] = best;
    }
  }

 private:
  using Chances = std::array<double, kTargets>;

  Chances* column(Time time) { return &caught_[time % window_ * strategy_.states.size()]; }

  /// The first-visit recursion, run backwards. An attack began at time 0, and the guard arrives in
  /// a state `now`: this finds the chance that this arrival or a later one detects it.
  void step_back_to(Time now) {
    constexpr Time kTicksBetweenLooks = 64;
    if (now % kTicksBetweenLooks == 0) check_cutoff();
    Chances* const cells = column(now);
    const Time slot = now % window_;
    const auto states = std::ssize(strategy_.states);
    size_t move = 0;
    for (int state = 0; state < states; ++state) {
      Chances later{};
      for (; move < ticks_.size() && strategy_.moves[move].from == state; ++move) {
        const Time due = slot + ticks_[move] - (slot + ticks_[move] >= window_ ? window_ : 0);
        const Chances& there = caught_[due * states + strategy_.moves[move].to];
        const double probability = strategy_.moves[move].probability;
        for (size_t lane = 0; lane < kTargets; ++lane) later[lane] += probability * there[lane];
      }
      cells[state] = later;
    }
    if (now == 0) return;
    for (size_t lane = 0; lane < targets_.size(); ++lane) {
      const Target& target = targets_[lane];
      if (now * tick_ > target.attack_time) continue;
      const auto [first, end] =
          std::ranges::equal_range(strategy_.states, target.site, {}, &Strategy::State::site);
      for (auto state = first; state != end; ++state) {
        double& caught = cells[state - strategy_.states.begin()][lane];
        caught += target.detection * (1 - caught);
      }
    }
  }

  const Strategy& strategy_;  ///< Its states are in the order of their sites.
  Sees sees_;
  std::span<const Target> targets_;
  Time tick_;
  Time last_;
  std::vector<Time> ticks_;  ///< For each move.
  Time window_ = 0;
  std::vector<Chances> caught_;  ///< [time modulo the window, state]
};

/// The same strategy, with its states in the order of their sites.
Strategy in_order(const Strategy& strategy) {
  Strategy ordered = strategy;
  std::ranges::sort(ordered.states);
  const auto renumbered = [&](int state) {
    return static_cast<int>(std::ranges::lower_bound(ordered.states, strategy.states[state]) -
                            ordered.states.begin());
  };
  for (Strategy::Move& move : ordered.moves)
    move = {renumbered(move.from), renumbered(move.to), move.probability};
  std::ranges::stable_sort(ordered.moves, {}, &Strategy::Move::from);
  return ordered;
}

Assessment assess_component(const PatrolProblem& problem, const Strategy& component, Time tick) {
  Assessment found{in_order(component), std::vector<Attack>(problem.targets.size()), 0};
  constexpr size_t kTogether = AttackFinder::kTargets;
  const size_t groups = (problem.targets.size() + kTogether - 1) / kTogether;
  parallel_for(static_cast<std::int64_t>(groups), [&](std::int64_t group) {
    AttackFinder(problem, found.strategy, tick, group * kTogether)
        .find(std::span(found.attacks).subspan(group * kTogether));
  });
  for (const Attack& attack : found.attacks) found.take = std::max(found.take, attack.take);
  return found;
}

}  // namespace

Assessment assess(const PatrolProblem& problem, const Strategy& strategy) {
  const Time tick = problem.tick();
  Assessment best;
  for (const Strategy& component : service::bottom_components(strategy)) {
    Assessment its = assess_component(problem, component, tick);
    if (its.take < best.take) best = std::move(its);
  }
  return best;
}

std::vector<double> shares_of_states(const Strategy& strategy) {
  std::vector<std::pair<int, int>> ends;
  std::vector<double> chances;
  for (const Strategy::Move& move : strategy.moves) {
    ends.emplace_back(move.from, move.to);
    chances.push_back(move.probability);
  }
  const EliminationPlan plan = plan_elimination(static_cast<int>(strategy.states.size()), ends);
  std::vector<std::int64_t> entries;
  entries.reserve(ends.size());
  for (const auto& [from, to] : ends)
    entries.push_back(plan.pattern().entry(plan.step_of[from], plan.step_of[to]));
  std::vector<double> by_step(strategy.states.size());
  invariant_distribution(plan.pattern(), entries, chances, by_step);
  std::vector<double> shares;
  shares.reserve(by_step.size());
  for (const std::int64_t step : plan.step_of) shares.push_back(by_step[step]);
  return shares;
}

}  // namespace rondo::patrol
