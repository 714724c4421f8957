#include "core/graph/elimination.h"

#include <Eigen/OrderingMethods>
#include <Eigen/SparseCore>
#include <algorithm>

namespace rondo {

std::int64_t EliminationPattern::entry(std::int64_t row, std::int64_t column) const {
  if (row == column) return row;
  const auto [first, second] = std::minmax(row, column);
  const std::int64_t slot = std::lower_bound(later.begin() + first_slot[first],
                                             later.begin() + first_slot[first + 1], second) -
                            later.begin();
  return row < column ? above(slot) : below(slot);
}

double EliminationPattern::work() const {
  double work = 0;
  for (std::int64_t step = 0; step < steps(); ++step) {
    const auto width = static_cast<double>(first_slot[step + 1] - first_slot[step] + 1);
    work += width * width;
  }
  return work;
}

EliminationPlan plan_elimination(int size, const std::vector<std::pair<int, int>>& entries) {
  std::vector<Eigen::Triplet<double>> ones;
  ones.reserve(entries.size() + size);
  for (const auto& [row, column] : entries) ones.emplace_back(row, column, 1);
  for (int row = 0; row < size; ++row) ones.emplace_back(row, row, 1);
  Eigen::SparseMatrix<double> matrix(size, size);
  matrix.setFromTriplets(ones.begin(), ones.end());
  Eigen::AMDOrdering<int>::PermutationType order;
  Eigen::AMDOrdering<int>()(matrix, order);

  EliminationPlan plan{std::vector<std::int64_t>(size), {0}, {}};
  for (int step = 0; step < size; ++step) plan.step_of[order.indices()[step]] = step;
  std::vector<std::vector<std::int64_t>> later(size);
  for (const auto& [row, column] : entries) {
    const auto [first, second] = std::minmax(plan.step_of[row], plan.step_of[column]);
    if (first != second) later[first].push_back(second);
  }
  for (std::vector<std::int64_t>& own : later) {
    check_cutoff_if_wide(std::ssize(own));
    std::sort(own.begin(), own.end());
    own.erase(std::unique(own.begin(), own.end()), own.end());
    // Eliminating a row joins all its neighbours; the first of them inherits the rest.
    if (!own.empty()) later[own[0]].insert(later[own[0]].end(), own.begin() + 1, own.end());
    plan.later.insert(plan.later.end(), own.begin(), own.end());
    plan.first_slot.push_back(std::ssize(plan.later));
    own = std::vector<std::int64_t>();
  }
  return plan;
}

}  // namespace rondo
