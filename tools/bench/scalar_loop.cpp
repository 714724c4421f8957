#include "tools/bench/scalar_loop.h"

#include "autograd_ops/workspace.h"

namespace rondo::bench {
namespace {

using namespace service;

struct Move {
  size_t from, to;
  Time time;
  double flow, wait;
  double pending = 0, pending_slope = 0, by_flow = 0, by_delay = 0;
};

/// Sites are states here: the strategy has no memory.
void add_site(const Payoff& payoff, size_t site, const std::vector<double>& start,
              std::vector<Move>& moves, ScalarResult& result) {
  const Time horizon = payoff.horizon();
  const size_t states = start.size();
  std::vector<double> mass(horizon * states);
  mass[site] = start[site];
  for (Move& move : moves) move.pending = 0;
  for (Time now = 1; now < horizon; ++now) {
    for (Move& move : moves) {
      if (move.time > now) continue;
      move.pending = move.wait * move.pending + mass[(now - move.time) * states + move.from];
      mass[now * states + move.to] += move.flow * move.pending;
    }
    mass[now * states + site] = 0;
  }
  std::vector<double> worth(horizon * states);
  for (Move& move : moves) move.pending = move.pending_slope = 0;
  for (Time now = horizon - 1; now >= 0; --now) {
    for (Move& move : moves) {
      if (now + move.time >= horizon) continue;
      move.pending_slope = move.wait * move.pending_slope + move.pending;
      move.pending = move.wait * move.pending + worth[(now + move.time) * states + move.to];
      worth[now * states + move.from] += move.flow * move.pending;
      move.by_flow += mass[now * states + move.from] * move.pending;
      move.by_delay += mass[now * states + move.from] * move.pending_slope;
    }
    if (now > 0) worth[now * states + site] = payoff.levelled(now) - payoff.levelled(horizon);
  }
  result.by_start.push_back(worth[site]);
  result.value += start[site] * worth[site];
}

}  // namespace

ScalarResult scalar_first_visit(const ServiceProblem& problem, const Strategy& strategy,
                                const std::vector<double>& start) {
  // Denormals would slow this loop down, and flatter the kernel.
  const ops::FlushDenormals flush;
  std::vector<Move> moves;
  moves.reserve(strategy.moves.size());
  for (const Strategy::Move& move : strategy.moves) {
    moves.push_back({static_cast<size_t>(move.from), static_cast<size_t>(move.to),
                     problem.move_time(move.from, move.to), move.probability * (1 - move.wait),
                     move.wait});
  }
  ScalarResult result;
  for (size_t site = 0; site < start.size(); ++site)
    add_site(problem.sites[site].payoff, site, start, moves, result);
  for (size_t at = 0; at < moves.size(); ++at) {
    const Move& move = moves[at];
    result.by_probability.push_back((1 - move.wait) * move.by_flow);
    result.by_wait.push_back(move.flow * move.by_delay -
                             strategy.moves[at].probability * move.by_flow);
  }
  return result;
}

double scalar_multiply_adds(const ServiceProblem& problem, const Strategy& strategy) {
  Time steps = 0;
  for (const Site& site : problem.sites) {
    for (const Strategy::Move& move : strategy.moves) {
      steps += std::max<Time>(0, site.payoff.horizon() - problem.move_time(move.from, move.to));
    }
  }
  return 7 * static_cast<double>(steps);
}

}  // namespace rondo::bench
