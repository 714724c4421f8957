#pragma once

#include <cstdint>
#include <vector>

#include "core/rota/bound.h"
#include "core/run/random.h"

namespace rondo::rota {

/// What the searches of one rota share, and never change.
struct RotaSearchData {
  static constexpr int kNoMove = -1;

  RotaSearchData(const RotaProblem& its_problem, std::vector<SiteFeasibility> its_prospects);

  /// Travel from this site to each, and to it from each. Small numbers keep a row in the cache.
  [[nodiscard]] const int* from(int site) const { return &outward[problem.base.pair(site, 0)]; }
  [[nodiscard]] const int* to(int site) const {
    return inward.empty() ? from(site) : &inward[problem.base.pair(site, 0)];
  }

  /// The site's ideal days moved along the cycle, or one of its patterns.
  [[nodiscard]] Days ideal_days_at_random(int site, Random& random) const;

  /// What a unit of time is worth where every unit is needed.
  [[nodiscard]] double natural_work_price() const { return visit_worth / visit_time; }

  const RotaProblem& problem;
  std::vector<SiteFeasibility> feasibility;
  std::vector<service::VisitNeed> needs;
  RotaBound bound;
  std::vector<int> outward, inward;          ///< `inward` is empty where it would be the same.
  std::vector<int> service;                  ///< Cut, like travel, at what no day could hold.
  std::vector<int> customers;                ///< The sites that can be visited.
  std::vector<std::vector<int>> neighbours;  ///< For each: itself, then the nearest customers.
  /// For each site, its best days if it had the crews to itself, and what it would earn on them.
  std::vector<Days> ideal_days;
  std::vector<double> ideal_earnings;
  double visits = 0;       ///< In a cycle, at that pace.
  double short_move = 1;   ///< The typical travel between two visits of a good tour.
  double visit_time = 1;   ///< With the typical service.
  double visit_worth = 0;  ///< What a typical visit gains, or else stands to cost; above 0.
  double mean_hours = 0;
  double outweighing_price = 0;  ///< More than any site earns, or any shift costs.
  bool some_optional = false;
  /// Whether some move is missing, or slower or dearer than a way through another site.
  bool has_short_cuts = false;
  /// Whether sites together may do what no one of them would: pay for a shift, or for a drive.
  bool has_shared_costs = false;
};

}  // namespace rondo::rota
