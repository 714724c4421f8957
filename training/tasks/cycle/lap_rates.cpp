#include "training/tasks/cycle/lap_rates.h"

#include <ATen/ATen.h>

#include <cmath>

#include "autograd_ops/chain.h"
#include "core/run/parallel.h"

namespace rondo::service {
namespace {

constexpr double kCellsInAnOctave = 48;
/// The table starts this far below a gap of 1, and ends as far past the longest. No band is wider.
constexpr double kMarginOctaves = 1;

}  // namespace

EvenGapRates::EvenGapRates(const ServiceProblem& problem, const std::vector<int>& sites,
                           double longest_gap, at::Device device) {
  const auto cells = static_cast<std::int64_t>(
      std::ceil((std::log2(longest_gap) + 2 * kMarginOctaves) * kCellsInAnOctave));
  const at::Tensor sums = at::zeros({cells + 1, std::ssize(sites)}, at::kDouble);
  const std::span<double> rates = ops::elements<double>(sums);
  parallel_for(cells, [&](std::int64_t cell) {
    const double middle = (static_cast<double>(cell) + 0.5) / kCellsInAnOctave - kMarginOctaves;
    const Time gap = std::max<Time>(1, std::llround(std::exp2(middle)));
    for (size_t at = 0; at < sites.size(); ++at) {
      rates[(cell + 1) * sites.size() + at] =
          problem.sites[sites[at]].payoff.levelled(gap) / static_cast<double>(gap);
    }
  });
  sums_ = sums.cumsum_(0).to(device);
}

at::Tensor EvenGapRates::sums_at(const at::Tensor& cells) const {
  const at::Tensor below = cells.detach().floor().clamp(0, sums_.size(0) - 2);
  const at::Tensor rows = below.to(at::kLong).flatten();
  const at::Tensor weight = (cells - below).view({-1, 1});
  return at::lerp(sums_.index_select(0, rows), sums_.index_select(0, rows + 1), weight);
}

at::Tensor EvenGapRates::operator()(const at::Tensor& gaps, double blur) const {
  const double margin = kMarginOctaves * kCellsInAnOctave;
  const double width = std::min(blur, kMarginOctaves) * kCellsInAnOctave;
  const at::Tensor cells = (gaps.to(at::kDouble).log2() * kCellsInAnOctave + margin)
                               .clamp(margin, static_cast<double>(sums_.size(0) - 1) - margin);
  return ((sums_at(cells + width) - sums_at(cells - width)) / (2 * width))
      .to(at::kFloat)
      .view({gaps.size(0), gaps.size(1), -1});
}

}  // namespace rondo::service
