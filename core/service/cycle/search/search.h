#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/service/cycle/search/annealer.h"
#include "core/service/cycle/search/tour.h"

namespace rondo::service {

/// The polish, a slice at a time. It works in legs that grow longer: each first shortens a tour of
/// all wanted sites, and then anneals several schedules side by side, from different starts.
class CycleSearch {
 public:
  struct Terms {
    int walkers = 1;
    bool by_clock = false;               ///< See WorkBudget.
    double seconds_left = 0;             ///< A leg is planned to end within these.
    const Strategy* strategy = nullptr;  ///< What training has learned, if anything.
    const Schedule* sampled = nullptr;
    int island = 0;  ///< Its walkers are numbered after those of the islands before it.

    [[nodiscard]] std::int64_t number(std::int64_t walker) const {
      return std::int64_t{island} * walkers + walker;
    }
  };

  CycleSearch(const CycleSearchData& data, Random random);

  /// Does one short slice of work, and returns the seconds that it counts for.
  double advance(const Terms& terms, Champion& champion);

  [[nodiscard]] int legs_done() const { return leg_; }
  [[nodiscard]] bool between_legs() const { return length_ == 0; }

  void save(Checkpoint& checkpoint, const std::string& name) const;
  void load(const Checkpoint& checkpoint, const std::string& name);

 private:
  void begin_leg(const Terms& terms, const Champion& champion);
  void shorten_tours(double seconds, const Terms& terms, Champion& champion);
  void start_walkers(const Terms& terms, Champion& champion);
  void walk(double seconds, const Terms& terms, Champion& champion);
  void take_advice(Strategy strategy);

  const CycleSearchData& data_;
  Random random_;
  TourShortener shortener_;
  std::vector<int> tour_;
  Strategy adviser_;
  Advice advice_;
  std::vector<CycleAnnealer> walkers_;
  int leg_ = 0;
  std::int64_t slice_ = 0;
  /// This leg, in seconds: its length, the part that goes to the tour, and how much has passed.
  double length_ = 0;
  double tour_length_ = 0;
  double passed_ = 0;
};

}  // namespace rondo::service
