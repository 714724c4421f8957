#include "core/rota/search/route.h"

namespace rondo::rota {
namespace {

int move_time(int service, int travel) { return std::max(1, service + travel); }

/// Prices a move by its travel and by its whole time.
struct MovePrice {
  double per_travel, per_time, missing;

  double operator()(int travel, int move) const {
    return (travel == RotaSearchData::kNoMove ? missing : per_travel * travel) + per_time * move;
  }
};

}  // namespace

Route::Route(const RotaSearchData& data, int slot, double fair_fill)
    : data_(&data), crew_(&data.problem.crew_of(slot)), slot_(slot), fair_fill_(fair_fill) {
  refresh();
}

void Route::assign(const Tour& tour) {
  tour_ = tour;
  refresh();
}

void Route::insert(int position, int site) {
  tour_.insert(tour_.begin() + position, site);
  refresh();
}

void Route::erase(int position, int count) {
  tour_.erase(tour_.begin() + position, tour_.begin() + position + count);
  refresh();
}

void Route::refresh() {
  const RotaProblem& problem = data_->problem;
  stops_.resize(tour_.size() + 2);
  stops_[0] = {.site = crew_->depot, .earliest = Arrival::leaving(*crew_)};
  load_ = 0;
  missing_moves_ = 0;
  for (size_t at = 0; at <= tour_.size(); ++at) {
    Stop& stop = stops_[at];
    const int next = at < tour_.size() ? tour_[at] : crew_->depot;
    if (!tour_.empty()) {
      stop.travel = data_->from(stop.site)[next];
      stop.move = move_time(stop.service, stop.travel);
    }
    const VisitRules& rules = problem.rules[next];
    stops_[at + 1] = {
        .site = next,
        .service = data_->service[next],
        .earliest = stop.earliest.then(stop.service, stop.move, rules.open, crew_->pause)};
    load_ += rules.load;
    missing_moves_ += stop.travel == RotaSearchData::kNoMove ? 1 : 0;
  }
  stops_.back().latest = Arrival::returning(*crew_);
  for (size_t at = tour_.size() + 1; at-- > 0;) {
    Stop& stop = stops_[at];
    stop.latest = stops_[at + 1].latest.after(stop.service, stop.move,
                                              problem.rules[stop.site].open, crew_->pause);
  }
  if (!problem.tour_rules.empty()) verdict_ = judge_tour(problem, slot_, tour_);
  tally_ = shift_tally(problem, slot_, tour_, fair_fill_);
}

double Route::workload_imbalance_cost(Time more) const {
  const double added = static_cast<double>(more) / static_cast<double>(crew_->working_time());
  const double excess = std::max(0.0, tally_.fill + added - fair_fill_);
  return data_->problem.prefer.even_workload * data_->mean_hours * data_->mean_hours *
         (excess * excess - tally_.squared_excess);
}

double Route::rule_cost_of_inserting(int site, int position, const Prices& prices) const {
  Tour longer = tour_;
  longer.insert(longer.begin() + position, site);
  const TourVerdict verdict = judge_tour(data_->problem, slot_, longer, prices.waived);
  return verdict.allowed ? verdict.cost - verdict_.cost : std::numeric_limits<double>::infinity();
}

double Route::rule_cost_of_keeping(int position) const {
  Tour shorter = tour_;
  shorter.erase(shorter.begin() + position);
  return verdict_.cost - judge_tour(data_->problem, slot_, shorter).cost;
}

bool Route::depends_on(int position) const {
  if (size() == 1 || !can_be_driven()) return false;
  const Stop& before = stops_[position];
  const Stop& next = stops_[position + 2];
  const int travel = data_->from(before.site)[next.site];
  return travel == RotaSearchData::kNoMove ||
         !before.earliest
              .then(before.service, move_time(before.service, travel),
                    data_->problem.rules[next.site].open, crew_->pause)
              .in_time_for(next.latest);
}

void Route::find_insertion(int site, const Prices& prices, double surcharge, Random& random,
                           Insertion& best) const {
  const RotaProblem& problem = data_->problem;
  const VisitRules& rules = problem.rules[site];
  const int service = data_->service[site];
  double fixed = surcharge + prices.overload * (crew_->overload(load_ + rules.load) - overload());
  if (tour_.empty()) fixed += crew_->shift_cost + problem.base.sites[crew_->depot].visit_cost;
  const double blink_chance = data_->params.insertion.blink_chance;
  const bool balancing = problem.prefer.even_workload > 0;
  const bool hopeless =
      fixed + prices.work * service >= best.cost || tally_.busy + service > crew_->working_time();
  // One more visit seldom shortens a tour, so a route that is dear or full is seldom searched.
  if (fixed >= Prices::kDear || (hopeless && missing_moves_ == 0 && !random.chance(blink_chance)))
    return;

  const MovePrice price{problem.base.cost_per_time, prices.work, prices.missing_move};
  const int* in = data_->to(site);
  const int* out = data_->from(site);
  for (int at = 0; at <= size(); ++at) {
    const Stop& stop = stops_[at];
    const Stop& next = stops_[at + 1];
    const int there = move_time(stop.service, in[stop.site]);
    const int onward = move_time(service, out[next.site]);
    double cost = fixed + price(in[stop.site], there) + price(out[next.site], onward) -
                  price(stop.travel, stop.move);
    if (balancing) cost += workload_imbalance_cost(there + onward - stop.move);
    if (cost >= best.cost || cost >= Prices::kDear) continue;
    const Arrival arrival = stop.earliest.then(stop.service, there, rules.open, crew_->pause)
                                .then(service, onward, problem.rules[next.site].open, crew_->pause);
    if (!arrival.in_time_for(next.latest)) continue;
    if (!problem.tour_rules.empty()) [[unlikely]] {
      cost += rule_cost_of_inserting(site, at, prices);
      if (cost >= best.cost) continue;
    }
    if (tour_.empty() || !random.chance(blink_chance)) best = {cost, slot_, at};
  }
}

double Route::cost_of(int position, const Prices& prices) const {
  const RotaProblem& problem = data_->problem;
  const MovePrice price{problem.base.cost_per_time, prices.work, prices.missing_move};
  const Stop& before = stops_[position];
  const Stop& stop = stops_[position + 1];
  const int travel = size() > 1 ? data_->from(before.site)[stops_[position + 2].site] : 0;
  const int move = size() > 1 ? move_time(before.service, travel) : 0;
  double cost =
      price(before.travel, before.move) + price(stop.travel, stop.move) - price(travel, move) +
      prices.overload * (overload() - crew_->overload(load_ - problem.rules[stop.site].load)) -
      workload_imbalance_cost(move - before.move - stop.move);
  if (size() == 1) cost += crew_->shift_cost + problem.base.sites[crew_->depot].visit_cost;
  if (!problem.tour_rules.empty()) cost += rule_cost_of_keeping(position);
  return cost;
}

}  // namespace rondo::rota
