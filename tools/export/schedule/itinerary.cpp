#include "tools/export/schedule/itinerary.h"

#include <algorithm>

namespace rondo {

std::string Itinerary::Site::rules_text(std::string_view between) const {
  std::string text;
  if (!summary) return text;
  for (const auto& [name, words] : summary->rules)
    text.append(text.empty() ? "" : between).append(name).append(": ").append(words);
  return text;
}

std::optional<std::string> Itinerary::Trip::crew() const {
  if (shift) return shift->crew_name;
  if (agent) return std::to_string(*agent);
  return std::nullopt;
}

std::vector<size_t> Itinerary::Trip::path() const {
  std::vector<size_t> way;
  if (shift) way.push_back(depot);
  for (const Visit& visit : visits) way.push_back(visit.site);
  way.push_back(shift ? end : way.front());
  return way;
}

Itinerary::Itinerary(const service::ScheduleResult& result, Time its_period,
                     const api::RunDescription& about)
    : name(about.name), clock(result.clock()), period(its_period), roads(about.roads) {
  for (const service::SiteDescription& site : about.sites) {
    numbers_[site.site] = sites.size();
    sites.push_back({site});
  }
  for (const service::SiteSummary& site : result.summary.sites)
    sites[numbers_.at(site.site)].summary = site;
  for (const std::string& id : result.summary.left_out) sites[numbers_.at(id)].left_out = true;
}

Itinerary::Itinerary(const service::CycleResult& result, const api::RunDescription& about)
    : Itinerary(result, result.schedule.period, about) {
  has_agents = !result.agents.empty();
  if (!has_agents)
    trips.push_back(
        {.visits = numbered(result.schedule.visits), .period = period, .km = result.schedule.km});
  for (const service::Cycle& cycle : result.agents) {
    trips.push_back({.visits = numbered(cycle.visits),
                     .period = cycle.period,
                     .agent = static_cast<int>(trips.size()),
                     .km = cycle.km});
    period = std::max(period, cycle.period);
  }
}

Itinerary::Itinerary(const rota::RotaResult& result, const api::RunDescription& about)
    : Itinerary(result, result.schedule.period, about) {
  has_shifts = true;
  partial = result.partial();
  repeats = !result.plan;
  start = result.schedule.start;
  days = result.cycle_days();
  mark_depots(result);
  for (const std::vector<rota::UnmetSite>* list : {&result.unmet, &result.reasons}) {
    for (const rota::UnmetSite& site : *list) sites[numbers_.at(site.site)].reason = site.message;
  }
  for (const rota::PlannedShift& shift : result.schedule.shifts) {
    const rota::CrewSummary& crew = result.crews.at(shift.crew);
    trips.push_back({.visits = numbered(shift.visits),
                     .shift = shift,
                     .depot = numbers_.at(crew.depot),
                     .end = numbers_.at(crew.ends.value_or(crew.depot)),
                     .period = period,
                     .km = shift.km});
  }
}

void Itinerary::mark_depots(const rota::RotaResult& result) {
  // In a cycle, whatever is neither visited nor left out is a depot, even if no shift uses it.
  for (Site& site : sites) site.is_depot = repeats && !site.summary && !site.left_out;
  const auto mark = [&](const std::string& id) { sites[numbers_.at(id)].is_depot = true; };
  for (const rota::CrewSummary& crew : result.crews) {
    mark(crew.depot);
    if (crew.ends) mark(*crew.ends);
  }
  for (const rota::PlannedShift& shift : result.schedule.shifts) {
    for (const service::Visit& visit : shift.visits) {
      if (visit.reload) mark(visit.site);
    }
  }
}

std::vector<Itinerary::Visit> Itinerary::numbered(const std::vector<service::Visit>& visits) const {
  std::vector<Visit> numbered_visits;
  numbered_visits.reserve(visits.size());
  for (const service::Visit& visit : visits)
    numbered_visits.push_back({numbers_.at(visit.site), visit.time, visit.reload});
  return numbered_visits;
}

std::string Itinerary::time_text(Time time) const {
  return has_shifts ? clock.time_in_shift(time) : clock.format(time);
}

Shapes Itinerary::shapes() const {
  if (!roads) return {};
  std::vector<SitePath> paths;
  for (const Trip& trip : trips) {
    const std::vector<size_t> path = trip.path();
    paths.emplace_back(path.begin(), path.end());
  }
  return roads->shapes(paths);
}

int Itinerary::days_from_start(const Trip& trip) const {
  if (!start || !trip.shift || !trip.shift->date) return trip.day();
  return static_cast<int>((*trip.shift->date - *start).count());
}

}  // namespace rondo
