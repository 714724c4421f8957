#include "core/rota/dates/dated_problem.h"

#include "core/rota/rules/rule.h"

namespace rondo::rota {
namespace {

std::string titled(const std::string& what, const DateSpan& span) {
  return span.title.empty() ? what : what + ": " + span.title;
}

std::string day_off_of_crew(const RotaProblem& problem, int number, Date date) {
  const DaysOff& off = problem.days_off;
  const Crew& crew = problem.crews[number];
  if (const DateSpan* holiday = off.holiday(date)) return titled("holiday", *holiday);
  // An absence's title may be private, and this text goes to whoever phones the customers.
  if (off.absence(number, date) != nullptr) return "crew " + crew.id + " is away";
  for (const int depot : {crew.depot, crew.end()}) {
    if (off.closure(depot, date) != nullptr) return problem.base.sites[depot].id + " is closed";
  }
  return "";
}

class DaysOffRule : public Rule {
 public:
  explicit DaysOffRule(const Horizon& horizon) : horizon_(horizon) {}

  void limit_shifts(const RotaProblem& problem, Eligibility& table) const override {
    for (int crew = 0; crew < problem.crew_count(); ++crew) {
      const auto is_off = [&](Date date) { return !day_off_of_crew(problem, crew, date).empty(); };
      table.close_crew(crew, days_where(is_off) | first_days(horizon_.first), "is on a day off");
    }
    for (const auto& closures : problem.days_off.closed) {
      const auto is_closed = [&](Date date) { return span_with(closures.second, date) != nullptr; };
      table.close_site(closures.first, days_where(is_closed), "is on a day when it is closed");
    }
  }

 private:
  template <typename Test>
  [[nodiscard]] DaySet days_where(Test holds) const {
    DaySet days;
    for (int day = 0; day < horizon_.days; ++day) days[day] = holds(horizon_.date_of(day));
    return days;
  }

  Horizon horizon_;
};

std::vector<Hours> common_hours(const std::vector<Hours>& windows,
                                const std::vector<Hours>& others) {
  std::vector<Hours> common;
  for (const Hours& window : windows) {
    for (const Hours& other : others) {
      const Hours both{std::max(window.from, other.from), std::min(window.to, other.to)};
      if (both.from <= both.to) common.push_back(both);
    }
  }
  return common;
}

}  // namespace

std::string day_off_against(const RotaProblem& problem, int site, std::optional<int> crew,
                            Date date) {
  const DaysOff& off = problem.days_off;
  if (const DateSpan* holiday = off.holiday(date)) return titled("holiday", *holiday);
  if (const DateSpan* closure = off.closure(site, date)) return titled("closed", *closure);
  return crew ? day_off_of_crew(problem, *crew, date) : "";
}

bool may_serve_on(const RotaProblem& problem, int site, int crew, Date date) {
  const int weekday = weekday_of(date);
  return problem.eligibility.may_serve(site, crew, weekday) &&
         !problem.starts(site, weekday).empty() &&
         day_off_against(problem, site, crew, date).empty();
}

RotaProblem dated_problem(RotaProblem problem, const Horizon& horizon) {
  for (service::Site& site : problem.base.sites) {
    site.payoff = {};
    site.required = false;
  }
  for (VisitRules& rules : problem.rules) {
    rules = {.weekdays = rules.weekdays,
             .open = rules.open,
             .load = rules.load,
             .is_depot = rules.is_depot,
             .needs = rules.needs,
             .crews = rules.crews,
             .times = rules.times,
             .apart = rules.apart};
  }
  problem.prefer = {};
  problem.contracts = Contracts::kPriced;
  problem.chose_cycle = false;
  problem.start = horizon.date_of(horizon.first);
  problem.added_rules.push_back(std::make_shared<DaysOffRule>(horizon));
  problem.set_cycle(horizon.days);
  return problem;
}

void narrow_hours(RotaProblem& dated, const Horizon& horizon, const std::vector<Pin>& pins) {
  std::vector<std::vector<Hours>> times(static_cast<size_t>(dated.size()) * horizon.days);
  for (int site = 0; site < dated.size(); ++site) {
    for (int day = 0; day < horizon.days; ++day) {
      // A customer is closed by the rule above. A place to reload knows only its hours.
      if (dated.rules[site].is_depot &&
          dated.days_off.closure(site, horizon.date_of(day)) != nullptr)
        continue;
      const std::span<const Hours> weekly = dated.starts(site, day);
      times[site * horizon.days + day].assign(weekly.begin(), weekly.end());
    }
  }
  for (const Pin& pin : pins) {
    std::vector<Hours>& windows = times[pin.site * horizon.days + horizon.day_of(pin.date)];
    if (!pin.hours.empty()) windows = common_hours(windows, pin.hours);
  }
  dated.start_times = std::move(times);
  dated.timed_days = horizon.days;
}

}  // namespace rondo::rota
