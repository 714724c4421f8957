#include "core/repair/group_observer.h"

#include <cmath>
#include <span>

namespace rondo::repair {
namespace {

/// The log-odds of a repair rise by this much for each factor of e by which its urgency passes the
/// price.
constexpr float kSharpness = 2;
/// An asset that is this far below the price is not offered.
constexpr float kFaintest = -7;
/// More are offered than there are crews, so that the agent may pass over the most urgent.
constexpr int kSpareOffers = 2;
/// A row starts with so many of the summary's features.
constexpr int kFeaturesOfTheFleet = 6;

/// Of two assets that are as urgent, the one that comes first in the fleet is offered first.
std::vector<Pool> in_fleet_order(std::vector<Pool> pools) {
  for (Pool& pool : pools) std::ranges::sort(pool.assets);
  return pools;
}

}  // namespace

/// A pool's assets that the budget could pay for, with the most urgent first.
struct GroupObserver::Queue {
  struct Candidate {
    float lead = 0;  ///< This is the urgency less the price.
    int asset = 0;
  };

  std::vector<Candidate> candidates;
  int crews = 0;
  /// By how much the repairs that are due within each of kStepsAhead pass what the crews can do.
  std::array<float, kStepsAhead.size()> overload{};

  /// Puts the greatest lead first, and keeps the order of equal ones. A short list is ranked by
  /// counting, in vector lanes, since a sort would mispredict every other comparison.
  void fill(std::span<const Candidate> found) {
    constexpr size_t kMostRankedByCounting = 128;
    constexpr size_t kLanes = 16;
    candidates.assign(found.begin(), found.end());
    if (found.size() < 2) return;
    if (found.size() > kMostRankedByCounting) {
      std::ranges::stable_sort(candidates, std::greater(), &Candidate::lead);
      return;
    }
    std::array<std::uint8_t, kMostRankedByCounting> equals_placed{};
    for (size_t first = 0; first < found.size(); first += kLanes) {
      const size_t count = std::min(kLanes, found.size() - first);
      std::array<float, kLanes> leads{};
      std::ranges::transform(found.subspan(first, count), leads.begin(), &Candidate::lead);
      std::array<int, kLanes> ranks{};
      for (const Candidate& other : found) {
#pragma omp simd
        for (size_t lane = 0; lane < kLanes; ++lane)
          ranks[lane] += static_cast<int>(other.lead > leads[lane]);
      }
      for (size_t lane = 0; lane < count; ++lane)
        candidates[ranks[lane] + equals_placed[ranks[lane]]++] = found[first + lane];
    }
  }

  [[nodiscard]] float lead_at(int rank) const {
    constexpr double kUsualLead = 8;
    constexpr double kLeadOfNone = -1e3;
    return rank < std::ssize(candidates) ? squashed(candidates[rank].lead, kUsualLead)
                                         : squashed(kLeadOfNone, kUsualLead);
  }
};

GroupObserver::GroupObserver(const Fleet& fleet, const Groups& groups, bool lending,
                             RiskTuning tuning)
    : Observer(fleet, in_fleet_order(pools_of(fleet, groups, lending))),
      risk_model_(fleet, tuning),
      group_of_(fleet.size()),
      size_feature_(std::log(static_cast<float>(fleet.size())) / 3 - 1),
      crews_feature_(std::log(static_cast<float>(pools().front().crews)) / 3) {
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
  thread_local std::vector<Queue::Candidate> scratch;
  scratch.resize(std::max(scratch.size(), pool.assets.size()));
  const std::span found(scratch);
  std::array<float, kStepsAhead.size()> due{};
  size_t count = 0;
  // Which assets qualify is a matter of chance, so this loop avoids a branch that would be
  // mispredicted.
  for (const int asset : pool.assets) {
    const RiskModel::Standing& standing = risk_model_.standing(asset, state.conditions[asset]);
    for (size_t ahead = 0; ahead < due.size(); ++ahead) due[ahead] += standing.due_within[ahead];
    const auto lead = static_cast<float>(standing.urgency - log_price);
    found[count] = {lead, asset};
    count += static_cast<size_t>(lead > kOutOfSight) &
             static_cast<size_t>(cost_of(asset) <= state.budget);
  }
  queue.crews = pool.crews;
  for (size_t ahead = 0; ahead < due.size(); ++ahead) {
    const float capacity = kStepsAhead[ahead] * static_cast<float>(pool.crews);
    queue.overload[ahead] = squashed((due[ahead] - capacity) / std::sqrt(capacity), 3);
  }
  queue.fill(found.first(count));
}

void GroupObserver::fill_row(const Queue& queue, int rank, const FleetState& state,
                             const RiskModel::Forecast& forecast, float* row) const {
  const auto [lead, asset] = queue.candidates[rank];
  const RiskModel::Standing& standing = risk_model_.standing(asset, state.conditions[asset]);
  const double cost = cost_of(asset);
  const double left = forecast.steps_left + 1;
  // This is the paper's budget by group size, shared out afresh from the whole budget that is left.
  const double share = state.budget / risk_model_.mean_cost() / risk_model_.spending() *
                       budget_share_[group_of_[asset]];
  const std::array own{squashed(lead, 4),
                       squashed(standing.log_hazard - forecast.log_price, 6),
                       static_cast<float>(state.conditions[asset]) / 50,
                       squashed(standing.life - left, 4),
                       squashed(left / risk_model_.cycle(asset), 1),
                       squashed(share / left - 1, 1),
                       squashed(state.budget / std::max(cost, 1e-9) - 1, 2),
                       squashed(cost / risk_model_.mean_cost() - 1, 1),
                       static_cast<float>(rank) / static_cast<float>(queue.crews),
                       queue.lead_at(rank == 0 ? 1 : 0),
                       queue.lead_at(rank + queue.crews),
                       queue.lead_at(rank + 2 * queue.crews)};
  std::ranges::copy(queue.overload, std::ranges::copy(own, row).out);
}

void GroupObserver::observe(const FleetState& state, View& view) const {
  const RiskModel::Forecast forecast = risk_model_.forecast(state);
  view.steps_left = static_cast<float>(forecast.steps_left + 2);
  view.summary = {squashed(forecast.steps_left, 3) - 1,
                  squashed(forecast.steps_left, 30) - 1,
                  squashed(fleet().horizon - state.step, 10) - 1,
                  squashed(forecast.log_cover, 0.2),
                  size_feature_,
                  crews_feature_,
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
    const int most =
        std::min(static_cast<int>(queue.candidates.size()), queue.crews + kSpareOffers);
    int offered = 0;
    while (offered < most && queue.candidates[offered].lead > kFaintest) ++offered;
    const auto first = static_cast<int>(view.offers.size());
    view.offers.resize(first + offered);
    view.priors.resize(first + offered);
    view.rows.resize(view.offers.size() * kShape.row);
    for (int rank = 0; rank < offered; ++rank) {
      const int output = first + rank;
      view.offers[output] = {queue.candidates[rank].asset, pool, output};
      view.priors[output] = kSharpness * queue.candidates[rank].lead;
      float* row = &view.rows[static_cast<size_t>(output) * kShape.row];
      fill_row(queue, rank, state, forecast,
               std::copy_n(view.summary.begin(), kFeaturesOfTheFleet, row));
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
