#include "core/rota/search/inserter.h"

#include "core/rota/search/habits.h"
#include "core/run/cutoff.h"

namespace rondo::rota {
namespace {

constexpr int kNoCrew = -1;

}  // namespace

Inserter::Inserter(WorkingRota& working, const Prices& prices, Random& random)
    : working_(working),
      problem_(working.data().problem),
      params_(working.data().params.insertion),
      effort_params_(working.data().params.effort),
      prices_(prices),
      random_(random),
      chooser_(problem_, params_.most_work_on_days),
      insertions_(problem_.days),
      costs_(problem_.days),
      near_only_(problem_.crew_count() >= params_.many_crews &&
                 working.data().visits > params_.many_visits),
      marks_(problem_.slots()) {}

double Inserter::take_effort() {
  return std::exchange(effort_, 0) + effort_params_.pair_of_days * chooser_.take_work();
}

int Inserter::handiest_crew(int site) {
  usual_crew_ = kNoCrew;
  const DaySet& open_days = working_.data().feasibility[site].days;
  std::vector<int> votes(problem_.crew_count());
  // A random crew gets half a vote, which breaks ties.
  votes[random_.below(problem_.crew_count())] = 1;
  for (int vote = 0; vote < params_.voting_days; ++vote) {
    const int day = random_.below(problem_.days);
    if (!open_days[day]) continue;
    if (const Route::Insertion best = cheapest_on(site, day); best.cost != DayChooser::kClosed)
      votes[problem_.crew_index(best.slot)] += 2;
  }
  return static_cast<int>(std::ranges::max_element(votes) - votes.begin());
}

int Inserter::usual_crew(int site) {
  const std::vector<int>& near = working_.data().neighbours[site];
  const int model = working_.slots_of(site).empty()
                        ? near[random_.below(std::min(near.size(), params_.crew_models))]
                        : site;
  if (working_.slots_of(model).empty()) return handiest_crew(site);
  return problem_.crew_index(random_.pick(working_.slots_of(model)));
}

void Inserter::mark_nearby_routes(int site) {
  ++mark_;
  for (const int neighbour : working_.data().neighbours[site]) {
    for (const int slot : working_.slots_of(neighbour)) marks_[slot] = mark_;
    effort_ +=
        1 + static_cast<double>(working_.slots_of(neighbour).size()) * effort_params_.marked_route;
  }
}

void Inserter::begin(int site) {
  if (near_only_) mark_nearby_routes(site);
  if (problem_.prefer.same_crew > 0) usual_crew_ = usual_crew(site);
}

Route::Insertion Inserter::cheapest_on(int site, int day, std::optional<int> only_crew) {
  Route::Insertion best;
  const Crew* idle = nullptr;
  const auto look = [&](bool near) {
    effort_ += problem_.crew_count();
    for (int crew = 0; crew < problem_.crew_count(); ++crew) {
      const int slot = problem_.slot(day, crew);
      const Route& route = working_.route(slot);
      const Crew& its = problem_.crews[crew];
      if (!problem_.eligibility.may_serve(site, crew, day) || crew != only_crew.value_or(crew) ||
          (!near_only_ || marks_[slot] == mark_ || route.size() == 0) != near)
        continue;
      const double surcharge = crew == usual_crew_ ? 0 : problem_.prefer.same_crew;
      // One idle crew stands for all that work alike, unless a tour rule may tell them apart.
      if (route.size() == 0 && problem_.tour_rules.empty()) {
        if (idle != nullptr && its.works_like(*idle) && crew != usual_crew_) continue;
        idle = &its;
      }
      route.find_insertion(site, prices_, surcharge, random_, best);
      effort_ += effort_params_.route + route.size();
    }
  };
  look(true);
  if (near_only_ && best.cost == DayChooser::kClosed &&
      random_.chance(problem_.base.sites[site].required ? 1 : params_.far_routes_chance))
    look(false);
  return best;
}

double Inserter::cost_of_keeping(int site, int slot, const Offer& offer) const {
  const RotaSearchData& data = working_.data();
  const Route& route = working_.route(slot);
  const int position = route.position_of(site);
  if (std::ranges::binary_search(offer.kept, problem_.day_of(slot)) ||
      (data.has_short_cuts && route.depends_on(position)))
    return -data.outweighing_price;
  return route.cost_of(position, prices_) +
         (problem_.crew_index(slot) == usual_crew_ ? 0 : problem_.prefer.same_crew);
}

void Inserter::price_days(int site, const Offer& offer) {
  const RotaSearchData& data = working_.data();
  const VisitRules& rules = problem_.rules[site];
  const DaySet& open_days = data.feasibility[site].days;
  std::ranges::fill(costs_, rules.patterns.empty() ? 0 : DayChooser::kClosed);
  for (const Days& pattern : rules.patterns) {
    for (const int day : pattern) costs_[day] = 0;
  }
  for (int day = 0; day < problem_.days; ++day) {
    double& cost = costs_[day];
    if (!open_days[day]) cost = DayChooser::kClosed;
    if (cost == DayChooser::kClosed) continue;
    if (const int slot = working_.slot_on(site, day); slot >= 0) {
      cost = cost_of_keeping(site, slot, offer);
    } else {
      insertions_[day] = cheapest_on(site, day, offer.crew);
      cost = insertions_[day].cost;
      if (cost == DayChooser::kClosed && offer.may_lack_room)
        cost = random_.uniform() * data.visit_worth;
    }
    if (offer.cost_share < 1) cost *= random_.around(offer.cost_share, params_.discount_spread);
    cost += problem_.base.sites[site].visit_cost + prices_.visit;
    if (rules.earlier_days && !std::ranges::binary_search(*rules.earlier_days, day))
      cost += problem_.prefer.same_days;
  }
}

void Inserter::choose_days(int site) {
  const service::Site& base_site = problem_.base.sites[site];
  const double overdue_price = prices_.overdue + problem_.prefer.prompt_start;
  const std::optional<int> due_in = problem_.rules[site].due_in;
  double best = base_site.payoff.final_slope() * static_cast<double>(problem_.period()) -
                (due_in ? overdue_price * std::max(0, problem_.days - *due_in) : 0);
  if (base_site.required)
    best -= prices_.absence.empty() ? DayChooser::kClosed
                                    : prices_.absence[site] + problem_.days * prices_.visit;
  days_.clear();
  if (problem_.weekday_price() == 0) {
    chooser_.choose(site, costs_, overdue_price, best, days_);
    return;
  }
  // The habit follows from the visits that the site needs, so that none is added to widen it.
  const int habit_size = std::max(1, problem_.habit_size(working_.data().ideal_days[site].size()));
  for (const Weekdays habit :
       promising_habits(problem_, site, habit_size, params_.habits_tried, costs_)) {
    adjusted_ = costs_;
    for (int day = 0; day < problem_.days; ++day)
      adjusted_[day] += falls_on(habit, day) ? 0 : problem_.weekday_price();
    best = chooser_.choose(site, adjusted_, overdue_price, best, days_);
  }
}

Days Inserter::settle_on(int site, const Days& days) {
  for (size_t at = working_.slots_of(site).size(); at-- > 0;) {
    const int slot = working_.slots_of(site)[at];
    if (!std::ranges::binary_search(days, problem_.day_of(slot))) working_.erase_visit(site, slot);
  }
  Days without_room;
  for (const int day : days) {
    if (working_.slot_on(site, day) >= 0) continue;
    if (insertions_[day].cost == DayChooser::kClosed) {
      without_room.push_back(day);
      continue;
    }
    working_.insert(site, insertions_[day].slot, insertions_[day].position);
    effort_ += effort_params_.insertion +
               effort_params_.retimed_stop * working_.route(insertions_[day].slot).size();
  }
  return without_room;
}

Days Inserter::place(int site, const Offer& offer) {
  check_cutoff();
  begin(site);
  price_days(site, offer);
  choose_days(site);
  return settle_on(site, days_);
}

void Inserter::place_on(int site, const Days& days) {
  check_cutoff();
  begin(site);
  const auto has_room = [&](int day) {
    return working_.slot_on(site, day) >= 0 ||
           (working_.data().feasibility[site].days[day] &&
            (insertions_[day] = cheapest_on(site, day)).cost != DayChooser::kClosed);
  };
  if (!days.empty() && std::ranges::all_of(days, has_room)) {
    settle_on(site, days);
  } else {
    place(site);
  }
}

}  // namespace rondo::rota
