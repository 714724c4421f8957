#pragma once

#include <complex>
#include <vector>

#include "core/service/model/payoff.h"

namespace rondo::service {

/// Prices a random gap T from a few values of E[exp(-s·T)], whatever the length of the gaps.
///
/// For a payoff whose horizon is at most this spectrum's, E[Q(T) - Q(∞)] is close to the real part
/// of Σ weight·E[exp(-point·T)]. It is exact, to about 1e-3 of the payoff's range, for the payoff
/// blurred over a thirtieth of the horizon. Blurring the payoff, and not the gaps, keeps that true
/// for a strategy that is all but deterministic.
class Spectrum {
 public:
  static constexpr int kPoints = 32;

  explicit Spectrum(Time horizon);

  [[nodiscard]] const std::vector<std::complex<double>>& points() const { return points_; }
  [[nodiscard]] std::vector<std::complex<double>> weights(const Payoff& payoff) const;

 private:
  double period_;
  double blur_;
  std::vector<std::complex<double>> points_;
};

}  // namespace rondo::service
