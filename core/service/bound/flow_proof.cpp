#include "core/service/bound/flow_proof.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "core/run/cutoff.h"
#include "core/service/bound/flow_matrix.h"

namespace rondo::service {
namespace {

class FlowProver {
 public:
  FlowProver(const FlowNetwork& network, const FlowProgramme& programme)
      : network_(network),
        programme_(programme),
        matrix_(programme),
        rewards_(programme.set_rewards(network, programme.weights())) {}

  /// Lowers the weights until hardly any column earns more than this price of its time. The price
  /// would otherwise have to rise for the whole flow, to cover the single worst move.
  [[nodiscard]] std::vector<double> weights_within(double time_price) const {
    std::vector<double> kept(rewards_.size(), 1);
    trim_for_waits(time_price, kept);
    trim_for_moves(time_price, kept);
    std::vector<double> weights = programme_.weights();
    for (size_t at = 0; at < weights.size(); ++at) weights[at] *= kept[programme_.cuts[at].set];
    return weights;
  }

  /// This is the proof. Each site earns at most the weighted mean of its limits, which is a
  /// constant and a reward for each arc, and no flow earns those faster than the best arc does.
  [[nodiscard]] double value_at(const std::vector<double>& weights, double best_rate) const {
    const std::vector<double> paid =
        matrix_.column_rewards(programme_.set_rewards(network_, weights));
    for (size_t at = 0; at < paid.size(); ++at) {
      const FlowArc& arc = programme_.columns[at].arc;
      best_rate = std::max(best_rate, (paid[at] - programme_.toll(arc)) / arc.time);
    }
    double constant = network_.sum_of_best_rates();
    for (size_t at = 0; at < weights.size(); ++at) {
      const FlowCut& cut = programme_.cuts[at];
      constant -= weights[at] * (network_.best_rate(cut.site) - cut.line.slope);
    }
    // One agent must work, and the others do so only if it pays.
    const double working = best_rate > 0 ? network_.problem().agents : 1;
    return network_.problem().neglect_value() + constant + working * best_rate;
  }

  /// This is more than rounding can have taken off any of the proof's sums.
  [[nodiscard]] double rounding_margin() const {
    double size = network_.sum_of_best_rates() + std::abs(network_.problem().neglect_value()) +
                  std::abs(programme_.time_price) + network_.problem().wait_cost;
    double at_one_site = 0;
    for (int site = 0; site < network_.size(); ++site) {
      double sum = rewards_[site].entry + std::abs(programme_.potentials[site]);
      for (const int set : matrix_.sets_holding(site)) sum += rewards_[set].entry;
      at_one_site = std::max(at_one_site, sum);
    }
    size = (size + at_one_site) * network_.problem().agents;
    constexpr double kRoundingsPerTerm = 16;
    const auto terms = static_cast<double>(programme_.cuts.size() + programme_.sets.size());
    // A payoff's best pace is found to within this share.
    constexpr double kPaceTolerance = 1e-11;
    return size *
           (kPaceTolerance + kRoundingsPerTerm * terms * std::numeric_limits<double>::epsilon());
  }

 private:
  void trim_for_waits(double time_price, std::vector<double>& kept) const {
    for (const FlowColumn& column : programme_.columns) {
      if (!column.arc.is_wait()) continue;
      const std::span<const int> sets = matrix_.sets_holding(column.arc.from);
      const double room = std::max(0.0, time_price + column.arc.cost);
      double paid = 0;
      for (const int set : sets) paid += kept[set] * rewards_[set].inside;
      if (paid <= room) continue;
      for (const int set : sets) kept[set] *= room / paid;
    }
  }

  void trim_for_moves(double time_price, std::vector<double>& kept) const {
    std::vector<SetReward> for_time(rewards_.size());
    for (size_t set = 0; set < kept.size(); ++set)
      for_time[set].inside = kept[set] * rewards_[set].inside;
    const std::vector<double> paid_for_time = matrix_.column_rewards(for_time);
    const auto crossing = [&](int set) { return kept[set] * rewards_[set].entry / 2; };
    for (size_t at = 0; at < paid_for_time.size(); ++at) {
      const FlowArc& arc = programme_.columns[at].arc;
      if (arc.is_wait()) continue;
      const double room =
          std::max(0.0, time_price * arc.time + programme_.toll(arc) - paid_for_time[at]);
      double paid = crossing(arc.from) + crossing(arc.to);
      for (const int set : matrix_.sets_crossed_by(at)) paid += crossing(set);
      if (paid <= room) continue;
      for (const int set : matrix_.sets_crossed_by(at)) kept[set] *= room / paid;
      kept[arc.from] *= room / paid;
      if (arc.to != arc.from) kept[arc.to] *= room / paid;
    }
  }

  const FlowNetwork& network_;
  const FlowProgramme& programme_;
  FlowMatrix matrix_;
  std::vector<SetReward> rewards_;
};

}  // namespace

double proven_value(const FlowNetwork& network, const FlowBoundParams& params,
                    const FlowProgramme& programme, double best_rate_left_out) {
  // A comparison with a price that has overflowed would pass over its moves.
  const auto finite = [](double number) { return std::isfinite(number); };
  if (!finite(programme.time_price) || !std::ranges::all_of(programme.potentials, finite))
    return std::numeric_limits<double>::infinity();
  const FlowProver prover(network, programme);
  // Lower weights pay no move more, so the pricing of those that are left out still holds.
  const auto value_within = [&](double time_price) {
    check_cutoff();
    return prover.value_at(prover.weights_within(time_price), best_rate_left_out);
  };
  const double time_price = std::max(programme.time_price, best_rate_left_out);
  double best = value_within(time_price);
  for (int markup = 0; markup < params.markups; ++markup) {
    const double value =
        value_within(time_price + std::ldexp(params.first_markup, markup) * std::abs(time_price));
    if (!(value < best)) break;
    best = value;
  }
  return best + prover.rounding_margin();
}

}  // namespace rondo::service
