#pragma once

#include <ATen/core/Tensor.h>

#include <vector>

#include "core/service/cycle/lap_plan.h"
#include "core/service/cycle/search/search_data.h"
#include "training/tasks/cycle/lap_rates.h"

namespace rondo::service {

/// What one lap strategy keeps fixed while it trains.
struct LapLayout {
  int laps = 1;            ///< It is at most `LapObjective::kMostLaps`.
  std::vector<int> order;  ///< It holds each wanted site once.
};

/// A batch of strategies whose memory counts laps. Each goes round its order of the sites again and
/// again, and has for each site a softmax over that site's patterns of laps. It also learns what
/// share of the time to wait.
///
/// The value takes the stops to be independent, and each site's gaps to be even. The first is exact
/// once the softmaxes are sharp, and the second once the laps are equally long.
class LapObjective {
 public:
  static constexpr int kMostLaps = 16;
  /// No number of laps up to that has more patterns, or more divisors.
  static constexpr int kMostPatterns = 32;
  static constexpr int kMostDivisors = 6;

  /// Each is [batch], but for the chances.
  struct Estimate {
    at::Tensor value;
    at::Tensor period;
    at::Tensor entropy;     ///< The mean over the sites.
    at::Tensor unevenness;  ///< The variance of the laps' times, over the square of their mean.
    at::Tensor chances;     ///< [batch, patterns, wanted sites], in the order of `lap_patterns`.
  };

  /// It refers to the data and the rates, which are those of the wanted sites.
  LapObjective(const CycleSearchData& data, const EvenGapRates& rates,
               const std::vector<LapLayout>& layouts, at::Device device);

  /// `logits` is [batch, patterns, wanted sites]. `wait` is [batch], and is the logarithm of the
  /// time spent waiting over the time spent at work. `blur` is as in EvenGapRates.
  [[nodiscard]] Estimate operator()(const at::Tensor& logits, const at::Tensor& wait,
                                    double blur) const;

 private:
  void lay_out_patterns(const std::vector<LapLayout>& layouts, at::Device device);
  void lay_out_routes(const std::vector<LapLayout>& layouts, at::Device device);
  /// From the chance of each stop, [batch, laps, sites], to the travel in each lap, [batch, laps].
  [[nodiscard]] at::Tensor travel(const at::Tensor& stops) const;

  const CycleSearchData& data_;
  const EvenGapRates& rates_;
  at::Tensor service_and_cost_;  ///< [sites, 2]
  at::Tensor barred_;            ///< [batch, patterns, sites]: it is added to the logits.
  /// [batch, laps + divisors, patterns]: the laps of each pattern, and then its number of visits.
  at::Tensor incidence_;
  at::Tensor visits_;    ///< [batch, divisors]
  at::Tensor is_lap_;    ///< [batch, laps]
  at::Tensor next_lap_;  ///< [batch, laps, laps]: it moves each lap's stops to the lap before.
  at::Tensor order_;     ///< [batch, laps, positions]
  at::Tensor legs_;      ///< [batch, positions, reach]
};

}  // namespace rondo::service
