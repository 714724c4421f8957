#pragma once

#include <string>
#include <vector>

#include "core/run/stopping.h"
#include "core/service/agents/joint_schedule.h"
#include "core/service/cycle/shortest_paths.h"

namespace rondo::service {

/// The sites that one convoy looks after. Its cycle also comes to every dock, and may pass through
/// the sites of others.
struct Territory {
  std::vector<int> sites;
  int agents = 1;
  Schedule cycle;  ///< It is empty before the first search.
};

/// Territories that hold each site of a district once.
using Division = std::vector<Territory>;

/// For each site, the number of its territory.
std::vector<int> owners_in(const ServiceProblem& district, const Division& division);

/// The territory as a single agent's problem, with breach penalties. Others' sites pay nothing in
/// it.
Region region_of(const ServiceProblem& district, const ShortestPaths& paths,
                 const Territory& territory);

/// See the function of this name for a single agent.
Territory with_fewer_waits(const ServiceProblem& district, const ShortestPaths& paths,
                           Territory territory, const Deadline& deadline);

/// Agents who follow the same cycle become a convoy. Each site goes to the first convoy that visits
/// it, or else to the one that comes nearest. Agents past the district's number are dropped.
Division division_of(const ServiceProblem& district, const ShortestPaths& paths,
                     const JointSchedule& joint);

/// What a convoy makes of its own sites, whatever the others do.
struct TerritoryScore {
  double gain = 0;  ///< The value above that of neglect.
  double overdue = 0;
  double work = 0;

  [[nodiscard]] bool beats(const TerritoryScore& other) const;
};

class TerritoryScorer {
 public:
  /// `owners` is read anew by each call.
  TerritoryScorer(const ServiceProblem& district, const std::vector<int>& owners)
      : district_(district), owners_(owners), scorer_(district) {}

  TerritoryScore operator()(int territory, const Schedule& cycle, int agents);

 private:
  const ServiceProblem& district_;
  const std::vector<int>& owners_;
  JointScorer scorer_;
};

Time time_waited(const Schedule& cycle);
/// Scales the waits so that they sum to `total`. A cycle without waits stays as it is.
Schedule with_waits_scaled(Schedule cycle, Time total);

void put_division(Checkpoint& checkpoint, const std::string& name, const Division& division);
Division get_division(const Checkpoint& checkpoint, const std::string& name);

}  // namespace rondo::service
