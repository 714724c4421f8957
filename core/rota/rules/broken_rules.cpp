#include "core/rota/rules/broken_rules.h"

#include <fmt/ranges.h>

#include "core/rota/read/read_times.h"

namespace rondo::rota {
namespace {

class Inspector {
 public:
  Inspector(const RotaProblem& problem, const WrittenRota& written)
      : problem_(problem), written_(written) {}

  std::vector<std::string> inspect() {
    for (int slot = 0; slot < problem_.slots(); ++slot) {
      if (!written_.rota[slot].empty()) check_shift(slot);
    }
    const std::vector<std::vector<int>> slots = slots_by_site(problem_, written_.rota);
    for (int site = 0; site < problem_.size(); ++site) check_contract(site, slots[site]);
    return std::move(faults_);
  }

 private:
  void blame(int slot, size_t visit, const std::string& fault) {
    faults_.push_back(written_.sources.empty() ? fault
                                               : written_.sources[slot][visit] + ": " + fault);
  }
  [[nodiscard]] std::string name(int site) const {
    return '"' + problem_.base.sites[site].id + '"';
  }

  void check_visit(int slot, size_t at, const Timetable& table) {
    const int site = written_.rota[slot][at];
    const int day = problem_.day_of(slot);
    const VisitRules& rules = problem_.rules[site];
    const std::string visit = fmt::format("{} on {}", name(site), day_text(day));
    if (rules.is_depot) blame(slot, at, visit + " is a depot; shifts start and end there unlisted");
    if (!rules.weekdays[day % 7])
      blame(slot, at,
            fmt::format("{} is outside its days ({})", visit, weekdays_text(rules.weekdays)));
    if (table.times[at] < table.earliest[at]) {
      blame(slot, at,
            fmt::format("{} is at {}, too soon: the crew cannot be there before {}; leave the time "
                        "out to have it worked out",
                        visit, problem_.clock_text(table.times[at]),
                        problem_.clock_text(table.earliest[at])));
    }
    if (!rules.open.contains(table.times[at])) {
      blame(
          slot, at,
          fmt::format("{} is at {}, but it is open {}", visit, problem_.clock_text(table.times[at]),
                      rules.open.text(problem_.base.clock)));
    }
  }

  void check_shift(int slot) {
    const Tour& tour = written_.rota[slot];
    const Crew& crew = problem_.crew_of(slot);
    const Timetable table = written_.timetable_of(problem_, slot);
    const std::string shift =
        fmt::format("crew \"{}\" on {}", crew.id, day_text(problem_.day_of(slot)));
    const VisitRules& depot = problem_.rules[crew.depot];
    if (!depot.weekdays[problem_.day_of(slot) % 7]) {
      blame(slot, 0,
            fmt::format("{} is outside the days of its depot {} ({})", shift, name(crew.depot),
                        weekdays_text(depot.weekdays)));
    } else if (!problem_.is_workday(slot)) {
      blame(slot, 0,
            fmt::format("{} is outside its workdays ({})", shift, weekdays_text(crew.workdays)));
    }
    double load = 0;
    for (size_t at = 0; at <= tour.size(); ++at) {
      const int from = at > 0 ? tour[at - 1] : crew.depot;
      const int to = at < tour.size() ? tour[at] : crew.depot;
      if (!problem_.base.has_move(from, to)) {
        blame(slot, std::min(at, tour.size() - 1),
              fmt::format("{} needs a move from {} to {}, and travel has none", shift, name(from),
                          name(to)));
      }
      if (at == tour.size()) break;
      check_visit(slot, at, table);
      load += problem_.rules[to].load;
    }
    if (table.returns > crew.shift.to) {
      blame(slot, tour.size() - 1,
            fmt::format("{} is back at {}, after its {} at {}", shift,
                        problem_.clock_text(table.returns),
                        crew.shift.to == depot.open.span().to ? "depot closes" : "shift ends",
                        problem_.clock_text(crew.shift.to)));
    }
    if (crew.pause && table.lacks_break(crew) && keeps_hours(table, problem_, crew, tour)) {
      blame(slot, 0,
            fmt::format("{} has no room for its break of {}, starting from {} to {}", shift,
                        problem_.base.clock.format(crew.pause->length),
                        problem_.clock_text(crew.pause->starts.from),
                        problem_.clock_text(crew.pause->starts.to)));
    }
    if (crew.overload(load) > 0)
      blame(slot, tour.size() - 1,
            fmt::format("{} has a load of {:g}, over its capacity of {:g}", shift, load,
                        crew.capacity));
  }

  void check_contract(int site, const std::vector<int>& slots) {
    const VisitRules& rules = problem_.rules[site];
    if (slots.empty()) {
      if (problem_.base.sites[site].required)
        faults_.push_back(fmt::format("{} is never visited, but it {}", name(site),
                                      requirement_text(problem_, site)));
      return;
    }
    const auto blame_visit = [&](size_t at, const std::string& fault) {
      const Tour& tour = written_.rota[slots[at]];
      blame(slots[at], std::ranges::find(tour, site) - tour.begin(), name(site) + fault);
    };
    const Days days = days_of(problem_, slots);
    const std::vector<int> gaps = gaps_between(days, problem_.days);
    for (size_t at = 0; at < gaps.size(); ++at) {
      const size_t next = (at + 1) % gaps.size();
      if (gaps[at] == 0) {
        blame_visit(next, fmt::format(" is visited twice on {}; once a day is the most",
                                      day_text(days[at])));
      } else if (!rules.allows_gap(gaps[at])) {
        const bool early = gaps[at] < rules.min_gap;
        blame_visit(next, fmt::format(" has a gap of {}d from day {} to day {}, but its {} is {}d",
                                      gaps[at], days[at], days[next], early ? "min_gap" : "max_gap",
                                      early ? rules.min_gap : rules.max_gap.value_or(0)));
      }
    }
    if (!rules.patterns.empty() && std::ranges::count(rules.patterns, days) == 0)
      blame_visit(0, fmt::format(" is visited on days {}, which is none of its patterns {}", days,
                                 rules.patterns));
  }

  const RotaProblem& problem_;
  const WrittenRota& written_;
  std::vector<std::string> faults_;
};

}  // namespace

Timetable WrittenRota::timetable_of(const RotaProblem& problem, int slot) const {
  if (times.empty()) return timetable(problem, problem.crew_of(slot), rota[slot]);
  return timetable(problem, problem.crew_of(slot), rota[slot], times[slot]);
}

std::string requirement_text(const RotaProblem& problem, int site) {
  const VisitRules& rules = problem.rules[site];
  if (!rules.patterns.empty()) return "must follow one of its patterns";
  return rules.max_gap ? fmt::format("has a max_gap of {}d", *rules.max_gap) : "is required";
}

std::vector<std::string> broken_rules(const RotaProblem& problem, const WrittenRota& written) {
  return Inspector(problem, written).inspect();
}

}  // namespace rondo::rota
