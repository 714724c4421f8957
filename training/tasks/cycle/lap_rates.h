#pragma once

#include <ATen/core/Tensor.h>

#include <vector>

#include "core/service/model/problem.h"

namespace rondo::service {

/// What each site earns in a unit of time if all its gaps are alike, as a differentiable function
/// of the gap. That is Q(gap) / gap, where Q is the payoff less its final slope.
///
/// The rate is averaged over a band of gaps, so that the edge of a window has a slope. The table
/// holds running sums over the logarithm of the gap, and so a band of any width takes two lookups.
class EvenGapRates {
 public:
  /// Gaps past `longest_gap` count as that long.
  EvenGapRates(const ServiceProblem& problem, const std::vector<int>& sites, double longest_gap,
               at::Device device);

  /// From gaps [batch, count] to floats [batch, count, sites]. The band reaches `blur` octaves to
  /// either side of each gap.
  [[nodiscard]] at::Tensor operator()(const at::Tensor& gaps, double blur) const;

 private:
  [[nodiscard]] at::Tensor sums_at(const at::Tensor& cells) const;

  at::Tensor sums_;  ///< [cells + 1, sites]
};

}  // namespace rondo::service
