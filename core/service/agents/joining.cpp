#include "core/service/agents/joining.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <optional>

#include "core/graph/counting.h"
#include "core/run/cutoff.h"
#include "core/service/agents/convoy.h"

namespace rondo::service {
namespace {

struct JoinParams {
  /// A common period is up to this multiple of one of the cycles' own.
  int most_repeats = 64;
  /// A long period wastes less time, but is harder to follow. So these shares of the gain are
  /// charged for each repeat of the longest cycle, and for each stop.
  double repeat_price = 5e-4;
  double stop_price = 3e-7;
  double most_stops = 1e6;
  /// What a change of a cycle's period loses is measured at this share of it.
  double probe = 0.02;
  /// A cycle is lengthened by so many waits, each at the best of about so many places.
  int new_waits = 4;
  size_t places = 24;
};
constexpr JoinParams kJoin;

constexpr double kNoFit = std::numeric_limits<double>::infinity();

/// A territory's cycle, which can be made a little longer or shorter.
class ElasticCycle {
 public:
  ElasticCycle(const ServiceProblem& district, TerritoryScorer& scorer, int number,
               const Territory& territory)
      : district_(district),
        scorer_(scorer),
        number_(number),
        territory_(territory),
        period_(times_of(district, territory.cycle).back()),
        waited_(time_waited(territory.cycle)),
        score_(score_of(territory.cycle)) {
    const Schedule& cycle = territory.cycle;
    for (size_t at = 0; at < cycle.size(); ++at) {
      if (district.may_wait(cycle[at].site, cycle[(at + 1) % cycle.size()].site))
        waiting_places_.push_back(at);
    }
  }

  [[nodiscard]] Time period() const { return period_; }
  [[nodiscard]] double gain() const { return score_.gain; }

  /// Finds what a unit more or less loses. A breach of a `max_gap` is taken to lose `stakes`.
  void probe(double stakes) {
    const auto loss_by = [&](Time change) {
      if (change == 0) return kNoFit;
      const TerritoryScore score = score_of(changed_by(territory_.cycle, change));
      const double loss = score.overdue > score_.overdue ? stakes : score_.gain - score.gain;
      return std::max(0.0, loss) / std::abs(static_cast<double>(change));
    };
    const Time step = 1 + static_cast<Time>(kJoin.probe * static_cast<double>(period_));
    loss_if_longer_ = loss_by(waiting_places_.empty() ? 0 : step);
    loss_if_shorter_ = loss_by(-std::min(step, waited_));
  }

  struct Fit {
    Time repeats = 0;
    double loss = kNoFit;
    double stops = 0;
  };
  /// The better of the two numbers of repeats that come nearest to a period.
  [[nodiscard]] Fit fit_to(Time period) const {
    Fit best;
    for (Time repeats = std::max<Time>(1, period / period_); repeats <= period / period_ + 1;
         ++repeats) {
      if (period / repeats < period_ - waited_) continue;
      const double change =
          static_cast<double>(period - repeats * period_) / static_cast<double>(repeats);
      const double loss =
          change == 0 ? 0 : std::abs(change) * (change > 0 ? loss_if_longer_ : loss_if_shorter_);
      if (loss >= best.loss) continue;
      best = {repeats, loss,
              static_cast<double>(repeats) * territory_.agents *
                  static_cast<double>(territory_.cycle.size())};
    }
    return best;
  }

  /// The cycle must fit this period.
  [[nodiscard]] JointSchedule agents_with(Time period) const {
    const Time repeats = fit_to(period).repeats;
    const Schedule shorter = changed_by(territory_.cycle, period / repeats - period_);
    const Schedule longer = period % repeats == 0 ? shorter : changed_by(shorter, 1);
    Schedule all;
    for (Time repeat = 0; repeat < repeats; ++repeat) {
      const Schedule& round = repeat < period % repeats ? longer : shorter;
      all.insert(all.end(), round.begin(), round.end());
    }
    return spaced_out(district_, all, territory_.agents, static_cast<int>(repeats));
  }

 private:
  [[nodiscard]] TerritoryScore score_of(const Schedule& cycle) const {
    return scorer_(number_, cycle, territory_.agents);
  }

  [[nodiscard]] Schedule changed_by(Schedule cycle, Time change) const {
    if (change <= 0) return with_waits_scaled(std::move(cycle), waited_ + change);
    const size_t stride = 1 + waiting_places_.size() / kJoin.places;
    for (Time waits = std::min<Time>(kJoin.new_waits, change); waits > 0; --waits) {
      check_cutoff();
      const Time wait = change / waits;
      std::optional<TerritoryScore> best;
      size_t best_place = 0;
      for (size_t at = waits % stride; at < waiting_places_.size(); at += stride) {
        Time& tried = cycle[waiting_places_[at]].wait;
        tried += wait;
        if (const TerritoryScore score = score_of(cycle); !best || score.beats(*best)) {
          best = score;
          best_place = waiting_places_[at];
        }
        tried -= wait;
      }
      cycle[best_place].wait += wait;
      change -= wait;
    }
    return cycle;
  }

  const ServiceProblem& district_;
  TerritoryScorer& scorer_;
  int number_;
  const Territory& territory_;
  Time period_;
  Time waited_;
  TerritoryScore score_;
  std::vector<size_t> waiting_places_;
  double loss_if_longer_ = kNoFit;
  double loss_if_shorter_ = kNoFit;
};

std::optional<Time> common_period(std::vector<ElasticCycle>& cycles) {
  double stakes = 0;
  Time longest = 0;
  for (const ElasticCycle& cycle : cycles) {
    stakes += std::abs(cycle.gain());
    longest = std::max(longest, cycle.period());
  }
  if (stakes == 0) stakes = 1;
  for (ElasticCycle& cycle : cycles) cycle.probe(stakes);
  std::optional<Time> best;
  double least_loss = kNoFit;
  for (const ElasticCycle& model : cycles) {
    for (int repeats = 1; repeats <= kJoin.most_repeats; ++repeats) {
      const Time period = repeats * model.period();
      double loss =
          stakes * kJoin.repeat_price * static_cast<double>(period) / static_cast<double>(longest);
      double stops = 0;
      for (const ElasticCycle& cycle : cycles) {
        const ElasticCycle::Fit fit = cycle.fit_to(period);
        loss += fit.loss + stakes * kJoin.stop_price * fit.stops;
        stops += fit.stops;
      }
      if (loss >= least_loss || stops > kJoin.most_stops) continue;
      least_loss = loss;
      best = period;
    }
  }
  return best;
}

/// Takes agents off each convoy for as long as that loses nothing. At least one is left in all.
void drop_idle_agents(const ServiceProblem& district, TerritoryScorer& scorer, Division& division) {
  auto working = std::ssize(division);
  for (int number = 0; number < std::ssize(division); ++number) {
    auto& [sites, agents, cycle] = division[number];
    const bool needed = std::ranges::any_of(sites, [&](int site) {
      return district.sites[site].required && !district.sites[site].each_agent;
    });
    TerritoryScore score = scorer(number, cycle, agents);
    for (; agents > (needed || working == 1 ? 1 : 0); --agents) {
      const TerritoryScore fewer =
          agents > 1 ? scorer(number, cycle, agents - 1) : TerritoryScore();
      if (score.beats(fewer)) break;
      score = fewer;
    }
    if (agents == 0) --working;
  }
}

/// For each territory, a number that it has in common with all that it is tied to by shared sites.
std::vector<int> groups_in(const ServiceProblem& district, const Division& division) {
  std::vector<int> groups = numbers_below(static_cast<int>(division.size()));
  std::vector<int> last_visitor(district.size(), -1);
  for (int number = 0; number < std::ssize(division); ++number) {
    if (division[number].agents == 0) continue;
    for (const Stop& stop : division[number].cycle) {
      const int other = std::exchange(last_visitor[stop.site], number);
      if (other >= 0) std::ranges::replace(groups, int{groups[other]}, int{groups[number]});
    }
  }
  return groups;
}

}  // namespace

JointSchedule joined(const ServiceProblem& district, Division division) {
  for (Territory& territory : division) territory.cycle = tidy(std::move(territory.cycle));
  const std::vector<int> owners = owners_in(district, division);
  TerritoryScorer scorer(district, owners);
  drop_idle_agents(district, scorer, division);
  const std::vector<int> groups = groups_in(district, division);
  JointSchedule joint;
  for (int group = 0; group < std::ssize(division); ++group) {
    std::vector<ElasticCycle> cycles;
    for (int number = 0; number < std::ssize(division); ++number) {
      if (groups[number] == group && division[number].agents > 0)
        cycles.emplace_back(district, scorer, number, division[number]);
    }
    if (cycles.empty()) continue;
    const std::optional<Time> period =
        cycles.size() == 1 ? cycles.front().period() : common_period(cycles);
    if (!period) return {};
    for (const ElasticCycle& cycle : cycles)
      std::ranges::move(cycle.agents_with(*period), std::back_inserter(joint));
  }
  return joint;
}

}  // namespace rondo::service
