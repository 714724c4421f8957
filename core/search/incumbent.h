#pragma once

#include <concepts>

namespace rondo {

/// How one kind of solution is scored and compared. `beats` gets the challenger as well as its
/// score, since a kind may have to score it again on the incumbent's terms. A `Score` that is made
/// without arguments must lose to every feasible solution.
template <typename T>
concept Ranking =
    requires(const T::Problem& problem, const T::Solution& solution, const T::Score& score) {
      { T::score(problem, solution) } -> std::same_as<typename T::Score>;
      { T::beats(problem, solution, score, score) } -> std::same_as<bool>;
    };

/// The best solution seen so far. Each `challenge` returns whether the challenger took its place.
template <Ranking T>
struct Incumbent {
  using Problem = T::Problem;
  using Solution = T::Solution;
  using Score = T::Score;

  Solution solution;
  Score score;

  /// `its_score` must be what `T::score` gives the challenger.
  bool challenge(const Problem& problem, const Solution& challenger, const Score& its_score) {
    if (!T::beats(problem, challenger, its_score, score)) return false;
    solution = challenger;
    score = its_score;
    return true;
  }
  bool challenge(const Problem& problem, const Solution& challenger) {
    return challenge(problem, challenger, T::score(problem, challenger));
  }
  bool challenge(const Problem& problem, const Incumbent& challenger) {
    return challenge(problem, challenger.solution, challenger.score);
  }
};

}  // namespace rondo
