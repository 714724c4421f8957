#pragma once

#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "core/collection/search/open_path.h"
#include "core/run/random.h"

namespace rondo::collection {

struct BeamTerms {
  int width = 1;
  double price = 0;  ///< Walks of different lengths are compared at this price of a step.
  double noise = 0;  ///< Each visit's gain is raised by up to this much, at random.
};

/// A beam search for the best walk from a path's cursor. Each layer adds one edge, and keeps the
/// best walks, as far as the width allows.
class Beam {
 public:
  explicit Beam(const PathSearchData& data);

  /// Finds a walk to the node where `old` ends, but not `old` itself. It arrives at the same step,
  /// or with `leeway` at any step up to that much later. Returns no visits if it finds none.
  std::vector<Visit> bridge(const OpenPath& path, std::span<const Visit> old, int leeway,
                            const BeamTerms& terms, Random& random);
  /// Makes a path whole that has nothing ahead and can be finished, and returns what that adds.
  double finish(OpenPath& path, const BeamTerms& terms, Random& random);

  /// Counts the edges that were tried since the last call.
  std::int64_t take_effort() { return std::exchange(effort_, 0); }

 private:
  /// A walk, as its last visit and the walk before that.
  struct Label {
    Visit visit;
    int parent = -1;
    double gain = 0;
    double rank = 0;  ///< The gain, less the price of its steps.
  };

  void start(const OpenPath& path);
  /// Adds a layer from the visits that `allows`, and shows each such walk to `consider`. Returns
  /// false if there are none.
  template <typename Allows, typename Consider>
  bool grow(const OpenPath& path, const BeamTerms& terms, Random& random, Allows allows,
            Consider consider);
  /// Makes a walk a candidate for the next layer. It competes with the best one to its node, if
  /// both arrive at the same step.
  void propose(const Label& label);
  void keep_best(int width);
  [[nodiscard]] std::vector<Visit> walk_of(const Label& last) const;
  [[nodiscard]] bool follows(const Label& last, std::span<const Visit> walk) const;

  const PathSearchData& data_;
  std::vector<Label> labels_;
  int layer_ = 0;  ///< The newest layer begins at this label.
  std::vector<Label> candidates_;
  std::vector<int> candidate_at_;  ///< The best for each node, or -1.
  std::vector<int> own_visit_;     ///< Each node's last in the walk that is being grown, or -1.
  std::int64_t effort_ = 0;
};

}  // namespace rondo::collection
