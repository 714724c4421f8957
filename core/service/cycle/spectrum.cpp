#include "core/service/cycle/spectrum.h"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace rondo::service {
namespace {

/// Sampling a transform repeats the payoff once in each period. Damping makes each false copy
/// exp(-kDamping) times smaller than the last.
constexpr double kDamping = 8;
constexpr double kPeriodInHorizons = 1.5;
/// The blur leaves exp(-kCutOff²/2) of the transform beyond the last point.
constexpr double kCutOff = 4.2;
/// The blur is taken to reach no further than this many of its standard deviations.
constexpr double kReachInBlurs = 6;

}  // namespace

Spectrum::Spectrum(Time horizon)
    : period_(kPeriodInHorizons * static_cast<double>(horizon)),
      blur_(kCutOff * period_ / (2 * std::numbers::pi * kPoints)) {
  for (int at = 0; at < kPoints; ++at) {
    points_.emplace_back(kDamping / period_, 2 * std::numbers::pi * (at + 0.5) / period_);
  }
}

std::vector<std::complex<double>> Spectrum::weights(const Payoff& payoff) const {
  std::vector<Payoff::Point> outline;
  const double settled = payoff.levelled(payoff.horizon());
  for (const Time gap : payoff.corners()) {
    outline.push_back({static_cast<double>(gap), payoff.levelled(gap) - settled});
  }
  // The payoff goes on straight to the left, so that the blur does not bend it at short gaps.
  const double reach = kReachInBlurs * blur_;
  const double straight_part = std::max(1.0, blur_);
  const double slope =
      (payoff.levelled(1 + static_cast<Time>(straight_part)) - payoff.levelled(1)) /
      std::floor(straight_part);
  outline.insert(outline.begin(), {1 - reach, outline.front().pays - slope * reach});

  std::vector<std::complex<double>> weights;
  for (const std::complex<double> s : points_) {
    // This is ∫ payoff(t)·exp(s·t) dt, integrated by parts over each straight piece.
    std::complex<double> transform = -outline.front().pays * std::exp(s * outline.front().time) / s;
    for (size_t at = 1; at < outline.size(); ++at) {
      const Payoff::Point& from = outline[at - 1];
      const Payoff::Point& to = outline[at];
      const std::complex<double> half = s * (to.time - from.time) / 2.0;
      transform -=
          (to.pays - from.pays) * std::exp(s * from.time + half) * std::sinh(half) / half / s;
    }
    weights.push_back(2 / period_ * transform * std::exp(s * s * blur_ * blur_ / 2.0));
  }
  return weights;
}

}  // namespace rondo::service
