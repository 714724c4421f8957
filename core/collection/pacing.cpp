#include "core/collection/pacing.h"

#include <algorithm>

namespace rondo::collection {

Pacing::Pacing(const CollectionProblem& problem) : shortest_entries(problem.size(), 1) {
  std::vector<bool> entered(problem.size());
  for (int arc = 0; arc < problem.edges.arc_count(); ++arc) {
    const int node = problem.edges.target(arc);
    if (!entered[node] || problem.steps_of(arc) < shortest_entries[node])
      shortest_entries[node] = problem.steps_of(arc);
    entered[node] = true;
  }
  const auto best_rate = [&](int node, double at_price) {
    const RewardNode& its = problem.nodes[node];
    const double its_charge = at_price * static_cast<double>(shortest_entries[node]);
    return its.lasts() ? its.rate : its.payoff.best_pace(its_charge, 1).rate;
  };
  const auto ceiling = [&](double at_price) {
    double sum = at_price;
    for (int node = 0; node < problem.size(); ++node) sum += best_rate(node, at_price);
    return sum;
  };
  // The ceiling is convex in the price, so a ternary search finds its least.
  constexpr int kIterations = 60;
  double high = ceiling(0);
  for (int iteration = 0; iteration < kIterations; ++iteration) {
    const double third = (high - price) / 3;
    if (ceiling(price + third) <= ceiling(high - third)) {
      high -= third;
    } else {
      price += third;
    }
  }
  for (int node = 0; node < problem.size(); ++node) rates.push_back(best_rate(node, price));
}

}  // namespace rondo::collection
