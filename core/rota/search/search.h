#pragma once

#include <string>
#include <vector>

#include "core/rota/search/annealer.h"

namespace rondo::rota {

/// The search, a slice at a time. It works in legs that grow longer. In each, several walkers
/// anneal side by side from the best rota so far.
class RotaSearch {
 public:
  struct Terms {
    int walkers = 1;
    bool by_clock = false;    ///< See WorkBudget.
    double seconds_left = 0;  ///< By the clock, a leg is planned to end within these.
    double effort = 1;
  };

  explicit RotaSearch(const RotaSearchData& data) : data_(data) {}

  /// Returns whether it changed `best`.
  bool advance(const Terms& terms, Random random, BestRota& best);

  [[nodiscard]] int legs_done() const { return legs_done_; }
  /// For a run that ends on a count: the share of the work of so many legs that is done.
  [[nodiscard]] double share_done(int legs) const;
  /// The next slice begins a new leg.
  void drop_walkers() { walkers_.clear(); }

  void save(Checkpoint& checkpoint, const std::string& name) const;
  void load(const Checkpoint& checkpoint, const std::string& name);

 private:
  [[nodiscard]] double leg_seconds(int leg, bool by_clock) const;
  [[nodiscard]] double longest_leg(int leg) const;
  void begin_leg(const Terms& terms, Random& random, const Rota& start);

  const RotaSearchData& data_;
  std::vector<RotaAnnealer> walkers_;
  int legs_done_ = 0;
  double length_ = 0;
  double spent_ = 0;
};

}  // namespace rondo::rota
