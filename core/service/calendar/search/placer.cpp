#include "core/service/calendar/search/placer.h"

namespace rondo {
namespace {

constexpr int kManyCrews = 6;

}  // namespace

Placer::Placer(Board& board, const Prices& prices, Random& random)
    : board_(board),
      problem_(board.ground().problem),
      prices_(prices),
      random_(random),
      chooser_(problem_),
      places_(problem_.days),
      costs_(problem_.days),
      near_only_(problem_.crew_count() >= kManyCrews && board.ground().visits > 1500),
      marks_(problem_.slots()) {}

int Placer::usual_crew(int site) {
  const std::vector<int>& near = board_.ground().neighbours[site];
  const int model =
      board_.slots_of(site).empty() ? near[random_.below(std::min<size_t>(near.size(), 6))] : site;
  if (board_.slots_of(model).empty()) return random_.below(problem_.crew_count());
  return random_.pick(board_.slots_of(model)) % problem_.crew_count();
}

void Placer::begin(int site) {
  const Tally& total = board_.sums().tally;
  mean_fill_ = total.fill / std::max(1, total.shifts);
  if (problem_.prefer.same_crew > 0) usual_crew_ = usual_crew(site);
  if (!near_only_) return;
  ++mark_;
  for (const int neighbour : board_.ground().neighbours[site]) {
    for (const int slot : board_.slots_of(neighbour)) marks_[slot] = mark_;
  }
  effort_ += 100;
}

Route::Insertion Placer::cheapest_on(int site, int day) {
  Route::Insertion best;
  const Crew* idle = nullptr;
  const auto look = [&](bool near) {
    for (int crew = 0; crew < problem_.crew_count(); ++crew) {
      const int slot = problem_.slot(day, crew);
      const Route& route = board_.route(slot);
      const Crew& its = problem_.crews[crew];
      if (!its.workdays[day % 7] ||
          (!near_only_ || marks_[slot] == mark_ || route.size() == 0) != near)
        continue;
      const double surcharge = crew == usual_crew_ ? 0 : problem_.prefer.same_crew;
      if (route.size() == 0) {
        if (idle != nullptr && its.works_like(*idle) && crew != usual_crew_) continue;
        idle = &its;
      }
      route.find_place(site, prices_, surcharge, mean_fill_, random_, best);
      effort_ += 3 + route.size();
    }
  };
  look(true);
  if (near_only_ && best.cost == DayChooser::kClosed &&
      random_.chance(problem_.places.sites[site].required ? 1 : 0.3))
    look(false);
  return best;
}

void Placer::price_days(int site) {
  const VisitRules& rules = problem_.rules[site];
  const Weekdays weekdays = board_.ground().prospects[site].weekdays;
  std::ranges::fill(costs_, rules.patterns.empty() ? 0 : DayChooser::kClosed);
  for (const Days& pattern : rules.patterns) {
    for (const int day : pattern) costs_[day] = 0;
  }
  for (int day = 0; day < problem_.days; ++day) {
    double& cost = costs_[day];
    if (!weekdays[day % 7]) cost = DayChooser::kClosed;
    if (cost == DayChooser::kClosed) continue;
    if (const int slot = board_.slot_on(site, day); slot >= 0) {
      const Route& route = board_.route(slot);
      cost = route.cost_of(route.position_of(site), prices_, mean_fill_);
      if (slot % problem_.crew_count() != usual_crew_) cost += problem_.prefer.same_crew;
    } else {
      places_[day] = cheapest_on(site, day);
      cost = places_[day].cost;
    }
    cost += problem_.places.sites[site].visit_cost + prices_.visit;
    // A move is one day lost and one gained, so each counts half.
    if (rules.earlier_days)
      cost += problem_.prefer.same_days *
              (std::ranges::binary_search(*rules.earlier_days, day) ? -0.5 : 0.5);
  }
}

void Placer::choose_days(int site) {
  const Site& place = problem_.places.sites[site];
  const double overdue_price = prices_.overdue + problem_.prefer.prompt_start;
  const std::optional<int> due_in = problem_.rules[site].due_in;
  double best = place.payoff.final_slope() * static_cast<double>(problem_.period()) -
                (due_in ? overdue_price * std::max(0, problem_.days - *due_in) : 0);
  if (place.required)
    best -= prices_.absence.empty() ? DayChooser::kClosed
                                    : prices_.absence[site] + problem_.days * prices_.visit;
  days_.clear();
  const double effort =
      problem_.rules[site].patterns.empty() ? problem_.days * (4 + problem_.days / 4.0) : 10;
  const bool by_weekday = problem_.prefer.same_weekday > 0;
  for (int usual = 0; usual < (by_weekday ? std::min(7, problem_.days) : 1); ++usual) {
    if (by_weekday && !board_.ground().prospects[site].weekdays[usual]) continue;
    adjusted_ = costs_;
    for (int day = 0; by_weekday && day < problem_.days; ++day)
      adjusted_[day] += day % 7 == usual ? 0 : problem_.prefer.same_weekday;
    best = chooser_.choose(site, adjusted_, overdue_price, best, days_);
    effort_ += effort;
  }
}

void Placer::settle_on(int site, const Days& days) {
  for (size_t at = board_.slots_of(site).size(); at-- > 0;) {
    const int slot = board_.slots_of(site)[at];
    if (!std::ranges::binary_search(days, problem_.day_of(slot))) board_.erase_visit(site, slot);
  }
  for (const int day : days) {
    if (board_.slot_on(site, day) >= 0) continue;
    board_.insert(site, places_[day].slot, places_[day].position);
    effort_ += 10 + 6 * board_.route(places_[day].slot).size();
  }
}

void Placer::place(int site) {
  begin(site);
  price_days(site);
  choose_days(site);
  settle_on(site, days_);
}

void Placer::place_on(int site, const Days& days) {
  begin(site);
  const auto has_room = [&](int day) {
    return board_.slot_on(site, day) >= 0 ||
           (board_.ground().prospects[site].weekdays[day % 7] &&
            (places_[day] = cheapest_on(site, day)).cost != DayChooser::kClosed);
  };
  if (!days.empty() && std::ranges::all_of(days, has_room)) {
    settle_on(site, days);
  } else {
    place(site);
  }
}

}  // namespace rondo
