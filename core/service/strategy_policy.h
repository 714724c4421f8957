#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "core/io/config/names.h"
#include "core/service/result.h"

namespace rondo::service {

/// Runs a randomised strategy, a move at a time. It serves a round and a patrol alike.
class StrategyPolicy {
 public:
  struct Step {
    std::string site;
    int memory = 0;
    Time wait = 0;  ///< This is added to the move that leads there.
  };

  /// Without a seed, each draw comes straight from the system's randomness, so that nobody can tell
  /// the next move from the earlier ones.
  StrategyPolicy(const StrategyTable& strategy, std::optional<std::uint64_t> seed);

  /// Throws std::out_of_range for a state that has no move.
  Step next(const std::string& site, int memory);

  /// Answers a line of `act`'s input.
  Json operator()(const Setting& state);

 private:
  struct Site {
    std::string id;
    std::map<int, std::vector<StrategyTable::Move>> moves;  ///< By memory state.
  };

  static std::vector<Site> by_site(const StrategyTable& strategy);

  std::vector<Site> sites_;
  Names names_;
  std::function<double()> draw_;  ///< Strictly between 0 and 1.
};

}  // namespace rondo::service
