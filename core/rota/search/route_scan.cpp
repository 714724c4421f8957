#include <array>

#include "core/rota/search/route.h"

namespace rondo::rota {

/// The search of one route for a site's cheapest place. Each test is dearer than the one before,
/// and few places come to the last.
class Route::Scan {
 public:
  Scan(const Route& route, const Candidate& candidate, double fixed_cost, Insertion& best)
      : route_(route),
        data_(*route.data_),
        crew_(*route.crew_),
        candidate_(candidate),
        price_(data_, candidate.prices),
        visit_(route.stop_at(candidate.site)),
        fixed_cost_(fixed_cost),
        overrun_price_(route.is_timed_ ? Prices::kForbidden : candidate.prices.overrun),
        is_timed_(route.is_timed_ && !candidate.prices.waives_open),
        is_judged_(candidate.day_price || !data_.problem.tour_rules.empty()),
        best_(best) {}

  /// The site adds the least travel at the `nearest` position.
  void run(int nearest) {
    // Where the cost of a place grows with its travel alone, no other can be better.
    const bool is_plain = !is_timed_ && !is_judged_ && route_.cargo_.empty() &&
                          route_.missing_moves_ == 0 && data_.cost_per_metre == 0;
    if (is_plain) {
      const double to_beat = best_.cost;
      try_position(nearest);
      if (best_.cost < to_beat) return;
    }
    const int* in = data_.to(visit_.site);
    const int* out = data_.from(visit_.site);
    Hours open = kAnyTime;
    if (is_timed_) {
      const std::span<const Hours> windows = route_.windows_of(visit_.site);
      if (windows.empty()) return;
      open = {windows.front().from, windows.back().to};
    }
    int longest = longest_detour();
    const Stop* const first = route_.stops_.data();
    for (const Stop* stop = first; stop <= first + route_.size(); ++stop) {
      const int there = in[stop->site];
      const int onward = out[stop[1].site];
      if (there + onward - stop->travel > longest || (is_plain && stop == first + nearest))
        continue;
      if (is_timed_) {
        const Time start = std::max<Time>(open.from, stop->earliest + stop->service + there);
        if (start > open.to || start + visit_.service + onward > stop[1].latest) continue;
      }
      const double to_beat = best_.cost;
      try_position(static_cast<int>(stop - first));
      if (best_.cost < to_beat) longest = longest_detour();
    }
    if (is_judged_) judge_shortlist();
  }

 private:
  /// No place is worth a look where the site adds more travel than this.
  [[nodiscard]] int longest_detour() const {
    if (route_.missing_moves_ > 0) return kAfterAllHours;
    // A move of no time takes one unit, which a visit in its place may save.
    const int service = visit_.service - 1;
    const auto room =
        static_cast<double>(std::max<Time>(0, route_.working_time_ - route_.busy_) - service);
    const double budget =
        std::min(best_.cost, Prices::kDear) - fixed_cost_ - price_.per_time * service;
    const double rate = price_.per_travel + price_.per_time;
    double longest = overrun_price_ < Prices::kDear
                         ? (budget + overrun_price_ * room) / (rate + overrun_price_)
                         : room;
    if (rate * longest > budget) longest = rate > 0 ? budget / rate : -kAfterAllHours;
    if (crew_.cost_per_hour > 0) {
      const double wage = data_.problem.wages(crew_, 1);
      const auto idle = static_cast<double>(route_.duration_ - route_.busy_);
      longest = std::min(longest, (budget + wage * (idle - service)) / (rate + wage));
    }
    return static_cast<int>(std::clamp<double>(longest, -kAfterAllHours, kAfterAllHours));
  }

  void try_position(int at) {
    if (route_.cargo_.empty()) {
      try_insertion({fixed_cost_, route_.slot_, at});
      return;
    }
    const auto [so_far, in_all] = route_.cargo_[at];
    const double load = data_.loads[visit_.site];
    const auto with_trips = [&, before = crew_.overload(in_all)](double first, double second) {
      return fixed_cost_ +
             candidate_.prices.overload * (crew_.overload(first) + crew_.overload(second) - before);
    };
    const bool must_reload = at == route_.size() && crew_.must_end_empty();
    if (!must_reload) try_insertion({with_trips(in_all + load, 0), route_.slot_, at});
    if (!must_reload && crew_.overload(in_all + load) == 0 && !data_.has_short_cuts) return;
    for (const int reload : crew_.reload.at) {
      if (!falls_on(data_.problem.rules[reload].weekdays, route_.day_)) continue;
      const double stop_cost = data_.problem.base.sites[reload].visit_cost;
      try_insertion({stop_cost + with_trips(so_far + load, in_all - so_far), route_.slot_, at,
                     reload, false});
      if (!must_reload)
        try_insertion({stop_cost + with_trips(so_far, in_all - so_far + load), route_.slot_, at,
                       reload, true});
    }
  }

  /// The insertion's cost is so far that of all but its moves.
  void try_insertion(Insertion insertion) {
    const int at = insertion.position;
    const Stop& before = route_.stops_[at];
    std::array<Stop, 4> way{before, visit_, route_.stops_[at + 1]};
    const int last = insertion.stops() + 1;
    if (insertion.reload != Insertion::kNoReload) {
      way = {before, route_.stop_at(insertion.stop(0, visit_.site)),
             route_.stop_at(insertion.stop(1, visit_.site)), way[2]};
    }
    int added = -before.move;
    if (route_.size() > 0)
      insertion.cost -=
          price_(before.travel, before.move) + data_.distance_cost(before.site, way[last].site);
    for (int leg = 0; leg < last; ++leg) {
      Stop& stop = way[leg];
      stop.travel = data_.from(stop.site)[way[leg + 1].site];
      const int move = stop.hop(stop.travel).move;
      added += move;
      insertion.cost +=
          price_(stop.travel, move) + data_.distance_cost(stop.site, way[leg + 1].site);
    }
    insertion.cost += route_.workload_imbalance_cost(added);
    insertion.cost +=
        overrun_price_ * static_cast<double>(route_.overrun_with(added) - route_.overrun());
    int duration = static_cast<int>(route_.busy_) + added;
    const auto cost_with_wages = [&] {
      return route_.is_paid_ ? insertion.cost + route_.wages_for(duration) - route_.wages()
                             : insertion.cost;
    };
    if (cost_with_wages() >= std::min(best_.cost, Prices::kDear)) return;
    if (is_timed_) {
      duration = duration_by({way.data(), way.data() + last + 1}, at);
      if (duration > route_.longest_ || cost_with_wages() >= best_.cost) return;
    }
    insertion.cost = cost_with_wages();
    if (route_.size() > 0 && candidate_.random.chance(data_.params.insertion.blink_chance)) return;
    if (is_judged_) {
      shortlist_.push_back(insertion);
    } else {
      best_ = insertion;
    }
  }

  /// The way leads from the stop before this position to the one after it.
  [[nodiscard]] int duration_by(std::span<const Stop> way, int position) const {
    thread_local ForwardTrail trail;
    trail.start(route_.forward_.at(position));
    for (size_t leg = 1; leg < way.size(); ++leg)
      trail.add_stop(crew_, way[leg - 1].hop(way[leg - 1].travel),
                     route_.windows_of(way[leg].site));
    return least_duration(trail.last(), route_.ways_on_from(position + 1));
  }

  /// Asks the tour rules and the other shifts, which takes a whole tour, about the cheapest first.
  void judge_shortlist() {
    std::ranges::stable_sort(shortlist_, {}, &Insertion::cost);
    Tour longer;
    for (Insertion& insertion : shortlist_) {
      if (insertion.cost >= best_.cost) return;
      longer = route_.tour_;
      for (int index = insertion.stops(); index-- > 0;)
        longer.insert(longer.begin() + insertion.position, insertion.stop(index, visit_.site));
      const TourVerdict verdict =
          judge_tour(data_.problem, route_.slot_, longer, candidate_.prices.waived);
      if (!verdict.allowed) continue;
      insertion.cost += verdict.cost - route_.verdict_.cost;
      if (candidate_.day_price) insertion.cost += candidate_.day_price(route_.slot_, longer);
      if (insertion.cost < best_.cost) best_ = insertion;
    }
  }

  const Route& route_;
  const RotaSearchData& data_;
  const Crew& crew_;
  const Candidate& candidate_;
  MovePrice price_;
  Stop visit_;
  double fixed_cost_, overrun_price_;
  bool is_timed_, is_judged_;
  Insertion& best_;
  std::vector<Insertion> shortlist_;
};

// This loop is where a search spends most of its time, so it has no branches.
std::pair<int, int> Route::least_detour(int site) const {
  constexpr int kPositionBits = 32;
  const int* in = data_->to(site);
  const int* out = data_->from(site);
  const Stop* stops = stops_.data();
  auto least = std::numeric_limits<std::int64_t>::max();
  for (int at = size(); at >= 0; --at) {
    const std::int64_t detour = in[stops[at].site] + out[stops[at + 1].site] - stops[at].travel;
    least = std::min(least, (detour << kPositionBits) + at);
  }
  return {static_cast<int>(least >> kPositionBits), static_cast<int>(least)};
}

void Route::find_insertion(const Candidate& candidate, double surcharge, Insertion& best) const {
  const Prices& prices = candidate.prices;
  const int service = data_->service[candidate.site];
  double fixed = surcharge + (tour_.empty() ? opening_cost() : 0);
  if (prices.fullness > 0)
    fixed += prices.fullness * std::pow(static_cast<double>(busy_) / working_time_, 2);
  if (cargo_.empty())
    fixed += prices.overload * (crew_->overload(load_ + data_->loads[candidate.site]) - overload_);
  const bool hopeless =
      fixed + prices.work * service >= best.cost ||
      (busy_ + service > working_time_ && (is_timed_ || prices.overrun >= Prices::kDear));
  // One more visit seldom shortens a tour, so a route that is dear or full is seldom searched.
  if (fixed >= Prices::kDear || (hopeless && missing_moves_ == 0 &&
                                 !candidate.random.chance(data_->params.insertion.blink_chance)))
    return;
  const auto [detour, nearest] = least_detour(candidate.site);
  // A move of no time takes one unit, which a visit in its place may save.
  const int added = detour + service - 1;
  const double least = fixed + data_->problem.base.cost_per_time * detour + prices.work * added +
                       (is_timed_ ? Prices::kForbidden : prices.overrun) *
                           static_cast<double>(std::max<Time>(0, overrun_with(added) - overrun()));
  if (least < std::min(best.cost, Prices::kDear) || missing_moves_ > 0 || detour < -1)
    Scan(*this, candidate, fixed, best).run(nearest);
}

}  // namespace rondo::rota
