#pragma once

#include <vector>

#include "core/service/bound/bound.h"
#include "core/service/cycle/shortest_paths.h"
#include "core/service/cycle/strategy.h"

namespace rondo::service {

struct CycleDataParams {
  int neighbours = 16;     ///< Edits bring a site together with one of so many nearest.
  int neighbourhood = 40;  ///< Ruin and recreate looks among so many nearest.
  /// A short move is the median time to the neighbour of this rank, counted from 0.
  size_t short_move_rank = 2;
  /// The typical price of time is at least this share of what all sites earn.
  double least_price_share = 0.15;
  /// The longest period is this multiple of the longest horizon and one lap of short moves.
  double longest_period_factor = 1000;
};

/// What the searches of one region share, and never change.
struct CycleSearchData {
  CycleSearchData(const ServiceProblem& region, Bound its_bound,
                  const CycleDataParams& params = {});

  const ServiceProblem& problem;
  Bound bound;
  ShortestPaths paths;
  std::vector<std::vector<int>> neighbours;      ///< For each site, nearest first.
  std::vector<std::vector<int>> neighbourhoods;  ///< These are longer lists of the same kind.
  /// A site's pace is the gap to aim at. It is 0 if no visit pays, even with time to spare.
  std::vector<Time> paces;
  /// The sites that are required or have a pace. There is always at least one.
  std::vector<int> wanted;
  double short_move = 1;    ///< The typical time to a near neighbour.
  double earning_rate = 0;  ///< What all sites gain from visits, for each unit of time.
  /// Roughly what a unit of travel costs, in time and money, where either binds.
  double typical_price = 1;
  Time longest_horizon = 1;
  /// Where waiting for ever would be best, the search stops at this period.
  Time longest_period = 1;
  bool may_wait = false;
  /// Whether every payoff bends only downwards, so that a tangent never underrates it.
  bool concave = true;
};

struct AdviceParams {
  int visits_per_site =
      50;  ///< The advice is read off one route with this many moves for each site.
  size_t likely_moves = 8;  ///< The first so many moves out of each site count as likely.
};

/// What a trained strategy suggests to a search. Each list has one entry for each site.
struct Advice {
  Advice() = default;
  Advice(const ServiceProblem& problem, const Strategy& strategy, const AdviceParams& params = {});

  [[nodiscard]] bool given() const { return !paces.empty(); }

  std::vector<Time> paces;               ///< The mean gap, or 0 if the route has no visit.
  std::vector<std::vector<int>> likely;  ///< Where the strategy tends to go next.
  std::vector<double> waits;             ///< The mean wait on leaving.
};

}  // namespace rondo::service
