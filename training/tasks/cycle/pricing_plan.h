#pragma once

#include <vector>

#include "core/graph/elimination.h"
#include "core/service/model/problem.h"
#include "training/settings/service.h"

namespace rondo::service {

/// The size of a strategy's chain.
struct ChainSize {
  double states = 0;
  double moves = 0;
  double entries = 0;  ///< The entries of its elimination pattern.
  double elimination_work = 0;
};

/// Which sites get the exact first-visit recursion, and which the horizon-free resolvent. Every
/// list is in falling order of horizon. The plan depends on the problem alone, not on the machine.
struct PricingPlan {
  /// Groups whose payoff tables are small enough to hold.
  std::vector<std::vector<int>> exact;
  /// Bands of like horizons, each of which shares one Spectrum.
  std::vector<std::vector<int>> horizon_free;

  static PricingPlan make(const ServiceProblem& problem, std::vector<int> sites,
                          const ChainSize& size, GradientPath path);

  /// An estimate of the memory that a training step takes.
  [[nodiscard]] double step_bytes(const ServiceProblem& problem, const ChainSize& size, int batch,
                                  bool on_cpu) const;
};

/// An estimate of the time, on one core, for the exact value of a strategy that visits these sites.
double exact_value_seconds(const ServiceProblem& problem, const std::vector<int>& sites,
                           const ChainSize& size);

}  // namespace rondo::service
