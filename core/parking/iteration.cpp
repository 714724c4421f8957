#include <fmt/format.h>

#include <algorithm>

#include "core/graph/counting.h"
#include "core/io/errors.h"
#include "core/parking/bounds.h"
#include "core/parking/guide.h"
#include "core/parking/kerb_bound.h"
#include "core/parking/value_table.h"

namespace rondo::parking {
namespace {

using Method = GuideSettings::Method;

/// With this many numbers in a sweep, a table settles in under a minute, or in under a second.
constexpr double kPatientSweep = 1e9;
constexpr double kQuickSweep = 2e7;

double sweep_work(const Town& town, int spots) { return std::ldexp(town.size(), spots) * spots; }
double table_bytes(const Town& town, int spots) { return std::ldexp(8.0 * town.size(), spots); }

/// Ranks the spots, with those likeliest to matter first. They lose least against the best spot,
/// either from the start or after that one has been found taken.
std::vector<int> ranked_spots(const Town& town) {
  const auto times_from = [&](int street) {
    std::vector<double> drives(town.size(), kNever);
    drives[street] = 0;
    drives = shortest_times(town.exits, std::move(drives));
    std::vector<double> times(town.spots.size());
    std::ranges::transform(town.spots, times.begin(),
                           [&](const Spot& spot) { return drives[spot.street] + spot.walk; });
    return times;
  };
  const std::vector<double> from_start = times_from(town.start);
  const auto best = std::ranges::min_element(from_start) - from_start.begin();
  const std::vector<double> from_best = times_from(town.spots[best].street);
  std::vector<int> ranked = numbers_below(static_cast<int>(town.spots.size()));
  if (from_start[best] == kNever) return ranked;
  std::ranges::stable_sort(ranked, {}, [&](int spot) {
    return std::min(from_start[spot] - from_start[best], from_best[spot] - from_best[best]);
  });
  return ranked;
}

/// Value iteration that takes in one spot after another. Ignoring the other spots bounds the time
/// from above, and supposing them free bounds it from below. A spot whose walk is longer than going
/// on without it is never taken, and need not be tracked at all.
class IterationGuide : public Guide {
 public:
  IterationGuide(const Town& town, const GuideSettings& settings, double bytes, bool all_spots)
      : town_(town),
        settings_(settings),
        bytes_(bytes),
        all_spots_(all_spots),
        shortest_(shortest_path_bound(town)),
        upper_(town),
        untracked_(ranked_spots(town)),
        kerbs_(town, untracked_) {}

  StopReason study(const Sight& sight, const Deadline& deadline) override {
    const SolverLimits limits{deadline, bytes_};
    constexpr double kSomeMinutes = 1e12;
    double work_left = limits.work_allowed(kSomeMinutes);
    const auto give_up = [&](double work) {
      work_left -= work;
      return work_left < 0 || limits.spent();
    };
    for (bool in_time = true;;) {
      excess_ = untracked_.empty() ? std::min(excess_, upper_.excess()) : kNever;
      const Guidance advice = advise(sight);
      const double fine = std::max(1e-13, 0.9 * settings_.tolerance / advice.upper);
      if (advice.upper == kNever || advice.upper - advice.lower <= settings_.tolerance ||
          excess_ <= fine)
        return StopReason::kFinished;
      if (!in_time) break;
      if (untracked_.empty()) {
        in_time = upper_.settle(fine, give_up);
      } else if (may_grow(deadline)) {
        in_time = grow(give_up);
      } else {
        in_time = upper_.settle(kFairShare, give_up) && bound_from_below(give_up);
        if (in_time && !untracked_.empty())
          return fits(spots_tracked() + 1) ? StopReason::kTimeLimit : StopReason::kMemoryLimit;
      }
    }
    return SolverLimits::out_of_time();
  }

  [[nodiscard]] Guidance advise(const Sight& sight) const override {
    Guidance advice = Guidance::best(town_, sight, [&](const Exit& turn) {
      const double upper = upper_.after(turn, sight.free);
      double lower = shortest_[turn.street];
      lower = std::max(lower, upper / (1 + excess_));
      if (lower_) lower = std::max(lower, lower_->after(turn, sight.free) / (1 + lower_excess_));
      return std::pair(lower,
                       untracked_.empty() ? upper : kerbs_.after(turn, sight.free, upper_, upper));
    });
    advice.upper = std::max(advice.lower, std::min(advice.upper, upper_.longest(sight.street)));
    return advice;
  }

  [[nodiscard]] std::string method() const override {
    return all_spots_ ? "value-iteration" : "best-spots";
  }
  [[nodiscard]] int spots_tracked() const override {
    return static_cast<int>(upper_.tracked().size());
  }

 private:
  using GiveUp = std::function<bool(double)>;
  /// This accuracy is enough for a table that only starts the next one, or that leaves spots out.
  static constexpr double kRoughShare = 0.3;
  static constexpr double kFairShare = 0.01;

  [[nodiscard]] bool fits(int spots) const { return 2 * table_bytes(town_, spots) <= bytes_; }

  [[nodiscard]] bool may_grow(const Deadline& deadline) const {
    const int spots = spots_tracked() + 1;
    return all_spots_ || (fits(spots) && (deadline.limit || spots <= settings_.least_spots ||
                                          sweep_work(town_, spots) <= kQuickSweep));
  }

  bool grow(const GiveUp& give_up) {
    // This keeps a lower bound ready, in case the time limit ends the work early.
    constexpr int kEvery = 3;
    if (spots_tracked() > 0 && spots_tracked() % kEvery == 0 &&
        (!all_spots_ || sweep_work(town_, spots_tracked()) <= kQuickSweep / 10) &&
        !bound_from_below(give_up))
      return false;
    if (untracked_.empty()) return true;
    upper_.track(untracked_.front());
    untracked_.erase(untracked_.begin());
    const bool settled = upper_.settle(kRoughShare, give_up);
    forget_useless_spots();
    return settled;
  }

  void forget_useless_spots() {
    std::erase_if(untracked_, [&](int spot) {
      return town_.spots[spot].walk >= upper_.longest(town_.spots[spot].street);
    });
  }

  bool bound_from_below(const GiveUp& give_up) {
    forget_useless_spots();
    if (untracked_.empty() || (lower_ && lower_->tracked() == upper_.tracked())) return true;
    ValueTable table = upper_;
    for (const int spot : untracked_) table.suppose_free(spot);
    if (!table.settle(kFairShare, give_up)) return false;
    lower_excess_ = table.excess();
    lower_ = std::move(table);
    return true;
  }

  const Town& town_;
  GuideSettings settings_;
  double bytes_;
  bool all_spots_;
  std::vector<double> shortest_;
  ValueTable upper_;
  std::optional<ValueTable> lower_;
  double excess_ = kNever;  ///< The excess of `upper_` over the optimum with every spot.
  double lower_excess_ = 0;
  std::vector<int> untracked_;  ///< The untracked spots that may still be worth taking.
  KerbBound kerbs_;
};

}  // namespace

std::unique_ptr<Guide> iteration_guide(const Town& town, const GuideSettings& settings,
                                       double bytes) {
  const auto spots = static_cast<int>(town.spots.size());
  const bool fits = table_bytes(town, spots) <= bytes;
  if (settings.method == Method::kValueIteration && !fits) {
    throw InputError(fmt::format(
        "method: value-iteration takes at most {} spots on {} streets within memory_limit_gb, and "
        "there are {}; leave the method out",
        static_cast<int>(std::log2(bytes / table_bytes(town, 0))), town.size(), spots));
  }
  const bool all_spots =
      settings.method == Method::kValueIteration ||
      (settings.method == Method::kAuto && fits && sweep_work(town, spots) <= kPatientSweep);
  return std::make_unique<IterationGuide>(town, settings, bytes, all_spots);
}

}  // namespace rondo::parking
