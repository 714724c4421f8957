#pragma once

#include <array>
#include <span>
#include <vector>

#include "core/service/cycle/schedule.h"

namespace rondo::service {

/// A schedule with the running sums that price a small change without scoring it afresh.
/// Places count stops, and may run past the end, into the next period.
class Timeline {
 public:
  explicit Timeline(const ServiceProblem& problem) : problem_(problem) {}

  /// `scorer` must have just given `schedule` this score.
  void reset(const Schedule& schedule, const Score& score, const Scorer& scorer);

  [[nodiscard]] const Schedule& stops() const { return stops_; }
  [[nodiscard]] const Score& score() const { return score_; }
  [[nodiscard]] int size() const { return size_; }
  [[nodiscard]] int wrap(int place) const {
    while (place < 0) place += size_;
    while (place >= size_) place -= size_;
    return place;
  }
  [[nodiscard]] int site(int place) const { return stops_[wrap(place)].site; }
  [[nodiscard]] Time time(int place) const { return times_[wrap(place)]; }
  /// From one stop forwards to another; a whole period if they are the same.
  [[nodiscard]] Time between(int from, int to) const {
    const Time span = time(to) - time(from);
    return span > 0 ? span : span + score_.period;
  }
  /// The last stop that starts by this time of the period.
  [[nodiscard]] int place_at(Time time) const;
  /// Where a site is visited, in rising order.
  [[nodiscard]] std::span<const int> visits(int site) const {
    return {visits_.data() + first_visit_[site], visits_.data() + first_visit_[site + 1]};
  }

  /// What one more unit of time on the move that leaves `place` costs all the sites together,
  /// against the schedule's own value. At a kink, the answer depends on the direction.
  [[nodiscard]] double time_price(int place, bool longer) const;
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
  /// For shorter and longer moves; each is worked out when it is first asked for.
  mutable std::array<std::vector<double>, 2> time_prices_;
};

}  // namespace rondo::service
