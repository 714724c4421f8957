#include "core/service/bound/flow_steps.h"

#include <algorithm>
#include <cmath>
#include <span>

#include "core/run/cutoff.h"
#include "core/service/bound/flow_matrix.h"

namespace rondo::service {
namespace {

/// A number for each variable of the programme.
struct FlowPoint {
  std::vector<double> rates;
  std::vector<double> weights;
  std::vector<double> potentials;
  double time_price = 0;
};

/// Projects a site's weights onto those that are not negative and sum to at most 1, in the metric
/// of their step lengths (Michelot, 1986).
void project_weights(std::span<double> weights, std::span<const double> lengths) {
  while (true) {
    double excess = -1;
    double length = 0;
    for (size_t at = 0; at < weights.size(); ++at) {
      weights[at] = std::max(0.0, weights[at]);
      excess += weights[at];
      length += weights[at] > 0 ? lengths[at] : 0;
    }
    if (!(excess > 0)) return;
    bool feasible = true;
    for (size_t at = 0; at < weights.size(); ++at) {
      if (weights[at] > 0) weights[at] -= lengths[at] * excess / length;
      feasible = feasible && weights[at] >= 0;
    }
    if (feasible) return;
  }
}

/// Reflects `point` in `next`, and then moves it the share `pull` of the way to `anchor`.
void reflect_and_pull(FlowPoint& point, const FlowPoint& next, const FlowPoint& anchor,
                      double pull) {
  const auto moved = [pull](double from, double mirror, double towards) {
    return (1 - pull) * (2 * mirror - from) + pull * towards;
  };
  for (const auto part : {&FlowPoint::rates, &FlowPoint::weights, &FlowPoint::potentials}) {
    std::vector<double>& numbers = point.*part;
    for (size_t at = 0; at < numbers.size(); ++at)
      numbers[at] = moved(numbers[at], (next.*part)[at], (anchor.*part)[at]);
  }
  point.time_price = moved(point.time_price, next.time_price, anchor.time_price);
}

class PrimalDualStep {
 public:
  PrimalDualStep(const FlowNetwork& network, const FlowBoundParams& params,
                 const FlowProgramme& programme)
      : network_(network), programme_(programme), matrix_(programme) {
    choose_lengths(typical_sizes(params), params);
  }

  [[nodiscard]] const FlowMatrix& matrix() const { return matrix_; }

  /// What each column earns above its toll and the price of its time.
  [[nodiscard]] std::vector<double> column_gains(const FlowPoint& point) const {
    std::vector<double> gains =
        matrix_.column_rewards(programme_.set_rewards(network_, point.weights));
    for (size_t at = 0; at < gains.size(); ++at) {
      const FlowArc& arc = programme_.columns[at].arc;
      gains[at] -= arc.cost + point.time_price * arc.time + point.potentials[arc.to] -
                   point.potentials[arc.from];
    }
    return gains;
  }

  [[nodiscard]] FlowPoint operator()(const FlowPoint& point) const {
    FlowPoint next = point;
    const std::vector<double> gains = column_gains(point);
    std::vector<double> ahead(gains.size());
    double overtime = -network_.problem().agents;
    for (size_t at = 0; at < gains.size(); ++at) {
      const FlowArc& arc = programme_.columns[at].arc;
      next.rates[at] = std::max(0.0, point.rates[at] + lengths_.rates[at] * gains[at]);
      ahead[at] = 2 * next.rates[at] - point.rates[at];
      overtime += ahead[at] * arc.time;
      if (network_.symmetric()) continue;
      next.potentials[arc.to] += lengths_.potentials[arc.to] * ahead[at];
      next.potentials[arc.from] -= lengths_.potentials[arc.from] * ahead[at];
    }
    next.time_price += lengths_.time_price * overtime;
    step_weights(matrix_.set_uses(ahead), next.weights);
    return next;
  }

 private:
  void step_weights(const std::vector<SetUse>& uses, std::vector<double>& weights) const {
    const std::vector<FlowCut>& cuts = programme_.cuts;
    for (size_t first = 0, at = 0; first < cuts.size(); first = at) {
      const double best_rate = network_.best_rate(cuts[first].site);
      for (; at < cuts.size() && cuts[at].site == cuts[first].site; ++at) {
        weights[at] +=
            lengths_.weights[at] * (best_rate - cuts[at].limit(best_rate, uses[cuts[at].set]));
      }
      project_weights(std::span(weights).subspan(first, at - first),
                      std::span(lengths_.weights).subspan(first, at - first));
    }
  }

  /// How far each variable may have to move: about as far as it is from 0.
  [[nodiscard]] FlowPoint typical_sizes(const FlowBoundParams& params) const {
    // Where no visit pays, any scale will do.
    const double scale = network_.sum_of_best_rates() > 0 ? network_.sum_of_best_rates() : 1;
    const double time_price = std::abs(programme_.time_price) + params.price_floor * scale;
    const auto move_price = [&](int site) {
      return network_.typical_move(site).cost + time_price * network_.typical_move(site).time;
    };
    FlowPoint sizes{.rates = programme_.rates(), .time_price = params.time_price_size * time_price};
    const std::vector<SetUse> uses = matrix_.set_uses(sizes.rates);
    for (size_t at = 0; at < sizes.rates.size(); ++at) {
      const FlowArc& arc = programme_.columns[at].arc;
      const double visits = std::min(uses[arc.from].entries, uses[arc.to].entries);
      sizes.rates[at] += params.rate_floor *
                         (arc.is_wait() ? 1.0 / network_.size() : visits + network_.typical_rate());
    }
    for (const FlowCut& cut : programme_.cuts) {
      sizes.weights.push_back(cut.weight +
                              params.weight_floor *
                                  std::min(1.0, move_price(cut.site) / cut.line.intercept));
    }
    for (int site = 0; site < network_.size(); ++site)
      sizes.potentials.push_back(network_.symmetric() ? 0
                                                      : params.potential_size * move_price(site));
    return sizes;
  }

  /// This is Pock and Chambolle's diagonal preconditioner (2011), for variables that are measured
  /// in their typical sizes. The steps converge whatever those are.
  void choose_lengths(const FlowPoint& sizes, const FlowBoundParams& params) {
    const double primal_weight = params.primal_weight;
    const std::vector<double> paid =
        matrix_.column_rewards(programme_.set_rewards(network_, sizes.weights));
    std::vector<double> through(network_.size(), network_.typical_rate());
    double time = 0;
    for (size_t at = 0; at < paid.size(); ++at) {
      const FlowArc& arc = programme_.columns[at].arc;
      double prices = paid[at] + sizes.time_price * arc.time;
      time += sizes.rates[at] * arc.time;
      for (const int end : {arc.from, arc.to}) {
        if (arc.from == arc.to) break;
        prices += sizes.potentials[end];
        through[end] += sizes.rates[at];
      }
      lengths_.rates.push_back(primal_weight * sizes.rates[at] / prices);
    }
    lengths_.time_price = sizes.time_price / (primal_weight * time);
    for (int site = 0; site < network_.size(); ++site)
      lengths_.potentials.push_back(sizes.potentials[site] / (primal_weight * through[site]));
    const std::vector<SetUse> uses = matrix_.set_uses(sizes.rates);
    for (size_t at = 0; at < sizes.weights.size(); ++at) {
      const FlowCut& cut = programme_.cuts[at];
      // A set that no column touches must not get an endless step.
      SetUse use = uses[cut.set];
      use.entries = std::max(use.entries, params.rate_floor * network_.typical_rate());
      const double earned = cut.limit(network_.best_rate(cut.site), use) - cut.line.slope;
      lengths_.weights.push_back(sizes.weights[at] / (primal_weight * earned));
    }
  }

  const FlowNetwork& network_;
  const FlowProgramme& programme_;
  FlowMatrix matrix_;
  FlowPoint lengths_;
};

}  // namespace

double take_primal_dual_steps(const FlowNetwork& network, const FlowBoundParams& params,
                              FlowProgramme& programme) {
  const PrimalDualStep step(network, params, programme);
  const FlowPoint anchor{programme.rates(), programme.weights(), programme.potentials,
                         programme.time_price};
  FlowPoint point = anchor;
  for (int done = 0; done < params.steps; ++done) {
    check_cutoff();
    reflect_and_pull(point, step(point), anchor, 1.0 / (done + 2));
  }
  point = step(point);

  const std::vector<double> gains = step.column_gains(point);
  for (size_t at = 0; at < gains.size(); ++at) {
    FlowColumn& column = programme.columns[at];
    column.rate = point.rates[at];
    const double price = column.arc.cost + std::abs(point.time_price) * column.arc.time;
    const bool idle = column.rate == 0 && gains[at] < -params.entry_slack * price;
    column.idle_rounds = idle ? column.idle_rounds + 1 : 0;
  }
  for (size_t at = 0; at < programme.cuts.size(); ++at) {
    FlowCut& cut = programme.cuts[at];
    cut.weight = point.weights[at];
    cut.idle_rounds = cut.weight == 0 ? cut.idle_rounds + 1 : 0;
  }
  programme.potentials = point.potentials;
  programme.time_price = point.time_price;

  constexpr double kNanosecondsPerNonzero = 1.5;
  constexpr double kNanosecondsPerVariable = 12;
  return params.steps *
         (kNanosecondsPerNonzero * static_cast<double>(step.matrix().nonzeros()) +
          kNanosecondsPerVariable * static_cast<double>(gains.size() + programme.cuts.size()));
}

}  // namespace rondo::service
