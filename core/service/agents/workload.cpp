#include "core/service/agents/workload.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "core/graph/counting.h"
#include "core/service/cycle/search/tour.h"

namespace rondo::service {
namespace {

struct WorkloadParams {
  double tour_seconds_per_site = 5e-5;  ///< These seconds are nominal.
  /// The search is expected to get the travel of a quick tour down to this share.
  double optimism = 0.98;
  /// After 0, so many prices of time are tried. They rise by this factor, up to what all sites
  /// earn.
  int prices = 12;
  double price_step = 2.5;
  /// A gap of twice its `max_gap` costs this multiple of what all sites earn.
  double breach_weight = 10;
  /// Agents with no time to spare lose this share of it, so that spare agents go where they help.
  double haste_weight = 1e-3;
};
constexpr WorkloadParams kWorkload;

/// How often each site is visited, and what that takes in a unit of time.
struct Pacing {
  std::vector<double> rates;
  double agents = 0;
  double cost = 0;
};

class TourEstimate {
 public:
  TourEstimate(const ServiceProblem& problem, const ShortestPaths& paths,
               const std::vector<int>& tour)
      : problem_(problem), paths_(paths), tour_(tour) {
    for (size_t at = 0; at < tour.size(); ++at) {
      const int site = tour[at];
      const int next = tour[(at + 1) % tour.size()];
      const int previous = tour[(at + tour.size() - 1) % tour.size()];
      legs_.push_back(std::min(paths.leg(previous, site), paths.leg(site, next)));
      may_wait_ = may_wait_ || problem.may_wait(site, next);
      const Payoff& payoff = problem.sites[site].payoff;
      stakes_ += payoff.best_pace(0, 1 + legs_.back()).rate - payoff.final_slope();
    }
    if (stakes_ <= 0) stakes_ = 1;
  }

  [[nodiscard]] double stakes() const { return stakes_; }

  [[nodiscard]] Pacing pacing_at(double time_price) const {
    Pacing pacing{std::vector<double>(problem_.size())};
    double serving = 0;
    for (size_t at = 0; at < tour_.size(); ++at) {
      const Site& site = problem_.sites[tour_[at]];
      const auto leg = static_cast<double>(legs_[at]);
      const auto service = static_cast<double>(site.service);
      const double charge = site.visit_cost + problem_.cost_per_time * leg +
                            time_price * std::max(1.0, service + leg);
      Time gap = site.payoff.best_pace(charge, 1).gap;
      if (site.max_gap && (gap == 0 || gap > *site.max_gap)) gap = *site.max_gap;
      if (gap == 0) continue;
      const double rate = pacing.rates[tour_[at]] = 1 / static_cast<double>(gap);
      serving += rate * service;
      pacing.cost += rate * site.visit_cost;
    }
    const double travelling =
        kWorkload.optimism * std::max(0.0, agents_needed(paths_, tour_, pacing.rates) - serving);
    pacing.agents = serving + travelling;
    pacing.cost += problem_.cost_per_time * travelling;
    return pacing;
  }

  [[nodiscard]] double gain_of(const Pacing& pacing, int agents) const {
    const double load = pacing.agents / agents;
    // Agents who may not wait come too often instead.
    const double slowing = may_wait_ || load == 0 ? std::max(1.0, load) : load;
    const double busy = load / slowing;
    double gain = -pacing.cost / slowing - problem_.wait_cost * agents * (1 - busy) -
                  kWorkload.haste_weight * stakes_ * busy * busy;
    for (const int at : tour_) {
      if (pacing.rates[at] == 0) continue;
      const Site& site = problem_.sites[at];
      const double gap = std::clamp(std::round(slowing / pacing.rates[at]), 1.0,
                                    static_cast<double>(kLongestDuration));
      gain += site.payoff.levelled(static_cast<Time>(gap)) / gap;
      if (site.max_gap) {
        gain -= kWorkload.breach_weight * stakes_ *
                std::max(0.0, gap / static_cast<double>(*site.max_gap) - 1);
      }
    }
    return gain;
  }

 private:
  const ServiceProblem& problem_;
  const ShortestPaths& paths_;
  const std::vector<int>& tour_;
  std::vector<Time> legs_;  ///< The shorter of the two at each place of the tour.
  bool may_wait_ = false;
  double stakes_ = 0;  ///< The most that all sites could gain from visits.
};

}  // namespace

std::vector<int> quickly_shortened(const ServiceProblem& problem, const ShortestPaths& paths,
                                   std::vector<int> tour) {
  WorkBudget budget(kWorkload.tour_seconds_per_site * static_cast<double>(tour.size()), false);
  Random random(0);
  TourShortener(paths, tour, problem.size()).shorten(tour, budget, random);
  return tour;
}

// The sites leave the tour one by one, the rarest first, and each owes what its leaving saves.
double agents_needed(const ShortestPaths& paths, const std::vector<int>& tour,
                     const std::vector<double>& rates) {
  std::vector<size_t> rarest_first = numbers_below(tour.size());
  std::vector<size_t> after = rarest_first;
  std::vector<size_t> before = rarest_first;
  std::ranges::rotate(after, after.begin() + 1);
  std::ranges::rotate(before, before.end() - 1);
  std::ranges::stable_sort(rarest_first, {}, [&](size_t at) { return rates[tour[at]]; });
  double needed = 0;
  for (const size_t at : rarest_first) {
    const int from = tour[before[at]];
    const int to = tour[after[at]];
    const Time saved = paths.time(from, tour[at]) + paths.time(tour[at], to) - paths.time(from, to);
    needed += rates[tour[at]] * static_cast<double>(saved);
    after[before[at]] = after[at];
    before[after[at]] = before[at];
  }
  return needed;
}

std::vector<Prospect> prospects_on(const ServiceProblem& problem, const ShortestPaths& paths,
                                   const std::vector<int>& tour, int most_agents) {
  const TourEstimate estimate(problem, paths, tour);
  std::vector<Prospect> prospects(most_agents, {-std::numeric_limits<double>::infinity()});
  for (int step = 0; step <= kWorkload.prices; ++step) {
    check_cutoff();
    const Pacing pacing = estimate.pacing_at(
        step == 0 ? 0
                  : estimate.stakes() * std::pow(kWorkload.price_step, step - kWorkload.prices));
    for (int agents = 1; agents <= most_agents; ++agents) {
      const double gain = estimate.gain_of(pacing, agents);
      if (gain > prospects[agents - 1].gain) prospects[agents - 1] = {gain, pacing.rates};
    }
    if (pacing.agents <= 1) break;
  }
  return prospects;
}

}  // namespace rondo::service
