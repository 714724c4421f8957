#pragma once

#include <span>
#include <vector>

#include "core/service/cycle/lap_plan.h"

namespace rondo::service {

/// A LapPlan in a form that takes a site in or out without a pass over the laps. The visited sites
/// form a ring, in their order. A place is the room after one of them, or after the `origin`,
/// where one lap ends and the next begins.
class LapRing {
 public:
  /// The ring is cut into so many sectors, to tell how evenly the time is spread over the laps.
  static constexpr int kSectors = 4;

  /// The move that passes a place on one lap.
  struct Move {
    int from = 0;
    int to = 0;
    int cell = 0;  ///< The index in `loads()` of the stop that it leaves.
    Time travel = 0;
  };

  /// The plan must visit a site, and the ring must never be left without one.
  LapRing(const ServiceProblem& problem, const ShortestPaths& paths, const LapPlan& plan);

  void insert(int site, int place, LapPattern pattern);
  void remove(int site);
  [[nodiscard]] LapPlan plan(Time period) const;

  [[nodiscard]] int laps() const { return laps_; }
  [[nodiscard]] int origin() const { return problem_.size(); }
  [[nodiscard]] int size() const { return size_; }
  [[nodiscard]] bool has(int site) const { return patterns_[site].visits > 0; }
  [[nodiscard]] LapPattern pattern(int site) const { return patterns_[site]; }
  [[nodiscard]] int next(int place) const { return next_[place]; }
  [[nodiscard]] int previous(int place) const { return previous_[place]; }
  /// There is one for each lap.
  [[nodiscard]] std::span<const Move> moves_past(int place) const {
    return std::span(moves_).subspan(index(place, 0), laps_);
  }

  [[nodiscard]] Time travel() const { return travel_; }
  [[nodiscard]] Time busy() const { return travel_ + service_; }
  /// The busy time of each sector of each lap, in the order in which they are driven.
  [[nodiscard]] const std::vector<Time>& loads() const { return loads_; }

 private:
  /// A place on one lap.
  struct Slot {
    int place = 0;
    int lap = 0;
  };

  [[nodiscard]] size_t index(int place, int lap) const {
    return static_cast<size_t>(place) * laps_ + lap;
  }
  [[nodiscard]] Move& move_at(Slot slot) { return moves_[index(slot.place, slot.lap)]; }
  [[nodiscard]] bool is_stop(Slot slot) const { return stops_[index(slot.place, slot.lap)] != 0; }
  [[nodiscard]] Slot after(Slot slot) const;
  [[nodiscard]] Slot before(Slot slot) const;
  [[nodiscard]] int cell(Slot slot) const { return slot.lap * kSectors + sectors_[slot.place]; }
  [[nodiscard]] Slot stop_before(Slot slot) const;
  void link(int site, int place);
  void count(const Move& move, int sign);
  void lay_move(Slot stop, int to);

  const ServiceProblem& problem_;
  const ShortestPaths& paths_;
  int laps_;
  int size_ = 0;
  std::vector<LapPattern> patterns_;
  std::vector<int> next_;
  std::vector<int> previous_;
  std::vector<int> sectors_;
  std::vector<char> stops_;  ///< For each slot, whether its site is visited on its lap.
  std::vector<Move> moves_;  ///< For each slot.
  Time travel_ = 0;
  Time service_ = 0;
  std::vector<Time> loads_;
};

}  // namespace rondo::service
