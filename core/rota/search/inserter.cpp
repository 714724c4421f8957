#include "core/rota/search/inserter.h"

#include "core/rota/search/habits.h"
#include "core/run/cutoff.h"

namespace rondo::rota {
namespace {

constexpr int kNoCrew = -1;

}  // namespace

Inserter::Inserter(WorkingRota& working, const Prices& prices, Random& random,
                   const DayPolicy* policy)
    : working_(working),
      problem_(working.data().problem),
      params_(working.data().params.insertion),
      effort_params_(working.data().params.effort),
      prices_(prices),
      random_(random),
      policy_(policy),
      chooser_(problem_, params_.most_work_on_days),
      plans_(problem_.days),
      costs_(problem_.days),
      near_only_(problem_.crew_count() >= params_.many_crews &&
                 working.data().visits > params_.many_visits),
      has_unlike_crews_(std::ranges::max(working.data().crew_classes) > 0),
      marks_(problem_.slots()) {
  if (problem_.has_repeats)
    day_price_ = [this](int slot, const Tour& tour) { return price_of_spacing(slot, tour); };
}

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
    if (const Insertion best = cheapest_on(site, day); best.cost != DayChooser::kClosed)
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

double Inserter::crew_surcharge(int site, int slot) const {
  if (policy_ != nullptr) return policy_->crew_surcharge(site, slot);
  const double price = problem_.prefer.same_crew;
  return price == 0 || problem_.crew_index(slot) == usual_crew_ ? 0 : price;
}

std::optional<Time> Inserter::idle_time(int slot, const Tour& tour) {
  std::vector<TimedTour> shifts = working_.spaced_shifts(slot, tour);
  const bool is_spaced = space_visits(problem_, shifts, Aim::kSoonest);
  Time total = 0;
  for (const TimedTour& shift : shifts) {
    effort_ += effort_params_.spaced_stop * static_cast<double>(shift.tour->size());
    total += shift.table.duration() - (shift.slot == slot ? tour_sums(problem_, slot, tour).busy
                                                          : working_.route(shift.slot).busy());
  }
  return is_spaced ? std::optional(total) : std::nullopt;
}

// Waiting is no work, but it uses up a shift as work does, so a visit is charged for what it adds.
double Inserter::price_of_spacing(int slot, const Tour& tour) {
  if (!needs_spacing(problem_, tour)) return 0;
  const std::optional<Time> after = idle_time(slot, tour);
  if (!after) return DayChooser::kClosed;
  if (!idle_time_) idle_time_ = idle_time(slot, working_.route(slot).tour()).value_or(*after);
  return (prices_.work + problem_.wages(problem_.crew_of(slot), 1)) *
         static_cast<double>(std::max<Time>(0, *after - *idle_time_));
}

Insertion Inserter::cheapest_on(int site, int day, std::optional<int> only_crew) {
  const Eligibility& table = problem_.eligibility;
  const std::vector<int>& classes = working_.data().crew_classes;
  const Candidate candidate{site, prices_, random_, day_price_};
  const int crews = problem_.crew_count();
  idle_time_.reset();
  Insertion best;
  int idle_class = kNoCrew;
  // The first of two equal places wins, and unlike crews must each have their chance.
  const int first = has_unlike_crews_ ? random_.below(crews) : 0;
  const auto look = [&](bool near) {
    effort_ += crews;
    for (int turn = first; turn < first + crews; ++turn) {
      const int crew = turn < crews ? turn : turn - crews;
      const int slot = day * crews + crew;
      if (!working_.district().has_slot(slot)) continue;
      const Route& route = working_.route(slot);
      // One idle crew stands for its class, unless a policy may tell them apart.
      const bool is_idle = route.size() == 0;
      if ((is_idle && classes[crew] == idle_class && crew != usual_crew_) ||
          !table.workdays(crew)[day] || (!table.admits(site, crew) && !prices_.waives_skills) ||
          crew != only_crew.value_or(crew) ||
          (!near_only_ || marks_[slot] == mark_ || is_idle) != near)
        continue;
      if (is_idle && policy_ == nullptr) idle_class = classes[crew];
      route.find_insertion(candidate, crew_surcharge(site, slot), best);
      effort_ += effort_params_.route + route.size();
    }
  };
  look(true);
  if (near_only_ && best.cost == DayChooser::kClosed &&
      random_.chance(problem_.base.sites[site].required ? 1 : params_.far_routes_chance))
    look(false);
  return best;
}

double Inserter::plan_day(int site, int day, size_t has, std::optional<int> only_crew) {
  std::vector<Insertion>& plan = plans_[day];
  plan.clear();
  const size_t lacks = problem_.rules[site].times - has;
  double cost = 0;
  // Each visit must be in its place before the next is looked for.
  while (plan.size() < lacks && cost < DayChooser::kClosed) {
    if (!plan.empty()) working_.insert(site, plan.back());
    cost += plan.emplace_back(cheapest_on(site, day, only_crew)).cost;
  }
  for (auto at = std::ssize(plan) - 2; at >= 0; --at)
    working_.erase(plan[at].slot, plan[at].position, plan[at].stops());
  if (cost == DayChooser::kClosed) plan.clear();
  return cost;
}

double Inserter::cost_of_keeping(int site, int slot, const Offer& offer) const {
  const RotaSearchData& data = working_.data();
  const Route& route = working_.route(slot);
  const int position = route.position_of(site);
  if (std::ranges::binary_search(offer.kept, problem_.day_of(slot)) ||
      (data.has_short_cuts && route.depends_on(position)))
    return -data.outweighing_price;
  return route.cost_of(position, prices_) + crew_surcharge(site, slot);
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
    const std::span<const int> slots = working_.slots_on(site, day);
    for (const int slot : slots) cost += cost_of_keeping(site, slot, offer);
    cost += plan_day(site, day, slots.size(), offer.crew);
    if (cost == DayChooser::kClosed && offer.may_lack_room)
      cost = random_.uniform() * data.visit_worth;
    if (offer.cost_share < 1) cost *= random_.around(offer.cost_share, params_.discount_spread);
    cost += problem_.day_cost(site) + prices_.visit;
    if (rules.earlier_days && !std::ranges::binary_search(*rules.earlier_days, day))
      cost += problem_.prefer.same_days;
  }
}

void Inserter::choose_days(int site) {
  if (policy_ != nullptr) {
    days_ = policy_->choose_days(site, costs_);
    return;
  }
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
    if (plans_[day].empty() &&
        std::ssize(working_.slots_on(site, day)) < problem_.rules[site].times)
      without_room.push_back(day);
    for (const Insertion& insertion : plans_[day]) {
      working_.insert(site, insertion);
      effort_ += effort_params_.insertion +
                 effort_params_.retimed_stop * working_.route(insertion.slot).size();
    }
  }
  return without_room;
}

Days Inserter::place(int site, const Offer& offer) {
  if (!working_.district().has_site(site)) {
    place_on(site, working_.committed_days(site));
    return {};
  }
  check_cutoff();
  begin(site);
  price_days(site, offer);
  choose_days(site);
  return settle_on(site, days_);
}

bool Inserter::plan_rest_of(int site, int day) {
  return working_.data().feasibility[site].days[day] &&
         plan_day(site, day, working_.slots_on(site, day).size()) != DayChooser::kClosed;
}

bool Inserter::has_room(int site, int day) {
  begin(site);
  return plan_rest_of(site, day);
}

void Inserter::place_on(int site, const Days& days) {
  check_cutoff();
  begin(site);
  if (!days.empty() &&
      std::ranges::all_of(days, [&](int day) { return plan_rest_of(site, day); })) {
    settle_on(site, days);
  } else if (working_.district().has_site(site)) {
    place(site);
  }
}

}  // namespace rondo::rota
