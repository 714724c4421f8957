#pragma once

#include <vector>

#include "core/run/random.h"
#include "core/service/agents/territory.h"

namespace rondo::service {

/// Draws territories in a district, by cutting it in two again and again. Each cut leaves the
/// agents on both sides the same estimated load, and is the best of several.
class Splitter {
 public:
  Splitter(const ServiceProblem& district, const ShortestPaths& paths);

  /// Whether all sites want visits about equally often, which is where a convoy does best.
  [[nodiscard]] bool has_one_pace() const { return has_one_pace(tour_); }

  /// With `keeps_convoys`, a part that has one pace is cut no further. The first cut is made
  /// whenever there are agents and sites enough for it.
  [[nodiscard]] Division split(int agents, bool keeps_convoys, Random& random) const;

 private:
  /// The sites are in the order of the tour, and include every dock.
  struct Part {
    std::vector<int> sites;
    int agents = 0;
    double load = 0;  ///< The share of each agent's time that its sites need.
  };
  struct Cut {
    Part near, far;

    [[nodiscard]] double strain() const {
      return near.agents * near.load * near.load + far.agents * far.load * far.load;
    }
  };

  [[nodiscard]] bool has_one_pace(const std::vector<int>& sites) const;
  [[nodiscard]] std::vector<int> without_docks(std::vector<int> sites) const;
  [[nodiscard]] std::vector<int> draw_ranking(std::vector<int> sites, Random& random) const;
  [[nodiscard]] Cut cut_at(const Part& part, const std::vector<int>& ranking, size_t near_sites,
                           int near_agents) const;
  [[nodiscard]] Cut best_cut(const Part& part, Random& random) const;

  const ServiceProblem& district_;
  const ShortestPaths& paths_;
  std::vector<int> docks_;
  std::vector<int> tour_;
  std::vector<double> rates_;
  size_t fewest_sites_;  ///< A territory needs two, unless an agent can stay at one.
};

}  // namespace rondo::service
