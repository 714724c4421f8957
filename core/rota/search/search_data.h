#pragma once

#include <vector>

#include "core/rota/bound.h"
#include "core/rota/search/move_params.h"
#include "core/run/random.h"

namespace rondo::rota {

/// The tables and measures that all searches of one problem share. They never change.
struct RotaSearchData {
  static constexpr int kNoMove = -1;

  RotaSearchData(const RotaProblem& its_problem, std::vector<SiteFeasibility> its_feasibility,
                 MoveParams its_params = {});

  /// These give the travel from this site to each, and to it from each. The times are narrow
  /// integers, so that a row stays in the cache.
  [[nodiscard]] const int* from(int site) const { return &outward[problem.base.pair(site, 0)]; }
  [[nodiscard]] const int* to(int site) const {
    return inward.empty() ? from(site) : &inward[problem.base.pair(site, 0)];
  }

  /// These give the metres in the same way. They must be asked only where distance has a price.
  [[nodiscard]] const int* metres_from(int site) const {
    return &outward_metres[problem.base.pair(site, 0)];
  }
  [[nodiscard]] const int* metres_to(int site) const {
    return inward_metres.empty() ? metres_from(site) : &inward_metres[problem.base.pair(site, 0)];
  }
  /// What the length of a move costs.
  [[nodiscard]] double distance_cost(int from, int to) const {
    return cost_per_metre > 0 ? cost_per_metre * metres_from(from)[to] : 0;
  }

  /// Whether the rules let this slot serve the site, on a day when some crew can reach it.
  [[nodiscard]] bool may_serve(int site, int slot) const {
    return problem.may_serve(site, slot) && feasibility[site].days[problem.day_of(slot)];
  }

  /// Moves the site's ideal days along the cycle at random, or draws one of its patterns.
  [[nodiscard]] Days ideal_days_at_random(int site, Random& random) const;

  /// What one more visit would gain a site whose gaps are this multiple of what it asks for.
  [[nodiscard]] double worth_at_stretch(int site, double its_stretch) const;

  /// This is what a unit of time is worth where every unit is needed.
  [[nodiscard]] double natural_work_price() const { return visit_worth / visit_time; }

  const RotaProblem& problem;
  MoveParams params;
  std::vector<SiteFeasibility> feasibility;
  std::vector<service::VisitNeed> needs;
  RotaBound bound;
  std::vector<int> outward, inward;  ///< `inward` is empty where it would be the same.
  std::vector<int> outward_metres, inward_metres;
  double cost_per_metre = 0;
  std::vector<double> loads;
  /// Crews of one class serve the same sites at the same times and costs. Each has its first's
  /// number.
  std::vector<int> crew_classes;
  std::vector<int> service;    ///< Like travel, it is capped at just over a day.
  std::vector<int> customers;  ///< These are the sites that can be visited.
  /// A customer's list starts with itself, and goes on with the nearest customers.
  std::vector<std::vector<int>> neighbours;
  /// These are each site's best days if it had the crews to itself, and what it would earn on them.
  std::vector<Days> ideal_days;
  std::vector<double> ideal_earnings;
  double visits = 0;        ///< This counts the ideal days of all sites.
  double short_move = 1;    ///< This is the typical travel between two visits of a good tour.
  double visit_time = 1;    ///< This is a short move and the mean service.
  double visit_worth = 0;   ///< A typical visit gains this, or stands to cost it. It is above 0.
  double travel_price = 0;  ///< A unit of travel typically costs this, with its distance and wages.
  double stretch = 1;       ///< Where gaps stretch, they are expected to do so by this factor.
  double mean_hours = 0;
  double outweighing_price = 0;  ///< This is more than any site earns, or any shift costs.
  bool some_optional = false;
  bool has_windows = false;  ///< Whether some site is ever closed while a crew works.
  bool has_reloads = false;
  /// Whether some move is missing, or slower or dearer than a way through another site.
  bool has_short_cuts = false;
  /// Whether sites together may do what no one of them would: pay for a shift, or for a drive.
  bool has_shared_costs = false;
};

}  // namespace rondo::rota
