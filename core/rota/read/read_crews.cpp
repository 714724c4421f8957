#include "core/rota/read/read_crews.h"

#include <fmt/format.h>

#include <cmath>

#include "core/io/config/names.h"
#include "core/io/text/unicode.h"
#include "core/rota/read/read_times.h"

namespace rondo::rota {
namespace {

bool is_none(const Setting& setting) {
  return !setting.given() || (!setting.is_map() && !setting.is_list() && setting.text() == "none");
}

/// The break is the `index`th of `count`. Unless told otherwise, it starts in the middle third of
/// its equal part of the shift.
Break read_break(const Setting& keys, int index, int count, Hours shift,
                 const RotaProblem& problem) {
  const Clock& clock = problem.base.clock;
  const Setting length = keys.is_map() ? keys["length"] : keys;
  Break pause{static_cast<Time>(std::ceil(clock.duration(length)))};
  const Time whole = shift.to - shift.from;
  const Hours part{shift.from + index * whole / count, shift.from + (index + 1) * whole / count};
  const Time third = (part.to - part.from - pause.length) / 3;
  Hours within{part.from + third, part.to - third};
  if (keys.is_map()) keys.allow({"length", "within"});
  if (keys.is_map() && keys["within"].given()) {
    within = read_shift(keys["within"], clock);
    if (within.to <= shift.from)
      within = {within.from + problem.day_length, within.to + problem.day_length};
  }
  pause.starts = {std::max(within.from, shift.from), std::min(within.to, shift.to) - pause.length};
  if (pause.starts.to < pause.starts.from)
    length.reject(
        "the break does not fit in its hours and the shift; shorten it, or widen \"within\"");
  return pause;
}

void read_breaks(const Setting& setting, const RotaProblem& problem, Crew& crew) {
  const std::vector<Setting> items = setting.is_list() ? setting.items() : std::vector{setting};
  const int count = static_cast<int>(items.size());
  if (count > kMostBreaks)
    setting.reject(fmt::format("a shift has at most {} breaks", kMostBreaks));
  for (int index = 0; index < count; ++index) {
    const Break pause = read_break(items[index], index, count, crew.shift, problem);
    if (index == 0) {
      crew.pause = pause;
    } else if (pause.starts.from >= crew.break_at(index - 1).latest_end()) {
      crew.later_pauses.push_back(pause);
    } else {
      items[index].fail(
          "may begin before the break ahead of it has ended; list them in order, with hours that "
          "do not overlap");
    }
  }
}

/// Reads a part of a day, in whole units that are rounded down.
Time read_length(const Setting& setting, const RotaProblem& problem) {
  return std::min(problem.day_length, static_cast<Time>(problem.base.clock.duration(setting)));
}

Overtime read_overtime(const Setting& keys, double usual_rate, const RotaProblem& problem) {
  keys.allow({"after", "cost_per_hour"});
  const Overtime overtime{read_length(keys["after"], problem),
                          keys["cost_per_hour"].not_negative()};
  if (overtime.cost_per_hour < usual_rate)
    keys["cost_per_hour"].reject(
        fmt::format("it is the whole rate for overtime, so at least the usual {}", usual_rate));
  return overtime;
}

Reload read_reload(const Setting& keys, const RotaProblem& problem, const Names& sites) {
  keys.allow({"at", "takes", "before_end"});
  Reload reload{.before_end = keys["before_end"].flag_or(false)};
  const Setting at = keys["at"];
  for (const Setting& site : at.is_list() ? at.items() : std::vector{at})
    reload.at.push_back(sites(site));
  if (reload.at.empty()) at.reject("name at least one site, as in at: [tip]");
  if (keys["takes"].given())
    reload.takes = std::min(problem.day_length, problem.base.clock.whole_duration(keys["takes"]));
  return reload;
}

/// `own` is the crew's entry, and what it leaves out comes from the calendar.
Crew read_crew(const Setting& own, const Setting& calendar, const RotaProblem& problem,
               const Names& sites) {
  const auto key = [&](const char* name) { return own[name].given() ? own[name] : calendar[name]; };
  if (!key("depot").given()) own["depot"].reject("name the site where shifts start and end");
  const Setting hours = own["hours"].given() ? own["hours"] : key("shift");
  Crew crew{.depot = sites(key("depot")), .shift = read_shift(hours, problem.base.clock)};
  if (key("workdays").given()) crew.workdays = read_weekdays(key("workdays"));
  if (!is_none(key("break"))) read_breaks(key("break"), problem, crew);
  if (key("capacity").given()) crew.capacity = key("capacity").not_negative();
  if (key("shift_cost").given()) crew.shift_cost = key("shift_cost").not_negative();
  if (key("skills").given()) crew.skills = read_skills(key("skills"));
  if (key("cost_per_hour").given()) crew.cost_per_hour = key("cost_per_hour").not_negative();
  if (!is_none(key("overtime")))
    crew.overtime = read_overtime(key("overtime"), crew.cost_per_hour, problem);
  if (key("ends").given()) crew.ends = sites(key("ends"));
  if (!is_none(key("reload"))) crew.reload = read_reload(key("reload"), problem, sites);
  if (crew.working_time() <= 0) hours.reject("it leaves no time to work in");
  if (!is_none(key("longest_shift")))
    crew.longest_shift = read_length(key("longest_shift"), problem);
  if (crew.working_time() <= 0)
    key("longest_shift").reject("it leaves no time to work in; give a time such as 8h");
  return crew;
}

}  // namespace

const std::vector<std::string>& crew_keys() {
  static const std::vector<std::string> keys{
      "depot",  "workdays",      "shift",         "break",    "capacity", "shift_cost",
      "skills", "longest_shift", "cost_per_hour", "overtime", "ends",     "reload"};
  return keys;
}

std::vector<std::string> read_skills(const Setting& setting) {
  std::vector<std::string> skills;
  const Node list = setting.as_list(kMarksBetweenNames);
  for (const Setting& skill : Setting(list, setting.name()).items())
    skills.push_back(normalised(lower_case(trim(skill.text()))));
  return skills;
}

std::vector<Crew> read_crews(const Setting& calendar, const RotaProblem& problem) {
  const Names sites(problem.base.sites, "site");
  const Setting listed = calendar["crews"];
  std::vector<Crew> crews;
  if (!listed.is_list()) {
    crews.assign(listed.count_or(1, 1, kMostCrews), read_crew(calendar, calendar, problem, sites));
    for (size_t crew = 0; crew < crews.size(); ++crew) crews[crew].id = std::to_string(crew);
    return crews;
  }
  std::vector<std::string> keys = crew_keys();
  keys.insert(keys.end(), {"name", "id", "hours", "away"});
  for (const Setting& item : listed.items()) {
    const Setting own = item.is_map() ? item : calendar;
    if (item.is_map()) item.allow(keys);
    const Setting name = item.is_map() ? item[item["id"].given() ? "id" : "name"] : item;
    Crew crew = read_crew(own, calendar, problem, sites);
    crew.id = name.given() ? name.text() : std::to_string(crews.size());
    if (std::ranges::count(crews, crew.id, &Crew::id) > 0)
      name.reject("another crew has this name");
    crews.push_back(std::move(crew));
    if (crews.size() > kMostCrews) break;
  }
  if (crews.empty() || crews.size() > kMostCrews)
    listed.reject(fmt::format("give from 1 to {} crews", kMostCrews));
  return crews;
}

}  // namespace rondo::rota
