#include "core/repair/group_observer.h"

#include <cmath>

namespace rondo::repair {
namespace {

/// The log-odds of a repair rise by this much for each factor of e by which its urgency passes the
/// price.
constexpr float kSharpness = 2;
/// An asset that is this far below the price is not offered.
constexpr float kFaintest = -7;
/// More are offered than there are crews, so that the agent may pass over the most urgent.
constexpr int kSpareOffers = 2;

}  // namespace

/// A pool's assets that the budget could pay for, with the most urgent first.
struct GroupObserver::Queue {
  struct Candidate {
    float lead = 0;  ///< The urgency less the price.
    int asset = 0;
  };

  std::vector<Candidate> candidates;
  int crews = 0;
  /// By how much the repairs that are due within each of kStepsAhead pass what the crews can do.
  std::array<float, kStepsAhead.size()> overload{};

  [[nodiscard]] float lead_at(int rank) const {
    return squashed(rank < std::ssize(candidates) ? candidates[rank].lead : -1e3, 8);
  }
};

GroupObserver::GroupObserver(const Fleet& fleet, const Groups& groups, bool lending,
                             RiskTuning tuning)
    : Observer(fleet, pools_of(fleet, groups, lending)),
      risk_model_(fleet, tuning),
      group_of_(fleet.size()) {
  for (const Asset& asset : fleet.assets) costs_.push_back(asset.cost);
  for (const std::vector<int>& group : groups) {
    double spending = 1e-9;
    for (const int asset : group) {
      group_of_[asset] = static_cast<int>(budget_share_.size());
      spending += fleet.assets[asset].cost / risk_model_.mean_cost() / risk_model_.cycle(asset);
    }
    budget_share_.push_back(static_cast<double>(group.size()) / fleet.size() *
                            risk_model_.spending() / spending);
  }
}

void GroupObserver::line_up(const Pool& pool, const FleetState& state, double log_price,
                            Queue& queue) const {
  constexpr float kOutOfSight = -20;
  queue.candidates.resize(pool.assets.size());
  queue.crews = pool.crews;
  queue.overload = {};
  size_t count = 0;
  // Which assets qualify is a matter of chance, so this loop avoids a branch that would be
  // mispredicted.
  for (const int asset : pool.assets) {
    const RiskModel::Standing& standing = risk_model_.standing(asset, state.conditions[asset]);
    for (size_t ahead = 0; ahead < kStepsAhead.size(); ++ahead)
      queue.overload[ahead] += standing.due_within[ahead];
    const auto lead = static_cast<float>(standing.urgency - log_price);
    queue.candidates[count] = {lead, asset};
    count += static_cast<size_t>(lead > kOutOfSight) &
             static_cast<size_t>(costs_[asset] <= state.budget);
  }
  queue.candidates.resize(count);
  for (size_t ahead = 0; ahead < kStepsAhead.size(); ++ahead) {
    const float capacity = kStepsAhead[ahead] * static_cast<float>(pool.crews);
    queue.overload[ahead] = squashed((queue.overload[ahead] - capacity) / std::sqrt(capacity), 3);
  }
  std::ranges::sort(queue.candidates, [](const Queue::Candidate& a, const Queue::Candidate& b) {
    return a.lead != b.lead ? a.lead > b.lead : a.asset < b.asset;
  });
}

void GroupObserver::add_row(const Queue& queue, int rank, const FleetState& state,
                            const RiskModel::Forecast& forecast, View& view) const {
  const auto [lead, asset] = queue.candidates[rank];
  const RiskModel::Standing& standing = risk_model_.standing(asset, state.conditions[asset]);
  const double cost = costs_[asset];
  const double left = forecast.steps_left + 1;
  // This is the paper's budget by group size, shared out afresh from the whole budget that is left.
  const double share = state.budget / risk_model_.mean_cost() / risk_model_.spending() *
                       budget_share_[group_of_[asset]];
  view.priors.push_back(kSharpness * lead);
  view.rows.insert(view.rows.end(), view.summary.begin(), view.summary.begin() + 6);
  view.rows.insert(
      view.rows.end(),
      {squashed(lead, 4), squashed(standing.log_hazard - forecast.log_price, 6),
       static_cast<float>(state.conditions[asset]) / 50, squashed(standing.life - left, 4),
       squashed(left / risk_model_.cycle(asset), 1), squashed(share / left - 1, 1),
       squashed(state.budget / std::max(cost, 1e-9) - 1, 2),
       squashed(cost / risk_model_.mean_cost() - 1, 1),
       static_cast<float>(rank) / static_cast<float>(queue.crews), queue.lead_at(rank == 0 ? 1 : 0),
       queue.lead_at(rank + queue.crews), queue.lead_at(rank + 2 * queue.crews)});
  view.rows.insert(view.rows.end(), queue.overload.begin(), queue.overload.end());
}

void GroupObserver::observe(const FleetState& state, View& view) const {
  const RiskModel::Forecast forecast = risk_model_.forecast(state);
  view.steps_left = static_cast<float>(forecast.steps_left + 2);
  view.summary = {squashed(forecast.steps_left, 3) - 1,
                  squashed(forecast.steps_left, 30) - 1,
                  squashed(fleet().horizon - state.step, 10) - 1,
                  squashed(forecast.log_cover, 0.2),
                  std::log(static_cast<float>(fleet().size())) / 3 - 1,
                  std::log(static_cast<float>(pools().front().crews)) / 3,
                  squashed(state.budget / risk_model_.mean_cost(), 3) - 1,
                  squashed(risk_model_.spending() / fleet().crews, 1)};
  view.rows.clear();
  view.priors.clear();
  view.offers.clear();
  view.by_odds = false;
  thread_local Queue queue;
  std::array<float, 6> pressure{};
  for (int pool = 0; pool < std::ssize(pools()); ++pool) {
    line_up(pools()[pool], state, forecast.log_price, queue);
    const int offered =
        std::min(static_cast<int>(queue.candidates.size()), queue.crews + kSpareOffers);
    for (int rank = 0; rank < offered && queue.candidates[rank].lead > kFaintest; ++rank) {
      view.offers.push_back(
          {queue.candidates[rank].asset, pool, static_cast<int>(view.priors.size())});
      add_row(queue, rank, state, forecast, view);
    }
    const std::array here{
        queue.lead_at(0),  queue.lead_at(queue.crews), queue.lead_at(2 * queue.crews),
        queue.overload[0], queue.overload[1],          queue.overload[2]};
    for (size_t at = 0; at < here.size(); ++at)
      pressure[at] = pool == 0 ? here[at] : std::max(pressure[at], here[at]);
  }
  view.summary.insert(view.summary.end(), pressure.begin(), pressure.end());
  // The last of the budget goes to the most urgent, whatever their group.
  if (pools().size() > 1) {
    std::ranges::stable_sort(view.offers, std::greater(),
                             [&](const Offer& offer) { return view.priors[offer.output]; });
  }
}

}  // namespace rondo::repair
