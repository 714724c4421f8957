#include <fmt/format.h>

#include <bit>
#include <functional>

#include "core/graph/numbering.h"
#include "core/io/errors.h"
#include "core/parking/changes.h"
#include "core/parking/guide.h"
#include "core/run/random.h"

namespace rondo::parking {
namespace {

/// Bounded real-time dynamic programming: Algorithm 1, with the action's own time in its argmin.
class BrtdpGuide : public Guide {
 public:
  BrtdpGuide(const Town& town, const GuideSettings& settings, double bytes)
      : town_(town),
        settings_(settings),
        bytes_(bytes),
        shortest_(shortest_path_bound(town)),
        random_(settings.seed) {
    if (settings.ds_mpi) {
      swept_ = ds_mpi_bound(town);
    } else {
      waits_.emplace(town, settings.prune);
    }
  }

  StopReason study(const Sight& sight, const Deadline& deadline) override {
    const SolverLimits limits{deadline, bytes_};
    constexpr double kAboutAMinute = 4e9;
    work_left_ = limits.work_allowed(kAboutAMinute);
    const auto must_stop = [&] {
      constexpr double kBytesForAState = 96;
      return work_left_ < 0 || kBytesForAState * states_.size() > bytes_ || limits.spent();
    };
    for (const State start = state_of(sight); !must_stop();) {
      // It stops by the bounds of the advice that it would give, which are never further apart than
      // the stored bounds.
      if (const Guidance advice = advise(sight);
          advice.upper == kNever || advice.upper - advice.lower <= settings_.tolerance)
        return StopReason::kFinished;
      trail(start, must_stop);
    }
    return work_left_ < 0 ? SolverLimits::out_of_time() : limits.reason_to_stop();
  }

  [[nodiscard]] Guidance advise(const Sight& sight) const override {
    const State state = state_of(sight);
    Guidance advice = Guidance::best(town_, sight, [&](const Exit& turn) {
      return expected(turn.street,
                      likely_changes(town_.spots, state[1], turn.time, settings_.prune));
    });
    advice.upper = std::min(advice.upper, bounds(state).upper);
    advice.lower = std::min(advice.upper, std::max(advice.lower, bounds(state).lower));
    return advice;
  }

  [[nodiscard]] std::string method() const override { return "brtdp"; }
  [[nodiscard]] int spots_tracked() const override { return static_cast<int>(town_.spots.size()); }

 private:
  using State = std::array<Numbering::Word, 2>;  ///< The street and the free set.
  struct Bounds {
    double lower = 0;
    double upper = 0;
    [[nodiscard]] double gap() const { return upper - lower; }
  };

  static State state_of(const Sight& sight) {
    State state{static_cast<Numbering::Word>(sight.street), 0};
    for (size_t spot = 0; spot < sight.free.size(); ++spot)
      state[1] |= sight.free[spot] ? FreeSet{1} << spot : 0;
    return state;
  }

  /// The same few outcomes are asked for again and again, so they are cached until they take much
  /// memory.
  const std::vector<Change>& changes(FreeSet now, double time) {
    const std::array key{now, std::bit_cast<Numbering::Word>(time)};
    const size_t number = drives_.number(key.data());
    if (number == changes_.size()) {
      changes_.push_back(likely_changes(town_.spots, now, time, settings_.prune));
      kept_changes_ += changes_.back().size() + 4;
    }
    return changes_[number];
  }

  void trim_changes() {
    if (static_cast<double>(kept_changes_ * sizeof(Change)) < std::min(1e8, bytes_ / 8)) return;
    drives_ = Numbering(2);
    changes_.clear();
    kept_changes_ = 0;
  }

  [[nodiscard]] Bounds bounds(const State& state) const {
    if (const int known = states_.find(state.data()); known >= 0) return bounds_[known];
    return {shortest_[state[0]], waits_ ? (*waits_)(static_cast<int>(state[0]), state[1])
                                        : swept_[(state[0] << town_.spots.size()) + state[1]]};
  }

  [[nodiscard]] Bounds expected(Numbering::Word street, const std::vector<Change>& outcomes) const {
    Bounds mean;
    for (const Change& change : outcomes) {
      const Bounds next = bounds({street, change.free});
      mean = {mean.lower + change.chance * next.lower, mean.upper + change.chance * next.upper};
    }
    return mean;
  }

  /// Returns the turn that looks best by the lower bounds, unless parking does.
  std::optional<Exit> back_up(const State& state) {
    trim_changes();
    Bounds best{kNever, kNever};
    for (const int spot : town_.spots_on[state[0]]) {
      if (((state[1] >> spot) & 1) != 0)
        best.lower = best.upper = std::min(best.upper, town_.spots[spot].walk);
    }
    std::optional<Exit> hope;
    for (const Exit& turn : town_.exits[state[0]]) {
      if (turn.time + shortest_[turn.street] >= best.upper) continue;
      const std::vector<Change>& outcomes = changes(state[1], turn.time);
      work_left_ -= static_cast<double>(outcomes.size() + 20);
      const Bounds after = expected(turn.street, outcomes);
      best.upper = std::min(best.upper, turn.time + after.upper);
      if (turn.time + after.lower >= best.lower) continue;
      best.lower = turn.time + after.lower;
      hope = turn;
    }
    best.upper = std::min(best.upper, bounds(state).upper);
    best.lower = std::min(best.lower, best.upper);
    const int number = states_.number(state.data());
    bounds_.resize(states_.size());
    bounds_[number] = best;
    return hope;
  }

  void trail(const State& start, const std::function<bool()>& must_stop) {
    constexpr double kTau = 10;
    constexpr size_t kLongestTrail = 10'000;
    std::vector<State> visited{start};
    while (visited.size() < kLongestTrail && !must_stop()) {
      const std::optional<Exit> hope = back_up(visited.back());
      if (!hope) break;
      const Numbering::Word street = hope->street;
      std::vector<Change> warnings = changes(visited.back()[1], hope->time);
      double warning = 0;
      for (Change& change : warnings) {
        warning += change.chance * bounds({street, change.free}).gap();
        change.chance = warning;
      }
      if (warning <= bounds(start).gap() / kTau || bounds(visited.back()).gap() == 0) break;
      const auto drawn =
          std::ranges::lower_bound(warnings, warning * random_.uniform(), {}, &Change::chance);
      visited.push_back({street, drawn->free});
    }
    for (visited.pop_back(); !visited.empty() && !must_stop(); visited.pop_back())
      back_up(visited.back());
  }

  const Town& town_;
  GuideSettings settings_;
  double bytes_;
  std::vector<double> shortest_;
  std::optional<WaitBound> waits_;
  std::vector<double> swept_;
  Random random_;
  Numbering states_{2};
  std::vector<Bounds> bounds_;
  Numbering drives_{2};
  std::vector<std::vector<Change>> changes_;
  size_t kept_changes_ = 0;
  double work_left_ = 0;
};

}  // namespace

std::unique_ptr<Guide> brtdp_guide(const Town& town, const GuideSettings& settings, double bytes) {
  const auto spots = static_cast<int>(town.spots.size());
  const int most = settings.prune > 0 ? kMostSpotsInASet : std::countr_zero(kMostChanges);
  if (spots > most) {
    throw InputError(fmt::format(
        "method: brtdp takes at most {} spots{}, and there are {}; leave the method out", most,
        settings.prune > 0 ? "" : " without \"prune\"", spots));
  }
  constexpr double kLargestSweep = 2e8;
  if (settings.ds_mpi && std::ldexp(town.size(), 2 * spots) > kLargestSweep) {
    throw InputError(fmt::format(
        "upper_bound: ds-mpi takes at most {} spots on {} streets, and there are {}; use mewt",
        static_cast<int>(std::log2(kLargestSweep / town.size()) / 2), town.size(), spots));
  }
  return std::make_unique<BrtdpGuide>(town, settings, bytes);
}

}  // namespace rondo::parking
