#pragma once

#include <array>
#include <vector>

#include "core/service/cycle/search/lap_ring.h"
#include "core/service/cycle/search/search_data.h"

namespace rondo::service {

struct LapModelParams {
  /// Each period in the table is this multiple of the one before. A payoff is averaged over three
  /// of them, since real gaps are never quite even.
  double period_ratio = 1.02;
  /// A payoff's curvature is measured between gaps this share shorter and longer.
  double curvature_span = 0.1;
  /// The loss from uneven laps counts this many times.
  double unevenness_weight = 1;
};

/// What laps are worth if a site with m visits has gaps of one m-th of the period, less a charge
/// for uneven laps. It tabulates each site's earnings at a few periods around the present one, so
/// that a change of some sites is valued without a look at the others.
class LapModel {
 public:
  static constexpr int kPeriods = 8;
  /// What is earned in a period, above neglect and less visit costs, at each period in the table.
  using Earnings = std::array<double, kPeriods>;

  struct Estimate {
    double value = 0;       ///< This is above the value of neglect.
    double period = 0;      ///< It exceeds the busy time where waiting pays.
    double time_price = 0;  ///< What one more unit of time would cost all the sites together.
  };

  /// The table is centred on `period`. The curvatures are those of the ring's present patterns.
  LapModel(const CycleSearchData& data, const LapModelParams& params, const LapRing& ring,
           double period);

  /// The numbers of visits that divide the laps, rising.
  [[nodiscard]] const std::vector<int>& visit_counts() const { return visit_counts_; }
  [[nodiscard]] const Earnings& earnings(int site, int visits) const {
    return earnings_[site * visit_counts_.size() + column_of_[visits]];
  }
  [[nodiscard]] Earnings total_earnings(const LapRing& ring) const;
  /// Reads earnings between the periods of the table, or beyond them, along a straight line.
  [[nodiscard]] double at(const Earnings& earnings, double period) const;
  [[nodiscard]] Estimate estimate(const LapRing& ring, const Earnings& total) const;
  /// Whether this period is far enough from both ends of the table.
  [[nodiscard]] bool covers(double period) const {
    return period > periods_[1] && period < periods_[kPeriods - 2];
  }

 private:
  [[nodiscard]] Earnings tabulate(const Site& site, int visits, double ratio) const;
  [[nodiscard]] double unevenness_cost(const LapRing& ring) const;

  const CycleSearchData* data_;
  std::array<double, kPeriods> periods_{};
  std::vector<int> visit_counts_;
  std::vector<int> column_of_;  ///< For a number of visits, its index in `visit_counts_`.
  std::vector<Earnings> earnings_;
  /// For each number of visits, what its sites lose for a squared unit of error in a gap.
  std::vector<double> curvatures_;
};

}  // namespace rondo::service
