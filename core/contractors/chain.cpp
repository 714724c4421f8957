#include "core/contractors/chain.h"

#include <algorithm>
#include <atomic>
#include <limits>
#include <utility>

#include "core/run/parallel.h"

namespace rondo::contractors {

/// Passes the token down the chain, depth first, for some of the first member's states.
class Chain::Descent {
 public:
  Descent(const Chain& chain, std::vector<double>& values, std::vector<std::uint32_t>& choices,
          const std::function<bool(double)>& go_on)
      : chain_(chain), values_(values), choices_(choices), go_on_(go_on) {
    for (const Link& link : chain.links_) averages_.emplace_back(2 * link.later_states);
  }

  /// What the members before this turn are in, have chosen, and earn by it.
  struct Sofar {
    size_t state = 0;
    std::uint32_t choice = 0;
    double reward = 0;
  };

  /// `later` holds the next period's values, averaged over the earlier members' outcomes.
  void take_turn(size_t turn, int first_state, int end_state, const double* later,
                 const Sofar& sofar) {
    const Link& link = chain_.links_[turn];
    const Stage& stage = *link.stage;
    const bool last = turn + 1 == chain_.links_.size();
    double* const when_idle = averages_[turn].data();
    for (int state = first_state; state < end_state && !stopped_; ++state) {
      const int first = stage.first_option[state];
      for (int option = first; option < stage.first_option[state + 1]; ++option) {
        double* const average = when_idle + (option == first ? 0 : link.later_states);
        average_over(link, option, later, average);
        const int activity = stage.options[option].activity;
        double reward = link.rewards[option];
        for (const int earlier : working_) reward -= chain_.network_.clash(activity, earlier);
        // Work that cannot beat idling with all that later members could save never will.
        if (option != first &&
            !can_gain(link, reward + link.later_savings[option], average, when_idle))
          continue;
        const Sofar next{sofar.state * stage.size() + state,
                         sofar.choice * link.most_options + (option - first),
                         sofar.reward + reward};
        if (last) {
          record(next, *average);
          continue;
        }
        if (activity != kIdle) working_.push_back(activity);
        take_turn(turn + 1, 0, chain_.links_[turn + 1].stage->size(), average, next);
        if (activity != kIdle) working_.pop_back();
      }
      constexpr size_t kWorkBetweenChecks = 10'000'000;
      if (work_ > kWorkBetweenChecks) check();
    }
  }

  bool check() {
    stopped_ = stopped_ || !go_on_(static_cast<double>(std::exchange(work_, 0)));
    return !stopped_;
  }

 private:
  void average_over(const Link& link, int option, const double* later, double* __restrict average) {
    const std::span<const Stage::Outcome> outcomes = link.stage->outcomes_of(option);
    const size_t count = link.later_states;
    constexpr size_t kOverhead = 16;
    work_ += kOverhead + outcomes.size() * count;
    if (count == 1) {
      double sum = 0;
      for (const Stage::Outcome& outcome : outcomes) sum += outcome.chance * later[outcome.next];
      *average = sum;
      return;
    }
    const Stage::Outcome& first = outcomes.front();
    for (size_t at = 0; at < count; ++at)
      average[at] = first.chance * later[first.next * count + at];
    for (const Stage::Outcome& outcome : outcomes.subspan(1)) {
      for (size_t at = 0; at < count; ++at)
        average[at] += outcome.chance * later[outcome.next * count + at];
    }
  }

  static bool can_gain(const Link& link, double reward, const double* when_working,
                       const double* when_idle) {
    for (size_t at = 0; at < link.later_states; ++at) {
      if (reward + when_working[at] > when_idle[at]) return true;
    }
    return false;
  }

  void record(const Sofar& all, double later) {
    if (all.reward + later <= values_[all.state]) return;
    values_[all.state] = all.reward + later;
    choices_[all.state] = all.choice;
  }

  const Chain& chain_;
  std::vector<double>& values_;
  std::vector<std::uint32_t>& choices_;
  const std::function<bool(double)>& go_on_;
  /// Each turn has one entry for being idle, and one for working.
  std::vector<std::vector<double>> averages_;
  std::vector<int> working_;
  size_t work_ = 0;
  bool stopped_ = false;
};

Chain::Chain(const Works& works, const std::vector<int>& members, int period)
    : network_(works.network) {
  for (const int member : members) {
    const ContractorModel& model = works.models[member];
    for (Link& earlier : links_) {
      earlier.later_states *= model.stage(period + 1).size();
      earlier.later_options *= model.stage(period).options.size();
    }
    links_.push_back({member, &model.stage(period), model.rewards(period),
                      static_cast<std::uint32_t>(model.most_options()),
                      model.stage(period + 1).keys.size()});
    const std::vector<int> later(members.begin() + std::ssize(links_), members.end());
    std::vector<double> savings(network_.activities.size());
    for (const int activity : network_.contractors[member].activities)
      savings[activity] = network_.largest_saving(activity, later);
    links_.back().later_savings = model.stage(period).for_each_option(savings);
  }
}

void Chain::credit(const std::vector<double>& amounts) {
  for (Link& link : links_) {
    std::ranges::transform(link.rewards, link.stage->for_each_option(amounts), link.rewards.begin(),
                           std::plus());
  }
}

bool Chain::back_up(const std::vector<double>& later, std::vector<double>& values,
                    std::vector<std::uint32_t>& choices,
                    const std::function<bool(double)>& go_on) const {
  std::ranges::fill(values, -std::numeric_limits<double>::infinity());
  const std::int64_t states = links_.front().stage->size();
  constexpr size_t kStatesWorthSharing = 1000;
  const std::int64_t jobs =
      values.size() < kStatesWorthSharing ? 1 : std::min<std::int64_t>(states, 64);
  std::atomic<bool> whole = true;
  parallel_for(jobs, [&](std::int64_t job) {
    if (!whole) return;
    Descent descent(*this, values, choices, go_on);
    descent.take_turn(0, static_cast<int>(states * job / jobs),
                      static_cast<int>(states * (job + 1) / jobs), later.data(), {});
    if (!descent.check()) whole = false;
  });
  return whole;
}

std::uint64_t Chain::number(const std::vector<int>& options) const {
  std::uint64_t number = 0;
  for (const Link& link : links_) number += link.later_options * options[link.member];
  return number;
}

std::vector<double> Chain::spread(std::vector<Flow> flows) const {
  std::ranges::sort(flows, {}, &Flow::options);
  std::vector<std::vector<double>> chances(links_.size() + 1);
  spread(0, flows, chances);
  return std::move(chances.front());
}

/// This reverses the descent. Flows that agree on the members so far share those members' outcomes.
void Chain::spread(size_t turn, std::span<const Flow> flows,
                   std::vector<std::vector<double>>& chances) const {
  if (turn == links_.size()) {
    chances[turn].assign(1, flows.front().chance);
    return;
  }
  const Link& link = links_[turn];
  chances[turn].assign(link.next_states * link.later_states, 0);
  while (!flows.empty()) {
    const std::uint64_t sofar = flows.front().options / link.later_options;
    const auto others =
        std::ranges::lower_bound(flows, (sofar + 1) * link.later_options, {}, &Flow::options);
    spread(turn + 1, {flows.begin(), others}, chances);
    for (const Stage::Outcome& outcome :
         link.stage->outcomes_of(static_cast<int>(sofar % link.stage->options.size()))) {
      for (size_t at = 0; at < link.later_states; ++at)
        chances[turn][outcome.next * link.later_states + at] +=
            outcome.chance * chances[turn + 1][at];
    }
    flows = {others, flows.end()};
  }
}

}  // namespace rondo::contractors
