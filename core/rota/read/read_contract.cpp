#include "core/rota/read/read_contract.h"

#include <fmt/format.h>

#include <cmath>
#include <set>

#include "core/io/config/names.h"
#include "core/io/text/unicode.h"
#include "core/io/text/words.h"
#include "core/io/time/intervals.h"
#include "core/rota/read/read_crews.h"
#include "core/rota/read/read_times.h"

namespace rondo::rota {
namespace {

/// A site of high priority weighs as much as this many normal ones, and one of those as much as so
/// many of low priority.
constexpr double kPriorityStep = 10;

double read_priority(const Setting& priority) {
  const std::string word = lower_case(trim(priority.text()));
  if (word == "high") return kPriorityStep;
  if (word == "low") return 1 / kPriorityStep;
  if (word == "normal" || word == "medium") return 1;
  const std::optional<double> weight = parse_number(word);
  if (!weight || *weight <= 0)
    priority.reject("give high, normal or low, or a weight above 0, where more is more important");
  return *weight;
}

}  // namespace

double read_days(const Setting& setting, const RotaProblem& problem) {
  return std::min<double>(
      kLongestGapInDays, problem.base.clock.gap(setting) / static_cast<double>(problem.day_length));
}

ContractReader::ContractReader(const Config& config, const RotaProblem& problem)
    : problem_(problem), of_format_2_(config.predates(3)) {}

VisitRules ContractReader::rules_of(const Setting& site) {
  const Clock& clock = problem_.base.clock;
  VisitRules rules{.open = problem_.whole_day()};
  if (site["min_gap"].given())
    rules.min_gap = std::max(1, static_cast<int>(std::ceil(read_days(site["min_gap"], problem_))));
  if (site["max_gap"].given()) {
    rules.max_gap = static_cast<int>(read_days(site["max_gap"], problem_));
    if (rules.max_gap == 0)
      site["max_gap"].reject(
          "gaps count whole days, so give at least 1d; for several visits a day, give times");
  }
  if (site["days"].given()) rules.weekdays = read_weekdays(site["days"]);
  if (const Setting open = site["open"]; open.given()) {
    std::vector<std::string> parts;
    rules.open = of_format_2_ ? read_hours(open, clock) : read_open(open, clock, parts);
    if (!parts.empty()) not_weekly_.emplace_back(open.node().location(), std::move(parts));
  }
  if (site["patterns"].given()) rules.patterns = read_patterns(site["patterns"]);
  if (site["load"].given()) rules.load = site["load"].not_negative();
  if (site["last_visit"].given()) rules.last_visit = DateReader()(site["last_visit"]);
  rules.times = site["times"].count_or(1, 1, kMostTimes);
  if (site["apart"].given()) {
    rules.apart = static_cast<Time>(std::ceil(clock.duration(site["apart"])));
    if (rules.apart > problem_.day_length)
      site["apart"].reject("it parts the visits of one day; for days between visits, give min_gap");
  }
  if (site["priority"].given()) read_priority(site["priority"]);
  return rules;
}

void ContractReader::read_who_serves(const Setting& site, VisitRules& rules) const {
  const std::vector<Crew>& crews = problem_.crews;
  if (site["needs"].given()) rules.needs = read_skills(site["needs"]);
  for (const std::string& skill : rules.needs) {
    if (std::ranges::any_of(crews, [&](const Crew& crew) { return crew.has_skill(skill); }))
      continue;
    std::set<std::string> known;
    for (const Crew& crew : crews) known.insert(crew.skills.begin(), crew.skills.end());
    site["needs"].fail(fmt::format(
        "names the skill \"{}\", which no crew has; {}", skill,
        known.empty()
            ? "give a crew skills under calendar.crews"
            : "add it to a crew's skills, or " + suggest(skill, {known.begin(), known.end()})));
  }
  const Setting own = site["crew"];
  if (!own.given()) return;
  const Names names(crews, "crew");
  // A crew's name may itself hold a comma.
  if (!own.is_list() && names.knows(own.text())) {
    rules.crews = {names(own)};
    return;
  }
  const Node list = own.as_list(kMarksBetweenNames);
  for (const Setting& crew : Setting(list, own.name()).items()) rules.crews.push_back(names(crew));
}

void ContractReader::read_terms(const Setting& site, service::Site& base_site,
                                VisitRules& rules) const {
  const Setting every = site["payoff"].given() ? site["payoff"]["every"] : site["every"];
  if (!every.given()) {
    if (site["priority"].given() && site["payoff"].given())
      site["priority"].fail("weighs what an every pays; raise this payoff's own figures instead");
    return;
  }
  const Setting keys = site["payoff"].given() ? site["payoff"] : site;
  const double weight = site["priority"].given() ? read_priority(site["priority"]) : 1;
  const std::optional<double> counted =
      of_format_2_ ? std::nullopt : parse_visit_count(every.text());
  Terms terms{.interval = read_days(every, problem_),
              .pays = weight * keys["pays"].number_or(1),
              .late = -weight * base_site.payoff.final_slope()};
  if (weight != 1)
    base_site.payoff =
        service::Payoff::every(problem_.base.clock.gap(every), terms.pays, terms.late);
  if (counted && *counted >= 1 && terms.pays >= 0) {
    terms.interval = std::min<double>(*counted, kLongestGapInDays);
    terms.counted = true;
  }
  rules.terms = terms;
}

void ContractReader::pass_over_priority(const Setting& site) {
  if (site["priority"].given() && read_priority(site["priority"]) != 1)
    idle_priorities_.push_back(site["priority"].node().location());
}

std::vector<std::string> ContractReader::warnings() const {
  std::vector<std::string> warnings;
  if (!not_weekly_.empty()) warnings.push_back(not_weekly_warning());
  if (const size_t count = idle_priorities_.size(); count > 0) {
    warnings.push_back(fmt::format(
        "{}{}: priority is ignored, since it weighs what an every pays and this site has none; "
        "give "
        "it an every, or raise its payoff's own figures",
        idle_priorities_.front(), count > 1 ? fmt::format(" and {} more", count - 1) : ""));
  }
  return warnings;
}

std::string ContractReader::not_weekly_warning() const {
  std::set<std::string> places;
  std::vector<std::string> parts;
  for (const auto& [place, its_parts] : not_weekly_) {
    places.insert(place);
    for (const std::string& part : its_parts) {
      if (std::ranges::count(parts, part) == 0) parts.push_back(part);
    }
  }
  return fmt::format(
      "{}{}: these opening hours do not repeat every week, so they are left out or only estimated: "
      "{}; "
      "the weekly hours are kept",
      not_weekly_.front().first,
      places.size() > 1 ? fmt::format(" and {} more", places.size() - 1) : "", some_names(parts));
}

}  // namespace rondo::rota
