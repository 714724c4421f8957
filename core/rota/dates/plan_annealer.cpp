#include "core/rota/dates/plan_annealer.h"

#include <cmath>

#include "core/rota/dates/kept_times.h"
#include "core/rota/search/reloads.h"

namespace rondo::rota {

PlanProblem::PlanProblem(const RotaSearchData& its_data, const Agenda& its_agenda,
                         const WrittenRota& its_booked, const PlanAnnealerParams& its_params)
    : data(its_data),
      agenda(its_agenda),
      booked(its_booked),
      params(its_params),
      prices{.work = data.travel_price > 0 ? params.work_price_share * data.travel_price : 1} {
  const RotaProblem& problem = data.problem;
  double shift = 0;
  for (const Crew& crew : problem.crews) {
    shift = std::max(shift, crew.shift_cost + (prices.work + data.travel_price) *
                                                  static_cast<double>(crew.working_time()));
  }
  double visit = 0;
  Random unused(0);
  for (int site = 0; site < problem.size(); ++site) {
    visit = std::max(visit, problem.day_cost(site));
    least_prices.push_back(best_alone(site, 0, unused).price);
  }
  change_price = params.shifts_for_a_change * (shift + visit);
}

Days PlanProblem::choose_days(int site, std::span<const double> costs) const {
  std::vector<double> in_changes(costs.begin(), costs.end());
  for (double& cost : in_changes) cost /= change_price;
  return agenda.choose(site, in_changes).days;
}

// This is an estimate. The crew may yet keep a time that is here too early, by waiting.
double PlanProblem::retiming_price(int slot, const Tour& tour) const {
  const Tour& was = booked.rota[slot];
  if (tour.empty() || was.empty() || tour == was) return 0;
  const std::vector<Time> times = timetable(data.problem, slot, tour).times;
  const std::vector<std::optional<Time>> before = earlier_times(tour, booked, slot);
  Time shift = 0;
  for (size_t at = 0; at < tour.size(); ++at)
    shift += std::abs(times[at] - before[at].value_or(times[at]));
  return std::min(params.most_for_retiming, params.retimed_hour * data.problem.in_hours(shift));
}

Agenda::Match PlanProblem::best_alone(int site, double noise, Random& random) const {
  const RotaProblem& problem = data.problem;
  std::vector<double> costs(problem.days, DayChooser::kClosed);
  for (int slot = 0; slot < problem.slots(); ++slot) {
    double& cost = costs[problem.day_of(slot)];
    if (data.may_serve(site, slot)) cost = std::min(cost, agenda.crew_price(site, slot));
  }
  for (double& cost : costs) cost += noise * random.uniform();
  return agenda.choose(site, costs);
}

PlanRanking::Score PlanRanking::score(const PlanProblem& problem, const Rota& rota) {
  const RotaProblem& dated = problem.data.problem;
  Score total{problem.routing_price(rota::score(dated, rota).tally), false};
  for (int slot = 0; slot < dated.slots(); ++slot)
    total.price += problem.retiming_price(slot, rota[slot]);
  const std::vector<std::vector<int>> slots = slots_by_site(dated, rota);
  for (int site = 0; site < dated.size(); ++site) {
    const double price = problem.agenda.price(site, slots[site]);
    total.price += price;
    total.falls_short = total.falls_short || price - problem.least_prices[site] >= 1;
  }
  return total;
}

PlanAnnealer::PlanAnnealer(const PlanProblem& problem, const Rota& start)
    : problem_(problem), working_(problem.data, start) {
  for (int site = 0; site < problem.data.problem.size(); ++site) {
    site_prices_.push_back(problem.agenda.price(site, working_.slots_of(site)));
    settled_.push_back(problem.agenda.is_settled(site, working_.slots_of(site)) ? 1 : 0);
  }
  for (int slot = 0; slot < std::ssize(start); ++slot)
    retiming_prices_.push_back(problem.retiming_price(slot, start[slot]));
  best_.challenge(problem, start);
  price_ = best_.score.price;
}

std::vector<int> PlanAnnealer::unsettled() const {
  std::vector<int> sites = problem_.data.customers;
  std::erase_if(sites, [&](int site) { return settled_[site] != 0; });
  return sites;
}

void PlanAnnealer::loosen(int site) {
  if (std::ranges::count(loose_, site) > 0) return;
  loose_.push_back(site);
  for (const int slot : std::vector(working_.slots_of(site))) {
    if (!problem_.agenda.is_as_booked(site, slot)) working_.erase_visit(site, slot);
  }
}

// Sites compete for a route with their neighbours, and for a crew's time with any other.
void PlanAnnealer::loosen_companions(int seed, const std::vector<int>& unsettled, Random& random) {
  const size_t wanted = loose_.size() + random.below(problem_.params.most_companions + 1);
  if (random.chance(0.5)) {
    for (size_t draw = loose_.size(); draw < wanted; ++draw) loosen(random.pick(unsettled));
    return;
  }
  for (const int site : problem_.data.neighbours[seed]) {
    if (loose_.size() < wanted && settled_[site] == 0 && random.chance(0.5)) loosen(site);
  }
}

void PlanAnnealer::make_room_for(int seed, Random& random) {
  const RotaSearchData& data = problem_.data;
  const RotaProblem& dated = data.problem;
  std::vector<int> slots;
  for (const int day : problem_.best_alone(seed, problem_.params.day_noise, random).days) {
    if (working_.slot_on(seed, day) >= 0) continue;
    for (int slot = dated.slot(day, 0); slot < dated.slot(day + 1, 0); ++slot) {
      if (data.may_serve(seed, slot) && working_.route(slot).size() > 0) slots.push_back(slot);
    }
  }
  if (slots.empty()) return;
  // What is in the way may be near to the seed, or only have the same hours.
  const bool near = random.chance(0.5);
  const auto distance = [&](int site) { return static_cast<unsigned>(data.from(seed)[site]); };
  const auto nearest_in = [&](int slot) {
    return std::ranges::min_element(working_.route(slot).tour(), {}, distance);
  };
  const int slot =
      near ? std::ranges::min(
                 slots, {},
                 [&](int one) { return distance(*nearest_in(one)) * random.around(1, 2); })
           : random.pick(slots);
  const Tour& tour = working_.route(slot).tour();
  const int size = static_cast<int>(tour.size());
  const int count = 1 + random.below(std::min(size, problem_.params.longest_string));
  const int middle = near ? static_cast<int>(nearest_in(slot) - tour.begin()) : random.below(size);
  const int first = std::clamp(middle - random.below(count), 0, size - count);
  const Tour cut(tour.begin() + first, tour.begin() + first + count);
  working_.erase(slot, first, count);
  for (const int site : cut) {
    if (!dated.rules[site].is_depot) loosen(site);
  }
}

void PlanAnnealer::commit_if_within(double allowed_rise) {
  const double routing = problem_.routing_price(working_.sums().tally);
  place_reloads(working_, problem_.prices);
  const WorkingRota::Sums& sums = working_.settle();
  if (!sums.keep_all_rules()) {
    working_.undo();
    return;
  }
  double rise = problem_.routing_price(sums.tally) - routing;
  std::vector<std::pair<double*, double>> new_prices;
  const auto reprice = [&](double& price, double new_price) {
    rise += new_price - price;
    new_prices.emplace_back(&price, new_price);
  };
  for (const int site : working_.changed_sites())
    reprice(site_prices_[site], problem_.agenda.price(site, working_.slots_of(site)));
  for (const int slot : working_.changed_slots())
    reprice(retiming_prices_[slot], problem_.retiming_price(slot, working_.route(slot).tour()));
  if (rise >= allowed_rise) {
    working_.undo();
    return;
  }
  price_ += rise;
  for (const auto& [price, new_price] : new_prices) *price = new_price;
  for (const int site : working_.changed_sites())
    settled_[site] = problem_.agenda.is_settled(site, working_.slots_of(site)) ? 1 : 0;
  working_.commit();
}

void PlanAnnealer::place_unsettled(Random& random) {
  Inserter inserter(working_, problem_.prices, random, &problem_);
  std::vector<int> sites = unsettled();
  std::ranges::stable_sort(sites, std::greater(), [&](int site) { return excess(site); });
  for (const int site : sites) {
    loose_.clear();
    loosen(site);
    inserter.place(site);
    commit_if_within(0);
  }
  Rota rota;
  working_.copy_to(rota);
  best_.challenge(problem_, rota);
}

void PlanAnnealer::anneal(double progress, WorkBudget& budget, Random& random) {
  const PlanAnnealerParams& params = problem_.params;
  const double temperature = params.temperature.at(progress);
  Inserter inserter(working_, problem_.prices, random, &problem_);
  std::vector<int> sites;
  Rota found;
  double record = best_.score.price;
  for (int step = 0; !budget.used_up(); ++step) {
    if (step % params.steps_between_looks == 0) sites = unsettled();
    if (sites.empty()) break;
    int seed = random.pick(sites);
    for (int draws = random.below(params.seed_draws); draws > 0; --draws) {
      if (const int other = random.pick(sites); excess(other) > excess(seed)) seed = other;
    }
    loose_.clear();
    loosen(seed);
    loosen_companions(seed, sites, random);
    if (random.chance(excess(seed) >= 1 ? params.room_chance : params.room_chance_when_content))
      make_room_for(seed, random);
    place_reloads(working_, problem_.prices);
    std::span others = std::span(loose_).subspan(1);
    random.shuffle(others);
    for (const int site : loose_) inserter.place(site);
    budget.spend(params.position_nanoseconds * inserter.take_effort() +
                 params.site_nanoseconds * static_cast<double>(loose_.size()));
    commit_if_within(-temperature * std::log(random.uniform()));
    if (PlanRanking::beats(problem_, found, {price_}, {record})) {
      record = price_;
      working_.copy_to(found);
    }
  }
  // The running sums pick out the slice's best plan, and the scorer judges it once.
  if (!found.empty()) best_.challenge(problem_, found);
}

}  // namespace rondo::rota
