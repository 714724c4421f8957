#pragma once

#include <memory>
#include <optional>

#include "core/parking/simulator.h"

namespace rondo::parking {

/// A rule that needs no table. It heads for the street with the least drive and walk, plus a
/// penalty times the chance of finding no spot free there.
struct RuleOfThumb {
  /// The penalty is in seconds. Without one, this is the plain rule of `nearest_free_driver`.
  std::optional<double> miss_penalty;

  [[nodiscard]] Driver driver(const Town& town) const;
};

/// A guide that tracks only some spots can do worse than a rule that sees them all. This tries the
/// guide and some rules in the same simulated searches, and returns the best rule if that wins.
std::optional<RuleOfThumb> audition(const Town& town, const Guide& guide, Random random,
                                    const Deadline& deadline);

/// Returns a guide that keeps its bounds, but acts by the rule.
std::unique_ptr<Guide> acting_by(const RuleOfThumb& rule, const Town& town,
                                 std::unique_ptr<Guide> guide);

}  // namespace rondo::parking
