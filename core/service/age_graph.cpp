#include "core/service/age_graph.h"

#include <algorithm>
#include <cstdint>
#include <unordered_map>

namespace rondo {
namespace {

struct State {
  int site = 0;
  bool waiting = false;
  std::vector<Time> ages;
};

/// Packs a state into one number, as the digits of a mixed radix.
class StateCodes {
 public:
  explicit StateCodes(const ServiceProblem& problem) {
    for (const Site& site : problem.sites) oldest_.push_back(site.payoff.horizon() - 1);
  }

  [[nodiscard]] bool fit() const {
    double codes = 2.0 * static_cast<double>(oldest_.size());
    for (const Time oldest : oldest_) codes *= static_cast<double>(oldest + 1);
    return codes < 0x1p62;
  }

  /// The state `elapsed` after `from`, at `site`: just visited, or still waiting there. A move
  /// takes at least one unit, so ages from one short of the horizon on are all alike.
  [[nodiscard]] std::int64_t after(const State& from, Time elapsed, int site, bool waiting) const {
    std::int64_t code = 0;
    for (int other = 0; other < std::ssize(oldest_); ++other) {
      const Time age = other == site && !waiting ? 0 : from.ages[other] + elapsed;
      code = code * (oldest_[other] + 1) + std::min(age, oldest_[other]);
    }
    return (code * std::ssize(oldest_) + site) * 2 + (waiting ? 1 : 0);
  }

  void decode(std::int64_t code, State& state) const {
    state.waiting = code % 2 == 1;
    code /= 2;
    state.site = static_cast<int>(code % std::ssize(oldest_));
    code /= std::ssize(oldest_);
    for (auto site = std::ssize(oldest_) - 1; site >= 0; --site) {
      state.ages[site] = code % (oldest_[site] + 1);
      code /= oldest_[site] + 1;
    }
  }

  [[nodiscard]] const std::vector<Time>& oldest() const { return oldest_; }

 private:
  std::vector<Time> oldest_;
};

}  // namespace

std::optional<AgeGraph> AgeGraph::explore(const ServiceProblem& problem, int most_states) {
  const StateCodes codes(problem);
  if (!codes.fit()) return std::nullopt;
  AgeGraph ages;
  State state{0, false, codes.oldest()};
  // One period of any schedule sets every age, so one start reaches every cycle.
  std::vector<std::int64_t> found{codes.after(state, 0, 0, false)};
  std::unordered_map<std::int64_t, int> numbers{{found[0], 0}};
  const auto add_arc = [&](std::int64_t code, int site, double gain, Time time) {
    const auto [entry, is_new] = numbers.try_emplace(code, std::ssize(found));
    if (is_new) found.push_back(code);
    ages.graph.add_arc(entry->second);
    ages.visited.push_back(site);
    ages.gain.push_back(gain);
    ages.time.push_back(static_cast<double>(time));
  };
  constexpr int kArcsForEachState = 10;
  for (size_t next = 0; next < found.size(); ++next) {
    if (std::ssize(found) > most_states ||
        ages.graph.arc_count() / kArcsForEachState > most_states) {
      return std::nullopt;
    }
    codes.decode(found[next], state);
    bool may_wait = false;
    for (int to = 0; to < problem.size(); ++to) {
      if (!problem.has_move(state.site, to)) continue;
      may_wait = may_wait || problem.may_wait(state.site, to);
      if (state.waiting && !problem.may_wait(state.site, to)) continue;
      const Time time = problem.move_time(state.site, to);
      const double pays = problem.sites[to].payoff.levelled(state.ages[to] + time);
      add_arc(codes.after(state, time, to, false), to, pays - problem.move_cost(state.site, to),
              time);
    }
    if (may_wait) add_arc(codes.after(state, 1, state.site, true), kWait, -problem.wait_cost, 1);
    ages.graph.end_node();
  }
  return ages;
}

Schedule AgeGraph::schedule(std::vector<int> arcs) const {
  const auto first_visit =
      std::ranges::find_if(arcs, [&](int arc) { return visited[arc] != kWait; });
  std::rotate(arcs.begin(), first_visit, arcs.end());
  Schedule stops;
  for (const int arc : arcs) {
    if (visited[arc] == kWait) {
      ++stops.back().wait;
    } else {
      stops.push_back({visited[arc], 0});
    }
  }
  return stops;
}

}  // namespace rondo
