#include "core/programme/simulation.h"

#include <algorithm>
#include <array>
#include <numeric>

#include "core/run/statistics.h"

namespace rondo::programme {
namespace {

constexpr double kFewestTrials = 4;
constexpr double kMostTrials = 4000;

/// Repairs the chosen assets and wears the others.
StepForecast take_step(const Portfolio& portfolio, const std::vector<int>& chosen,
                       PortfolioState& state, Random& luck, std::vector<RepairTally>* tallies) {
  std::vector<bool> is_chosen(portfolio.size());
  for (const int asset : chosen) is_chosen[asset] = true;
  double spent = 0;
  for (int at = 0; at < portfolio.size(); ++at) {
    const Asset& asset = portfolio.assets[at];
    const int before = state.conditions[at];
    // Either way takes one draw, so that later luck does not depend on the choice.
    if (!is_chosen[at]) {
      state.conditions[at] = portfolio.wears[asset.wear].worn(before, luck.uniform());
      continue;
    }
    const std::vector<std::uint8_t>& outcomes = portfolio.outcomes(asset, before);
    state.conditions[at] = luck.pick(outcomes);
    spent += portfolio.cost(asset, before);
    if (tallies == nullptr) continue;
    RepairTally& tally = (*tallies)[at];
    ++tally.repairs;
    if (portfolio.is_replaced(asset, before)) ++tally.replacements;
    tally.before += before;
    tally.after +=
        std::reduce(outcomes.begin(), outcomes.end(), 0.0) / static_cast<double>(outcomes.size());
  }
  StepForecast step = survey(portfolio, state.conditions);
  step.spent = spent;
  step.repairs = static_cast<double>(chosen.size());
  return step;
}

constexpr std::array kStepFigures{&StepForecast::spent, &StepForecast::repairs,
                                  &StepForecast::good_share, &StepForecast::failed_share,
                                  &StepForecast::mean_condition};

}  // namespace

double Simulation::value() const { return mean_of(values); }

int trials_within(const Portfolio& portfolio, double work) {
  return static_cast<int>(
      std::clamp(work / portfolio.size() / portfolio.horizon(), kFewestTrials, kMostTrials));
}

StepForecast survey(const Portfolio& portfolio, const std::vector<std::uint8_t>& conditions) {
  StepForecast sums;
  double total = 0;
  for (int at = 0; at < portfolio.size(); ++at) {
    const double weight = portfolio.assets[at].weight;
    total += weight;
    sums.good_share += conditions[at] >= portfolio.good ? weight : 0;
    sums.failed_share += conditions[at] < portfolio.fails_below ? weight : 0;
    sums.mean_condition += weight * conditions[at];
  }
  return {0, 0, sums.good_share / total, sums.failed_share / total, sums.mean_condition / total};
}

Simulation simulate(const Portfolio& portfolio, const Policy& policy, int trials, Random luck,
                    std::vector<std::vector<RepairTally>>* tallies) {
  const int horizon = portfolio.horizon();
  if (tallies != nullptr) tallies->assign(horizon, std::vector<RepairTally>(portfolio.size()));
  Simulation simulation;
  Forecast& forecast = simulation.forecast;
  forecast.steps.resize(horizon);
  for (int trial = 0; trial < trials; ++trial) {
    double sum = 0;
    double saved = 0;
    for (PortfolioState state = portfolio.start(); state.step < horizon; ++state.step) {
      state.budget = saved + portfolio.budgets[state.step];
      const StepForecast step = take_step(portfolio, policy(state), state, luck,
                                          tallies != nullptr ? &(*tallies)[state.step] : nullptr);
      if (portfolio.carry_over) saved = std::max(0.0, state.budget - step.spent);
      sum += step.good_share - portfolio.failure_penalty * step.failed_share;
      for (const auto figure : kStepFigures) forecast.steps[state.step].*figure += step.*figure;
    }
    simulation.values.push_back(sum / horizon);
  }
  for (StepForecast& step : forecast.steps) {
    for (const auto figure : kStepFigures) step.*figure /= trials;
    forecast.good_share += step.good_share / horizon;
    forecast.failed_share += step.failed_share / horizon;
    forecast.spent += step.spent;
    forecast.repairs += step.repairs;
  }
  forecast.standard_error = standard_error_of(simulation.values);
  return simulation;
}

}  // namespace rondo::programme
