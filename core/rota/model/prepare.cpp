#include "core/rota/model/prepare.h"

#include <fmt/ranges.h>

#include <cmath>
#include <functional>
#include <set>

#include "core/io/field_faults.h"
#include "core/rota/model/cycle.h"
#include "core/service/model/prepare.h"

namespace rondo::rota {
namespace {

/// The hours begin by `latest`, and last at most a day.
void require_hours(const std::string& field, Hours hours, Time latest, Time day_length,
                   FieldFaults& faults) {
  faults.require_within(field + ".from", hours.from, 0, latest);
  const Time from = std::clamp<Time>(hours.from, 0, latest);
  faults.require_within(field + ".to", hours.to, from, from + day_length);
}

/// Everything else indexes by these sizes, so they are checked first.
void validate_shape(const RotaProblem& problem) {
  const size_t sites = problem.base.sites.size();
  FieldFaults faults;
  faults.require(problem.day_length > 0, "base.clock.unit_seconds", problem.base.clock.unit_seconds,
                 "a rota is timed in seconds (1), minutes (60) or hours (3600)");
  service::validate_size(problem.base, "base.", faults);
  faults.require(problem.rules.size() == sites, "the size of rules", problem.rules.size(),
                 fmt::format("give one for each of the {} sites, or none at all", sites));
  faults.require_within("the size of crews", std::ssize(problem.crews), 1, kMostCrews);
  faults.require_within("days", problem.days, 0, kLongestCycle);
  faults.require(std::ranges::count(problem.added_rules, nullptr) == 0, "one of added_rules",
                 "null", "remove it");
  faults.raise();
}

void validate_preferences(const Preferences& prefer, FieldFaults& faults) {
  faults.require_amount("prefer.same_weekday", prefer.same_weekday);
  faults.require_amount("prefer.same_crew", prefer.same_crew);
  faults.require_amount("prefer.even_workload", prefer.even_workload);
  faults.require_amount("prefer.same_days", prefer.same_days);
  faults.require_amount("prefer.prompt_start", prefer.prompt_start);
}

bool are_rising_days(const Days& days) {
  return std::ranges::adjacent_find(days, std::greater_equal()) == days.end() &&
         (days.empty() || (days.front() >= 0 && days.back() < kLongestCycle));
}

void validate_site(const VisitRules& rules, const RotaProblem& problem, FieldFaults& faults) {
  const Time day_length = problem.day_length;
  faults.require_within("min_gap", rules.min_gap, 1, kLongestGapInDays);
  faults.require_within("max_gap", rules.max_gap.value_or(1), 1, kLongestGapInDays);
  faults.require(rules.weekdays.any(), "weekdays", "empty", "name at least one day of the week");
  faults.require_amount("load", rules.load);
  // Hours that lie between two whole units are read as a window that ends a unit before it begins.
  for (int weekday = 0; weekday < (rules.open.by_weekday() ? kDaysInWeek : 1); ++weekday) {
    for (const auto& [from, to] : rules.open.on(weekday))
      require_hours("open", {from, to + 1 == from ? from : to}, day_length, day_length, faults);
  }
  faults.require_within("times", rules.times, 1, kMostTimes);
  faults.require_within("apart", rules.apart, 0, day_length);
  for (const int crew : rules.crews)
    faults.require_within("one of crews", crew, 0, problem.crew_count() - 1);
  for (const std::string& skill : rules.needs) {
    faults.require(
        std::ranges::any_of(problem.crews, [&](const Crew& crew) { return crew.has_skill(skill); }),
        "one of needs", skill, "no crew has this among its skills");
  }
  if (const std::optional<Terms>& terms = rules.terms) {
    faults.require(terms->interval > 0 && terms->interval <= kLongestGapInDays, "terms.interval",
                   terms->interval, "it counts days, and must be more than 0");
    faults.require(std::isfinite(terms->pays), "terms.pays", terms->pays, "it must be finite");
    faults.require_amount("terms.late", terms->late);
  }
  const std::string remedy =
      fmt::format("list days from 0 to {}, each once and in rising order", kLongestCycle - 1);
  for (const Days& pattern : rules.patterns)
    faults.require(!pattern.empty() && are_rising_days(pattern), "a pattern", pattern, remedy);
  if (const std::optional<Days>& days = rules.earlier_days)
    faults.require(are_rising_days(*days), "earlier_days", *days, remedy);
}

void validate_crew(const Crew& crew, const RotaProblem& problem, FieldFaults& faults) {
  faults.require_within("depot", crew.depot, 0, problem.size() - 1);
  faults.require(crew.workdays.any(), "workdays", "empty", "name at least one day of the week");
  const Time day = problem.day_length;
  require_hours("shift", crew.shift, day, day, faults);
  faults.require(crew.pause || crew.later_pauses.empty(), "pause", "empty",
                 "later_pauses come after it");
  faults.require_within("the size of later_pauses", std::ssize(crew.later_pauses), 0,
                        kMostBreaks - 1);
  for (int index = 0; index < crew.break_count(); ++index) {
    const Break& pause = crew.break_at(index);
    const std::string field = index == 0 ? "pause" : fmt::format("later_pauses[{}]", index - 1);
    faults.require_within(field + ".length", pause.length, 0, day);
    require_hours(field + ".starts", pause.starts, std::max(day, crew.shift.to), day, faults);
    faults.require(index == 0 || pause.starts.from >= crew.break_at(index - 1).latest_end(),
                   field + ".starts.from", pause.starts.from,
                   "the break before it may not have ended by then");
  }
  faults.require_within("ends", crew.end(), 0, problem.size() - 1);
  for (const int site : crew.reload.at)
    faults.require_within("one of reload.at", site, 0, problem.size() - 1);
  faults.require_within("reload.takes", crew.reload.takes, 0, day);
  faults.require_within("longest_shift", crew.longest_shift.value_or(1), 1, day);
  faults.require_amount("cost_per_hour", crew.cost_per_hour);
  if (const std::optional<Overtime>& overtime = crew.overtime) {
    faults.require_within("overtime.after", overtime->after, 0, day);
    faults.require(
        std::isfinite(overtime->cost_per_hour) && overtime->cost_per_hour >= crew.cost_per_hour,
        "overtime.cost_per_hour", overtime->cost_per_hour, "it must be at least cost_per_hour");
  }
  faults.require(crew.capacity >= 0, "capacity", crew.capacity, "it must be 0 or more");
  faults.require_amount("shift_cost", crew.shift_cost);
}

void validate_fields(const RotaProblem& problem) {
  FieldFaults faults;
  validate_preferences(problem.prefer, faults);
  faults.require_amount("cost_per_km", problem.cost_per_km);
  faults.require(problem.cost_per_km == 0 || problem.base.roads, "base.roads", "null",
                 "cost_per_km needs distances");
  service::validate_fields(problem.base, "base.", faults);
  for (int site = 0; site < problem.size(); ++site) {
    faults.look_at("site", problem.base.sites[site].id);
    const std::optional<Time> single_agents_limit = problem.base.sites[site].max_gap;
    faults.require(!single_agents_limit, "max_gap in base.sites", single_agents_limit.value_or(0),
                   "a rota takes it from its rules, in days");
    validate_site(problem.rules[site], problem, faults);
  }
  std::set<std::string> ids;
  for (const Crew& crew : problem.crews) {
    faults.look_at("crew", crew.id);
    faults.require(ids.insert(crew.id).second, "id", "taken", "give each crew its own");
    validate_crew(crew, problem, faults);
  }
  faults.raise();
}

/// As in a config's matrix, a time of 0 from a site to itself means that there is no such move.
void clear_diagonal(service::ServiceProblem& base) {
  for (int site = 0; site < base.size(); ++site) {
    Time& time = base.travel_times[base.pair(site, site)];
    if (time == 0) time = service::ServiceProblem::kNoMove;
  }
}

void keep_crews_to_depots(RotaProblem& problem) {
  FieldFaults faults;
  for (const int depot : depots_of(problem.crews)) make_depot(problem, depot);
  for (Crew& crew : problem.crews) {
    faults.look_at("crew", crew.id);
    const bool has_time = crew.working_time() > 0;
    faults.require(has_time, "shift", "too short", "it leaves no time to work in");
    if (!has_time) continue;
    for (const int depot : std::set{crew.depot, crew.end()}) {
      const DepotClash clash = keep_to_depot(crew, depot, problem);
      faults.require(
          clash == DepotClash::kNone, clash == DepotClash::kHours ? "shift" : "workdays",
          fmt::format("only when its depot \"{}\" is closed", problem.base.sites[depot].id),
          "change it, or widen the depot's rules");
    }
  }
  faults.raise();
}

}  // namespace

RotaProblem prepared(RotaProblem problem) {
  const bool is_new = problem.day_length == 0;
  problem.day_length = day_length_by(problem.base.clock);
  if (problem.rules.empty()) problem.rules.resize(problem.size());
  validate_shape(problem);
  // A config's list of edges can give a site a move of no time to itself, and that must stay.
  if (is_new) clear_diagonal(problem.base);
  for (VisitRules& rules : problem.rules) {
    rules.open = rules.open.until(problem.day_length);
    rules.is_depot = false;
    rules.due_in.reset();
  }
  for (int crew = 0; crew < problem.crew_count(); ++crew) {
    if (problem.crews[crew].id.empty()) problem.crews[crew].id = std::to_string(crew);
  }
  for (int site = 0; site < problem.size(); ++site) {
    if (std::string& id = problem.base.sites[site].id; id.empty()) id = std::to_string(site + 1);
  }
  validate_fields(problem);

  for (int site = 0; site < problem.size(); ++site) derive_required(problem, site);
  keep_crews_to_depots(problem);
  if (problem.start) set_start(problem, *problem.start);
  problem.apply_rules();
  if (problem.days == 0) {
    problem.chose_cycle = true;
    return problem;
  }
  if (const std::string obstacle = why_not_cycle(problem, problem.days); !obstacle.empty())
    throw InputError(fmt::format("days is {}; {}", problem.days, obstacle));
  problem.set_cycle(problem.days, problem.anchor);
  return problem;
}

Time day_length_by(const Clock& clock) {
  constexpr Time kSecondsInDay = 86'400;
  for (const Time seconds : {1, 60, 3600}) {
    if (clock.unit_seconds == static_cast<double>(seconds)) return kSecondsInDay / seconds;
  }
  return 0;
}

void derive_required(RotaProblem& problem, int site) {
  const VisitRules& rules = problem.rules[site];
  problem.base.sites[site].required |= rules.max_gap || !rules.patterns.empty();
}

std::vector<int> depots_of(const std::vector<Crew>& crews) {
  std::set<int> depots;
  for (const Crew& crew : crews) {
    depots.insert({crew.depot, crew.end()});
    depots.insert(crew.reload.at.begin(), crew.reload.at.end());
  }
  return {depots.begin(), depots.end()};
}

void make_depot(RotaProblem& problem, int site) {
  service::Site& depot = problem.base.sites[site];
  depot.payoff = {};
  depot.required = false;
  if (std::ranges::any_of(problem.crews, [&](const Crew& crew) {
        return crew.depot == site || crew.end() == site;
      }))
    depot.service = 0;
  VisitRules& rules = problem.rules[site];
  rules = {.weekdays = rules.weekdays, .open = rules.open, .is_depot = true};
}

DepotClash keep_to_depot(Crew& crew, int depot, const RotaProblem& problem) {
  const VisitRules& rules = problem.rules[depot];
  Crew kept = crew;
  kept.workdays &= rules.weekdays;
  if (kept.workdays.none()) return DepotClash::kDays;
  Hours open{kAfterAllHours, kBeforeAllHours};
  for (int weekday = 0; weekday < kDaysInWeek; ++weekday) {
    const std::vector<Hours> windows =
        rules.open.starts(weekday, problem.day_length, crew.shift, 0);
    if (windows.empty()) kept.workdays.reset(weekday);
    if (kept.workdays[weekday])
      open = {std::min(open.from, windows.front().from), std::max(open.to, windows.back().to)};
  }
  if (depot == crew.depot) kept.shift.from = open.from;
  if (depot == crew.end()) kept.shift.to = open.to;
  if (kept.workdays.none() || kept.shift.to <= kept.shift.from || kept.working_time() <= 0)
    return DepotClash::kHours;
  crew = std::move(kept);
  return DepotClash::kNone;
}

std::optional<int> due_gap(const VisitRules& rules, std::optional<Time> asked, Time day_length) {
  if (!asked) return rules.max_gap;
  const auto days = static_cast<int>(std::clamp<Time>(*asked / day_length, 1, kLongestGapInDays));
  return std::min(days, rules.max_gap.value_or(days));
}

void set_start(RotaProblem& problem, Date start) {
  problem.start = start;
  for (int site = 0; site < problem.size(); ++site) {
    VisitRules& rules = problem.rules[site];
    std::optional<Time> asked = problem.base.sites[site].payoff.latest;
    // The payoff of counted terms depends on the cycle.
    if (rules.terms && rules.terms->counted)
      asked = static_cast<Time>(std::ceil(rules.terms->interval)) * problem.day_length;
    const std::optional<int> gap = due_gap(rules, asked, problem.day_length);
    if (gap && rules.last_visit) rules.due_in = *gap + (*rules.last_visit - start).count();
  }
}

}  // namespace rondo::rota
