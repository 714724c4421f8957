#include "core/patrol/starts.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

#include "core/run/statistics.h"

namespace rondo::patrol {
namespace {

/// For each of the guide's states, the states of the shape that stand for it.
std::vector<std::vector<int>> copies_of_states(const Strategy& shape, const Strategy& guide,
                                               Random& random) {
  std::map<int, std::vector<int>> guide_states;
  for (int state = 0; state < std::ssize(guide.states); ++state)
    guide_states[guide.states[state].site].push_back(state);
  const std::vector<double> shares = shares_of_states(guide);
  std::vector<std::vector<int>> copies(guide.states.size());
  for (const auto& [site, states] : guide_states) {
    const auto room = std::ranges::equal_range(shape.states, site, {}, &Strategy::State::site);
    const auto first = static_cast<int>(room.begin() - shape.states.begin());
    for (int at = 0; at < std::ssize(states); ++at)
      copies[states[at]].push_back(first + at % static_cast<int>(room.size()));
    std::vector<double> running;
    for (const int state : states) running.push_back(shares[state]);
    std::partial_sum(running.begin(), running.end(), running.begin());
    for (auto spare = static_cast<int>(states.size()); spare < std::ssize(room); ++spare) {
      const auto drawn = std::ranges::lower_bound(running, random.uniform() * running.back());
      copies[states[drawn - running.begin()]].push_back(first + spare);
    }
  }
  return copies;
}

}  // namespace

std::vector<int> memory_by_traffic(const PatrolProblem& problem, const Strategy& guide, int level) {
  const std::vector<double> shares = shares_of_states(guide);
  std::vector<double> traffic(problem.map.size());
  for (size_t state = 0; state < shares.size(); ++state)
    traffic[guide.states[state].site] += shares[state];
  std::vector<double> at_targets;
  for (const Target& target : problem.targets) {
    if (traffic[target.site] > 0) at_targets.push_back(traffic[target.site]);
  }
  const double typical = at_targets.empty() ? 1 : median_of(at_targets);
  // A site that is far busier than the targets must not take all of the memory.
  constexpr double kBusiest = 32;
  std::vector<int> memory;
  memory.reserve(traffic.size());
  for (const double own : traffic) {
    const double wanted = level * std::min(own / typical, kBusiest);
    memory.push_back(std::max(1, static_cast<int>(std::lround(wanted))));
  }
  return memory;
}

std::vector<double> logits_around(const Strategy& shape, const Strategy& guide, double leak,
                                  Random& random) {
  // Each chance is multiplied by up to this, or divided, so that copies can come apart.
  constexpr double kNoise = 1.35;
  const std::vector<std::vector<int>> copies = copies_of_states(shape, guide, random);
  std::map<std::pair<int, int>, double> chances;
  for (const Strategy::Move& move : guide.moves) {
    for (const int from : copies[move.from]) {
      std::vector<double> parts(copies[move.to].size());
      for (double& part : parts) part = -std::log(random.uniform());
      const double total = std::reduce(parts.begin(), parts.end());
      for (size_t at = 0; at < parts.size(); ++at)
        chances[{from, copies[move.to][at]}] += move.probability * parts[at] / total;
    }
  }
  std::vector<int> choices(shape.states.size());
  for (const Strategy::Move& move : shape.moves) ++choices[move.from];
  std::vector<double> logits;
  logits.reserve(shape.moves.size());
  for (const Strategy::Move& move : shape.moves) {
    const auto found = chances.find({move.from, move.to});
    const double chance =
        std::max(found == chances.end() ? 0 : found->second, leak / choices[move.from]);
    logits.push_back(std::log(random.around(chance, kNoise)));
  }
  return logits;
}

}  // namespace rondo::patrol
