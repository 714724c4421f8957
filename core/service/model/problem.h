#pragma once

#include <algorithm>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "core/graph/digraph.h"
#include "core/io/config/entries.h"
#include "core/io/limits.h"
#include "core/io/time/duration.h"
#include "core/service/model/payoff.h"
#include "core/travel/travel_matrix.h"

namespace rondo {
class Roads;
}

namespace rondo::service {

constexpr int kMostAgents = 100;

struct Site {
  std::string id;
  Payoff payoff;
  Time service = 0;
  double visit_cost = 0;
  bool required = false;
  std::optional<double> x, y, lat, lon;
  Notes notes;
  /// A hard limit on the gap, where there is no calendar. A site that has one is required.
  std::optional<Time> max_gap;
  /// Whether that limit holds for each working agent's own visits. Such a site is called a dock.
  bool each_agent = false;
};

/// One agent, or several, revisit sites for ever.
struct ServiceProblem {
  static constexpr Time kNoMove = TravelMatrix::kNoMove;

  Clock clock;
  std::vector<Site> sites;
  std::vector<Time> travel_times;  ///< There is a row for each origin.
  std::vector<bool> waits;         ///< In the same layout, this says whether a move may be delayed.
  double cost_per_time = 0;
  double wait_cost = 0;
  /// In a part of a larger problem, this is the sum of the final slopes of the sites outside it.
  double outside_value = 0;
  /// Up to this many agents work, each on a cycle of its own.
  int agents = 1;
  /// Only `as_convoy` sets this. A schedule then stands for so many agents, evenly spaced on it.
  int convoy = 1;
  /// The distances and the shapes of the routes. It is null where they are unknown, and in a part
  /// of a larger problem.
  std::shared_ptr<const Roads> roads;

  [[nodiscard]] int size() const { return static_cast<int>(sites.size()); }
  [[nodiscard]] size_t pair(int from, int to) const { return from * sites.size() + to; }
  [[nodiscard]] Time travel(int from, int to) const { return travel_times[pair(from, to)]; }
  [[nodiscard]] std::span<const Time> travel_from(int from) const {
    return std::span(travel_times).subspan(pair(from, 0), sites.size());
  }
  /// Counts the other sites that `from` has no move to.
  [[nodiscard]] int missing_moves(int from) const {
    return count_missing_moves(travel_from(from), from);
  }
  [[nodiscard]] Digraph move_graph() const { return graph_of_moves(travel_times, size()); }
  [[nodiscard]] bool has_move(int from, int to) const { return travel(from, to) != kNoMove; }
  [[nodiscard]] bool may_wait(int from, int to) const { return waits[pair(from, to)]; }
  /// The time from the start of one service to the start of the next, without waiting.
  [[nodiscard]] Time move_time(int from, int to) const {
    return std::max<Time>(1, sites[from].service + travel(from, to));
  }
  [[nodiscard]] double move_cost(int from, int to) const {
    return cost_per_time * static_cast<double>(travel(from, to)) + sites[to].visit_cost;
  }
  /// The value of visiting nothing: the sum of all final slopes.
  [[nodiscard]] double neglect_value() const;
};

/// Sites that can all be reached from each other, as a problem of their own. A schedule never
/// leaves its region, and is worth the same there as in the whole problem.
struct Region {
  ServiceProblem problem;
  std::vector<int> whole_site;  ///< For each of its sites, the number in the whole problem.
};

/// The problem on these sites alone, which must be in rising order.
Region cut_region(const ServiceProblem& whole, const std::vector<int>& sites);

bool is_one_region(const ServiceProblem& problem);
/// Turns a problem that is one region into that region, without copying its travel times.
Region as_one_region(ServiceProblem problem);

/// The regions that hold every required site. Throws Infeasible, with the reason, if none does.
std::vector<Region> viable_regions(const ServiceProblem& problem);

}  // namespace rondo::service
