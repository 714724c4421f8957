#include "core/service/model/payoff.h"

#include <algorithm>
#include <limits>

namespace rondo::service {

Payoff::Payoff(const std::vector<Point>& points, double slope_after)
    : horizon_(std::max<Time>(1, static_cast<Time>(std::ceil(points.back().time)))) {
  if (points.front().time > 0) pieces_.push_back({points.front().time, points.front(), 0});
  for (size_t at = 1; at < points.size(); ++at) {
    const Point& from = points[at - 1];
    const Point& to = points[at];
    // Each piece is anchored at its end, so that it gives the user's own figure there without
    // rounding.
    pieces_.push_back({to.time, to, (to.pays - from.pays) / (to.time - from.time)});
  }
  pieces_.push_back({std::numeric_limits<double>::infinity(), points.back(), slope_after});
  if (slope_after < 0) latest = static_cast<Time>(points.back().time);
}

Payoff Payoff::every(double interval, double pays, double late) {
  Payoff payoff({{0, 0}, {interval, pays}}, -late);
  payoff.latest = static_cast<Time>(interval);
  return payoff;
}

Payoff Payoff::window(double from, double to, double pays, std::optional<double> late) {
  // Gaps are whole, so a step is a ramp over one unit.
  const double first = std::ceil(from);
  const double last = late ? to : std::floor(to);
  std::vector<Point> points{{first - 1, 0}, {first, pays}};
  if (last > first) points.push_back({last, pays});
  if (!late) points.push_back({last + 1, 0});
  Payoff payoff(points, -late.value_or(0));
  payoff.earliest = static_cast<Time>(first);
  payoff.latest = static_cast<Time>(to);
  return payoff;
}

Payoff Payoff::decaying(double rate, double survival) {
  if (survival == 0 || rate == 0) return Payoff({{1, rate}}, 0);
  Payoff payoff;
  payoff.limit_ = rate / (1 - survival);
  payoff.log_survival_ = std::log(survival);
  payoff.curved_until_ = std::numeric_limits<Time>::max();
  // From here on, what is still missing from the limit is lost in rounding.
  const double horizon = std::ceil(std::log(1e-15) / payoff.log_survival_);
  payoff.horizon_ = static_cast<Time>(std::min(horizon, static_cast<double>(kLongestDuration)));
  return payoff;
}

Payoff Payoff::cut_after(Time last_gap, double drop, double slope) const {
  const Point last{static_cast<double>(last_gap), (*this)(last_gap)};
  const Point fallen{last.time + 1, last.pays - drop};
  Payoff cut = *this;
  std::erase_if(cut.pieces_, [&](const Piece& piece) { return piece.until >= last.time; });
  cut.pieces_.push_back({last.time, last, piece_at(last.time).slope});
  cut.pieces_.push_back({fallen.time, fallen, -drop});
  cut.pieces_.push_back({std::numeric_limits<double>::infinity(), fallen, slope});
  cut.horizon_ = last_gap + 1;
  cut.curved_until_ = std::min(curved_until_, last_gap);
  cut.latest = std::min(last_gap, latest.value_or(last_gap));
  return cut;
}

Payoff Payoff::stretched(int factor) const {
  // The curve passes through the same points at whole gaps, and hardly bends between them.
  if (limit_ != 0) {
    Payoff curve = *this;
    curve.limit_ *= factor;
    curve.log_survival_ /= factor;
    curve.horizon_ *= factor;
    return curve;
  }
  std::vector<Point> points{{0, 0}};
  for (const Time gap : corners())
    points.push_back({static_cast<double>(factor * gap), factor * (*this)(gap)});
  Payoff lines(points, final_slope());
  const auto longer = [&](std::optional<Time> gap) { return gap ? factor * *gap : gap; };
  lines.earliest = longer(earliest);
  lines.latest = longer(latest);
  return lines;
}

std::vector<Time> Payoff::corners() const {
  std::vector<Time> gaps{1, horizon_};
  if (limit_ != 0) {
    for (Time gap = 2; gap < horizon_; gap += 1 + gap / 32) gaps.push_back(gap);
  }
  for (const Piece& piece : pieces_) {
    if (piece.anchor.time < 1) continue;
    gaps.push_back(static_cast<Time>(std::floor(piece.anchor.time)));
    gaps.push_back(static_cast<Time>(std::ceil(piece.anchor.time)));
  }
  std::ranges::sort(gaps);
  gaps.erase(std::unique(gaps.begin(), gaps.end()), gaps.end());
  return gaps;
}

Payoff::Pace Payoff::best_pace(double charge, Time shortest) const {
  const auto rate = [&](Time gap) { return ((*this)(gap)-charge) / static_cast<double>(gap); };
  std::vector<Time> gaps{shortest};
  if (shortest <= curved_until_) {
    // The curve is concave, so the rate rises to one peak and then falls.
    Time low = shortest;
    for (Time high = std::clamp(horizon_, shortest, curved_until_); low < high;) {
      const Time middle = low + (high - low) / 2;
      const double marginal = limit_ * std::exp(static_cast<double>(middle) * log_survival_) *
                              -std::expm1(log_survival_);
      if (marginal > rate(middle)) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    gaps.push_back(low);
  } else {
    std::ranges::copy_if(corners(), std::back_inserter(gaps),
                         [&](Time gap) { return gap > shortest; });
  }
  Pace best{0, final_slope()};
  for (const Time gap : gaps) {
    if (rate(gap) > final_slope() && rate(gap) >= best.rate - 1e-12 * std::abs(best.rate)) {
      best = {gap, std::max(best.rate, rate(gap))};
    }
  }
  return best;
}

}  // namespace rondo::service
