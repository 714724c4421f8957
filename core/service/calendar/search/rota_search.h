#pragma once

#include <string>
#include <vector>

#include "core/service/calendar/search/rota_walker.h"

namespace rondo {

/// The search, a slice at a time. It works in legs that grow longer. In each, several walkers
/// anneal side by side from the best rota so far.
class RotaSearch {
 public:
  struct Terms {
    int walkers = 1;
    bool by_clock = false;    ///< See Allowance.
    double seconds_left = 0;  ///< By the clock, a leg is planned to end within these.
    double effort = 1;
  };

  explicit RotaSearch(const Ground& ground) : ground_(ground) {}

  void advance(const Terms& terms, Random random, BestRota& best);

  [[nodiscard]] int legs_done() const { return legs_done_; }
  [[nodiscard]] double leg_progress() const { return walkers_.empty() ? 0 : spent_ / length_; }

  void save(Checkpoint& checkpoint, const std::string& name) const;
  void load(const Checkpoint& checkpoint, const std::string& name);

 private:
  void begin_leg(const Terms& terms, Random& random, const Rota& start);

  const Ground& ground_;
  std::vector<RotaWalker> walkers_;
  int legs_done_ = 0;
  double length_ = 0;
  double spent_ = 0;
};

}  // namespace rondo
