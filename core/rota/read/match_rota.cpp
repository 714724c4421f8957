#include "core/rota/read/match_rota.h"

#include <fmt/format.h>

#include <cmath>
#include <map>

#include "core/io/config/names.h"
#include "core/io/errors.h"
#include "core/rota/model/cycle.h"
#include "core/rota/read/edits.h"

namespace rondo::rota {
namespace {

std::optional<int> find_crew(const std::string& name, bool by_number, const RotaProblem& problem) {
  if (name.empty()) return problem.crew_count() == 1 || by_number ? std::optional(0) : std::nullopt;
  const double number = parse_number(name).value_or(-1);
  const bool is_position =
      number >= 0 && number < problem.crew_count() && number == std::floor(number);
  auto named = std::ranges::find(problem.crews, name, &Crew::id);
  // A workbook's cell is not guarded, so the apostrophe that was taken off may be the name's own.
  if (named == problem.crews.end())
    named = std::ranges::find(problem.crews, '\'' + name, &Crew::id);
  if (named != problem.crews.end() && !(is_position && by_number))
    return named - problem.crews.begin();
  return is_position ? std::optional(static_cast<int>(number)) : std::nullopt;
}

std::optional<int> find_crew(const RotaFile::Visit& visit, const RotaProblem& problem) {
  return find_crew(visit.crew.text, visit.crew_by_number, problem);
}

/// The slot from which the visit's row was exported, if the problem has it.
std::optional<int> exported_slot(const RowHistory& history, const RotaProblem& problem) {
  const std::optional<int> crew = find_crew(history.crew, false, problem);
  if (!history.day || *history.day >= problem.days || !crew) return std::nullopt;
  return problem.slot(*history.day, *crew);
}

ListedStop listed_stop(const RotaFile::Visit& visit, int site, std::optional<int> from_slot) {
  const RowHistory history = visit.history.value_or(RowHistory());
  return {.site = site,
          .time = visit.time,
          .source = visit.site.location(),
          .order = visit.order,
          .from_slot = from_slot,
          .order_edit = history.order_edit,
          .has_old_time = history.has_old_time};
}

/// In a night shift, a time of day before the shift starts belongs to the next morning.
void carry_past_midnight(const RotaFile& file, const RotaProblem& problem, ListedRota& listed) {
  for (int slot = 0; slot < problem.slots(); ++slot) {
    const Hours shift = problem.crew_of(slot).shift;
    if (shift.to <= problem.day_length) continue;
    // A time that is outside the shift goes to its nearer end.
    const Time turn = (shift.from + shift.to - problem.day_length) / 2;
    ListedTour& stops = listed[slot];
    const auto evening =
        std::ranges::find_if(stops, [&](const ListedStop& stop) { return stop.time > turn; });
    for (ListedStop& stop : stops) {
      if (!stop.time || *stop.time > turn) continue;
      *stop.time += problem.day_length;
      if (file.in_order_of_time) stop.order = static_cast<double>(*stop.time);
    }
    if (file.in_order_of_time) std::ranges::rotate(stops, evening);
  }
}

WrittenRota written_rota(const ListedRota& listed) {
  WrittenRota written;
  for (const ListedTour& stops : listed) {
    Tour& tour = written.rota.emplace_back();
    auto& times = written.times.emplace_back();
    auto& sources = written.sources.emplace_back();
    for (const ListedStop& stop : stops) {
      tour.push_back(stop.site);
      times.push_back(stop.time);
      sources.push_back(stop.source);
    }
  }
  return written;
}

}  // namespace

WrittenRota match_rota(const RotaFile& file, RotaProblem& problem) {
  if (!file.cycle && problem.days == 0) choose_cycle(problem);
  const int cycle = file.cycle.value_or(problem.days);
  const std::string obstacle = why_not_that_cycle(problem, cycle);
  if (!obstacle.empty())
    throw InputError(fmt::format("{}: its period is {} days, but {}", file.name, cycle, obstacle));
  problem.set_cycle(cycle, file.anchor);
  const Names sites(problem.base.sites, "site");
  ListedRota listed(problem.slots());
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
      listed[slot].push_back(
          listed_stop(visit, site, visit.history ? exported_slot(*visit.history, problem) : slot));
    });
  }
  faults.raise();
  if (file.by_clock) carry_past_midnight(file, problem, listed);
  WrittenRota written = written_rota(listed);
  if (edited_slots(listed).empty()) return written;
  if (file.stands_if_valid && !has_order_of_a_neighbour(listed) &&
      broken_rules(problem, written).empty())
    return written;
  apply_edits(problem, listed);
  return written_rota(listed);
}

EarlierRota follow_on(const RotaFile& file, RotaProblem& problem) {
  if (problem.days == 0 && file.cycle && why_not_cycle(problem, *file.cycle).empty())
    problem.set_cycle(*file.cycle);
  if (problem.days == 0) choose_cycle(problem);
  const int earlier_cycle = file.cycle.value_or(problem.days);
  if (file.anchor && (is_whole_weeks(earlier_cycle) || !is_whole_weeks(problem.days)))
    problem.set_cycle(problem.days, file.anchor);
  const Names sites(problem.base.sites, "site");
  EarlierRota earlier;
  ListedRota listed(problem.slots());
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
    const std::optional<int> crew = find_crew(visit, problem);
    const bool has_moved =
        visit.history &&
        (visit.history->day != visit.day || find_crew(visit.history->crew, false, problem) != crew);
    // A longer cycle repeats the earlier one, and a shorter one folds it.
    for (int lap = visit.day; lap == visit.day || lap < problem.days; lap += earlier_cycle) {
      const int day = lap % problem.days;
      const int seen = visits[{site, day}]++;
      if (seen == 0) days->insert(std::ranges::lower_bound(*days, day), day);
      if (!crew || !(rules.is_depot ? problem.crews[*crew].reloads_at(site) : seen < rules.times))
        continue;
      const int slot = problem.slot(day, *crew);
      listed[slot].push_back(
          listed_stop(visit, site, has_moved ? std::nullopt : std::optional(slot)));
      // The search keeps no times.
      listed[slot].back().time.reset();
    }
    if (rules.is_depot) days.reset();
  }
  apply_edits(problem, listed);
  earlier.rota = written_rota(listed).rota;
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
