#include "core/rota/search/route.h"

namespace rondo::rota {
namespace {

/// Gives the least `from` of these passages.
int soonest_of(std::span<const Passage> passages) {
  int soonest = kAfterAllHours;
  for (const Passage& passage : passages) soonest = std::min(soonest, passage.from);
  return soonest;
}

}  // namespace

Route::Route(const RotaSearchData& data, int slot, double fair_fill)
    : data_(&data),
      crew_(&data.problem.crew_of(slot)),
      slot_(slot),
      day_(data.problem.day_of(slot)),
      fair_fill_(fair_fill),
      working_time_(static_cast<int>(crew_->working_time())),
      is_timed_(data.has_windows || crew_->pause),
      is_paid_(crew_->is_paid()),
      longest_(is_timed_ ? static_cast<int>(crew_->longest_shift.value_or(kNoDuration - 1))
                         : working_time_),
      stops_{{.site = crew_->depot}, {.site = crew_->end()}} {
  if (is_timed_) {
    forward_.start(*crew_, windows_of(crew_->depot));
    backward_.start(*crew_, windows_of(crew_->end()));
    stops_.front().earliest = soonest_of(forward_.last());
    stops_.back().latest = -soonest_of(backward_.last());
  }
  sum_up();
}

Route::Stop Route::stop_at(int site) const {
  const bool may_reload = !crew_->reload.at.empty();
  return {
      .site = site,
      .service = data_->service[site],
      .reloading = may_reload ? static_cast<int>(reload_time(data_->problem, *crew_, site)) : 0};
}

void Route::assign(const Tour& tour) { replace(0, size(), tour); }

void Route::replace(int position, int count, std::span<const int> sites) {
  const int added = static_cast<int>(sites.size());
  const auto resize = [&](auto& items, int at) {
    if (added > count) items.insert(items.begin() + at, added - count, {});
    if (added < count) items.erase(items.begin() + at, items.begin() + at + count - added);
  };
  resize(tour_, position);
  resize(stops_, position + 1);
  for (int at = 0; at < added; ++at) {
    tour_[position + at] = sites[at];
    stops_[position + at + 1] = stop_at(sites[at]);
  }
  for (int at = position; at <= position + added; ++at) {
    Stop& stop = stops_[at];
    stop.travel = tour_.empty() ? 0 : data_->from(stop.site)[stops_[at + 1].site];
    stop.move = tour_.empty() ? 0 : stop.hop(stop.travel).move;
  }
  sum_up();
  if (is_timed_) retime(position + 1, size() + 1 - position - added);
}

void Route::sum_up() {
  const RotaProblem& problem = data_->problem;
  Time travel = 0;
  Time busy = 0;
  double load = 0;
  int missing = 0;
  for (const Stop& stop : stops_) {
    travel += stop.travel;
    busy += stop.move;
    load += data_->loads[stop.site];
    missing += stop.travel == RotaSearchData::kNoMove ? 1 : 0;
  }
  busy_ = busy;
  load_ = load;
  missing_moves_ = missing;
  duration_ = static_cast<int>(std::min<Time>(busy, kNoDuration));
  overload_ = crew_->overload(load);
  cost_ = problem.base.cost_per_time * static_cast<double>(travel + missing);
  for (int at = 0; data_->cost_per_metre > 0 && !tour_.empty() && at <= size(); ++at)
    cost_ += data_->distance_cost(stops_[at].site, stops_[at + 1].site);
  if (!crew_->reload.at.empty()) sum_cargo();
  if (!problem.tour_rules.empty()) verdict_ = judge_tour(problem, slot_, tour_);
}

void Route::sum_cargo() {
  const RotaProblem& problem = data_->problem;
  cargo_.resize(stops_.size() - 1);
  overload_ = 0;
  double load = 0;
  for (int at = 1, first = 0; at <= size() + 1; ++at) {
    const int site = stops_[at].site;
    if (problem.rules[site].is_depot) {
      for (; first < at; ++first) cargo_[first].in_all = load;
      overload_ += crew_->overload(load);
      load = 0;
      if (at > size()) break;
      cost_ += problem.base.sites[site].visit_cost;
    }
    load += data_->loads[site];
    cargo_[at].so_far = load;
  }
  lacks_last_reload_ =
      !tour_.empty() && crew_->must_end_empty() && !problem.rules[tour_.back()].is_depot;
}

void Route::retime(int first_stops, int last_stops) {
  forward_.keep_stops(first_stops);
  backward_.keep_stops(last_stops);
  if (tour_.empty()) return;
  for (int at = first_stops; at <= size() + 1; ++at) {
    const Stop& before = stops_[at - 1];
    forward_.add_stop(*crew_, before.hop(before.travel), windows_of(stops_[at].site));
    stops_[at].earliest = soonest_of(forward_.last());
  }
  for (int at = size() + 1 - last_stops; at >= 0; --at) {
    Stop& stop = stops_[at];
    backward_.add_stop(*crew_, stop.hop(stop.travel), windows_of(stop.site));
    stop.latest = -soonest_of(backward_.last());
  }
  duration_ = least_duration(forward_.last(), backward_.at(0));
}

Tally Route::tally() const {
  const double cost = tour_.empty() ? 0 : cost_ + opening_cost() + verdict_.cost + wages();
  return shift_tally(data_->problem, slot_, {busy_, cost}, fair_fill_);
}

double Route::workload_imbalance_cost(Time more) const {
  const double weight = data_->problem.prefer.even_workload;
  if (weight == 0) return 0;
  const auto squared_excess = [&](Time busy) {
    return std::pow(std::max(0.0, static_cast<double>(busy) / working_time_ - fair_fill_), 2);
  };
  return weight * data_->mean_hours * data_->mean_hours *
         (squared_excess(busy_ + more) - squared_excess(busy_));
}

int Route::duration_without(int position) const {
  if (size() == 1) return 0;
  const Stop& before = stops_[position];
  const int next = stops_[position + 2].site;
  const Hop hop = before.hop(data_->from(before.site)[next]);
  if (!is_timed_) return duration_ + hop.move - before.move - stops_[position + 1].move;
  thread_local ForwardTrail trail;
  trail.start(forward_.at(position));
  trail.add_stop(*crew_, hop, windows_of(next));
  return least_duration(trail.last(), ways_on_from(position + 2));
}

bool Route::depends_on(int position) const {
  if (size() == 1 || !can_be_driven()) return false;
  return data_->from(stops_[position].site)[stops_[position + 2].site] == RotaSearchData::kNoMove ||
         duration_without(position) > longest_;
}

double Route::cost_of(int position, const Prices& prices) const {
  const RotaProblem& problem = data_->problem;
  const MovePrice price(*data_, prices);
  const Stop& before = stops_[position];
  const Stop& stop = stops_[position + 1];
  const int next = stops_[position + 2].site;
  const double load = load_around(position);
  double cost =
      price(before.travel, before.move) + price(stop.travel, stop.move) +
      data_->distance_cost(before.site, stop.site) + data_->distance_cost(stop.site, next) +
      prices.overload * (crew_->overload(load) - crew_->overload(load - data_->loads[stop.site]));
  int move = 0;
  if (size() > 1) {
    const int travel = data_->from(before.site)[next];
    move = before.hop(travel).move;
    cost -= price(travel, move) + data_->distance_cost(before.site, next);
  } else {
    cost += opening_cost();
  }
  const int saved = before.move + stop.move - move;
  cost += prices.overrun * static_cast<double>(overrun() - overrun_with(-saved)) -
          workload_imbalance_cost(-saved);
  if (const int shorter = is_paid_ ? duration_without(position) : kNoDuration;
      shorter != kNoDuration)
    cost += wages() - wages_for(shorter);
  if (problem.tour_rules.empty()) return cost;
  Tour shorter = tour_;
  shorter.erase(shorter.begin() + position);
  return cost + verdict_.cost - judge_tour(problem, slot_, shorter).cost;
}

}  // namespace rondo::rota
