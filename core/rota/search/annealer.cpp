#include "core/rota/search/annealer.h"

#include <cmath>

#include "core/rota/search/ruin.h"

namespace rondo::rota {
namespace {

/// From here on work is all but free, so that no value is given up for less of it.
constexpr double kLastStretch = 0.96;
constexpr double kNanosecondsForAPlace = 15;
constexpr int kStepsBetweenPriceChanges = 200;

/// From 0, where the crews have room to spare, to 1, where sites go short for the lack of it.
double scarcity(const RotaSearchData& data, const Rota& rota) {
  const RotaProblem& problem = data.problem;
  const WorkingRota working(data, rota);
  double lost = 0;
  for (const int site : data.customers)
    lost += std::max(0.0, data.ideal_earnings[site] - working.tally_of(site).earned);
  const Tally& tally = working.sums().tally;
  double loaded = 0;
  for (int slot = 0; slot < problem.slots(); ++slot) {
    for (const int site : rota[slot])
      loaded += problem.rules[site].load / std::max(1e-9, problem.crew_of(slot).capacity);
  }
  const double fill = std::max(tally.fill, loaded) / std::max(1, tally.shifts);
  const bool worth_more_than_travel =
      data.visit_worth > problem.places.cost_per_time * data.short_move;
  return worth_more_than_travel ? std::clamp((fill - 0.8) / 0.15, 0.0, 1.0) *
                                      std::min(1.0, lost / (0.04 * data.visit_worth * data.visits))
                                : 0;
}

/// More than it could cost to give each of the site's visits a shift of its own.
double first_absence_price(const RotaSearchData& data, int site, double work_price) {
  const RotaProblem& problem = data.problem;
  double shift = 0;
  for (const Crew& crew : problem.crews) {
    shift = std::max(shift, crew.shift_cost + (work_price + problem.places.cost_per_time) *
                                                  static_cast<double>(crew.working_time()));
  }
  return std::abs(data.ideal_earnings[site]) + 20 * data.visit_worth +
         static_cast<double>(data.ideal_days[site].size()) * (shift + problem.prefer.same_days);
}

/// A rule's price rises while the walk breaks it more than half the time, and fast if it always
/// does.
double adapted(double price, int breaking, int steps) {
  const double share = static_cast<double>(breaking) / std::max(1, steps);
  return std::clamp(price * (share == 1 ? 1.3 : std::exp(0.1 * (share - 0.5))), 1e-6, 1e12);
}

}  // namespace

RotaAnnealer::RotaAnnealer(const RotaSearchData& data, Rota start, double seconds, Random& random)
    : current_(std::move(start)), absence_prices_(data.problem.size()) {
  const RotaProblem& problem = data.problem;
  best_.challenge(problem, current_);
  const double leisure = std::min(1.0, std::sqrt(seconds / (0.01 * data.visits)));
  // Where room is scarce, sites must outbid each other, and that takes more heat than routing does.
  const double scarce = scarcity(data, current_);
  const auto blend = [&](double roomy, double tight) {
    return GeometricSchedule{roomy, tight}.at(scarce);
  };
  double price = random.around(blend(0.01 + 0.09 * leisure * leisure * leisure, 1), blend(2, 1.6)) *
                 data.natural_work_price();
  double heat =
      random.around(1.7, 1.3) * leisure * leisure * data.short_move + 0.1 * data.short_move;
  // A walk that is to keep customers on their days must not find it cheap to move them.
  if (problem.prefer.same_days > 0)
    price = std::min(price, blend(problem.prefer.same_days / heat / 4, price));
  work_price_ = {price, price * blend(0.2, 0.7)};
  const double worth = data.visit_worth / (price + problem.places.cost_per_time);
  heat_ = {blend(heat, 0.9 * worth * std::sqrt(leisure)),
           blend(0.05 * data.short_move, 0.1 * worth)};
  double load = 0;
  for (const int site : data.customers)
    load += problem.rules[site].load / static_cast<double>(data.customers.size());
  overload_price_ = load > 0 ? 3 * data.short_move / load : 1;
  missing_move_price_ = data.short_move;
  for (const int site : data.customers)
    absence_prices_[site] = first_absence_price(data, site, price);
}

RotaAnnealer::RotaAnnealer(const RotaSearchData& data, const Checkpoint& checkpoint,
                           const std::string& name)
    : current_(checkpoint.lists(name + ".current")),
      absence_prices_(checkpoint.array<double>(name + ".absence")) {
  best_.challenge(data.problem, checkpoint.lists(name + ".best"));
  const auto numbers = checkpoint.array<double>(name + ".temper");
  heat_ = {numbers.at(0), numbers.at(1)};
  work_price_ = {numbers.at(2), numbers.at(3)};
  overload_price_ = numbers.at(4);
  missing_move_price_ = numbers.at(5);
}

void RotaAnnealer::save(Checkpoint& checkpoint, const std::string& name) const {
  checkpoint.put_lists(name + ".current", current_);
  checkpoint.put_lists(name + ".best", best_.rota);
  checkpoint.put(name + ".absence", absence_prices_);
  checkpoint.put(name + ".temper",
                 std::vector{heat_.first, heat_.last, work_price_.first, work_price_.last,
                             overload_price_, missing_move_price_});
}

double RotaAnnealer::energy(const WorkingRota& working, const Prices& prices) const {
  const RotaSearchData& data = working.data();
  const WorkingRota::Sums& sums = working.sums();
  const RotaScore score(data.problem, sums.tally, data.mean_hours);
  return (score.ranking_penalty - score.value) * static_cast<double>(data.problem.period()) +
         prices.work * static_cast<double>(sums.tally.busy) +
         prices.overdue * static_cast<double>(sums.tally.overdue_days) +
         prices.overload * sums.overload + prices.missing_move * sums.missing_moves;
}

void RotaAnnealer::walk(const RotaSearchData& data, double progress, WorkBudget& budget,
                        Random& random) {
  if (data.customers.empty()) return;
  const RotaProblem& problem = data.problem;
  const double fading_price = work_price_.at(progress);
  Prices prices = Prices::for_work(data, fading_price * (progress < kLastStretch ? 1 : 1e-3));
  const double travel_price = prices.work + problem.places.cost_per_time;
  const double temperature = heat_.at(progress) * travel_price;
  const double rule_price = fading_price + problem.places.cost_per_time;
  prices.absence = absence_prices_;
  const int round =
      std::min(kStepsBetweenPriceChanges, 10 * static_cast<int>(data.customers.size()));
  WorkingRota working(data, current_, best_.score.tally.mean_fill());
  Inserter inserter(working, prices, random);
  Ruin ruin(working, inserter, random);
  RotaScore record = best_.score;
  Rota found;
  while (!budget.used_up()) {
    prices.overload = overload_price_ * rule_price;
    prices.missing_move = missing_move_price_ * rule_price;
    double level = energy(working, prices);
    int steps = 0;
    int overloaded = 0;
    int broken = 0;
    for (; steps < round && !budget.used_up(); ++steps) {
      prices.visit =
          working.sums().tally.unmet > 0 && random.chance(0.3) ? 10 * data.visit_worth : 0;
      ruin.reshape();
      budget.spend(kNanosecondsForAPlace * (300 + inserter.take_effort()));
      const WorkingRota::Sums& sums = working.settle();
      if (const RotaScore score(problem, sums.tally, data.mean_hours);
          sums.keep_all_rules() && score.beats(record)) {
        record = score;
        working.copy_to(found);
      }
      const double new_level = energy(working, prices);
      double rise = new_level - level;
      for (size_t at = 0; at < working.changed_sites().size(); ++at) {
        const int site = working.changed_sites()[at];
        rise +=
            absence_prices_[site] * (working.tally_of(site).unmet - working.tally_before(at).unmet);
      }
      if (sums.late_shifts == 0 && rise < -temperature * std::log(random.uniform())) {
        working.commit();
        level = new_level;
      } else {
        working.undo();
      }
      overloaded += working.sums().overloaded_shifts > 0 ? 1 : 0;
      broken += working.sums().missing_moves > 0 ? 1 : 0;
    }
    overload_price_ = adapted(overload_price_, overloaded, steps);
    missing_move_price_ = adapted(missing_move_price_, broken, steps);
    for (const int site : data.customers) {
      if (working.tally_of(site).unmet > 0 &&
          absence_prices_[site] < 1e3 * first_absence_price(data, site, work_price_.first))
        absence_prices_[site] *= 1.05;
    }
  }
  working.copy_to(current_);
  if (!found.empty()) best_.challenge(problem, found);
}

}  // namespace rondo::rota
