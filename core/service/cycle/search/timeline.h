#pragma once

#include <array>
#include <span>
#include <vector>

#include "core/service/cycle/schedule.h"

namespace rondo::service {

/// A schedule with the running sums that price a small change without scoring it afresh.
/// A position is the index of a stop. It may run past either end, into another period.
class Timeline {
 public:
  explicit Timeline(const ServiceProblem& problem) : problem_(problem) {}

  /// `scorer` must have just given `schedule` this score.
  void reset(const Schedule& schedule, const Score& score, const Scorer& scorer);

  [[nodiscard]] const Schedule& stops() const { return stops_; }
  [[nodiscard]] const Score& score() const { return score_; }
  [[nodiscard]] int size() const { return size_; }
  [[nodiscard]] int wrap(int position) const {
    while (position < 0) position += size_;
    while (position >= size_) position -= size_;
    return position;
  }
  [[nodiscard]] int site(int position) const { return stops_[wrap(position)].site; }
  [[nodiscard]] Time time(int position) const { return times_[wrap(position)]; }
  /// The time from one stop forwards to another. It is a whole period if they are the same.
  [[nodiscard]] Time between(int from, int to) const {
    const Time span = time(to) - time(from);
    return span > 0 ? span : span + score_.period;
  }
  /// The last stop that starts by this time of the period.
  [[nodiscard]] int position_at(Time time) const;
  /// Where a site is visited, in rising order.
  [[nodiscard]] std::span<const int> visits(int site) const {
    return {visits_.data() + first_visit_[site], visits_.data() + first_visit_[site + 1]};
  }

  /// What one more unit of time on the move that leaves `position` costs all the sites together,
  /// against the schedule's own value. At a kink, the answer depends on the direction.
  [[nodiscard]] double time_price(int position, bool longer) const;
  /// What a site earns in a period, less its visit costs, at these rising times.
  [[nodiscard]] double earnings(int site, std::span<const Time> times) const;
  /// What a site gains by losing its visit at `dropped` and getting one at time `added`, with all
  /// else in place. Either may be -1, for none.
  [[nodiscard]] double site_gain(int site, int dropped, Time added) const;

 private:
  void sum_slopes(bool longer) const;

  const ServiceProblem& problem_;
  Schedule stops_;
  Score score_;
  int size_ = 0;
  std::vector<Time> times_;
  std::vector<Time> gaps_;
  std::vector<int> first_visit_;
  std::vector<int> visits_;
  /// These are for shorter and for longer moves. Each is worked out when it is first asked for.
  mutable std::array<std::vector<double>, 2> time_prices_;
};

}  // namespace rondo::service
