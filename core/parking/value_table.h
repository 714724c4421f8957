#pragma once

#include <functional>
#include <vector>

#include "core/parking/town.h"

namespace rondo::parking {

/// Value iteration from above, over every street and every state of the spots that it tracks. Its
/// times only fall, and never below the optimum with those spots.
class ValueTable {
 public:
  /// It starts at the wait bound, and tracks no spot.
  explicit ValueTable(const Town& town);

  /// Tracks one more spot, which doubles the table.
  void track(int spot);
  /// Lets the driver take this spot at any time, so that the table bounds the town from below.
  void suppose_free(int spot);
  /// Iterates until the excess is at most `share`. Returns false if `give_up` stops it. `give_up`
  /// receives how many numbers were computed since its last call.
  bool settle(double share, const std::function<bool(double work)>& give_up);

  [[nodiscard]] const std::vector<int>& tracked() const { return tracked_; }
  /// The time from a street if no tracked spot is free, which is the longest.
  [[nodiscard]] double longest(int street) const { return times_[street].front(); }
  /// The expected time that is left after a turn.
  [[nodiscard]] double after(const Exit& turn, const std::vector<bool>& free) const;
  /// No time is above the optimum by more than this share of it. The reason is that each time is at
  /// most (1 + excess) times any turn's own time, plus the time after that turn, and this includes
  /// the turns of the best policy.
  [[nodiscard]] double excess() const;

 private:
  struct Trend {
    double fall = kNever;  ///< The most that its times have fallen since it was last passed on.
    std::vector<int> leads_to;  ///< The streets that have lowered its times lately.
  };

  [[nodiscard]] double excess(int street) const;
  /// Lowers the times of the streets before this one.
  void pass_on(int street);
  void lower(int street, size_t first, double time);
  /// Fills `expected_` for a drive into a street.
  void drive(int street, double time);
  [[nodiscard]] std::vector<int> streets_in_use() const;

  const Town* town_;
  std::vector<int> tracked_;
  /// There is a row for each street, in which bit i of the index is tracked spot i.
  std::vector<std::vector<double>> times_;
  std::vector<Trend> trends_;
  std::vector<int> order_;  ///< The streets, with the nearest to parking first.
  std::vector<double> expected_, spare_;
};

}  // namespace rondo::parking
