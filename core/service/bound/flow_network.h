#pragma once

#include <vector>

#include "core/service/bound/envelope.h"
#include "core/service/bound/flow_params.h"
#include "core/service/model/problem.h"

namespace rondo::service {

/// A move, or one unit of waiting at a site. A move holds half of the service and of the visit's
/// cost at each of its ends, which adds up to the same over any closed walk.
struct FlowArc {
  int from = 0;
  int to = 0;
  double visits = 0;  ///< This is 1 for a move and 0 for a wait.
  double time = 0;
  double cost = 0;

  [[nodiscard]] bool is_wait() const { return visits == 0; }
};

/// A region's problem as the flow bound sees it.
class FlowNetwork {
 public:
  FlowNetwork(const ServiceProblem& problem, const FlowBoundParams& params);

  [[nodiscard]] const ServiceProblem& problem() const { return *problem_; }
  [[nodiscard]] int size() const { return problem_->size(); }
  /// Whether every move is like its reverse. The one with `from <= to` then stands for both.
  [[nodiscard]] bool symmetric() const { return symmetric_; }
  [[nodiscard]] const Envelope& envelope(int site) const { return envelopes_[site]; }
  [[nodiscard]] double best_rate(int site) const { return envelopes_[site].best_rate(); }
  [[nodiscard]] double sum_of_best_rates() const { return sum_of_best_rates_; }
  /// The time and the cost of a typical move from the site to a near one.
  [[nodiscard]] const FlowArc& typical_move(int site) const { return typical_moves_[site]; }
  /// How often a typical site is visited, in each unit of time.
  [[nodiscard]] double typical_rate() const { return typical_rate_; }
  /// Each site's nearest moves, and all the waits.
  [[nodiscard]] const std::vector<FlowArc>& first_arcs() const { return first_arcs_; }

  [[nodiscard]] FlowArc move(int from, int to) const {
    const auto travel = static_cast<double>(problem_->travel(from, to));
    const double time = std::max(1.0, 2 * halves_[from].service + travel);
    return {from, to, 1, time - halves_[from].service + halves_[to].service,
            problem_->cost_per_time * travel + halves_[from].cost + halves_[to].cost};
  }
  [[nodiscard]] FlowArc wait(int site) const { return {site, site, 0, 1, problem_->wait_cost}; }

 private:
  struct HalfVisit {
    double service = 0;
    double cost = 0;
  };

  void find_first_arcs(int moves_per_site);

  const ServiceProblem* problem_;
  bool symmetric_;
  std::vector<HalfVisit> halves_;
  std::vector<Envelope> envelopes_;
  std::vector<FlowArc> typical_moves_;
  std::vector<FlowArc> first_arcs_;
  double sum_of_best_rates_ = 0;
  double typical_rate_ = 0;
};

}  // namespace rondo::service
