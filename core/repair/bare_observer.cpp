#include "core/repair/bare_observer.h"

#include <cmath>
#include <limits>
#include <numeric>

#include "core/repair/redundancy.h"

namespace rondo::repair {
namespace {

/// A rarer failure looks the same as one of this chance.
constexpr double kLeastChance = 1e-8;
/// Assets are counted by the whole steps that they have left, up to so many.
constexpr int kStepsCounted = 16;
/// The backlog is shown for failures within these steps.
constexpr std::array kBacklogSteps{2, 4, 7};

/// Puts a logarithm that goes from `least` to `most` between -2 and 2.
float on_log_scale(double value, double least, double most) {
  return static_cast<float>(4 * std::log(std::max(value, least) / least) / std::log(most / least) -
                            2);
}

}  // namespace

/// How many of a pool's assets are expected to fail within each number of steps, for each crew.
struct BareObserver::Backlog {
  std::array<float, kStepsCounted + 1> within{};
  float stock = 0;
  int down = 0;
  float shortest_life = std::numeric_limits<float>::max();

  static int steps_in(float life) { return static_cast<int>(std::min<float>(life, kStepsCounted)); }
  [[nodiscard]] float feature(int steps) const { return squashed(within[steps] - 0.5 * steps, 2); }
};

BareObserver::BareObserver(const Fleet& fleet, std::vector<Pool> pools)
    : Observer(fleet, std::move(pools)), facts_(fleet.size()) {
  double cost = 0;
  for (const Asset& asset : fleet.assets) cost += asset.cost / fleet.size();
  if (cost > 0) mean_cost_ = cost;
  for (int number = 0; number < fleet.size(); ++number) {
    const Asset& asset = fleet.assets[number];
    const ByCondition<double> life = asset.wear.steps_down_to(0);
    const double relative_cost = std::max(asset.cost / mean_cost_, 1e-3);
    spending_ += relative_cost / life[kNew];
    for (int condition = 0; condition <= kNew; ++condition) {
      double in_two_steps = asset.wear.hazard(condition);
      for (int drop = 0; drop < condition; ++drop)
        in_two_steps += asset.wear.chance(drop) * asset.wear.hazard(condition - drop);
      const double share_left = life[condition] / life[kNew];
      facts_[number][condition] = {
          static_cast<float>(life[condition]),
          static_cast<float>(relative_cost * share_left),
          {static_cast<float>(4 * share_left - 2),
           on_log_scale(asset.wear.hazard(condition), kLeastChance, 1),
           on_log_scale(in_two_steps, kLeastChance, 1), squashed(life[condition] - 3, 3),
           squashed(std::log(life[kNew] / 15), 1), squashed(std::log(relative_cost), 1)}};
    }
  }
}

void BareObserver::find_covers(const FleetState& state, std::vector<Cover>& covers) const {
  constexpr size_t kHazardFeature = 1;
  covers.resize(fleet().size());
  for (int asset = 0; asset < fleet().size(); ++asset) {
    const Facts& facts = facts_[asset][state.conditions[asset]];
    covers[asset] = {facts.life, {facts.features[kHazardFeature], 0, 0}};
  }
  thread_local std::vector<int> by_life;
  for (const Bank& bank : fleet().banks) {
    by_life = bank.assets;
    std::ranges::sort(by_life, {}, [&](int asset) { return std::pair(covers[asset].life, asset); });
    const BankStanding standing(fleet(), bank, state);
    const float life = covers[by_life[bank.spares()]].life;
    const float hazard = on_log_scale(standing.hazard, kLeastChance, 1);
    for (int rank = 0; rank < std::ssize(by_life); ++rank)
      covers[by_life[rank]] = {life, {hazard, squashed(standing.spares, 1), squashed(rank, 1)}};
  }
}

BareObserver::Backlog BareObserver::backlog_of(const Pool& pool, const FleetState& state,
                                               const std::vector<Cover>& covers) const {
  Backlog backlog;
  const float share = 1.0F / static_cast<float>(pool.crews);
  for (const int asset : pool.assets) {
    const Facts& facts = facts_[asset][state.conditions[asset]];
    backlog.within[Backlog::steps_in(facts.life)] += share;
    backlog.stock += facts.stock;
    backlog.down += state.conditions[asset] == 0 ? 1 : 0;
    backlog.shortest_life = std::min(backlog.shortest_life, covers[asset].life);
  }
  std::partial_sum(backlog.within.begin(), backlog.within.end(), backlog.within.begin());
  return backlog;
}

void BareObserver::observe(const FleetState& state, View& view) const {
  const double left = fleet().horizon - state.step;
  const double repairs = state.budget / mean_cost_;
  const double paid_steps = repairs / spending_;
  const std::array of_fleet{on_log_scale(left, 1, 100),
                            on_log_scale(std::min(repairs, left * fleet().crews) + 1, 1, 1000),
                            on_log_scale(std::min(paid_steps, 4 * left) + 1, 1, 100),
                            squashed(std::log((paid_steps + 1) / left), 0.5),
                            on_log_scale(fleet().size(), 1, 1000),
                            squashed(spending_ / fleet().crews - 0.4, 0.4),
                            squashed(fleet().setup_cost / mean_cost_, 2)};
  thread_local std::vector<Cover> covers;
  find_covers(state, covers);
  const bool has_setup = fleet().setup_cost > 0;
  int rows = 0;
  view.rows.clear();
  view.offers.clear();
  view.by_odds = true;
  Backlog worst;
  for (int pool = 0; pool < std::ssize(pools()); ++pool) {
    const Backlog backlog = backlog_of(pools()[pool], state, covers);
    const std::array of_pool{backlog.feature(kBacklogSteps[0]), backlog.feature(kBacklogSteps[1]),
                             backlog.feature(kBacklogSteps[2]),
                             squashed(backlog.shortest_life - 3, 2)};
    view.rows.resize((rows + pools()[pool].assets.size()) * kShape.row);
    for (const int asset : pools()[pool].assets) {
      const Facts& facts = facts_[asset][state.conditions[asset]];
      const int steps = Backlog::steps_in(facts.life);
      const std::array in_context{
          squashed(facts.life - left, 3), squashed(facts.life - backlog.within[steps], 2),
          squashed(facts.life - backlog.shortest_life, 3), squashed(covers[asset].life - 3, 3)};
      float* row = &view.rows[static_cast<size_t>(rows) * kShape.row];
      row = std::ranges::copy(covers[asset].features, row).out;
      row = std::ranges::copy(facts.features, row).out;
      row = std::ranges::copy(in_context, row).out;
      std::ranges::copy(of_fleet, std::ranges::copy(of_pool, row).out);
      const int output = kShape.outputs * rows++;
      view.offers.push_back({asset, pool, output, false, has_setup});
      if (has_setup) view.offers.push_back({asset, pool, output + 1, true});
    }
    for (const int steps : kBacklogSteps)
      worst.within[steps] = std::max(worst.within[steps], backlog.within[steps]);
    worst.stock += backlog.stock;
    worst.down += backlog.down;
    worst.shortest_life = std::min(worst.shortest_life, backlog.shortest_life);
  }
  view.priors.assign(static_cast<size_t>(rows) * kShape.outputs, kFirstOdds);

  // The critic's values are shares of what the budget and the assets' lives would last together.
  const double stocked_steps = worst.stock / spending_;
  const double scale = std::min(left, paid_steps + stocked_steps) + 1;
  view.steps_left = static_cast<float>(scale);
  view.summary.assign(of_fleet.begin(), of_fleet.end());
  view.summary.insert(
      view.summary.end(),
      {worst.feature(kBacklogSteps[0]), worst.feature(kBacklogSteps[1]),
       worst.feature(kBacklogSteps[2]), squashed(worst.shortest_life - 3, 3),
       squashed(stocked_steps / scale, 1), squashed(paid_steps / scale, 1),
       squashed((paid_steps + stocked_steps) / left - 1, 0.5),
       squashed(worst.shortest_life / scale, 1), squashed(1.0 * worst.down / fleet().size(), 0.2)});
}

}  // namespace rondo::repair
