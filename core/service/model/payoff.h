#pragma once

#include <cmath>
#include <limits>
#include <optional>
#include <vector>

#include "core/io/time/duration.h"

namespace rondo::service {

/// What a visit pays, as a function of the gap since the site's previous visit.
class Payoff {
 public:
  struct Point {
    double time = 0;
    double pays = 0;
  };

  /// Pays nothing.
  Payoff() : Payoff({Point{}}, 0) {}
  /// The payoff is level up to the first point and straight between points. After the last point,
  /// it has the slope `slope_after`.
  Payoff(const std::vector<Point>& points, double slope_after);

  static Payoff every(double interval, double pays, double late);
  /// Without `late`, nothing is paid after the window.
  static Payoff window(double from, double to, double pays, std::optional<double> late);
  static Payoff decaying(double rate, double survival);

  /// The same up to `last_gap`. One unit later it has fallen by `drop`, and it goes on at `slope`.
  [[nodiscard]] Payoff cut_after(Time last_gap, double drop, double slope) const;

  /// What `factor` visits pay whose whole gaps, as even as can be, sum to the given one. A gap of 0
  /// pays nothing. The payoff must not have been cut.
  [[nodiscard]] Payoff stretched(int factor) const;

  double operator()(Time gap) const {
    const auto time = static_cast<double>(gap);
    if (gap <= curved_until_) return -limit_ * std::expm1(time * log_survival_);
    const Piece& piece = piece_at(time);
    return piece.anchor.pays + piece.slope * (time - piece.anchor.time);
  }
  /// The slope with which the payoff arrives at this gap.
  [[nodiscard]] double slope_before(Time gap) const {
    if (gap <= curved_until_) return (*this)(gap) - (*this)(gap - 1);
    return piece_at(static_cast<double>(gap)).slope;
  }

  /// This is c in the paper: what never visiting the site is worth for each unit of time. It is
  /// never above 0.
  [[nodiscard]] double final_slope() const { return pieces_.back().slope; }
  /// The gap from which the payoff is a straight line: k in the paper.
  [[nodiscard]] Time horizon() const { return horizon_; }
  /// Q(t) = P(t) - c·t of the paper's Proposition 1, which is constant from the horizon on.
  [[nodiscard]] double levelled(Time gap) const {
    const Time capped = gap < horizon_ ? gap : horizon_;
    return (*this)(capped)-final_slope() * static_cast<double>(capped);
  }

  /// Rising gaps, from 1 to the horizon, between which the payoff is straight, or nearly so.
  [[nodiscard]] std::vector<Time> corners() const;

  struct Pace {
    Time gap = 0;  ///< It is 0 if no gap is as good as staying away.
    double rate = 0;
  };
  /// The longest gap from `shortest` on that earns the most for each unit of time, when each visit
  /// is charged `charge` (0 or more).
  [[nodiscard]] Pace best_pace(double charge, Time shortest) const;

  /// The gaps that the user asked for, where the payoff's form names them.
  std::optional<Time> earliest;
  std::optional<Time> latest;

 private:
  struct Piece {
    double until = 0;
    Point anchor;
    double slope = 0;
  };

  [[nodiscard]] const Piece& piece_at(double time) const {
    const Piece* piece = pieces_.data();
    while (time > piece->until) ++piece;
    return *piece;
  }

  std::vector<Piece> pieces_;
  Time horizon_ = 1;
  double limit_ = 0;  ///< A decaying payoff tends to this limit. It is 0 for the other forms.
  double log_survival_ = 0;
  /// A decaying payoff follows its curve up to this gap, and its pieces after it.
  Time curved_until_ = std::numeric_limits<Time>::min();
};

}  // namespace rondo::service
