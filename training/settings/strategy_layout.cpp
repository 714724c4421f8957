#include "training/settings/strategy_layout.h"

#include <algorithm>
#include <numeric>

#include "core/service/cycle/candidates.h"

namespace rondo::service {
namespace {

struct LayoutParams {
  /// Unless `training.candidates` says, a strategy with up to so many states may make every move.
  /// With more, each site keeps its `nearest` moves out and in.
  int most_states_with_all_moves = 128;
  int nearest = 8;
  /// An earlier strategy's move is kept from this chance up.
  double least_admitted_chance = 0.01;

  /// A graph is sparse with up to so many moves for each site, if most pairs have none.
  int most_moves_when_sparse = 6;
  /// Memory that Rondo chooses stays within these, for a site and in all. A step then takes tens of
  /// milliseconds at most.
  int most_memory = 16;
  int most_states = 1024;
  double most_moves = 4096;
};
constexpr LayoutParams kLayout;

}  // namespace

StrategyLayout StrategyLayout::uniform(const ServiceProblem& problem,
                                       const ServiceSettings& settings) {
  const int memory = settings.memory.value_or(1);
  const bool small = problem.size() * memory <= kLayout.most_states_with_all_moves;
  return {candidate_moves(problem,
                          settings.candidates.value_or(small ? problem.size() : kLayout.nearest)),
          std::vector(problem.size(), memory)};
}

double StrategyLayout::moves() const {
  double count = 0;
  for (size_t site = 0; site < candidates.size(); ++site) {
    for (const int next : candidates[site]) count += memory[site] * memory[next];
  }
  return count;
}

void StrategyLayout::admit_moves_of(const Strategy& strategy) {
  for (const Strategy::Move& move : strategy.moves) {
    if (move.probability < kLayout.least_admitted_chance) continue;
    std::vector<int>& list = candidates[strategy.states[move.from].site];
    const int next = strategy.states[move.to].site;
    const auto place = std::ranges::lower_bound(list, next);
    if (place == list.end() || *place != next) list.insert(place, next);
  }
}

void StrategyLayout::grow_towards(const std::vector<int>& wanted) {
  for (int level = 2; level <= kLayout.most_memory; ++level) {
    const std::vector<int> before = memory;
    for (size_t site = 0; site < memory.size(); ++site)
      memory[site] = std::max(memory[site], std::min(wanted[site], level));
    if (std::reduce(memory.begin(), memory.end()) > kLayout.most_states ||
        moves() > kLayout.most_moves) {
      memory = before;
      return;
    }
  }
}

bool is_sparse(const ServiceProblem& problem) {
  const int sites = problem.size();
  // Past this size no memory is affordable, so the moves need not be counted.
  if (sites >= kLayout.most_states) return false;
  int missing = 0;
  for (int site = 0; site < sites; ++site) missing += problem.missing_moves(site);
  const int moves = sites * (sites - 1) - missing;
  return moves <= kLayout.most_moves_when_sparse * sites && moves <= missing;
}

std::vector<int> wanted_memory(const StrategyLayout& layout, const Schedule& cycle) {
  std::vector<int> wanted(layout.memory.size());
  for (const Stop& stop : cycle) ++wanted[stop.site];
  for (size_t site = 0; site < wanted.size(); ++site)
    wanted[site] = std::max(wanted[site], static_cast<int>(layout.candidates[site].size()));
  return wanted;
}

std::vector<int> memory_of(const Strategy& strategy, int sites) {
  std::vector<int> memory(sites);
  for (const Strategy::State& state : strategy.states) ++memory[state.site];
  return memory;
}

}  // namespace rondo::service
