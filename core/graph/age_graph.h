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
  /// This stands for the oldest age of a site that will never be visited again.
  static constexpr Age kOutOfReach = -1;

  struct Move {
    int vertex = 0;
    int site = kWait;  ///< The site that the move visits.
    Age time = 1;
    double cost = 0;
  };
  /// Where the agent can be between moves.
  struct Vertex {
    std::vector<Move> moves;
    /// For each site, all ages from this one on are alike at this vertex. If it is empty, the
    /// rules' own ages apply.
    std::vector<Age> oldest;
  };

  int vertices = 0;
  std::function<Vertex(int)> describe;
  std::vector<Age> oldest;  ///< These apply at every vertex, one for each site.
  std::function<double(int site, Age gap)> pays;
  /// This says for each site what each unit of age pays when it is cut off. It may be empty.
  std::vector<double> pays_when_cut;
  bool unit_times = false;

  int start = 0;
  std::vector<Age> start_ages;
  /// States that are this many moves from the start get no arcs.
  int most_moves = std::numeric_limits<int>::max();
  /// If this is given, it applies instead: states that cannot be reached earlier get no arcs.
  std::optional<Age> horizon;
};

/// A state is a vertex and the time since each site's last visit, and an arc is a move: the
/// augmented graph of Dimitrova et al., Section 3. State 0 is the start.
struct AgeGraph {
  struct Size {
    std::int64_t states = 0;
    std::int64_t arcs = 0;
    std::int64_t state_bytes = 0;  ///< What one state's ages take while the graph is built.
  };

  Digraph graph;
  std::vector<int> vertex;   ///< The vertex of each state.
  std::vector<int> visited;  ///< The site that each arc visits, or kWait.
  std::vector<double> gain;
  std::vector<double> time;   ///< Empty if every move takes one unit.
  std::vector<bool> overdue;  ///< Whether the arc's gap may be longer than it was taken to be.

  [[nodiscard]] AgeRules::Age time_of(int arc) const {
    return time.empty() ? 1 : static_cast<AgeRules::Age>(time[arc]);
  }

  /// Builds the states that the start leads to. Returns nothing if `give_up` stops it.
  static std::optional<AgeGraph> explore(const AgeRules& rules,
                                         const std::function<bool(const Size&)>& give_up);

  /// Returns the same states with only the arcs that `keep` accepts.
  [[nodiscard]] AgeGraph only(const std::function<bool(int state, int arc)>& keep) const;
};

}  // namespace rondo
