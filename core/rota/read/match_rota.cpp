#include "core/rota/read/match_rota.h"

#include <fmt/format.h>

#include <cmath>
#include <map>

#include "core/io/config/names.h"
#include "core/io/errors.h"
#include "core/rota/model/cycle.h"

namespace rondo::rota {
namespace {

std::optional<int> find_crew(const RotaFile::Visit& visit, const RotaProblem& problem) {
  const std::string& name = visit.crew.text;
  if (name.empty())
    return problem.crew_count() == 1 || visit.crew_by_number ? std::optional(0) : std::nullopt;
  const double number = parse_number(name).value_or(-1);
  const bool is_position =
      number >= 0 && number < problem.crew_count() && number == std::floor(number);
  const auto named = std::ranges::find(problem.crews, name, &Crew::id);
  if (named != problem.crews.end() && !(is_position && visit.crew_by_number))
    return named - problem.crews.begin();
  return is_position ? std::optional(static_cast<int>(number)) : std::nullopt;
}

/// In a night shift, a time of day before the shift starts belongs to the next morning.
void carry_past_midnight(const RotaFile& file, const RotaProblem& problem, WrittenRota& written) {
  for (int slot = 0; slot < problem.slots(); ++slot) {
    const Hours shift = problem.crew_of(slot).shift;
    if (shift.to <= problem.day_length) continue;
    // A time that is outside the shift goes to its nearer end.
    const Time turn = (shift.from + shift.to - problem.day_length) / 2;
    std::vector<std::optional<Time>>& times = written.times[slot];
    const auto evening =
        std::ranges::find_if(times, [&](auto time) { return time > turn; }) - times.begin();
    for (std::optional<Time>& time : times) {
      if (time && *time <= turn) *time += problem.day_length;
    }
    if (!file.in_order_of_time) continue;
    std::ranges::rotate(times, times.begin() + evening);
    std::ranges::rotate(written.rota[slot], written.rota[slot].begin() + evening);
    std::ranges::rotate(written.sources[slot], written.sources[slot].begin() + evening);
  }
}

}  // namespace

WrittenRota match_rota(const RotaFile& file, RotaProblem& problem) {
  if (!file.cycle && problem.days == 0) choose_cycle(problem);
  const int cycle = file.cycle.value_or(problem.days);
  const std::string obstacle = !problem.chose_cycle && cycle != problem.days
                                   ? fmt::format("the calendar's cycle is {} days", problem.days)
                                   : why_not_cycle(problem, cycle);
  if (!obstacle.empty())
    throw InputError(fmt::format("{}: its period is {} days, but {}", file.name, cycle, obstacle));
  problem.set_cycle(cycle, file.anchor);
  const Names sites(problem.base.sites, "site");
  WrittenRota written;
  written.rota.resize(problem.slots());
  written.times.resize(problem.slots());
  written.sources.resize(problem.slots());
  Faults faults;
  for (const RotaFile::Visit& visit : file.visits) {
    faults.attempt([&] {
      const int site = sites(Setting(visit.site));
      const std::optional<int> crew = find_crew(visit, problem);
      if (!crew && visit.crew.text.empty())
        Setting(visit.site).fail("has no crew beside it; say which crew goes");
      if (visit.day >= cycle)
        Setting(visit.site)
            .fail(
                fmt::format("is on day {}, but the cycle has days 0 to {}", visit.day, cycle - 1));
      const int slot =
          problem.slot(visit.day, crew ? *crew : Names(problem.crews, "crew")(Setting(visit.crew)));
      written.rota[slot].push_back(site);
      written.times[slot].push_back(visit.time);
      written.sources[slot].push_back(visit.site.location());
    });
  }
  faults.raise();
  if (file.by_clock) carry_past_midnight(file, problem, written);
  return written;
}

EarlierRota follow_on(const RotaFile& file, RotaProblem& problem) {
  if (problem.days == 0 && file.cycle && why_not_cycle(problem, *file.cycle).empty())
    problem.set_cycle(*file.cycle);
  if (problem.days == 0) choose_cycle(problem);
  const int earlier_cycle = file.cycle.value_or(problem.days);
  if (file.anchor && (is_whole_weeks(earlier_cycle) || !is_whole_weeks(problem.days)))
    problem.set_cycle(problem.days, file.anchor);
  const Names sites(problem.base.sites, "site");
  EarlierRota earlier{Rota(problem.slots())};
  std::map<std::pair<int, int>, int> visits;
  for (const RotaFile::Visit& visit : file.visits) {
    if (!sites.knows(visit.site.text)) {
      if (std::ranges::count(earlier.dropped, visit.site.text) == 0)
        earlier.dropped.push_back(visit.site.text);
      continue;
    }
    const int site = sites(Setting(visit.site));
    const VisitRules& rules = problem.rules[site];
    std::optional<Days>& days = problem.rules[site].earlier_days;
    if (!days) days.emplace();
    // A longer cycle repeats the earlier one, and a shorter one folds it.
    for (int lap = visit.day; lap == visit.day || lap < problem.days; lap += earlier_cycle) {
      const int day = lap % problem.days;
      const int seen = visits[{site, day}]++;
      if (seen == 0) days->insert(std::ranges::lower_bound(*days, day), day);
      if (const auto crew = find_crew(visit, problem);
          crew && (rules.is_depot ? problem.crews[*crew].reloads_at(site) : seen < rules.times))
        earlier.rota[problem.slot(day, *crew)].push_back(site);
    }
    if (rules.is_depot) days.reset();
  }
  return earlier;
}

double usual_change_cost(const RotaProblem& problem) {
  const service::ServiceProblem& base = problem.base;
  constexpr double kChangesWorthAVisit = 100;
  const double wage = problem.wages(problem.crews.front(), 1);
  double total = 0;
  for (int site = 0; site < problem.size(); ++site) {
    Time nearest = problem.day_length;
    for (int other = 0; other < problem.size(); ++other) {
      if (other != site && base.has_move(site, other))
        nearest = std::min(nearest, base.travel(site, other));
    }
    const service::Payoff& payoff = base.sites[site].payoff;
    total += std::abs(payoff(payoff.latest.value_or(payoff.horizon()))) / kChangesWorthAVisit +
             (base.cost_per_time + wage) * static_cast<double>(nearest);
  }
  return total > 0 ? total / problem.size() : 1;
}

}  // namespace rondo::rota
