#pragma once

#include <cstdint>
#include <memory>

#include "core/repair/observer.h"
#include "core/repair/redundancy.h"
#include "core/repair/risk_model.h"

namespace rondo::repair {

/// What an agent knows before it has learned anything.
enum class Prior : std::uint8_t { kRule, kNone };

/// What the groups of a fleet share.
enum class Sharing : std::uint8_t {
  kAll,      ///< They share the budget, and lend each other their crews.
  kBudget,   ///< Each crew keeps to its own group.
  kNothing,  ///< Each group also has its own share of the budget, as in the paper.
};

/// Says how an agent sees a fleet.
struct ViewRecipe {
  Prior prior = Prior::kRule;
  Sharing sharing = Sharing::kAll;
  RiskTuning tuning;              ///< Only the rule needs this.
  Spares spares = Spares::kKept;  ///< Only an agent without the rule can give them up.
};

Observer::Shape shape_for(Prior prior);

/// The fleet must outlive the observer.
std::unique_ptr<Observer> make_observer(const Fleet& fleet, const Groups& groups,
                                        const ViewRecipe& recipe);

/// Makes a fleet of some assets, with their share of the budget by number, and no set-up or banks.
Fleet part_of(const Fleet& fleet, const std::vector<int>& assets, int crews);

}  // namespace rondo::repair
