#include "core/rota/rules/site_feasibility.h"

#include <fmt/ranges.h>

#include <map>
#include <ranges>
#include <set>

#include "core/io/errors.h"
#include "core/io/text/text.h"
#include "core/rota/model/day_chooser.h"
#include "core/rota/model/terms.h"
#include "core/rota/rules/built_in.h"
#include "core/rota/rules/days_rule.h"
#include "core/rota/rules/frequency_rule.h"
#include "core/run/cutoff.h"

namespace rondo::rota {
namespace {

constexpr Time kFar = std::numeric_limits<Time>::max() / 8;

/// Gives the least time from the depot to each site, or back from it, through any other sites.
std::vector<Time> quickest(const RotaProblem& problem, int depot, bool back) {
  std::vector<Time> times(problem.size(), kFar);
  std::vector<bool> settled(problem.size());
  std::vector<bool> is_reload(problem.size());
  for (const Crew& crew : problem.crews) {
    for (const int site : crew.reload.at) is_reload[site] = true;
  }
  times[depot] = 0;
  for (int here = depot; here >= 0;) {
    check_cutoff();
    settled[here] = true;
    int nearest = -1;
    for (int site = 0; site < problem.size(); ++site) {
      if (settled[site] || (problem.rules[site].is_depot && !is_reload[site])) continue;
      const auto [from, to] = back ? std::pair(site, here) : std::pair(here, site);
      if (problem.base.has_move(from, to))
        times[site] = std::min(times[site], times[here] + problem.base.move_time(from, to));
      if (times[site] < (nearest < 0 ? kFar : times[nearest])) nearest = site;
    }
    here = nearest;
  }
  return times;
}

/// Asks the rules whether a crew could ever serve a site.
class Reach {
 public:
  explicit Reach(const RotaProblem& problem) : problem_(problem), rules_(rules_of(problem)) {}

  /// The obstacle is empty if it could.
  std::string obstacle(int site, const Crew& crew, int weekday) {
    // The direct moves nearly always do, which saves the search for the quickest ways.
    const service::ServiceProblem& base = problem_.base;
    if (base.has_move(crew.depot, site) && base.has_move(site, crew.end()) &&
        obstacle_on({problem_, site, crew, base.move_time(crew.depot, site),
                     base.move_time(site, crew.end()), weekday})
            .empty()) {
      return {};
    }
    auto& [out, back] = ways_[{crew.depot, crew.end()}];
    if (out.empty()) {
      out = quickest(problem_, crew.depot, false);
      back = quickest(problem_, crew.end(), true);
    }
    const auto if_any = [](Time time) { return time == kFar ? std::nullopt : std::optional(time); };
    return obstacle_on({problem_, site, crew, if_any(out[site]), if_any(back[site]), weekday});
  }

 private:
  /// The most particular rule is asked first.
  [[nodiscard]] std::string obstacle_on(const Trip& trip) const {
    for (const Rule* rule : rules_ | std::views::reverse) {
      if (std::string obstacle = rule->obstacle(trip); !obstacle.empty()) return obstacle;
    }
    return {};
  }

  const RotaProblem& problem_;
  std::vector<const Rule*> rules_;
  std::map<std::pair<int, int>, std::pair<std::vector<Time>, std::vector<Time>>> ways_;
};

/// Explains why the table leaves a site no shift at all.
std::string why_no_shift(const RotaProblem& problem, int site) {
  if (std::string obstacle = DaysRule::obstacle_for(problem, site); !obstacle.empty())
    return obstacle;
  const Eligibility& table = problem.eligibility;
  std::set<std::string> reasons;
  for (int slot = 0; slot < problem.slots(); ++slot) {
    const int crew = problem.crew_index(slot);
    for (std::string& reason : table.reasons_against_visit(site, crew, problem.day_of(slot)))
      reasons.insert(std::move(reason));
    if (!table.admits(site, crew) || !table.open_days(site)[problem.day_of(slot)]) continue;
    for (const std::string& reason : table.reasons_against_shift(crew, problem.day_of(slot)))
      reasons.insert("is in a shift that " + reason);
  }
  return fmt::format("no shift may serve it, since every visit {}; loosen one of these rules",
                     fmt::join(reasons, ", or "));
}

SiteFeasibility feasibility_of(const RotaProblem& problem, int site, Reach& reach) {
  const DaySet cycle = first_days(problem.days);
  SiteFeasibility feasible;
  for (int crew = 0; crew < problem.crew_count(); ++crew) {
    const bool by_weekday = problem.rules[site].open.by_weekday();
    for (int weekday = 0; weekday < (by_weekday ? kDaysInWeek : 1); ++weekday) {
      DaySet days = problem.eligibility.days_for(site, crew);
      if (by_weekday) days &= days_on(Weekdays().set(weekday));
      if ((days & ~feasible.days).none() || (days & cycle).none()) continue;
      std::string obstacle = reach.obstacle(site, problem.crews[crew], weekday);
      if (obstacle.empty()) feasible.days |= days;
      if (feasible.obstacle.empty()) feasible.obstacle = std::move(obstacle);
    }
  }
  if (feasible.days.any()) {
    feasible.obstacle = FrequencyRule::obstacle_for(problem, site, feasible.days);
  } else if (feasible.obstacle.empty()) {
    feasible.obstacle = why_no_shift(problem, site);
  }
  if (!feasible.obstacle.empty()) feasible.days.reset();
  return feasible;
}

/// Warns of the first site whose number of visits does not come out even in this cycle.
void warn_of_misfit(const RotaProblem& problem, std::vector<std::string>& warnings) {
  constexpr double kDaysInYear = 365;
  const auto misfits = [&](const VisitRules& rules) {
    return rules.terms && rules.limits.quota && !fits_cycle(problem.days, *rules.terms);
  };
  const auto first = std::ranges::find_if(problem.rules, misfits);
  if (first == problem.rules.end()) return;
  const auto others = std::ranges::count_if(problem.rules, misfits) - 1;
  warnings.push_back(
      fmt::format("{} asks for {:.3g} visits a year, but a cycle of {} days gives it {:.3g}{}; "
                  "make calendar.cycle "
                  "auto, or one that the visits fit, as 13w does for those by the month",
                  problem.quoted_id(static_cast<int>(first - problem.rules.begin())),
                  kDaysInYear / first->terms.value_or(Terms{1}).interval, problem.days,
                  kDaysInYear * first->limits.quota.value_or(0) / problem.days,
                  others > 0 ? fmt::format(", and {} more sites are off too", others) : ""));
}

}  // namespace

std::vector<double> SiteFeasibility::costs(int cycle, double cost) const {
  std::vector<double> by_day(cycle, DayChooser::kClosed);
  for (int day = 0; day < cycle; ++day) {
    if (days[day]) by_day[day] = cost;
  }
  return by_day;
}

std::vector<SiteFeasibility> site_feasibility(const RotaProblem& problem) {
  Reach reach(problem);
  std::vector<SiteFeasibility> feasibility(problem.size());
  for (int site = 0; site < problem.size(); ++site) {
    check_cutoff();
    if (!problem.rules[site].is_depot) feasibility[site] = feasibility_of(problem, site, reach);
  }
  return feasibility;
}

std::vector<std::string> check_feasibility(const RotaProblem& problem,
                                           const std::vector<SiteFeasibility>& feasibility) {
  std::vector<std::string> impossible;
  std::vector<std::string> warnings;
  const service::Site* too_frequent = nullptr;
  bool dated = false;
  for (int at = 0; at < problem.size(); ++at) {
    const service::Site& site = problem.base.sites[at];
    if (!feasibility[at].obstacle.empty()) {
      (site.required ? impossible : warnings)
          .push_back(
              fmt::format("\"{}\" is {} {}", site.id,
                          site.required ? "required, but" : "left out:", feasibility[at].obstacle));
    }
    if (site.payoff.latest.value_or(problem.day_length) < problem.day_length) too_frequent = &site;
    dated = dated || problem.rules[at].last_visit;
  }
  if (!impossible.empty()) throw Infeasible("no rota keeps the rules" + as_lines(impossible));
  if (too_frequent != nullptr) {
    warnings.push_back(
        fmt::format("\"{}\" is due more often than once a day, so it is always late; if its gap is "
                    "in days, write it as 14d; for several visits a day, give it times and apart",
                    too_frequent->id));
  }
  if (problem.prefer.same_weekday > problem.weekday_price()) {
    warnings.push_back(fmt::format(
        "same_weekday has no effect, since a cycle of {} days moves every visit through the week; "
        "make calendar.cycle whole weeks",
        problem.days));
  }
  warn_of_misfit(problem, warnings);
  if (dated && !problem.start)
    warnings.emplace_back("last_visit has no effect without a date in calendar.start");
  return warnings;
}

}  // namespace rondo::rota
