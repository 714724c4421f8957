#pragma once

#include <cmath>
#include <limits>
#include <string>
#include <tuple>
#include <vector>

#include "core/run/checkpoint.h"
#include "core/service/model/problem.h"

namespace rondo::service {

struct Stop {
  int site = 0;
  Time wait = 0;  ///< Added to the move that leaves this stop.

  bool operator==(const Stop&) const = default;
};

/// Stops that repeat for ever: the last is followed by the first.
using Schedule = std::vector<Stop>;

struct TimedSchedule {
  Schedule stops;
  Time start = 0;  ///< The time of the first visit.

  bool operator==(const TimedSchedule&) const = default;
};

/// A schedule for each working agent. Their times count from one moment.
using JointSchedule = std::vector<TimedSchedule>;

struct Score {
  double value = -std::numeric_limits<double>::infinity();
  Time period = 0;
  Time busy = 0;          ///< The time of all moves, without waits.
  bool breaches = false;  ///< Whether some gap is longer than its site's `max_gap`.

  [[nodiscard]] double work() const {
    return static_cast<double>(busy) / static_cast<double>(period);
  }
  /// Keeping every `max_gap` wins, then more value, then less work, and then a shorter period.
  [[nodiscard]] bool beats(const Score& other) const;
};

/// Values closer than this differ by rounding alone.
double value_tolerance(double value);
/// A sum whose terms, of about this size, cancel is 0. Its rounding must not pass for a gain.
inline double zero_if_cancelled(double sum, double size) {
  return std::abs(sum) <= value_tolerance(size) ? 0 : sum;
}
/// Whether `value` has come up to `bound`, which was summed in another order.
inline bool meets(double value, double bound) {
  constexpr double kRoundings = 100;
  return value >= bound - kRoundings * value_tolerance(bound);
}

/// The one scorer: every value that Rondo reports for a schedule comes from here. It keeps its
/// working arrays, so that a search can call it often, and can read the times and gaps after.
class Scorer {
 public:
  explicit Scorer(const ServiceProblem& problem);

  /// The paper's Algorithm 3. Every move must exist. A schedule that lacks a required site gets
  /// the value minus infinity.
  Score operator()(const Schedule& schedule);

  /// What one period of a schedule takes, whatever its visits pay.
  struct Effort {
    Time period = 0;
    Time travelled = 0;
    Time waited = 0;
  };
  /// The first part of scoring, after which `times` and `gaps` may be read. The schedule must have
  /// a stop.
  Effort walk(const Schedule& schedule);

  /// When each stop's service starts, and then the period.
  [[nodiscard]] const std::vector<Time>& times() const { return times_; }
  /// For each stop, the time since this agent's previous visit of its site.
  [[nodiscard]] const std::vector<Time>& gaps() const { return gaps_; }
  /// The gaps that the score was made from. They differ from those only for a convoy.
  [[nodiscard]] const std::vector<Time>& paid_gaps() const {
    return problem_->convoy > 1 ? convoy_gaps_ : gaps_;
  }

 private:
  void find_convoy_gaps(const Schedule& schedule);

  const ServiceProblem* problem_;
  bool has_max_gaps_;
  std::vector<Time> times_;
  std::vector<Time> gaps_;
  std::vector<Time> last_visit_;
  std::vector<Time> convoy_gaps_;
  std::vector<std::tuple<int, Time, size_t>> revisits_;  ///< A site, a phase and a stop.
};

inline Score score(const ServiceProblem& problem, const Schedule& schedule) {
  return Scorer(problem)(schedule);
}

/// A site's longest gap, where that is longer than its `max_gap`.
struct Breach {
  int site = 0;
  Time gap = 0;
  Time max_gap = 0;
  size_t stop = 0;  ///< The stop that ends the gap.
};

/// One for each site at fault, in the sites' order. The schedule must hold every required site.
std::vector<Breach> breaches_in(const ServiceProblem& problem, const Schedule& schedule);

/// The same schedule without repeats, starting with a visit of its lowest-numbered site.
Schedule tidy(Schedule schedule);

Schedule in_whole_problem(const Region& region, Schedule schedule);

void put_schedule(Checkpoint& checkpoint, const std::string& name, const Schedule& schedule);
Schedule get_schedule(const Checkpoint& checkpoint, const std::string& name);

}  // namespace rondo::service
