#include "core/rota/search/annealer.h"

#include <algorithm>
#include <cmath>

#include "core/rota/search/ruin.h"

namespace rondo::rota {
namespace {

/// This is 0 where the crews have room to spare, and 1 where sites go short for the lack of it.
double scarcity_of(const RotaSearchData& data, const Rota& rota, const ScarcityParams& params) {
  constexpr double kLeastCapacity = 1e-9;
  const RotaProblem& problem = data.problem;
  if (data.visit_worth <= data.travel_price * data.short_move) return 0;
  const WorkingRota working(data, rota);
  double lost = 0;
  for (const int site : data.customers)
    lost += std::max(0.0, data.ideal_earnings[site] - working.tally_of(site).earned);
  double loaded = 0;
  for (int slot = 0; slot < problem.slots(); ++slot) {
    if (!problem.crew_of(slot).reload.at.empty()) continue;
    for (const int site : rota[slot])
      loaded += problem.rules[site].load / std::max(kLeastCapacity, problem.crew_of(slot).capacity);
  }
  const Tally& tally = working.sums().tally;
  const double fill = std::max(tally.fill, loaded) / std::max(1, tally.shifts);
  return std::clamp((fill - params.least_fill) / params.fill_range, 0.0, 1.0) *
         std::min(1.0, lost / (params.lost_share * data.visit_worth * data.visits));
}

/// What the annealing lowers: the rota's loss over one cycle, with its work and broken rules
/// priced.
double annealing_energy(const WorkingRota& working, const Prices& prices) {
  const RotaSearchData& data = working.data();
  const WorkingRota::Sums& sums = working.sums();
  const RotaScore score(data.problem, sums.tally, data.mean_hours);
  return (score.ranking_penalty - score.value) * static_cast<double>(data.problem.period()) +
         prices.work * static_cast<double>(sums.tally.busy) +
         prices.overdue * static_cast<double>(sums.tally.overdue_days) +
         prices.overload * sums.overload + prices.overrun * static_cast<double>(sums.overrun) +
         prices.missing_move * sums.missing_moves;
}

}  // namespace

RotaAnnealer::RotaAnnealer(const RotaSearchData& data, const RotaAnnealerParams& params, Rota start,
                           double seconds, Random& random)
    : data_(data),
      params_(params),
      current_(std::move(start)),
      overrun_price_(params.penalty.least_overrun),
      absence_prices_(data.problem.size()) {
  best_.challenge(data.problem, current_);
  draw_schedules(seconds, random);
  double mean_load = 0;
  for (const int site : data.customers) {
    mean_load += data.problem.rules[site].load / static_cast<double>(data.customers.size());
    absence_prices_[site] = first_absence_price(site);
  }
  state_.overload_price =
      mean_load > 0 ? params.penalty.first_overload * data.short_move / mean_load : 1;
  state_.missing_move_price = data.short_move;
}

RotaAnnealer::RotaAnnealer(const RotaSearchData& data, const RotaAnnealerParams& params,
                           const Checkpoint& checkpoint, const std::string& name)
    : data_(data),
      params_(params),
      current_(checkpoint.lists(name + ".current")),
      state_(get_state<State>(checkpoint, name)),
      overrun_price_(checkpoint.has(name + ".overrun")
                         ? checkpoint.number<double>(name + ".overrun")
                         : params.penalty.least_overrun),
      absence_prices_(checkpoint.array<double>(name + ".absence")) {
  best_.challenge(data.problem, checkpoint.lists(name + ".best"));
}

void RotaAnnealer::save(Checkpoint& checkpoint, const std::string& name) const {
  checkpoint.put_lists(name + ".current", current_);
  checkpoint.put_lists(name + ".best", best_.solution);
  checkpoint.put(name + ".absence", absence_prices_);
  checkpoint.put_number(name + ".overrun", overrun_price_);
  put_state(checkpoint, name, state_);
}

void RotaAnnealer::draw_schedules(double seconds, Random& random) {
  const RotaProblem& problem = data_.problem;
  const WorkPriceParams& work = params_.work_price;
  const RotaTemperatureParams& heat = params_.temperature;
  const double leisure =
      std::min(1.0, std::sqrt(seconds / (params_.leisurely_seconds * data_.visits)));
  const double scarcity = scarcity_of(data_, current_, params_.scarcity);

  const ByScarcity usual_price{
      work.first_roomy + work.first_roomy_at_leisure * leisure * leisure * leisure,
      work.first_scarce};
  double price = random.around(usual_price.at(scarcity), work.spread.at(scarcity)) *
                 data_.natural_work_price();
  const double first_roomy =
      random.around(heat.first_roomy, heat.first_spread) * leisure * leisure * data_.short_move +
      heat.least_first_roomy * data_.short_move;
  if (problem.prefer.same_days > 0) {
    const double cap = problem.prefer.same_days / first_roomy / work.temperatures_for_a_moved_day;
    price = std::min(price, ByScarcity{cap, price}.at(scarcity));
  }
  state_.work_price = {price, price * work.last_share.at(scarcity)};

  const double worth = data_.visit_worth / (price + data_.travel_price);
  const ByScarcity first{first_roomy, heat.first_scarce * worth * std::sqrt(leisure)};
  const ByScarcity last{heat.last_roomy * data_.short_move, heat.last_scarce * worth};
  state_.temperature = {first.at(scarcity), last.at(scarcity)};
}

// This is more than it could cost to give each of the site's visits a shift of its own.
double RotaAnnealer::first_absence_price(int site) const {
  const RotaProblem& problem = data_.problem;
  const double time_price = state_.work_price.first + data_.travel_price;
  double shift = 0;
  for (const Crew& crew : problem.crews)
    shift =
        std::max(shift, crew.shift_cost + time_price * static_cast<double>(crew.working_time()));
  return std::abs(data_.ideal_earnings[site]) + params_.penalty.first_absence * data_.visit_worth +
         static_cast<double>(data_.ideal_days[site].size()) * problem.rules[site].times *
             (shift + problem.prefer.same_days);
}

double RotaAnnealer::with_absences(double rise, const WorkingRota& working) const {
  for (size_t at = 0; at < working.changed_sites().size(); ++at) {
    const int site = working.changed_sites()[at];
    rise += absence_prices_[site] * (working.tally_of(site).unmet - working.tally_before(at).unmet);
  }
  return rise;
}

double RotaAnnealer::draw_visit_price(const WorkingRota& working, Random& random) const {
  const PenaltyParams& penalty = params_.penalty;
  if (working.sums().tally.unmet > 0 && random.chance(penalty.crowding_chance))
    return penalty.crowding_price * data_.visit_worth;
  if (data_.problem.contracts != Contracts::kStretch || !random.chance(penalty.sharing_chance))
    return 0;
  const int site = random.pick(working.customers());
  const auto asked =
      static_cast<double>(data_.ideal_days[site].size()) * data_.problem.rules[site].times;
  const double stretch = asked / std::max(1.0, static_cast<double>(working.slots_of(site).size()));
  return stretch > 1 ? random.around(data_.worth_at_stretch(site, stretch), penalty.sharing_spread)
                     : 0;
}

void RotaAnnealer::update_prices(const Violations& violations, double progress,
                                 const WorkingRota& working) {
  const PenaltyParams& penalty = params_.penalty;
  const double first_aim = std::max(
      penalty.last_breaches,
      (data_.has_windows ? penalty.first_breaches_with_windows : penalty.first_breaches_per_shift) *
          working.sums().worked_shifts);
  const double aim =
      progress < penalty.settled_at
          ? GeometricSchedule{first_aim, penalty.last_breaches}.at(progress / penalty.settled_at)
          : penalty.last_breaches;
  const double hurry = std::max(0.0, progress - penalty.hurries_from) / (1 - penalty.hurries_from);
  const double rate = penalty.rate / std::sqrt(std::max(1, working.sums().worked_shifts));
  const auto adapt = [&](double& price, const Breaches& breaches, double its_aim) {
    const double mean = 1.0 * breaches.total / std::max(1, violations.steps);
    const bool is_stuck = its_aim <= penalty.last_breaches && breaches.steps == violations.steps;
    price *= std::exp(rate * (is_stuck ? penalty.haste_when_stuck.at(hurry)
                                       : (mean - its_aim) / (mean + its_aim)));
    price = std::clamp(price, penalty.least_price, penalty.greatest_price);
  };
  adapt(state_.overload_price, violations.overload, aim);
  adapt(overrun_price_, violations.overrun, aim);
  overrun_price_ = std::max(overrun_price_, penalty.least_overrun);
  adapt(state_.missing_move_price, violations.missing_move, penalty.last_breaches);
  for (const int site : data_.customers) {
    if (working.tally_of(site).unmet > 0 &&
        absence_prices_[site] < penalty.most_absence_growth * first_absence_price(site))
      absence_prices_[site] *= penalty.absence_growth;
  }
}

void RotaAnnealer::anneal(double progress, WorkBudget& budget, Random& random) {
  const RotaProblem& problem = data_.problem;
  const PenaltyParams& penalty = params_.penalty;
  const double work_price = state_.work_price.at(progress);
  const bool final_stretch = progress >= params_.work_price.final_stretch;
  Prices prices =
      Prices::for_work(data_, work_price * (final_stretch ? params_.work_price.final_share : 1));
  prices.absence = absence_prices_;
  const double temperature = state_.temperature.at(progress) * (prices.work + data_.travel_price);
  const double rule_price = work_price + data_.travel_price;
  const int steps_between_updates =
      std::min(penalty.steps_between_updates,
               penalty.steps_for_each_customer * static_cast<int>(data_.customers.size()));

  WorkingRota working(data_, current_, best_.score.tally.mean_fill(), district_);
  found_.clear();
  if (working.customers().empty()) return;
  Inserter inserter(working, prices, random);
  Ruin ruin(working, inserter, random);
  // The running sums pick out the slice's best rota, and the scorer judges it once at the end.
  RotaScore record = district_.is_whole() ? best_.score : RotaScore();
  while (!budget.used_up()) {
    prices.overload = state_.overload_price * rule_price;
    prices.overrun = overrun_price_ * rule_price;
    prices.missing_move = state_.missing_move_price * rule_price;
    double energy = annealing_energy(working, prices);
    Violations violations;
    for (; violations.steps < steps_between_updates && !budget.used_up(); ++violations.steps) {
      prices.visit = draw_visit_price(working, random);
      ruin.reshape();
      budget.spend(params_.position_nanoseconds *
                   (params_.positions_for_a_step + inserter.take_effort()));
      const WorkingRota::Sums& sums = working.settle();
      if (const RotaScore score(problem, sums.tally, data_.mean_hours);
          sums.keep_all_rules() && score.beats(record)) {
        record = score;
        working.copy_to(found_);
      }
      const double new_energy = annealing_energy(working, prices);
      const double rise = with_absences(new_energy - energy, working);
      if (sums.forbidden_shifts == 0 && rise < -temperature * std::log(random.uniform())) {
        working.commit();
        energy = new_energy;
      } else {
        working.undo();
      }
      violations.overload.add(working.sums().overloaded_shifts);
      violations.overrun.add(working.sums().overrun_shifts);
      violations.missing_move.add(working.sums().missing_moves);
    }
    update_prices(violations, progress, working);
  }
  working.copy_to(current_);
  if (district_.is_whole() && !found_.empty()) best_.challenge(problem, found_);
}

void RotaAnnealer::divide_work(std::span<RotaAnnealer> team, Random& random) {
  const RotaAnnealer& first = team.front();
  std::vector<District> districts =
      draw_districts(first.data_, first.current_, static_cast<int>(team.size()), random);
  // A site whose visits lie in several districts cannot change its days, and one that is left out
  // may need room in all of them.
  const double kept_whole = share_kept_whole(first.data_, first.current_, districts);
  if (first.best_.score.tally.unmet > 0 ||
      !random.chance(kept_whole / first.params_.enough_kept_whole))
    districts.assign(team.size(), {});
  for (size_t at = 0; at < team.size(); ++at) {
    team[at].district_ = std::move(districts[at]);
    if (at == 0) continue;
    team[at].current_ = first.current_;
    team[at].state_ = first.state_;
    team[at].overrun_price_ = first.overrun_price_;
    team[at].absence_prices_ = first.absence_prices_;
  }
}

void RotaAnnealer::merge_work(std::span<RotaAnnealer> team) {
  RotaAnnealer& first = team.front();
  if (first.district_.is_whole()) {
    for (const RotaAnnealer& other : team.subspan(1)) {
      if (first.best_.challenge(first.data_.problem, other.best_)) first.current_ = other.current_;
    }
    return;
  }
  const auto mean_of = [&](auto price_of) {
    double logs = 0;
    for (const RotaAnnealer& annealer : team) logs += std::log(price_of(annealer));
    return std::exp(logs / static_cast<double>(team.size()));
  };
  first.state_.overload_price =
      mean_of([](const RotaAnnealer& one) { return one.state_.overload_price; });
  first.state_.missing_move_price =
      mean_of([](const RotaAnnealer& one) { return one.state_.missing_move_price; });
  first.overrun_price_ = mean_of([](const RotaAnnealer& one) { return one.overrun_price_; });
  bool all_found = !first.found_.empty();
  for (const RotaAnnealer& other : team.subspan(1)) {
    other.district_.copy(other.current_, first.current_);
    for (const int site : first.data_.customers) {
      if (other.district_.has_site(site)) first.absence_prices_[site] = other.absence_prices_[site];
    }
    all_found = all_found && !other.found_.empty();
    if (all_found) other.district_.copy(other.found_, first.found_);
  }
  if (all_found) first.best_.challenge(first.data_.problem, first.found_);
  for (RotaAnnealer& annealer : team) {
    annealer.district_ = {};
    annealer.best_ = first.best_;
  }
}

}  // namespace rondo::rota
