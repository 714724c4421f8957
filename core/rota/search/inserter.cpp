#include "core/rota/search/inserter.h"

#include "core/rota/search/habits.h"
#include "core/run/cutoff.h"

namespace rondo::rota {
namespace {

constexpr int kManyCrews = 6;
constexpr int kNoCrew = -1;
/// A site with no visits takes the usual crew of a near neighbour, or else the handiest on some
/// days.
constexpr size_t kNeighboursAsModels = 6;
constexpr int kDaysThatVoteOnACrew = 8;
/// In pairs of days. It is enough for an exact choice in a cycle of about twelve weeks.
constexpr double kMostWorkOnDays = 30'000;
/// As a share of the effort of looking at a place.
constexpr double kEffortForAPairOfDays = 0.35;
/// A discounted cost varies by this factor, so that a group does not always try the same days.
constexpr double kDiscountSpread = 1.5;

}  // namespace

Inserter::Inserter(WorkingRota& working, const Prices& prices, Random& random)
    : working_(working),
      problem_(working.data().problem),
      prices_(prices),
      random_(random),
      chooser_(problem_, kMostWorkOnDays),
      insertions_(problem_.days),
      costs_(problem_.days),
      near_only_(problem_.crew_count() >= kManyCrews && working.data().visits > 1500),
      marks_(problem_.slots()) {}

double Inserter::take_effort() {
  return std::exchange(effort_, 0) + kEffortForAPairOfDays * chooser_.take_work();
}

int Inserter::handiest_crew(int site) {
  usual_crew_ = kNoCrew;
  const Weekdays weekdays = working_.data().feasibility[site].weekdays;
  std::vector<int> votes(problem_.crew_count());
  votes[random_.below(problem_.crew_count())] = 1;
  for (int vote = 0; vote < kDaysThatVoteOnACrew; ++vote) {
    const int day = random_.below(problem_.days);
    if (!weekdays[day % 7]) continue;
    if (const Route::Insertion place = cheapest_on(site, day); place.cost != DayChooser::kClosed)
      votes[place.slot % problem_.crew_count()] += 2;
  }
  return static_cast<int>(std::ranges::max_element(votes) - votes.begin());
}

int Inserter::usual_crew(int site) {
  const std::vector<int>& near = working_.data().neighbours[site];
  const int model = working_.slots_of(site).empty()
                        ? near[random_.below(std::min(near.size(), kNeighboursAsModels))]
                        : site;
  if (working_.slots_of(model).empty()) return handiest_crew(site);
  return random_.pick(working_.slots_of(model)) % problem_.crew_count();
}

void Inserter::mark_nearby_routes(int site) {
  ++mark_;
  for (const int neighbour : working_.data().neighbours[site]) {
    for (const int slot : working_.slots_of(neighbour)) marks_[slot] = mark_;
    effort_ += 1 + static_cast<double>(working_.slots_of(neighbour).size()) / 4;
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
      if (!its.workdays[day % 7] || crew != only_crew.value_or(crew) ||
          (!near_only_ || marks_[slot] == mark_ || route.size() == 0) != near)
        continue;
      const double surcharge = crew == usual_crew_ ? 0 : problem_.prefer.same_crew;
      if (route.size() == 0) {
        if (idle != nullptr && its.works_like(*idle) && crew != usual_crew_) continue;
        idle = &its;
      }
      route.find_insertion(site, prices_, surcharge, random_, best);
      effort_ += 3 + route.size();
    }
  };
  look(true);
  if (near_only_ && best.cost == DayChooser::kClosed &&
      random_.chance(problem_.base.sites[site].required ? 1 : 0.3))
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
         (slot % problem_.crew_count() == usual_crew_ ? 0 : problem_.prefer.same_crew);
}

void Inserter::price_days(int site, const Offer& offer) {
  const RotaSearchData& data = working_.data();
  const VisitRules& rules = problem_.rules[site];
  const Weekdays weekdays = data.feasibility[site].weekdays;
  std::ranges::fill(costs_, rules.patterns.empty() ? 0 : DayChooser::kClosed);
  for (const Days& pattern : rules.patterns) {
    for (const int day : pattern) costs_[day] = 0;
  }
  for (int day = 0; day < problem_.days; ++day) {
    double& cost = costs_[day];
    if (!weekdays[day % 7]) cost = DayChooser::kClosed;
    if (cost == DayChooser::kClosed) continue;
    if (const int slot = working_.slot_on(site, day); slot >= 0) {
      cost = cost_of_keeping(site, slot, offer);
    } else {
      insertions_[day] = cheapest_on(site, day, offer.crew);
      cost = insertions_[day].cost;
      if (cost == DayChooser::kClosed && offer.may_lack_room)
        cost = random_.uniform() * data.visit_worth;
    }
    if (offer.cost_share < 1) cost *= random_.around(offer.cost_share, kDiscountSpread);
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
  for (const Weekdays habit : promising_habits(problem_, site, habit_size, costs_)) {
    adjusted_ = costs_;
    for (int day = 0; day < problem_.days; ++day)
      adjusted_[day] += habit[day % 7] ? 0 : problem_.weekday_price();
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
    effort_ += 10 + 6 * working_.route(insertions_[day].slot).size();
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
           (working_.data().feasibility[site].weekdays[day % 7] &&
            (insertions_[day] = cheapest_on(site, day)).cost != DayChooser::kClosed);
  };
  if (!days.empty() && std::ranges::all_of(days, has_room)) {
    settle_on(site, days);
  } else {
    place(site);
  }
}

}  // namespace rondo::rota
