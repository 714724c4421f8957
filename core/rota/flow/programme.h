#pragma once

#include <cstdint>
#include <vector>

#include "core/rota/flow/network.h"

namespace rondo::rota {

struct CycleFlowParams {
  int most_customers = 3000;  ///< Pricing every pair would take too long with more.
  int first_neighbours = 8;  ///< Each customer starts with links to the base and to so many others.
  int new_links = 3;         ///< It gains at most so many in a round.
  int steps = 120;           ///< The primal-dual steps of a round.
  /// Prices move faster than flows by this multiple of what a short move costs.
  double price_pace = 0.3;
  int idle_rounds = 3;  ///< A cut or a link goes once it has been of no use for so many rounds.
  int seeds = 80;       ///< Cuts are grown from so many customers in a round.
  double least_violation = 0.05;
  /// The rounds end once so many in a row have each gained less than this share of the travel's
  /// cost.
  int patience = 15;
  double least_gain = 1e-3;
  /// A counted run charges these nanoseconds for each entry of the matrix in a step, for each pair
  /// that is priced, and for each customer that a growing cut looks at.
  double entry_nanoseconds = 1.5;
  double pair_nanoseconds = 3;
  double look_nanoseconds = 2;
};

/// The linear programme over a CycleNetwork, on the links and cuts that have been found so far. It
/// lowers the links' costs less the customers' earnings. Two moves meet at each visit, and all
/// moves and services fit into the crews' time.
struct CycleProgramme {
  struct Edge {
    int from = 0;  ///< It is the lower node.
    int to = 0;
    CycleNetwork::Link link;
    double flow = 0;
    int idle = 0;
  };

  /// Crews must cross the border of a set of customers at least so often.
  struct Cut {
    enum class Kind : std::uint8_t {
      kFixed,   ///< `crossings` times, which is twice the trips that its least load needs.
      kLeader,  ///< Twice on each visit day of its `leader`.
      kLoad,    ///< Twice for each capacity's worth of load.
    };

    std::vector<int> members;  ///< They are in rising order.
    Kind kind = Kind::kFixed;
    double crossings = 0;
    int leader = 0;
    double price = 0;
    int idle = 0;

    /// The crossings that each visit day of this member calls for.
    [[nodiscard]] double weight_of(int member, const CycleNetwork& network) const {
      if (kind == Kind::kLoad) return 2 * network.customers[member].load / network.capacity;
      return kind == Kind::kLeader && member == leader ? 2 : 0;
    }
  };

  std::vector<Edge> edges;
  std::vector<Cut> cuts;
  std::vector<double> days;    ///< Each customer's visit days.
  std::vector<double> prices;  ///< What a move earns at each customer that it meets.
  double time_price = 0;
};

/// Moves the flows and prices towards their saddle point, by the primal-dual hybrid gradient method
/// with the diagonal steps of Pock and Chambolle (2011). `pace` is the ratio of prices to flows.
/// Returns its nominal nanoseconds.
double step_towards_optimum(const CycleNetwork& network, const CycleFlowParams& params, double pace,
                            CycleProgramme& programme);

/// Adds cuts that the flows violate, and returns its nominal nanoseconds.
double add_violated_cuts(const CycleNetwork& network, const CycleFlowParams& params, Random& random,
                         CycleProgramme& programme);

}  // namespace rondo::rota
