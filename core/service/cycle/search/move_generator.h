#pragma once

#include <initializer_list>
#include <vector>

#include "core/run/random.h"
#include "core/service/cycle/search/search_data.h"
#include "core/service/cycle/search/timeline.h"

namespace rondo::service {

/// What an edit must promise before it is written out.
struct MoveTerms {
  double least_gain = 0;  ///< Over one period; minus infinity lets everything through.
  double work_price = 0;  ///< Charged for each unit of travel and service.
  /// Whether waits and repeats will make up for the time that the edit adds or saves.
  bool keep_period = false;
};

/// Draws small changes to a schedule. Each is priced from the timeline's running sums, in a time
/// that does not grow with the schedule, and most end there.
class MoveGenerator {
 public:
  MoveGenerator(const CycleSearchData& data, const Advice& advice, const Timeline& timeline,
                Random& random)
      : data_(data), advice_(advice), now_(timeline), random_(random) {}

  /// True if an edit met the terms; it is then in `draft`, a valid schedule.
  bool propose(const MoveTerms& terms, Schedule& draft);

 private:
  /// A change in the time of the move that leaves a place.
  struct Delay {
    int place = 0;
    Time time = 0;
    Time service = 0;  ///< The part of it that is not travel.
  };

  // edit_order.cpp: the same visits in another order.
  bool relocate();
  bool reverse();
  bool swap();
  bool cross();
  // edit_visits.cpp: more or fewer visits.
  bool insert();
  bool remove();
  bool replace();
  bool respace();
  bool shuttle();
  bool copy_or_cut();
  // edit_waits.cpp
  bool change_wait();
  bool shift_wait();
  bool keep_pace();
  void restore_period(Schedule& draft);

  [[nodiscard]] Time leg(int from, int to) const { return data_.paths.leg(from, to); }
  [[nodiscard]] Time service(int site) const { return data_.problem.sites[site].service; }
  /// Putting a site after the stop at `place`.
  [[nodiscard]] Delay detour(int place, int site) const;
  /// Leaving out the stop at `place`.
  [[nodiscard]] Delay shortcut(int place) const;
  [[nodiscard]] double delay_gain(std::span<const Delay> delays) const;
  [[nodiscard]] double delay_gain(std::initializer_list<Delay> delays) const {
    return delay_gain({delays.begin(), delays.size()});
  }
  [[nodiscard]] bool promising(double gain) const { return gain >= terms_.least_gain; }

  int neighbour(int site);
  /// A visit of a site, most often the nearest to `place_`; -1 if there is none.
  int some_visit(int site);
  /// Adds the stops from `first` up to, and without, `end` to the edited schedule.
  void copy(int first, int end);
  void copy_reversed(int first, int end);

  const CycleSearchData& data_;
  const Advice& advice_;
  const Timeline& now_;
  Random& random_;
  MoveTerms terms_;
  int place_ = 0;   ///< Where this edit happens.
  Schedule stops_;  ///< The edited stops, before they are connected. The change is at their start.
  std::vector<Delay> delays_;
  std::vector<Time> times_;
};

}  // namespace rondo::service
