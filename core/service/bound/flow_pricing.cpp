#include "core/service/bound/flow_pricing.h"

#include <algorithm>
#include <cmath>
#include <functional>

#include "core/run/parallel.h"

namespace rondo::service {
namespace {

/// A move's destination, and what it earns above its toll for each unit of its time.
struct PricedMove {
  double rate = 0;
  int to = 0;
};

class MovePricer {
 public:
  MovePricer(const FlowNetwork& network, const FlowProgramme& programme)
      : network_(network),
        programme_(programme),
        rewards_(programme.set_rewards(network, programme.weights())),
        paying_sets_(network.size()),
        known_(network.size()) {
    for (int site = 0; site < network.size(); ++site) at_end_.push_back(rewards_[site].entry / 2);
    for (int set = network.size(); set < std::ssize(rewards_); ++set) {
      if (rewards_[set].entry == 0) continue;
      const std::vector<int>& members = programme.sets[set];
      pairs_ += static_cast<double>(members.size() * members.size());
      for (const int site : members) {
        paying_sets_[site].push_back(set);
        at_end_[site] += rewards_[set].entry / 2;
      }
    }
    for (const FlowColumn& column : programme.columns) {
      if (!column.arc.is_wait()) known_[column.arc.from].push_back(column.arc.to);
    }
  }

  /// How many pairs of sites share a set, counted once for each set.
  [[nodiscard]] double pairs() const { return pairs_; }

  /// The best `count` moves from a site that have no column and earn over `least`, the best first.
  [[nodiscard]] std::vector<PricedMove> best_from(int from, int count, double least) const {
    const int first = network_.symmetric() ? from : 0;
    // What the sets that hold both ends pay. They are not crossed.
    std::vector<SetReward> shared(network_.size());
    for (const int set : paying_sets_[from]) {
      const std::vector<int>& members = programme_.sets[set];
      const SetReward reward = rewards_[set];
      for (auto to = std::ranges::lower_bound(members, first); to != members.end(); ++to) {
        shared[*to].entry += reward.entry;
        shared[*to].inside += reward.inside;
      }
    }
    std::vector<PricedMove> best;
    for (int to = first; to < network_.size(); ++to) {
      if (!network_.problem().has_move(from, to)) continue;
      const FlowArc arc = network_.move(from, to);
      const double gain = at_end_[from] + at_end_[to] - shared[to].entry +
                          shared[to].inside * arc.time - programme_.toll(arc);
      if (gain <= least * arc.time || std::ranges::count(known_[from], to) > 0) continue;
      const PricedMove move{gain / arc.time, to};
      best.insert(std::ranges::upper_bound(best, move.rate, std::greater(), &PricedMove::rate),
                  move);
      if (std::ssize(best) > count) best.pop_back();
      if (std::ssize(best) == count) least = best.back().rate;
    }
    return best;
  }

 private:
  const FlowNetwork& network_;
  const FlowProgramme& programme_;
  std::vector<SetReward> rewards_;
  std::vector<std::vector<int>> paying_sets_;
  std::vector<std::vector<int>> known_;  ///< The destinations of each site's columns.
  /// What a move earns at this end, if it crosses every set that holds the site.
  std::vector<double> at_end_;
  double pairs_ = 0;
};

}  // namespace

MovePricing add_gainful_moves(const FlowNetwork& network, const FlowBoundParams& params,
                              FlowProgramme& programme) {
  const MovePricer pricer(network, programme);
  const double least = programme.time_price - params.entry_slack * std::abs(programme.time_price);
  std::vector<std::vector<PricedMove>> best(network.size());
  parallel_for(network.size(), [&](std::int64_t from) {
    best[from] = pricer.best_from(static_cast<int>(from), params.new_moves + 1, least);
  });

  constexpr double kNanosecondsPerMove = 6;
  constexpr double kNanosecondsPerPair = 0.7;
  const double moves = static_cast<double>(network.size()) * network.size();
  MovePricing pricing{least, (kNanosecondsPerMove * moves + kNanosecondsPerPair * pricer.pairs()) /
                                 (network.symmetric() ? 2 : 1)};
  for (int from = 0; from < network.size(); ++from) {
    if (std::ssize(best[from]) > params.new_moves) {
      pricing.best_rate_left_out = std::max(pricing.best_rate_left_out, best[from].back().rate);
      best[from].pop_back();
    }
    for (const PricedMove& move : best[from])
      programme.columns.push_back({network.move(from, move.to)});
  }
  return pricing;
}

}  // namespace rondo::service
