#pragma once

#include <optional>
#include <vector>

#include "core/service/cycle/search/search_data.h"
#include "core/service/cycle/search/timeline.h"

namespace rondo::service {

/// A schedule as a linked list, which takes a visit in or out without a pass over the others. They
/// keep the times that they had, and the delay is charged at the price of time instead. So `gain`
/// is right to first order, and the list has to be reset after some changes.
class LinkedSchedule {
 public:
  struct Visit {
    int site = 0;
    int previous = 0;
    int next = 0;
    Time time = 0;
    Time wait = 0;
    Time travel = 0;   ///< This is to the next visit.
    double price = 0;  ///< What a unit of delay costs here, with the work price.
  };

  explicit LinkedSchedule(const CycleSearchData& data)
      : data_(data), visits_of_(data.problem.size()) {}

  /// Without `time_price`, each move has the price that the timeline gives it.
  void reset(const Timeline& timeline, std::optional<double> time_price, double work_price);
  /// Writes the stops, beginning with the one before the last change.
  void write(Schedule& stops) const;

  [[nodiscard]] int size() const { return size_; }
  [[nodiscard]] Time period() const { return period_; }
  [[nodiscard]] const Visit& operator[](int visit) const { return visits_[visit]; }
  /// They are in no particular order.
  [[nodiscard]] const std::vector<int>& visits_of(int site) const { return visits_of_[site]; }
  /// The time from one moment of the period forwards to another. It is 0 if they are the same.
  [[nodiscard]] Time between(Time from, Time to) const {
    return to - from + (to < from ? period_ : 0);
  }
  /// When a site would be reached if it came next after `visit`.
  [[nodiscard]] Time arrival(int visit, int site) const;

  void insert_after(int visit, int site, Time time);
  /// Its wait goes to the visit before it. The last visit must stay.
  void remove(int visit);

  /// What the changes since the last `keep` or `undo` gain in a period.
  [[nodiscard]] double gain() const { return gain_; }
  /// Whether they put anything in or out other than where it was.
  [[nodiscard]] bool differs() const { return fingerprint_ != 0; }
  void keep();
  void undo();

 private:
  struct Change {
    int visit = 0;
    bool inserted = false;
  };

  [[nodiscard]] double worth_of_visit(int site, Time time) const;
  [[nodiscard]] double cost_of_visit(int visit) const;
  void link(int visit);
  void unlink(int visit);

  const CycleSearchData& data_;
  std::vector<Visit> visits_;
  std::vector<std::vector<int>> visits_of_;
  int size_ = 0;
  int first_ = 0;
  Time period_ = 1;
  std::vector<Change> changes_;
  double gain_ = 0;
  /// This is a sum of hashes of the moves that were added, less those that were dropped.
  std::uint64_t fingerprint_ = 0;
};

}  // namespace rondo::service
