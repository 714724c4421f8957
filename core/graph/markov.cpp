#include "core/graph/markov.h"

#include <Eigen/SparseCore>
#include <Eigen/SparseLU>
#include <algorithm>
#include <numeric>

namespace rondo {

void invariant_distribution(const EliminationPattern& pattern,
                            std::span<const std::int64_t> move_entry,
                            std::span<const double> probability, std::span<double> distribution) {
  std::vector<double> flow(pattern.entries());
  for (size_t move = 0; move < probability.size(); ++move)
    flow[move_entry[move]] += probability[move];
  const std::int64_t last = pattern.steps() - 1;
  for (std::int64_t step = 0; step < last; ++step) {
    const std::int64_t first = pattern.first_slot[step];
    const std::int64_t end = pattern.first_slot[step + 1];
    check_cutoff_if_wide(end - first);
    double leaving = 1e-200;
    for (auto a = first; a < end; ++a) leaving += flow[pattern.above(a)];
    for (auto a = first; a < end; ++a) flow[pattern.below(a)] /= leaving;
    for (auto a = first; a < end; ++a) {
      std::int64_t slot = pattern.first_slot[pattern.later[a]];
      for (auto b = a + 1; b < end; ++b) {
        slot = pattern.meeting(slot, b);
        flow[pattern.above(slot)] += flow[pattern.below(a)] * flow[pattern.above(b)];
        flow[pattern.below(slot)] += flow[pattern.below(b)] * flow[pattern.above(a)];
      }
    }
  }
  const auto divide = [](std::span<double> shares, double by) {
    for (double& share : shares) share /= by;
  };
  distribution[last] = 1;
  for (std::int64_t step = last - 1; step >= 0; --step) {
    double share = 0;
    for (auto a = pattern.first_slot[step]; a < pattern.first_slot[step + 1]; ++a) {
      share += distribution[pattern.later[a]] * flow[pattern.below(a)];
    }
    distribution[step] = share;
    if (share > 1e50) divide(distribution.subspan(step), share);
  }
  divide(distribution, std::accumulate(distribution.begin(), distribution.end(), 0.0));
}

std::vector<double> reward_bias(std::span<const std::int64_t> source,
                                std::span<const std::int64_t> target,
                                std::span<const double> probability,
                                std::span<const double> distribution,
                                std::span<const double> reward) {
  const auto states = std::ssize(distribution);
  // The most visited state is reached soonest, so fixing its bias gives the best-conditioned
  // system.
  const auto fixed = std::ranges::max_element(distribution) - distribution.begin();
  std::vector<Eigen::Triplet<double>> entries;
  entries.reserve(2 * probability.size() + 1);
  entries.emplace_back(fixed, fixed, 1);
  for (size_t move = 0; move < probability.size(); ++move) {
    if (source[move] == fixed || source[move] == target[move]) continue;
    entries.emplace_back(source[move], source[move], probability[move]);
    entries.emplace_back(source[move], target[move], -probability[move]);
  }
  Eigen::SparseMatrix<double> matrix(states, states);
  matrix.setFromTriplets(entries.begin(), entries.end());
  const Eigen::Map<const Eigen::VectorXd> rewards(reward.data(), states);
  const Eigen::Map<const Eigen::VectorXd> shares(distribution.data(), states);
  Eigen::VectorXd excess = rewards.array() - shares.dot(rewards);
  excess[fixed] = 0;

  std::vector<double> bias(states);
  const Eigen::SparseLU<Eigen::SparseMatrix<double>> factors(matrix);
  // If rounding has split the chain into parts, its bias is undefined and is left at zero.
  if (factors.info() == Eigen::Success) {
    Eigen::Map<Eigen::VectorXd>(bias.data(), states) = factors.solve(excess);
  }
  return bias;
}

}  // namespace rondo
