#include "core/collection/answer.h"

#include <unordered_map>

namespace rondo::collection {

Machine Machine::unfold(const std::function<int(Key)>& node_of,
                        const std::function<std::vector<Key>(Key)>& successors) {
  Machine machine;
  std::vector<Key> keys{0};
  std::unordered_map<Key, int> numbers{{0, 0}};
  for (size_t at = 0; at < keys.size(); ++at) {
    if (keys.size() > kMostStates) return {};
    State& state = machine.states.emplace_back(State{node_of(keys[at])});
    for (const Key key : successors(keys[at])) {
      const auto [entry, is_new] = numbers.try_emplace(key, static_cast<int>(keys.size()));
      if (is_new) keys.push_back(key);
      state.next.push_back(entry->second);
    }
  }
  return machine;
}

void CollectionAnswer::offer(const CollectionProblem& problem, std::vector<int> another) {
  const double earns = problem.horizon ? problem.total(another) : problem.average(another);
  const bool shorter = !problem.horizon && another.size() < route.size();
  if (!route.empty() && earns <= lower + (shorter ? -0.01 : 0.01) * rounding()) return;
  lower = earns;
  route = std::move(another);
}

void CollectionAnswer::offer_collector(double earns, const std::function<Machine()>& strategy) {
  if (earns <= lower) return;
  lower = earns;
  collector = strategy();
}

void CollectionAnswer::offer_adversary(double earns, const std::function<Machine()>& strategy) {
  if (earns >= upper) return;
  upper = earns;
  adversary = strategy();
}

}  // namespace rondo::collection
