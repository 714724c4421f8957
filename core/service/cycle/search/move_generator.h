#pragma once

#include <array>
#include <cstdint>
#include <initializer_list>
#include <span>
#include <vector>

#include "core/run/random.h"
#include "core/service/cycle/search/search_data.h"
#include "core/service/cycle/search/timeline.h"

namespace rondo::service {

/// What an edit must promise before it is written out.
struct MoveTerms {
  double least_gain = 0;  ///< This is over one period. Minus infinity lets every edit through.
  double work_price = 0;  ///< This is charged for each unit of travel and service.
  /// Whether waits and repeats will make up for the time that the edit adds or saves.
  bool keep_period = false;
};

/// Draws the search's moves, which are called edits here to tell them from moves between sites.
/// Most are priced from the timeline's running sums, in a time that does not grow with the
/// schedule, and are dropped at that price. Each edit's tuning numbers stand beside its code.
class MoveGenerator {
 public:
  MoveGenerator(const CycleSearchData& data, const Advice& advice, const Timeline& timeline,
                Random& random)
      : data_(data), advice_(advice), timeline_(timeline), random_(random) {}

  /// Returns whether an edit met the terms. If so, `draft` is the edited schedule, and is valid.
  bool propose(const MoveTerms& terms, Schedule& draft);
  /// Gives a valid draft the timeline's period, as nearly as it can. Its change is at its start.
  void restore_period(Schedule& draft);

 private:
  /// A change in the time of the move that leaves a position.
  struct Delay {
    int position = 0;
    Time time = 0;
    Time service = 0;  ///< The part of it that is not travel.
  };

  // An edit changes the schedule at `position_`. If it meets the terms, it writes the new stops to
  // `stops_` and returns true. These are in order_moves.cpp, and only reorder the visits.
  bool relocate();
  bool reverse();
  bool swap();
  bool cross();
  // These are in visit_moves.cpp, and add or drop visits.
  bool insert();
  bool remove();
  bool replace();
  bool respace();
  bool shuttle();
  bool copy_or_cut();
  // These are in wait_moves.cpp.
  bool change_wait();
  bool keep_pace();
  bool shift_wait();

  enum class Pricing : std::uint8_t {
    kQuick,  ///< The edit prices itself from the timeline, and gives up unless it is `promising`.
    kWhole   ///< The edit has to be scored whole, so a long schedule seldom tries it.
  };
  struct Operator {
    bool (MoveGenerator::*edit)();
    int weight;  ///< Its chance of being drawn is in proportion to this.
    Pricing pricing;
  };
  static constexpr std::array kOperators{
      Operator{&MoveGenerator::relocate, 26, Pricing::kQuick},
      Operator{&MoveGenerator::reverse, 16, Pricing::kQuick},
      Operator{&MoveGenerator::swap, 7, Pricing::kQuick},
      Operator{&MoveGenerator::insert, 8, Pricing::kQuick},
      Operator{&MoveGenerator::remove, 8, Pricing::kQuick},
      Operator{&MoveGenerator::replace, 5, Pricing::kQuick},
      Operator{&MoveGenerator::respace, 5, Pricing::kQuick},
      Operator{&MoveGenerator::cross, 4, Pricing::kWhole},
      Operator{&MoveGenerator::shuttle, 5, Pricing::kWhole},
      Operator{&MoveGenerator::copy_or_cut, 4, Pricing::kWhole},
      Operator{&MoveGenerator::change_wait, 4, Pricing::kWhole},
      Operator{&MoveGenerator::keep_pace, 2, Pricing::kWhole},
      Operator{&MoveGenerator::shift_wait, 6, Pricing::kWhole},
  };

  [[nodiscard]] Time leg(int from, int to) const { return data_.paths.leg(from, to); }
  [[nodiscard]] Time service(int site) const { return data_.problem.sites[site].service; }
  /// The delay from putting a site after the stop at `position`.
  [[nodiscard]] Delay detour(int position, int site) const;
  /// The delay from leaving out the stop at `position`.
  [[nodiscard]] Delay shortcut(int position) const;
  [[nodiscard]] double delay_gain(std::span<const Delay> delays) const;
  [[nodiscard]] double delay_gain(std::initializer_list<Delay> delays) const {
    return delay_gain({delays.begin(), delays.size()});
  }
  [[nodiscard]] bool promising(double gain) const { return gain >= terms_.least_gain; }

  bool coin() { return random_.chance(0.5); }
  /// Draws a whole number from `-reach` to `reach`.
  int offset(int reach) { return random_.below(2 * reach + 1) - reach; }
  /// Draws a site that may do well next to this one.
  int neighbour(int site);
  /// Draws a visit of a site, most often the nearest to `position_`. It is -1 if there is none.
  int some_visit(int site);
  /// Adds the stops from `first` up to, and without, `end` to the edited schedule.
  void copy(int first, int end);
  void copy_reversed(int first, int end);

  const CycleSearchData& data_;
  const Advice& advice_;
  const Timeline& timeline_;
  Random& random_;
  MoveTerms terms_;
  int position_ = 0;  ///< Where this edit happens.
  /// The edited stops, before they are connected. The change is at their start.
  Schedule stops_;
  std::vector<Delay> delays_;
  std::vector<Time> times_;
};

}  // namespace rondo::service
