#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/io/json_map.h"
#include "core/run/result_base.h"

namespace rondo::contractors {

/// What a contractor expects. Its utility is its profit and the transfer together.
struct Earnings {
  double utility = 0;
  double transfer = 0;
  double profit = 0;
};

/// The welfare of another way to plan. The optimum may lie anywhere from the result's value to its
/// upper bound, so the loss against it has two limits.
struct Comparison {
  double value = 0;
  double loss = 0;
  std::optional<double> least_loss;  ///< The first release did not give this.
};

/// Contractors whose work interferes.
struct GroupSummary {
  std::vector<std::string> contractors;
  bool exact = false;
};

struct ExpectedWork {
  std::string contractor, road, activity;
  double chance = 0;
};

struct PeriodPlan {
  int period = 0;
  std::vector<ExpectedWork> work;
  Named<double> payments;
};

struct ContractorsResult : ResultBase {
  double upper = 0;
  /// Whether the plan is the optimum, under whose payments the truth pays best.
  bool guaranteed = false;
  Named<Earnings> contractors;
  Comparison alone, best_response;
  std::vector<GroupSummary> groups;
  std::vector<PeriodPlan> plan;
};

/// What happens in one period, by the contractors' ids.
struct Orders {
  Named<std::string> start;
  Named<double> payments;
  std::optional<bool> guaranteed;  ///< This is set only where the guarantee is lost.
};

void map_json(JsonMap json, ContractorsResult& result);
void map_json(JsonMap json, Orders& orders);

}  // namespace rondo::contractors
