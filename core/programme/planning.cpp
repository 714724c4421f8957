#include "core/programme/planning.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <limits>
#include <numeric>

#include "core/io/errors.h"
#include "core/io/options.h"
#include "core/programme/works.h"
#include "core/run/parallel.h"
#include "core/run/statistics.h"

namespace rondo::programme {
namespace {

/// The steps of one asset in a forecast, and in a comparison of two settings of a policy.
constexpr double kForecastWork = 4e6;
constexpr double kTuningWork = 4e5;
/// The rest of a time limit is for the simulations.
constexpr double kShareForPrices = 0.5;

enum Stream : std::uint8_t { kTuning, kForecasting };

StopReason why_stopped(const Deadline& deadline) {
  if (stop_requested()) return StopReason::kInterrupted;
  return deadline.passed() ? StopReason::kTimeLimit : StopReason::kFinished;
}

/// The first of the settings whose policy does best. Those that there is no time for are left out.
template <typename Number, typename Maker>
Number tuned(const Portfolio& portfolio, const std::vector<Number>& settings, Maker policy_with,
             std::uint64_t seed, const Deadline& deadline) {
  std::vector<double> values(settings.size(), std::numeric_limits<double>::lowest());
  parallel_for(std::ssize(settings), [&](std::int64_t at) {
    if (why_stopped(deadline) != StopReason::kFinished) return;
    values[at] = simulate(portfolio, policy_with(settings[at]),
                          trials_within(portfolio, kTuningWork), Random(seed).fork({kTuning}))
                     .value();
  });
  return settings[std::ranges::max_element(values) - values.begin()];
}

int best_threshold(const Portfolio& portfolio, std::uint64_t seed, const Deadline& deadline) {
  // The likeliest come first, in case the time runs out.
  std::vector<int> thresholds(kNew + 1);
  std::iota(thresholds.begin(), thresholds.end(), 0);
  std::ranges::stable_sort(thresholds, {},
                           [&](int at) { return std::abs(at + 1 - portfolio.good); });
  return tuned(
      portfolio, thresholds, [&](int threshold) { return worst_first(portfolio, threshold); }, seed,
      deadline);
}

/// Leaves the relaxation solved at the terms' prices.
PolicyTerms find_terms(const Portfolio& portfolio, Relaxation& relaxation, std::uint64_t seed,
                       const Deadline& deadline, const std::function<void(double)>& tell) {
  const Prices prices = relaxation.find_prices([&](double fraction) {
    tell(fraction);
    return why_stopped(deadline) == StopReason::kFinished;
  });
  if (!portfolio.carry_over) return {prices};
  const std::vector<double> thrifts{1, 0, 0.25, 0.5, 0.7, 0.8, 0.9, 0.95, 1.05, 1.1, 1.25, 1.5};
  const auto policy_with = [&](double thrift) {
    return priced_policy(portfolio, relaxation, {prices, thrift});
  };
  return {prices, tuned(portfolio, thrifts, policy_with, seed, deadline)};
}

Simulation forecast_of(const Portfolio& portfolio, const Policy& policy, std::uint64_t seed,
                       std::vector<std::vector<RepairTally>>* tallies = nullptr) {
  return simulate(portfolio, policy, trials_within(portfolio, kForecastWork),
                  Random(seed).fork({kForecasting}), tallies);
}

BaselineForecast set_beside(const Simulation& own, const Simulation& other) {
  std::vector<double> leads(own.values.size());
  std::ranges::transform(own.values, other.values, leads.begin(), std::minus());
  return {other.value(), other.forecast, own.value() - other.value(), standard_error_of(leads)};
}

double to_three_digits(double amount) { return std::stod(fmt::format("{:.3g}", amount)); }

}  // namespace

ProgrammeResult plan_programme(const Portfolio& portfolio, std::uint64_t seed,
                               const Deadline& deadline, Progress& progress) {
  Deadline for_prices = deadline;
  if (for_prices.limit) *for_prices.limit *= kShareForPrices;
  Relaxation relaxation(portfolio);
  const PolicyTerms terms =
      find_terms(portfolio, relaxation, seed, for_prices,
                 [&](double fraction) { progress.update(fraction, "pricing the budgets"); });
  progress.clear();
  ProgrammeResult result;
  result.stopped = why_stopped(for_prices);
  result.bound = relaxation.bound();

  const Policy policy = priced_policy(portfolio, relaxation, terms);
  std::vector<std::vector<RepairTally>> tallies;
  const Simulation own = forecast_of(portfolio, policy, seed, &tallies);
  const auto beside = [&](const Policy& other) {
    return set_beside(own, forecast_of(portfolio, other, seed));
  };
  const BaselineForecast quickest = beside(quickest_gain(portfolio));
  const BaselineForecast idle = beside(worst_first(portfolio, -1));
  const int threshold = best_threshold(portfolio, seed, deadline);
  if (result.stopped == StopReason::kFinished) result.stopped = why_stopped(deadline);
  BaselineForecast worst = beside(worst_first(portfolio, threshold));
  worst.threshold = threshold;

  result.value = own.value();
  result.forecast = own.forecast;
  result.simulations = static_cast<int>(own.values.size());
  result.assets = portfolio.size();
  result.good = portfolio.good;
  result.fails_below = portfolio.fails_below;
  result.first_year = portfolio.first_year;
  result.budgets = portfolio.budgets;
  result.carry_over = portfolio.carry_over;
  result.now = survey(portfolio, portfolio.start().conditions);
  result.baselines = {{"worst_first", worst}, {"quickest_gain", quickest}, {"no_repairs", idle}};
  result.works = list_works(portfolio, policy(portfolio.start()), own, tallies);
  result.money_prices = terms.prices.money;
  result.crew_prices = terms.prices.crew;
  result.thrift = terms.thrift;
  return result;
}

BudgetResult find_budget(Portfolio portfolio, double target, std::uint64_t seed,
                         const Deadline& deadline, Progress& progress) {
  BudgetResult result{.target = target, .key = portfolio.one_budget ? "budget" : "step_budget"};
  const double given = std::ranges::max(portfolio.budgets);
  const auto meets_target = [&](double budget) {
    portfolio.set_budget(budget);
    Relaxation relaxation(portfolio);
    const std::string task = fmt::format("trying a budget of {}", budget);
    const PolicyTerms terms = find_terms(portfolio, relaxation, seed, deadline,
                                         [&](double fraction) { progress.update(fraction, task); });
    const Forecast forecast =
        forecast_of(portfolio, priced_policy(portfolio, relaxation, terms), seed).forecast;
    progress.clear();
    result.tried.push_back({budget, forecast.good_share, forecast.steps.back().good_share});
    // A sum of shares may fall short of a target by rounding alone.
    constexpr double kRounding = 1e-9;
    if (forecast.good_share < target - kRounding) return false;
    result.needed = result.tried.back();
    return true;
  };
  double every_repair = 0;
  for (const Asset& asset : portfolio.assets)
    every_repair += std::max(asset.cost, asset.replacement_cost.value_or(0));
  // Twice what could ever be spent is still enough when it is rounded.
  double enough =
      to_three_digits(2 * every_repair * (portfolio.one_budget ? portfolio.horizon() : 1));
  if (!meets_target(enough)) {
    throw Infeasible(fmt::format(
        "no budget keeps {:g}% in good condition: with money for every repair, the programme keeps "
        "{:.2f}%; give a lower {}{}",
        100 * target, 100 * result.tried.back().good_share, option_name("target"),
        portfolio.crews ? ", or more crews" : ""));
  }
  if (meets_target(0)) enough = 0;
  for (double too_little = 0; enough > 0;) {
    result.stopped = why_stopped(deadline);
    // The config's own budget is the likeliest to be near.
    double middle = too_little > 0 ? std::sqrt(too_little * enough) : enough / 2;
    if (result.tried.size() == 2 && given > 0 && given < middle) middle = given;
    middle = to_three_digits(middle);
    if (result.stopped != StopReason::kFinished || middle <= too_little || middle >= enough) break;
    (meets_target(middle) ? enough : too_little) = middle;
  }
  std::ranges::sort(result.tried, {}, &BudgetTrial::budget);
  return result;
}

}  // namespace rondo::programme
