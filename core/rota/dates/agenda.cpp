#include "core/rota/dates/agenda.h"

#include <cmath>

#include "core/rota/dates/cycle_update.h"
#include "core/rota/dates/dated_problem.h"
#include "core/rota/model/prepare.h"
#include "core/run/statistics.h"

namespace rondo::rota {
namespace {

constexpr double kChange = 1;
constexpr double kUnreachable = std::numeric_limits<double>::infinity();

double worth_of(const service::Site& site) {
  return std::abs(site.payoff(site.payoff.latest.value_or(site.payoff.horizon())));
}

bool can_be_served(const RotaProblem& problem, int site, Date date) {
  for (int crew = 0; crew < problem.crew_count(); ++crew) {
    if (may_serve_on(problem, site, crew, date)) return true;
  }
  return false;
}

}  // namespace

/// A shortest path through a site's open visits. After each of them, it knows the cheapest way to
/// have made the latest visit on each day.
class Agenda::Path {
 public:
  struct Option {
    int day = 0;
    double cost = 0;
  };

  /// With `takes_all`, the site is visited on every one of these days.
  Path(const Agenda& agenda, int site, std::vector<Option> options, bool takes_all)
      : agenda_(agenda),
        site_(site),
        options_(std::move(options)),
        takes_all_(takes_all),
        ways_(options_.size() + 1) {
    ways_.front().price = 0;
  }

  Match cheapest() && {
    const Site& own = agenda_.sites_[site_];
    const auto pays_for_itself = [](const Option& option) { return option.cost < 0; };
    const bool may_add =
        takes_all_ || !own.deadlines.empty() || std::ranges::any_of(options_, pays_for_itself);
    int earliest = 0;
    for (int number = 0; number < std::ssize(own.visits); ++number) {
      if (may_add) add_extras(earliest, own.visits[number].latest);
      add_visit(number);
      earliest = own.visits[number].earliest;
    }
    if (may_add) add_extras(earliest, agenda_.horizon_.days);
    Way best;
    for (size_t way = takes_all_ ? options_.size() : 0; way < ways_.size(); ++way) {
      const double price = ways_[way].price + agenda_.closing_price(site_, day_of(way));
      if (price < best.price) best = {price, ways_[way].step};
    }
    Match match{best.price};
    for (int step = best.step; step != kNoStep; step = steps_[step].before) {
      match.days.insert(match.days.begin(), steps_[step].day);
      match.visits.insert(match.visits.begin(), steps_[step].visit);
    }
    return match;
  }

 private:
  static constexpr int kNoStep = -1;

  struct Step {
    int day = 0;
    int visit = 0;
    int before = kNoStep;
  };

  struct Way {
    double price = kUnreachable;
    int step = kNoStep;
  };

  /// The first way has no visit yet, and each other ends on one of the options.
  [[nodiscard]] std::optional<int> day_of(size_t way) const {
    return way == 0 ? agenda_.sites_[site_].last : options_[way - 1].day;
  }

  /// Improves on `best` with a visit on this option, after any of the ways that end before it.
  void try_option(size_t option, int visit, double price, Way& best) {
    const int day = options_[option].day;
    Way found;
    for (size_t way = takes_all_ ? option : 0; way <= option; ++way) {
      if (ways_[way].price >= found.price) continue;
      const double reached = ways_[way].price + agenda_.gap_price(site_, day_of(way), day);
      if (reached < found.price) found = {reached, ways_[way].step};
    }
    found.price += price + options_[option].cost;
    if (found.price >= best.price) return;
    best = {found.price, static_cast<int>(steps_.size())};
    steps_.push_back({day, visit, found.step});
  }

  void add_extras(int earliest, int latest) {
    for (size_t option = 0; option < options_.size() && options_[option].day <= latest; ++option) {
      if (options_[option].day >= earliest)
        try_option(option, kExtra, agenda_.prices_.extra_visit, ways_[option + 1]);
    }
  }

  /// The latest way is worked out first, so that each builds on those without this visit.
  void add_visit(int number) {
    const Visit& visit = agenda_.sites_[site_].visits[number];
    for (size_t option = options_.size(); option-- > 0;) {
      const int day = options_[option].day;
      ways_[option + 1].price += visit.lost;
      if (day >= visit.earliest && day <= visit.latest)
        try_option(option, number, agenda_.visit_price(visit, day), ways_[option + 1]);
    }
    ways_.front().price += visit.lost;
  }

  const Agenda& agenda_;
  int site_;
  std::vector<Option> options_;
  bool takes_all_;
  std::vector<Way> ways_;
  std::vector<Step> steps_;
};

Agenda::Agenda(const RotaProblem& problem, const Ledger& ledger, const Horizon& horizon,
               AgendaPrices prices)
    : horizon_(horizon), prices_(prices), crews_(problem.crew_count()), sites_(problem.size()) {
  std::vector<double> worths;
  for (const service::Site& site : problem.base.sites) {
    if (worth_of(site) > 0) worths.push_back(worth_of(site));
  }
  const double typical = median_of(worths);
  for (int site = 0; site < problem.size(); ++site) {
    const SiteLedger& own = ledger.sites[site];
    if (const double worth = worth_of(problem.base.sites[site]); worth > 0)
      sites_[site].weight = std::clamp(worth / typical, 1 / prices.most_weight, prices.most_weight);
    if (own.last_visit) sites_[site].last = horizon.day_of(*own.last_visit);
    const auto in_a_turn = std::ranges::count_if(own.open, [&](const DueVisit& visit) {
      const int day = horizon.day_of(visit.id.due) - horizon.days;
      return !visit.id.extra && day >= 0 && day < problem.days;
    });
    sites_[site].usual_gap = problem.days / std::max(1.0, static_cast<double>(in_a_turn));
    add_visits(problem, site, own.open);
    if (in_a_turn > 0) add_gaps(problem, site);
  }
}

void Agenda::add_gaps(const RotaProblem& problem, int site) {
  const VisitRules& rules = problem.rules[site];
  const service::Site& base_site = problem.base.sites[site];
  Site& own = sites_[site];
  own.asked_gap = due_gap(rules, base_site.payoff.latest, problem.day_length);
  // A site that may be left out would rather be a little late.
  own.shortest_gap = base_site.required ? rules.shortest_gap() : rules.min_gap;
  if (!base_site.required || rules.longest_gap() == kLongestGapInDays) return;
  own.has_slack = rules.longest_gap() > own.usual_gap;
  for (int from = -1; from < horizon_.days; ++from) {
    int deadline = (from < 0 ? own.last.value_or(horizon_.first) : from) + rules.longest_gap();
    // What a contract makes due on a day off is in time on the next day that has a shift for it.
    while (!rules.max_gap && deadline < horizon_.days &&
           !can_be_served(problem, site, horizon_.date_of(deadline)))
      ++deadline;
    own.deadlines.push_back(deadline);
  }
}

void Agenda::add_visits(const RotaProblem& problem, int site, const std::vector<DueVisit>& open) {
  Site& own = sites_[site];
  const auto aim_of = [&](size_t number) { return horizon_.day_of(open[number].aim()); };
  for (size_t number = 0; number < open.size(); ++number) {
    const DueVisit& due = open[number];
    const int aim = aim_of(number);
    if (aim >= horizon_.days) {
      own.next = aim;
      return;
    }
    Visit visit{
        .aim = aim,
        .ideal =
            std::max(horizon_.first, due.pin || due.id.extra ? aim : horizon_.day_of(due.id.due)),
        .earliest = std::min(aim, number > 0 ? aim_of(number - 1) + 1 : 0),
        .latest = std::max(aim, number + 1 < open.size() ? aim_of(number + 1) - 1 : horizon_.days),
        .other_crew = prices_.other_crew,
        .lost = due.id.extra ? kChange : prices_.lost_visit * own.weight,
        .is_pinned = due.pin.has_value()};
    for (const Appointment& appointment : due.booked.empty() ? due.usual : due.booked) {
      if (const auto crew = crew_named(problem, appointment.crew)) visit.crews.push_back(*crew);
    }
    if (!due.booked.empty() && due.expected() == due.aim()) {
      visit.booked = aim;
      visit.other_crew = kChange;
    }
    if (due.pin) {
      visit.booked = aim;
      visit.lost += prices_.broken_pin + prices_.lost_visit;
      if (!due.pin->crews.empty()) {
        visit.crews = due.pin->crews;
        visit.other_crew = prices_.broken_pin;
      }
    } else if (!problem.rules[site].patterns.empty() && !due.id.extra) {
      visit.pattern_day = horizon_.day_of(due.id.due);
      visit.lost += prices_.broken_rule;
    }
    own.visits.push_back(std::move(visit));
  }
}

double Agenda::visit_price(const Visit& visit, int day) const {
  double price = day == visit.pattern_day.value_or(day) ? 0 : prices_.broken_rule;
  if (day == visit.booked) return price;
  const int away = std::abs(day - visit.ideal);
  price += kChange + prices_.day_while_soon * std::min(away, prices_.soon_days);
  if (away > prices_.soon_days)
    price += prices_.not_soon + prices_.later_day * (away - prices_.soon_days - 1);
  if ((visit.aim < horizon_.end) != (day < horizon_.end)) price += prices_.across_the_end;
  return price + (visit.is_pinned ? prices_.broken_pin : 0);
}

std::optional<int> Agenda::deadline(int site, int day) const {
  const std::vector<int>& deadlines = sites_[site].deadlines;
  if (deadlines.empty()) return std::nullopt;
  return deadlines[day < horizon_.first ? 0 : day + 1];
}

double Agenda::gap_price(int site, std::optional<int> from, int to) const {
  if (!from) return 0;
  const Site& own = sites_[site];
  const int gap = to - *from;
  const double shortfall = std::max(0.0, 1 - gap / own.usual_gap);
  const int late = std::max(0, gap - own.asked_gap.value_or(gap));
  double price = prices_.most_for_short_gap * shortfall * shortfall +
                 std::min(prices_.most_for_lateness, prices_.late_day * own.weight * late);
  if (gap < own.shortest_gap) price += prices_.broken_rule;
  if (const int over = to - deadline(site, *from).value_or(to); over > 0)
    price += prices_.broken_rule + prices_.day_over * over;
  return price;
}

// The visit after the horizon can still move, or get an extra one ahead of it, in a later plan.
double Agenda::closing_price(int site, std::optional<int> from) const {
  const Site& own = sites_[site];
  if (!from || !own.next) return 0;
  const double price = gap_price(site, from, *own.next);
  if (deadline(site, *from).value_or(horizon_.days) < horizon_.days) return price;
  return std::min(price, kChange + (own.has_slack ? kChange : prices_.extra_visit));
}

Agenda::Match Agenda::choose(int site, std::span<const double> costs) const {
  std::vector<Path::Option> options;
  for (int day = horizon_.first; day < horizon_.days; ++day) {
    if (costs[day] < kUnreachable) options.push_back({day, costs[day]});
  }
  return Path(*this, site, std::move(options), false).cheapest();
}

Agenda::Match Agenda::match(int site, const Days& days) const {
  std::vector<Path::Option> options;
  options.reserve(days.size());
  for (const int day : days) options.push_back({day});
  return Path(*this, site, std::move(options), true).cheapest();
}

const Agenda::Visit* Agenda::visit_near(int site, int day) const {
  const std::vector<Visit>& visits = sites_[site].visits;
  if (visits.empty()) return nullptr;
  const auto after = std::ranges::lower_bound(visits, day, {}, &Visit::aim);
  if (after == visits.begin()) return &*after;
  const auto before = std::prev(after);
  return after != visits.end() && after->aim - day < day - before->aim ? &*after : &*before;
}

double Agenda::crew_price(int site, int slot) const {
  const int day = slot / crews_;
  const Visit* visit = visit_near(site, day);
  if (visit == nullptr || std::ranges::count(visit->crews, slot % crews_) > 0) return 0;
  return day == visit->aim ? visit->other_crew : prices_.other_crew;
}

double Agenda::price(int site, std::span<const int> slots) const {
  Days days;
  double price = 0;
  for (const int slot : slots) {
    if (days.empty() || days.back() != slot / crews_) days.push_back(slot / crews_);
    price += crew_price(site, slot);
  }
  return price + match(site, days).price;
}

bool Agenda::is_as_booked(int site, int slot) const {
  const Visit* visit = visit_near(site, slot / crews_);
  return visit != nullptr && visit->booked == slot / crews_ && crew_price(site, slot) == 0;
}

bool Agenda::is_settled(int site, std::span<const int> slots) const {
  const Site& own = sites_[site];
  std::optional<int> from = own.last;
  size_t days = 0;
  for (const int slot : slots) {
    const int day = slot / crews_;
    if (!is_as_booked(site, slot)) return false;
    if (day == from) continue;
    if (gap_price(site, from, day) >= kChange || visit_price(*visit_near(site, day), day) > 0)
      return false;
    from = day;
    ++days;
  }
  return days == own.visits.size() && closing_price(site, from) < kChange;
}

}  // namespace rondo::rota
