#include "core/rota/model/contract.h"

#include <cmath>

namespace rondo::rota {

ScaledContract contract_of(const RotaProblem& problem, int site, Weekdays weekdays, int longest) {
  const service::Site& base_site = problem.base.sites[site];
  const VisitRules& rules = problem.rules[site];
  Contract contract{std::vector(longest + 1, Contract::kForbidden), weekdays.to_ulong(),
                    base_site.required, rules.limits.quota.value_or(0)};
  double scale = std::numeric_limits<double>::min();
  for (int gap = rules.shortest_gap(); gap <= longest && rules.allows_gap(gap); ++gap) {
    contract.gains[gap] =
        base_site.payoff.levelled(gap * problem.day_length) - problem.day_cost(site);
    scale = std::max(scale, std::abs(contract.gains[gap]));
  }
  // Rounding makes two sites alike whose gains differ only in the last digits.
  constexpr double kSteps = 0x1p40;
  for (double& gain : contract.gains) gain = std::round(gain / scale * kSteps) / kSteps;
  return {std::move(contract), scale};
}

}  // namespace rondo::rota
