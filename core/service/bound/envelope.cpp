#include "core/service/bound/envelope.h"

#include <algorithm>
#include <utility>

namespace rondo::service {
namespace {

/// A line that touches Q, at the gap 1 / `frequency`.
struct Tangent {
  PayoffLine line;
  double frequency = 0;

  /// The slope of the line with this intercept through the same point of Q.
  [[nodiscard]] double slope_from(double intercept) const {
    return line.slope - (intercept - line.intercept) * frequency;
  }
};

}  // namespace

Envelope::Envelope(const Payoff& payoff, Time shortest, double tolerance) {
  const auto tangent_from = [&](double intercept) {
    const Payoff::Pace pace = payoff.best_pace(intercept, shortest);
    return Tangent{{intercept, pace.rate - payoff.final_slope()},
                   pace.gap > 0 ? 1 / static_cast<double>(pace.gap) : 0};
  };
  const Tangent steepest = tangent_from(0);
  lines_.push_back(steepest.line);
  // The chord between two points of contact is raised until it touches, and so on to either side.
  std::vector<std::pair<Tangent, Tangent>> open{{steepest, Tangent{}}};
  while (!open.empty()) {
    const auto [left, right] = open.back();
    open.pop_back();
    if (left.frequency <= right.frequency) continue;
    const double intercept =
        (left.slope_from(0) - right.slope_from(0)) / (left.frequency - right.frequency);
    const Tangent middle = tangent_from(std::max(0.0, intercept));
    lines_.push_back(middle.line);
    if (middle.line.slope - left.slope_from(intercept) <= tolerance * best_rate()) continue;
    if (middle.frequency >= left.frequency || middle.frequency <= right.frequency) continue;
    open.insert(open.end(), {{left, middle}, {middle, right}});
  }
  std::ranges::stable_sort(lines_, {}, &PayoffLine::intercept);
}

const PayoffLine& Envelope::tightest(double gaps, double time) const {
  const auto allows = [&](size_t at) {
    return lines_[at].intercept * gaps + lines_[at].slope * time;
  };
  size_t low = 0;
  for (size_t high = lines_.size() - 1; low < high;) {
    const size_t middle = (low + high) / 2;
    if (allows(middle + 1) < allows(middle)) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return lines_[low];
}

}  // namespace rondo::service
