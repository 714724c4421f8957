#include "core/service/cycle/sure_strategy.h"

#include <algorithm>
#include <map>

namespace rondo::service {

Strategy strategy_that_follows(const Schedule& schedule) {
  Strategy strategy;
  std::map<int, int> visits;
  const int stops = static_cast<int>(schedule.size());
  for (int at = 0; at < stops; ++at) {
    strategy.states.push_back({schedule[at].site, visits[schedule[at].site]++});
    const auto wait = static_cast<double>(schedule[at].wait);
    strategy.moves.push_back(
        {.from = at, .to = (at + 1) % stops, .probability = 1, .wait = wait / (1 + wait)});
  }
  return strategy;
}

std::optional<Schedule> sure_schedule_of(const Strategy& strategy) {
  if (strategy.moves.size() != strategy.states.size() ||
      std::ranges::any_of(strategy.moves, [](const Strategy::Move& move) { return move.wait > 0; }))
    return std::nullopt;
  Schedule schedule;
  for (int state = 0; schedule.size() < strategy.states.size(); state = strategy.moves[state].to)
    schedule.push_back({strategy.states[state].site});
  return schedule;
}

}  // namespace rondo::service
