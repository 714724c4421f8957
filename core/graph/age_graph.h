#pragma once

#include <cstdint>
#include <functional>
#include <limits>
#include <optional>
#include <vector>

#include "core/graph/digraph.h"

namespace rondo {

/// How an agent moves among sites that pay by the time since their last visit.
struct AgeRules {
  using Age = std::int64_t;
  static constexpr int kWait = -1;
  /// In place of an oldest age, for a site that will never be visited again.
  static constexpr Age kOutOfReach = -1;

  struct Move {
    int place = 0;
    int site = kWait;  ///< The one that it visits.
    Age time = 1;
    double cost = 0;
  };
  /// Where the agent can be between moves.
  struct Place {
    std::vector<Move> moves;
    /// For each site, the age from which all are alike here. Empty to use the rules' own.
    std::vector<Age> oldest;
  };

  int places = 0;
  std::function<Place(int)> describe;
  std::vector<Age> oldest;  ///< For each site, wherever the agent is.
  std::function<double(int site, Age gap)> pays;
  /// If not empty: for each site, what is paid for each unit of its age that is cut off.
  std::vector<double> pays_when_cut;
  bool unit_times = false;

  int start = 0;
  std::vector<Age> start_ages;
  /// States that are this many moves from the start get no arcs.
  int most_moves = std::numeric_limits<int>::max();
};

/// A state is a place and the time since each site's last visit, and an arc is a move: the
/// augmented graph of Dimitrova et al., Section 3. State 0 is the start.
struct AgeGraph {
  struct Size {
    std::int64_t states = 0;
    std::int64_t arcs = 0;
    std::int64_t state_bytes = 0;  ///< What one state's ages take while the graph is built.
  };

  Digraph graph;
  std::vector<int> place;    ///< For each state.
  std::vector<int> visited;  ///< For each arc: the site, or kWait.
  std::vector<double> gain;
  std::vector<double> time;   ///< Empty if every move takes one unit.
  std::vector<bool> overdue;  ///< Whether the arc's gap may be longer than it was taken to be.

  /// Only the states that the start leads to. Nothing once `give_up` says so.
  static std::optional<AgeGraph> explore(const AgeRules& rules,
                                         const std::function<bool(const Size&)>& give_up);

  /// The same states, with only some of the arcs.
  [[nodiscard]] AgeGraph only(const std::function<bool(int state, int arc)>& keep) const;
};

}  // namespace rondo
