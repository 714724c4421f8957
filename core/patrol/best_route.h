#pragma once

#include <cstdint>
#include <vector>

#include "core/patrol/reach.h"

namespace rondo::patrol {

/// What a route earns for each arrival at a target within its attack time.
struct Reward {
  double first = 0;
  double again = 0;  ///< For each later arrival. It must not be more than `first`.
};

/// Finds the route that earns most, from every start at once, by dynamic programming over time.
///
/// At each site a route remembers only which of the few nearest targets it has visited, as in the
/// ng-routes of Baldacci, Mingozzi and Roberti (2011). A target that it has forgotten pays `first`
/// again, so no true route earns more than these do.
class BestRoutes {
 public:
  struct Arrival {
    int target = 0;
    bool first = true;
  };

  /// It refers to the problem. `remembered` is how many targets are near to each site.
  BestRoutes(const PatrolProblem& problem, const Reach& reach, int remembered);

  /// `rewards` has one for each target.
  void solve(const std::vector<Reward>& rewards);

  [[nodiscard]] double earned_from(int site) const { return earned_[cell(0, site)]; }
  /// The arrivals that pay on the best route from a site.
  [[nodiscard]] std::vector<Arrival> route_from(int site) const;

 private:
  /// A set of a site's near targets. A target's own site has it as the lowest bit.
  using Visited = std::uint16_t;

  struct Way {
    int to = 0;
    Time ticks = 0;
    std::vector<Visited> kept;  ///< What is left of each set at the other end.
  };

  [[nodiscard]] size_t cell(Time now, int site) const {
    return (now * ways_.size() + site) * sets_;
  }
  [[nodiscard]] bool pays(Time now, int site) const;

  const PatrolProblem& problem_;
  Time tick_;
  Time last_;
  size_t sets_;
  std::vector<int> target_at_;  ///< For each site; -1 where there is none.
  std::vector<std::vector<Way>> ways_;
  /// [time, site, visited]: what an arrival earns, with all that follows it.
  std::vector<double> earned_;
};

}  // namespace rondo::patrol
