#include <algorithm>
#include <utility>

#include "core/collection/pacing.h"
#include "core/collection/solve.h"

namespace rondo::collection {
namespace {

/// A strategy with B memory states ends in a simple cycle of the graph G × B, which is a cycle of G
/// that visits no node more than B times. This tries them all, by branch and bound.
///
/// No cycle earns more than the price of a step plus the nodes' rates at that price, and each gap
/// falls short of that by a known regret.
class CycleSearch {
 public:
  CycleSearch(const CollectionProblem& problem, int memory, const SolverLimits& limits,
              CollectionAnswer& answer)
      : problem_(problem),
        limits_(limits),
        answer_(answer),
        memory_(memory),
        pacing_(problem),
        visits_(problem.size()),
        first_(problem.size()),
        last_(problem.size()) {
    for (int node = 0; node < problem.size(); ++node)
      longest_exits_.push_back(problem.longest_exit(node));
  }

  /// Tries the cycles whose lowest node is `home`. Returns false if it had to stop.
  bool search_from(int home, std::int64_t& steps_left) {
    ceiling_ = pacing_.price;
    longest_ = 0;
    for (int node = home; node < problem_.size(); ++node) {
      ceiling_ += pacing_.rates[node];
      longest_ += static_cast<double>(memory_ * longest_exits_[node]);
    }
    enter(home, 0, 0);
    while (!trail_.empty() && !answer_.within(problem_.tolerance)) {
      --steps_left;
      if (steps_left % 4096 == 0 && (steps_left <= 0 || limits_.spent())) return false;
      Step& step = trail_.back();
      if (step.next_arc == problem_.edges.end_arc(step.node) || hopeless(step.regret)) {
        leave();
        continue;
      }
      const int arc = step.next_arc++;
      const int next = problem_.edges.target(arc);
      const Time arrival = last_[step.node] + problem_.steps_of(arc);
      if (next == home) close(arrival, regret_after(arc));
      if (next >= home && visits_[next] < memory_) enter(next, arrival, regret_after(arc));
    }
    return true;
  }

 private:
  struct Step {
    int node = 0;
    int next_arc = 0;
    Time visit_before = 0;
    double regret = 0;  ///< The total regret of the gaps that have closed so far.
  };

  [[nodiscard]] bool hopeless(double regret) const {
    return ceiling_ - regret / longest_ <= answer_.lower;
  }

  [[nodiscard]] double regret_of(int node, Time gap) const {
    return pacing_.charge(node) + pacing_.rates[node] * static_cast<double>(gap) -
           problem_.nodes[node].payoff(gap);
  }

  /// The regret so far, with that of the steps of this arc that its visit is not charged for.
  [[nodiscard]] double regret_after(int arc) const {
    const Time spare =
        problem_.steps_of(arc) - pacing_.shortest_entries[problem_.edges.target(arc)];
    return trail_.back().regret + pacing_.price * static_cast<double>(spare);
  }

  void enter(int node, Time now, double regret) {
    if (visits_[node]++ == 0) {
      first_[node] = now;
      seen_.push_back(node);
    } else {
      regret += regret_of(node, now - last_[node]);
    }
    trail_.push_back(
        {node, problem_.edges.first_arc(node), std::exchange(last_[node], now), regret});
  }

  void leave() {
    const Step& step = trail_.back();
    last_[step.node] = step.visit_before;
    if (--visits_[step.node] == 0) seen_.pop_back();
    trail_.pop_back();
  }

  void close(Time length, double regret) {
    double earns = pacing_.price;
    for (const int node : seen_) {
      earns += pacing_.rates[node];
      regret += regret_of(node, length - last_[node] + first_[node]);
    }
    if (earns - regret / static_cast<double>(length) <= answer_.lower + answer_.rounding()) return;
    std::vector<int> cycle(trail_.size());
    std::ranges::transform(trail_, cycle.begin(), &Step::node);
    answer_.offer(problem_, std::move(cycle));
  }

  const CollectionProblem& problem_;
  const SolverLimits& limits_;
  CollectionAnswer& answer_;
  int memory_;
  Pacing pacing_;
  std::vector<Time> longest_exits_;
  double ceiling_ = 0;
  double longest_ = 0;
  std::vector<Step> trail_;
  std::vector<int> seen_;
  std::vector<int> visits_;
  std::vector<Time> first_, last_;
};

/// The loop that a closed walk makes first, which needs no memory.
std::vector<int> first_loop(const std::vector<int>& cycle) {
  for (auto again = cycle.begin(); again != cycle.end(); ++again) {
    if (const auto first = std::find(cycle.begin(), again, *again); first != again)
      return {first, again};
  }
  return cycle;
}

}  // namespace

CollectionAnswer solve_with_memory(const CollectionProblem& problem,
                                   const CollectionAnswer& unlimited, const SolverLimits& limits) {
  const int memory = problem.memory.value_or(1);
  CollectionAnswer answer{
      .upper = unlimited.upper, .depth = unlimited.depth, .states = unlimited.states};
  answer.offer(problem, first_loop(unlimited.route));
  std::vector<int> visits(problem.size());
  for (const int node : unlimited.route) ++visits[node];
  if (std::ranges::max(visits) <= memory) answer.offer(problem, unlimited.route);

  // Without a time limit, it gives up after some tens of seconds.
  std::int64_t steps_left = std::int64_t{1} << (limits.deadline.limit ? 62 : 30);
  // Less memory is quicker to search, and what it finds prunes the rest.
  for (int states = 1; states <= memory && !answer.within(problem.tolerance); ++states) {
    CycleSearch search(problem, states, limits, answer);
    for (int home = 0; home < problem.size(); ++home) {
      if (answer.within(problem.tolerance)) break;
      if (search.search_from(home, steps_left)) continue;
      answer.stopped = SolverLimits::out_of_time();
      return answer;
    }
  }
  if (!answer.within(problem.tolerance) || answer.within(0)) answer.upper = answer.lower;
  return answer;
}

}  // namespace rondo::collection
