#pragma once

#include "core/rota/model/rota.h"
#include "core/search/incumbent.h"

namespace rondo::rota {

struct RotaRanking {
  using Problem = RotaProblem;
  using Solution = Rota;
  using Score = RotaScore;

  static RotaScore score(const RotaProblem& problem, const Rota& rota) {
    return rota::score(problem, rota);
  }

  /// The challenger is held to the incumbent's fair share of a shift, so that it gains nothing by
  /// raising its own. It is scored again only where that can change the outcome.
  static bool beats(const RotaProblem& problem, const Rota& challenger, const RotaScore& its_score,
                    const RotaScore& incumbent) {
    const double fair_fill = incumbent.tally.mean_fill();
    if (problem.prefer.even_workload == 0 || its_score.tally.mean_fill() == fair_fill)
      return its_score.beats(incumbent);
    return rota::score(problem, challenger, fair_fill).beats(incumbent);
  }
};

/// The best rota seen so far. The rota itself is its `solution`.
using RotaIncumbent = Incumbent<RotaRanking>;

}  // namespace rondo::rota
