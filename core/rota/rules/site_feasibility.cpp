#include "core/rota/rules/site_feasibility.h"

#include <fmt/format.h>

#include <map>

#include "core/io/errors.h"
#include "core/io/text/text.h"
#include "core/rota/model/day_chooser.h"
#include "core/rota/read/read_times.h"
#include "core/run/cutoff.h"

namespace rondo::rota {
namespace {

constexpr Time kFar = std::numeric_limits<Time>::max() / 8;

/// The least time from the depot to each site, or back from it, through any other sites.
std::vector<Time> quickest(const RotaProblem& problem, int depot, bool back) {
  std::vector<Time> times(problem.size(), kFar);
  std::vector<bool> settled(problem.size());
  times[depot] = 0;
  for (int here = depot; here >= 0;) {
    check_cutoff();
    settled[here] = true;
    int nearest = -1;
    for (int site = 0; site < problem.size(); ++site) {
      if (settled[site] || problem.rules[site].is_depot) continue;
      const auto [from, to] = back ? std::pair(site, here) : std::pair(here, site);
      if (problem.base.has_move(from, to))
        times[site] = std::min(times[site], times[here] + problem.base.move_time(from, to));
      if (times[site] < (nearest < 0 ? kFar : times[nearest])) nearest = site;
    }
    here = nearest;
  }
  return times;
}

/// Tells, for a site and a crew, whether the trip is out of the question.
class Reach {
 public:
  explicit Reach(const RotaProblem& problem) : problem_(problem) {}

  /// Empty if it is not.
  std::string obstacle(int site, const Crew& crew) {
    const VisitRules& rules = problem_.rules[site];
    const service::ServiceProblem& base = problem_.base;
    if (crew.overload(rules.load) > 0) {
      return fmt::format("its load of {} is over the capacity of {}; split it, or raise capacity",
                         rules.load, crew.capacity);
    }
    if (base.has_move(crew.depot, site) && base.has_move(site, crew.depot) &&
        timing_obstacle(site, crew, base.move_time(crew.depot, site),
                        base.move_time(site, crew.depot))
            .empty()) {
      return "";
    }
    auto& [out, back] = ways_[crew.depot];
    if (out.empty()) {
      out = quickest(problem_, crew.depot, false);
      back = quickest(problem_, crew.depot, true);
    }
    if (out[site] == kFar || back[site] == kFar)
      return "it is out of reach, since travel has no way there from the depot and back; add the "
             "moves";
    return timing_obstacle(site, crew, out[site], back[site]);
  }

 private:
  [[nodiscard]] std::string timing_obstacle(int site, const Crew& crew, Time out, Time back) const {
    const Hours open = problem_.rules[site].open.span();
    const Clock& clock = problem_.base.clock;
    if (out + back > crew.working_time()) {
      return fmt::format(
          "it is out of reach within one shift: the trip and the service take {}, and a shift has "
          "{}; lengthen shift, or check where it is",
          clock.format(out + back), clock.format(crew.working_time()));
    }
    if (std::max(open.from, crew.shift.from + out) <= std::min(open.to, crew.shift.to - back))
      return "";
    return fmt::format(
        "it is open {}-{}, but within a shift its service can start only from {} to {}; widen open "
        "or shift",
        problem_.clock_text(open.from), problem_.clock_text(open.to),
        problem_.clock_text(crew.shift.from + out), problem_.clock_text(crew.shift.to - back));
  }

  const RotaProblem& problem_;
  std::map<int, std::pair<std::vector<Time>, std::vector<Time>>> ways_;
};

std::string gap_obstacle(const RotaProblem& problem, const VisitRules& rules, Weekdays weekdays) {
  const std::string gaps = (rules.min_gap > 1 ? fmt::format("min_gap of {}d{}", rules.min_gap,
                                                            rules.max_gap ? " and " : "")
                                              : "") +
                           (rules.max_gap ? fmt::format("max_gap of {}d", *rules.max_gap) : "");
  const std::string days =
      weekdays.all() ? "" : fmt::format(" on the days left to it ({})", weekdays_text(weekdays));
  if (!rules.patterns.empty()) {
    return fmt::format(
        "none of its patterns can be kept{}{}; add a pattern, or loosen days, workdays or the gaps",
        days, gaps.empty() ? "" : " with its " + gaps);
  }
  return fmt::format(
      "its {} cannot be kept{} in a cycle of {} days; loosen the gaps{}, or change the cycle", gaps,
      days, problem.days, days.empty() ? "" : ", days or workdays");
}

SiteFeasibility prospect_of(const RotaProblem& problem, int site, Reach& reach,
                            DayChooser& chooser) {
  const VisitRules& rules = problem.rules[site];
  SiteFeasibility feasible;
  for (const Crew& crew : problem.crews) {
    if ((crew.workdays & rules.weekdays & ~feasible.weekdays).none()) continue;
    std::string obstacle = reach.obstacle(site, crew);
    if (obstacle.empty()) feasible.weekdays |= crew.workdays & rules.weekdays;
    if (feasible.obstacle.empty()) feasible.obstacle = std::move(obstacle);
  }
  if (feasible.weekdays.none()) {
    if (!feasible.obstacle.empty()) return feasible;
    return {{},
            fmt::format("no crew works on its days ({}); add to days or workdays",
                        weekdays_text(rules.weekdays))};
  }
  // One visit in a cycle keeps every rule but these.
  if (rules.patterns.empty() && rules.allows_gap(problem.days)) return {feasible.weekdays, ""};
  Days days;
  chooser.choose_on(feasible.weekdays, site, 0, -DayChooser::kClosed, days);
  if (days.empty()) return {{}, gap_obstacle(problem, rules, feasible.weekdays)};
  return {feasible.weekdays, ""};
}

}  // namespace

std::vector<double> SiteFeasibility::costs(int days, double cost) const {
  std::vector<double> by_day(days, DayChooser::kClosed);
  for (int day = 0; day < days; ++day) {
    if (weekdays[day % 7]) by_day[day] = cost;
  }
  return by_day;
}

std::vector<SiteFeasibility> site_feasibility(const RotaProblem& problem) {
  Reach reach(problem);
  DayChooser chooser(problem);
  std::vector<SiteFeasibility> feasibility(problem.size());
  for (int site = 0; site < problem.size(); ++site) {
    check_cutoff();
    if (!problem.rules[site].is_depot)
      feasibility[site] = prospect_of(problem, site, reach, chooser);
  }
  return feasibility;
}

std::vector<std::string> check_feasibility(const RotaProblem& problem,
                                           const std::vector<SiteFeasibility>& feasibility) {
  std::vector<std::string> impossible;
  std::vector<std::string> warnings;
  const service::Site* hasty = nullptr;
  bool dated = false;
  for (int at = 0; at < problem.size(); ++at) {
    const service::Site& site = problem.base.sites[at];
    if (!feasibility[at].obstacle.empty()) {
      (site.required ? impossible : warnings)
          .push_back(
              fmt::format("\"{}\" is {} {}", site.id,
                          site.required ? "required, but" : "left out:", feasibility[at].obstacle));
    }
    if (site.payoff.latest.value_or(problem.day_length) < problem.day_length) hasty = &site;
    dated = dated || problem.rules[at].last_visit;
  }
  if (!impossible.empty()) throw Infeasible("no rota keeps the rules" + as_lines(impossible));
  if (hasty != nullptr) {
    warnings.push_back(
        fmt::format("\"{}\" is due more often than once a day, so it is always late; if its gap is "
                    "in days, write it as 14d",
                    hasty->id));
  }
  if (problem.prefer.same_weekday > problem.weekday_price()) {
    warnings.push_back(fmt::format(
        "same_weekday has no effect, since a cycle of {} days moves every visit through the week; "
        "make calendar.cycle whole weeks",
        problem.days));
  }
  if (dated && !problem.start)
    warnings.emplace_back("last_visit has no effect without a date in calendar.start");
  return warnings;
}

}  // namespace rondo::rota
