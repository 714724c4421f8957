#pragma once

#include <algorithm>
#include <cstdint>
#include <memory>
#include <string>

#include "core/parking/town.h"
#include "core/run/solver_limits.h"

namespace rondo::parking {

/// What to do now, and the bounds on the least expected time that is left.
struct Guidance {
  int take = -1;  ///< The spot to take, or -1 to take the turn in `drive`.
  Exit drive{-1};
  double lower = kNever;
  double upper = kNever;  ///< Following the advice takes at most this long, in expectation.

  /// Chooses the best among taking a free spot and each turn. `after` gives the two bounds after a
  /// turn.
  template <typename After>
  static Guidance best(const Town& town, const Sight& sight, After after) {
    Guidance advice{.take = town.best_free_spot(sight)};
    if (advice.take >= 0) advice.lower = advice.upper = town.spots[advice.take].walk;
    for (const Exit& turn : town.exits[sight.street]) {
      const auto [lower, upper] = after(turn);
      advice.lower = std::min(advice.lower, turn.time + lower);
      if (turn.time + upper < advice.upper) advice = {-1, turn, advice.lower, turn.time + upper};
    }
    advice.lower = std::min(advice.lower, advice.upper);
    return advice;
  }
};

struct GuideSettings {
  enum class Method : std::uint8_t { kAuto, kValueIteration, kBestSpots, kBrtdp };

  Method method = Method::kAuto;
  double tolerance = 0.01;
  double prune = 0;  ///< BRTDP's ε.
  /// Whether BRTDP's upper bound is DS-MPI instead of the minimum expected wait time.
  bool ds_mpi = false;
  bool merge = false;
  int least_spots = 0;  ///< At least this many spots are tracked, where not all of them are.
  std::uint64_t seed = 0;

  static GuideSettings read(const Setting& root);
};

/// A solver that keeps what it has learned from one question to the next. It refers to its town.
class Guide {
 public:
  /// Throws InputError if the method that was asked for cannot take a town of this size.
  static std::unique_ptr<Guide> make(const Town& town, const GuideSettings& settings, double bytes);

  Guide() = default;
  Guide(const Guide&) = delete;
  Guide& operator=(const Guide&) = delete;
  virtual ~Guide() = default;

  /// Works until the bounds at this sight meet, and returns a result's `stopped`.
  virtual StopReason study(const Sight& sight, const Deadline& deadline) = 0;
  /// Advises from what it knows so far.
  [[nodiscard]] virtual Guidance advise(const Sight& sight) const = 0;

  [[nodiscard]] virtual std::string method() const = 0;
  /// Counts the spots whose states it tells apart.
  [[nodiscard]] virtual int spots_tracked() const = 0;
};

std::unique_ptr<Guide> iteration_guide(const Town& town, const GuideSettings& settings,
                                       double bytes);
std::unique_ptr<Guide> brtdp_guide(const Town& town, const GuideSettings& settings, double bytes);

}  // namespace rondo::parking
