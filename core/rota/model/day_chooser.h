#pragma once

#include <limits>
#include <span>
#include <utility>
#include <vector>

#include "core/rota/model/problem.h"

namespace rondo::rota {

/// Finds the best days for one site at a time, given what a visit would cost on each.
class DayChooser {
 public:
  static constexpr int kLongestExactCount = 14;
  static constexpr double kClosed = std::numeric_limits<double>::infinity();

  /// Once `choose` has looked at `most_work` pairs of days, it settles for the best so far.
  explicit DayChooser(const RotaProblem& problem, double most_work = kClosed)
      : problem_(problem), most_work_(most_work) {}

  /// Among the sets of days that keep the site's contract, finds the one whose payoffs, less
  /// `costs` and less `overdue_price` for each day that its first visit is overdue, are highest.
  /// If that is above `to_beat`, sets `days` and returns it. Otherwise it returns `to_beat`.
  double choose(int site, std::span<const double> costs, double overdue_price, double to_beat,
                Days& days);
  /// Does the same where a visit has one cost on all of `open_days`, and the other days are closed.
  /// It is quickest where those repeat every week.
  double choose_on(const DaySet& open_days, int site, double cost, double to_beat, Days& days);

  /// Returns how many pairs of days were looked at since the last call.
  double take_work() { return std::exchange(work_, 0); }

 private:
  struct Option {
    int offset = 0;    ///< It counts days from the start date.
    double extra = 0;  ///< The day costs this much more than the cheapest one.
    double loss = 0;   ///< This is the least loss on any way here from the first visit.
    int before = 0;    ///< That way comes through this option.
  };

  [[nodiscard]] double overdue(int offset) const {
    return rules_->due_in ? overdue_price_ * std::max(0, offset - *rules_->due_in) : 0;
  }
  [[nodiscard]] int day_at(int offset) const {
    return (offset + problem_.start_day) % problem_.days;
  }
  double best_pattern(const service::Payoff& payoff, std::span<const double> costs, double to_beat,
                      Days& days) const;
  void try_even_spacing(int gap, std::span<const double> costs, double cheapest, Days& days);
  /// Only days before `first_within` from the start date are tried as the first.
  double best_days(int site, std::span<const double> costs, int first_within, double to_beat,
                   Days& days);
  /// Does the same, but takes no notice of a quota.
  double best_uncounted(const service::Payoff& payoff, std::span<const double> costs,
                        int first_within, double to_beat, Days& days);
  void try_from(size_t first, int longest, Days& days);
  /// Keeps to the quota. Each visit stays near its place in an even spacing, which is no limit in a
  /// cycle of up to kLongestExactCount days.
  double best_counted(const service::Payoff& payoff, std::span<const double> costs,
                      int first_within, double to_beat, Days& days);
  double count_from(int first, std::span<const double> costs, double to_beat, Days& days);

  const RotaProblem& problem_;
  double most_work_;
  double work_ = 0;
  const VisitRules* rules_ = nullptr;
  double overdue_price_ = 0;
  double least_loss_ = 0;
  std::vector<Option> options_;
  std::vector<size_t> firsts_;
  std::vector<double> regrets_;  ///< Each gap falls short of the best pace by this much.
  std::vector<double> gains_;    ///< A visit after each gap pays this.
};

}  // namespace rondo::rota
