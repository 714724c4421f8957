#pragma once

#include <limits>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "core/search/incumbent.h"
#include "core/search/state_archive.h"
#include "core/service/cycle/schedule.h"

namespace rondo::service {

struct JointScore {
  double value = -std::numeric_limits<double>::infinity();
  double overdue = 0;  ///< The shares of time for which sites are past their `max_gap`, summed.
  double work = 0;     ///< The shares of time that the agents do not wait, summed.
  int agents = 0;
  int waits = 0;  ///< How many stops have one.

  /// Being less overdue wins, then more value, then less work, fewer agents and fewer waits.
  [[nodiscard]] bool beats(const JointScore& other) const;

  void lay_out(StateArchive& archive) {
    archive.array<double>(".score", value, overdue, work, agents, waits);
  }
};

/// One stop of one agent.
struct Arrival {
  int site = 0;
  Time time = 0;  ///< It is less than the period.
  int agent = 0;
  size_t stop = 0;
  Time period = 0;
  /// The time since any agent came. Of the arrivals at one moment, all but the first have 0.
  Time gap = 0;
};

struct AgentBreach : Breach {
  int agent = 0;
};

/// Scores several agents at once. The Scorer walks each agent's cycle, and this merges their
/// arrivals at each site. It keeps its working arrays, which can be read after.
class JointScorer {
 public:
  explicit JointScorer(const ServiceProblem& problem);

  /// Every move must exist. The value is minus infinity if no agent or too many work, if a required
  /// site is left out, if an agent never comes to a dock, or if there is a `clash`.
  JointScore operator()(const JointSchedule& joint);

  /// In the order of their sites, and then of their times.
  [[nodiscard]] const std::vector<Arrival>& arrivals() const { return arrivals_; }
  /// What all agents spend in each unit of time.
  [[nodiscard]] double cost() const { return cost_; }
  [[nodiscard]] const std::vector<AgentBreach>& breaches() const { return breaches_; }
  /// The longest of those gaps for each site, in the sites' order.
  [[nodiscard]] std::vector<AgentBreach> worst_breaches() const;
  /// Two arrivals at one site by agents whose periods differ, if there are any.
  [[nodiscard]] const std::optional<std::pair<Arrival, Arrival>>& clash() const { return clash_; }

 private:
  void add_agent(const TimedSchedule& cycle, JointScore& score);
  void note_gap(const Arrival& arrival, Time gap, JointScore& score);
  /// What one site earns from all of its arrivals, for each unit of time.
  double earnings(std::span<Arrival> arrivals, JointScore& score);

  const ServiceProblem* problem_;
  std::vector<int> docks_;
  Scorer scorer_;
  std::vector<Arrival> arrivals_;
  std::vector<AgentBreach> breaches_;
  std::optional<std::pair<Arrival, Arrival>> clash_;
  double cost_ = 0;
};

/// The sites that have `each_agent`, in rising order.
std::vector<int> docks_of(const ServiceProblem& problem);

inline bool has_stop_at(const Schedule& schedule, int site) {
  return std::ranges::find(schedule, site, &Stop::site) != schedule.end();
}

struct JointRanking {
  using Problem = ServiceProblem;
  using Solution = JointSchedule;
  using Score = JointScore;

  static Score score(const ServiceProblem& problem, const JointSchedule& joint) {
    return JointScorer(problem)(joint);
  }
  static bool beats(const ServiceProblem& /*problem*/, const JointSchedule& /*challenger*/,
                    const Score& its_score, const Score& incumbent) {
    return its_score.beats(incumbent);
  }
};

using JointIncumbent = Incumbent<JointRanking>;

void put_joint_schedule(Checkpoint& checkpoint, const std::string& name,
                        const JointSchedule& joint);
JointSchedule get_joint_schedule(const Checkpoint& checkpoint, const std::string& name);

}  // namespace rondo::service
