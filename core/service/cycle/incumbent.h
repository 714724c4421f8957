#pragma once

#include <string>

#include "core/search/incumbent.h"
#include "core/service/cycle/schedule.h"

namespace rondo::service {

struct CycleRanking {
  using Problem = ServiceProblem;
  using Solution = Schedule;
  using Score = service::Score;

  static Score score(const ServiceProblem& problem, const Schedule& schedule) {
    return service::score(problem, schedule);
  }
  static bool beats(const ServiceProblem& /*problem*/, const Schedule& /*challenger*/,
                    const Score& its_score, const Score& incumbent) {
    return its_score.beats(incumbent);
  }
};

/// The best schedule seen so far. The schedule itself is its `solution`.
using CycleIncumbent = Incumbent<CycleRanking>;

/// Reads what `put_schedule` wrote, and scores it.
inline CycleIncumbent get_incumbent(const Checkpoint& checkpoint, const std::string& name,
                                    const ServiceProblem& problem) {
  CycleIncumbent incumbent;
  incumbent.challenge(problem, get_schedule(checkpoint, name));
  return incumbent;
}

}  // namespace rondo::service
