#include "core/service/cycle/sampling.h"

#include <algorithm>
#include <cmath>

#include "core/run/cutoff.h"

namespace rondo::service {
namespace {

constexpr int kMovesBetweenLooks = 1 << 16;

Time sample_wait(double chance, Random& random) {
  if (chance <= 0) return 0;
  const double draw = random.uniform();
  if (draw >= chance) return 0;
  return static_cast<Time>(
      std::min(std::log(draw) / std::log(chance), static_cast<double>(kLongestDuration)));
}

/// Prices every cycle of a route. A gap inside a cycle pays what it pays on the route, so only
/// the gap that wraps around, one for each site, is new. Payoffs are levelled, which makes the
/// sites that a cycle omits cost nothing.
class CycleCutter {
 public:
  CycleCutter(const ServiceProblem& problem, const SampledRoute& route)
      : problem_(problem), route_(route), last_(problem.size(), -1) {
    const int length = static_cast<int>(route.stops.size());
    steps_.resize(length);
    for (int at = 0; at < length; ++at) {
      if (at % kMovesBetweenLooks == 0) check_cutoff();
      const int site = route.stops[at].site;
      Step& step = steps_[at];
      if (at > 0) {
        const auto [from, wait] = route.stops[at - 1];
        step.time = steps_[at - 1].time + problem.move_time(from, site) + wait;
        step.spent = steps_[at - 1].spent + problem.move_cost(from, site) +
                     problem.wait_cost * static_cast<double>(wait);
      }
      step.previous = std::exchange(last_[site], at);
      if (step.previous >= 0) {
        step.pays = problem.sites[site].payoff.levelled(step.time - steps_[step.previous].time);
      }
    }
    for (const Site& site : problem.sites) {
      double most = site.payoff.levelled(1);
      for (const Time gap : site.payoff.corners()) most = std::max(most, site.payoff.levelled(gap));
      most_pay_.push_back(most);
      required_ += site.required ? 1 : 0;
    }
  }

  Schedule best(int longest, double most_work) {
    const int length = static_cast<int>(steps_.size());
    // Following a state's returns shows where the last cycle from each start ends.
    std::vector<int> next_return(length);
    std::vector<int> seen(std::ranges::max(route_.states) + 1, length);
    for (int at = length - 1; at >= 0; --at)
      next_return[at] = std::exchange(seen[route_.states[at]], at);
    for (int start = 0; start < length && static_cast<double>(work_) < most_work; ++start) {
      open_window();
      int at = start;
      for (int end = next_return[start]; end < length && end - start <= longest;
           end = next_return[end]) {
        for (; at < end; ++at) take_in(start, at);
        if (required_in_window_ == required_) consider(start, end);
        if (work_ < next_look_) continue;
        check_cutoff();
        next_look_ = work_ + kWorkBetweenLooks;
      }
    }
    return {route_.stops.begin() + best_start_, route_.stops.begin() + best_end_};
  }

 private:
  static constexpr std::int64_t kWorkBetweenLooks = 100'000;

  struct Step {
    Time time = 0;
    double spent = 0;  ///< All costs up to this arrival.
    double pays = 0;
    int previous = -1;  ///< The same site's visit before.
  };

  void open_window() {
    first_visits_.clear();
    inner_pay_ = most_wrapped_pay_ = 0;
    required_in_window_ = 0;
  }

  void take_in(int start, int at) {
    const int site = route_.stops[at].site;
    ++work_;
    last_[site] = at;
    if (steps_[at].previous >= start) {
      inner_pay_ += steps_[at].pays;
      return;
    }
    first_visits_.push_back(at);
    most_wrapped_pay_ += most_pay_[site];
    if (required_ > 0 && problem_.sites[site].required) ++required_in_window_;
  }

  void consider(int start, int end) {
    const Time period = steps_[end].time - steps_[start].time;
    const double to_beat = best_ratio_ * static_cast<double>(period);
    // This starts as an upper bound, and falls to the true sum as each wrapped gap is priced.
    double earned = inner_pay_ + most_wrapped_pay_ - (steps_[end].spent - steps_[start].spent);
    for (const int first : first_visits_) {
      if (earned <= to_beat) return;
      const int site = route_.stops[first].site;
      ++work_;
      const Time gap = period - (steps_[last_[site]].time - steps_[first].time);
      earned -= most_pay_[site] - problem_.sites[site].payoff.levelled(gap);
    }
    if (earned <= to_beat) return;
    best_ratio_ = earned / static_cast<double>(period);
    best_start_ = start;
    best_end_ = end;
  }

  const ServiceProblem& problem_;
  const SampledRoute& route_;
  std::vector<Step> steps_;
  std::vector<double> most_pay_;
  int required_ = 0;

  std::int64_t work_ = 0;
  std::int64_t next_look_ = 0;

  std::vector<int> last_;
  std::vector<int> first_visits_;
  double inner_pay_ = 0;
  double most_wrapped_pay_ = 0;
  int required_in_window_ = 0;

  double best_ratio_ = -std::numeric_limits<double>::infinity();
  int best_start_ = 0;
  int best_end_ = 0;
};

}  // namespace

SampledRoute sample_route(const Strategy& strategy, int moves, Random& random) {
  std::vector<int> first_move(strategy.states.size() + 1);
  std::vector<double> running_total;
  for (const Strategy::Move& move : strategy.moves) {
    const bool continues = first_move[move.from + 1] > 0;
    running_total.push_back(move.probability + (continues ? running_total.back() : 0));
    first_move[move.from + 1] = static_cast<int>(running_total.size());
  }
  SampledRoute route;
  for (int state = 0; std::ssize(route.states) <= moves;) {
    if (route.states.size() % kMovesBetweenLooks == 0) check_cutoff();
    const auto first = running_total.begin() + first_move[state];
    const auto last = running_total.begin() + first_move[state + 1] - 1;
    const auto drawn = std::upper_bound(first, last, random.uniform() * *last);
    const Strategy::Move& move = strategy.moves[drawn - running_total.begin()];
    route.states.push_back(state);
    route.stops.push_back({strategy.states[state].site, sample_wait(move.wait, random)});
    state = move.to;
  }
  return route;
}

Schedule best_cycle_in(const ServiceProblem& problem, const SampledRoute& route, int longest,
                       double most_work) {
  return CycleCutter(problem, route).best(longest, most_work);
}

}  // namespace rondo::service
