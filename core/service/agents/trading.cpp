#include "core/service/agents/trading.h"

#include <algorithm>
#include <cmath>
#include <set>

#include "core/graph/counting.h"
#include "core/service/agents/convoy.h"

namespace rondo::service {
namespace {

struct TradeParams {
  int neighbours = 8;  ///< A site is offered to the territories of so many nearest.
  int most_passes = 12;
  /// An agent who never waits is charged this share of what an agent gains on average. The charge
  /// grows with the square of the work.
  double work_price = 0.02;
  /// A site's later visits go to the cheapest place within this share of a gap of their due time.
  double leeway = 0.25;
  /// The nanoseconds that scoring is charged, for each arrival and for each site of the district.
  double arrival_cost = 60;
  double site_cost = 6;
};
constexpr TradeParams kTrade;

class Trader {
 public:
  Trader(const ServiceProblem& district, const ShortestPaths& paths, Division& division,
         WorkBudget& budget)
      : district_(district),
        paths_(paths),
        division_(division),
        budget_(budget),
        owners_(owners_in(district, division)),
        scorer_(district, owners_) {
    double gain = 0;
    for (int at = 0; at < std::ssize(division); ++at)
      gain += std::abs(scorer_(at, division[at].cycle, division[at].agents).gain);
    work_price_ = kTrade.work_price * (gain > 0 ? gain : 1) / district.agents;
    for (int at = 0; at < std::ssize(division); ++at)
      scores_.push_back(charged(at, division[at].cycle));
  }

  /// Returns whether the site changed hands.
  bool offer(int site, const std::vector<int>& neighbours) {
    const int giver = owners_[site];
    std::set<int> takers;
    for (const int neighbour : neighbours) takers.insert(owners_[neighbour]);
    takers.erase(giver);
    if (takers.empty() || district_.sites[site].each_agent) return false;
    const Time gap = mean_gap(site);
    for (const int taker : takers) {
      owners_[site] = taker;
      const Draft given = without(giver, site);
      if (given.cycle.empty()) break;
      const Draft taken = with(taker, site, gap);
      if (taken.cycle.empty() ||
          !sum(given.score, taken.score).beats(sum(scores_[giver], scores_[taker])))
        continue;
      std::erase(division_[giver].sites, site);
      division_[taker].sites.push_back(site);
      adopt(giver, given);
      adopt(taker, taken);
      return true;
    }
    owners_[site] = giver;
    return false;
  }

 private:
  /// The best cycle so far for one side of a trade. It is empty until one has been considered.
  struct Draft {
    Schedule cycle;
    TerritoryScore score;
  };

  static TerritoryScore sum(const TerritoryScore& a, const TerritoryScore& b) {
    return {a.gain + b.gain, a.overdue + b.overdue};
  }

  void adopt(int territory, const Draft& draft) {
    division_[territory].cycle = draft.cycle;
    scores_[territory] = draft.score;
  }

  TerritoryScore charged(int territory, const Schedule& cycle) {
    const int agents = division_[territory].agents;
    budget_.spend(agents * (kTrade.arrival_cost * static_cast<double>(cycle.size()) +
                            kTrade.site_cost * district_.size()));
    TerritoryScore score = scorer_(territory, cycle, agents);
    score.gain -= work_price_ * score.work * score.work / agents;
    return score;
  }

  /// The gap that the site has now, or else the one that it would like. It is 0 if it wants none.
  [[nodiscard]] Time mean_gap(int site) const {
    const Territory& own = division_[owners_[site]];
    const auto visits = std::ranges::count(own.cycle, site, &Stop::site);
    if (visits > 0) return 1 + times_of(district_, own.cycle).back() / (visits * own.agents);
    return district_.sites[site].payoff.best_pace(district_.sites[site].visit_cost, 1).gap;
  }

  /// Tries the stops as they are, and with waits that keep the territory's period.
  void consider(int territory, const Schedule& stops, Draft& best) {
    Schedule cycle;
    paths_.connect(stops, cycle);
    const auto challenge = [&](const Schedule& draft) {
      const TerritoryScore score = charged(territory, draft);
      if (best.cycle.empty() || score.beats(best.score)) best = {draft, score};
    };
    challenge(cycle);
    const Time waited = time_waited(cycle);
    const Time longer =
        times_of(district_, cycle).back() - times_of(district_, division_[territory].cycle).back();
    if (waited > 0 && longer != 0)
      challenge(with_waits_scaled(cycle, std::max<Time>(0, waited - longer)));
  }

  /// Drops the stops at others' sites. Those that lie on the way are filled in again.
  Draft without(int territory, int site) {
    Schedule stops;
    bool keeps_a_site = false;
    for (const Stop& stop : division_[territory].cycle) {
      keeps_a_site = keeps_a_site || owners_[stop.site] == territory;
      if (owners_[stop.site] == territory || district_.sites[stop.site].each_agent) {
        stops.push_back(stop);
      } else if (!stops.empty()) {
        stops.back().wait += stop.wait;
      }
    }
    Draft best;
    if (!keeps_a_site) return best;
    consider(territory, stops, best);
    if (!has_stop_at(division_[territory].cycle, site))
      consider(territory, division_[territory].cycle, best);
    return best;
  }

  Draft with(int territory, int site, Time gap) {
    const Territory& own = division_[territory];
    Draft best;
    if (has_stop_at(own.cycle, site)) consider(territory, own.cycle, best);
    if (gap == 0) return best;
    const std::vector<Time> times = times_of(district_, own.cycle);
    const Time fewer = std::min<Time>(times.back() / (gap * own.agents), std::ssize(own.cycle));
    for (Time visits = std::max<Time>(1, fewer); visits <= fewer + 1; ++visits)
      consider(territory, with_visits(own.cycle, times, site, visits), best);
    return best;
  }

  /// The first visit goes to the cheapest place of all, and the others follow about evenly.
  [[nodiscard]] Schedule with_visits(const Schedule& cycle, const std::vector<Time>& times,
                                     int site, Time visits) const {
    const auto detour = [&](size_t at) {
      const int from = cycle[at].site;
      const int to = cycle[(at + 1) % cycle.size()].site;
      return paths_.detour(from, site, to) - paths_.leg(from, to);
    };
    const size_t first = std::ranges::min(numbers_below(cycle.size()), {}, detour);
    const double gap = static_cast<double>(times.back()) / static_cast<double>(visits);
    // This counts on past the end of the cycle, into its second period.
    const auto place_at = [&](double later) {
      const Time time = times[first] + static_cast<Time>(later * gap);
      const auto after = std::ranges::upper_bound(times, time % times.back()) - times.begin();
      return time / times.back() * std::ssize(cycle) + after - 1;
    };
    std::set<size_t, std::greater<>> places{first};
    for (Time visit = 1; visit < visits; ++visit) {
      auto place = place_at(static_cast<double>(visit) - kTrade.leeway);
      const auto last = place_at(static_cast<double>(visit) + kTrade.leeway);
      for (auto at = place + 1; at <= last; ++at) {
        if (detour(at % cycle.size()) < detour(place % cycle.size())) place = at;
      }
      places.insert(place % cycle.size());
    }
    Schedule stops = cycle;
    for (const size_t place : places)
      stops.insert(stops.begin() + static_cast<std::ptrdiff_t>(place) + 1, {site, 0});
    return stops;
  }

  const ServiceProblem& district_;
  const ShortestPaths& paths_;
  Division& division_;
  WorkBudget& budget_;
  std::vector<int> owners_;
  TerritoryScorer scorer_;
  std::vector<TerritoryScore> scores_;  ///< These include the charge on work.
  double work_price_ = 0;
};

}  // namespace

Division with_sites_traded(const ServiceProblem& district, const ShortestPaths& paths,
                           Division division, WorkBudget& budget, Random& random) {
  const std::vector<int> all = numbers_below(district.size());
  std::vector<std::vector<int>> neighbours(all.size());
  parallel_for(district.size(), [&](std::int64_t site) {
    neighbours[site] = paths.nearest(all[site], kTrade.neighbours, all);
  });
  Trader trader(district, paths, division, budget);
  std::vector<int> order = all;
  bool traded = true;
  for (int pass = 0; traded && pass < kTrade.most_passes; ++pass) {
    traded = false;
    random.shuffle(order);
    for (const int site : order) {
      if (budget.used_up()) return division;
      traded = trader.offer(site, neighbours[site]) || traded;
    }
  }
  return division;
}

}  // namespace rondo::service
