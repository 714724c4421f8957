#include "core/service/agents/territory.h"

#include <algorithm>
#include <cmath>
#include <set>

#include "core/run/cutoff.h"
#include "core/service/agents/convoy.h"
#include "core/service/cycle/search/laps.h"
#include "core/service/model/max_gap.h"

namespace rondo::service {
namespace {

bool is_rotation_of(const Schedule& cycle, const Schedule& other) {
  Schedule twice = other;
  twice.insert(twice.end(), other.begin(), other.end());
  return cycle.size() == other.size() && !std::ranges::search(twice, cycle).empty();
}

}  // namespace

std::vector<int> owners_in(const ServiceProblem& district, const Division& division) {
  std::vector<int> owners(district.size());
  for (int territory = 0; territory < std::ssize(division); ++territory) {
    for (const int site : division[territory].sites) owners[site] = territory;
  }
  return owners;
}

Region region_of(const ServiceProblem& district, const ShortestPaths& paths,
                 const Territory& territory) {
  const std::set<int> own(territory.sites.begin(), territory.sites.end());
  std::vector<int> round = docks_of(district);
  round.insert(round.end(), territory.sites.begin(), territory.sites.end());
  std::set<int> passed;
  for (const Schedule& way : {paths.connect(round), territory.cycle}) {
    for (const Stop& stop : way) passed.insert(stop.site);
  }
  Region region = cut_region(district, {passed.begin(), passed.end()});
  for (int at = 0; at < region.problem.size(); ++at) {
    if (own.contains(region.whole_site[at])) continue;
    Site& site = region.problem.sites[at];
    site.payoff = {};
    site.required = site.each_agent;
    if (!site.each_agent) site.max_gap.reset();
  }
  region.problem = with_breach_penalties(as_convoy(std::move(region.problem), territory.agents));
  return region;
}

Territory with_fewer_waits(const ServiceProblem& district, const ShortestPaths& paths,
                           Territory territory, const Deadline& deadline) {
  const auto waits = [](const Stop& stop) { return stop.wait > 0; };
  if (std::ranges::count_if(territory.cycle, waits) < 2 || deadline.passed()) return territory;
  const Region region = region_of(district, paths, territory);
  for (Stop& stop : territory.cycle) {
    stop.site = static_cast<int>(std::ranges::lower_bound(region.whole_site, stop.site) -
                                 region.whole_site.begin());
  }
  territory.cycle = in_whole_problem(
      region, with_fewer_waits(region.problem, std::move(territory.cycle), deadline));
  return territory;
}

Division division_of(const ServiceProblem& district, const ShortestPaths& paths,
                     const JointSchedule& joint) {
  Division division;
  for (int agent = 0; agent < std::min<std::ptrdiff_t>(district.agents, std::ssize(joint));
       ++agent) {
    const Schedule& cycle = joint[agent].stops;
    const auto convoy = std::ranges::find_if(
        division, [&](const Territory& known) { return is_rotation_of(cycle, known.cycle); });
    if (convoy == division.end()) {
      division.push_back({.cycle = cycle});
    } else {
      ++convoy->agents;
    }
  }
  for (int site = 0; site < district.size() && !division.empty(); ++site) {
    check_cutoff();
    const auto distance = [&](const Territory& territory) {
      Time least = std::numeric_limits<Time>::max();
      for (const Stop& stop : territory.cycle)
        least = std::min(least, stop.site == site ? -1 : paths.leg(site, stop.site));
      return least;
    };
    std::ranges::min_element(division, {}, distance)->sites.push_back(site);
  }
  std::erase_if(division, [](const Territory& territory) { return territory.sites.empty(); });
  return division;
}

bool TerritoryScore::beats(const TerritoryScore& other) const {
  if (std::abs(overdue - other.overdue) > value_tolerance(overdue)) return overdue < other.overdue;
  return gain > other.gain + value_tolerance(gain);
}

TerritoryScore TerritoryScorer::operator()(int territory, const Schedule& cycle, int agents) {
  TerritoryScore score{.work = scorer_(spaced_out(district_, cycle, agents)).work};
  const auto period = static_cast<double>(scorer_.arrivals().front().period);
  for (const Arrival& arrival : scorer_.arrivals()) {
    if (arrival.gap > 0 && owners_[arrival.site] == territory)
      score.gain += district_.sites[arrival.site].payoff.levelled(arrival.gap) / period;
  }
  score.gain -= scorer_.cost();
  for (const AgentBreach& breach : scorer_.breaches()) {
    if (owners_[breach.site] == territory || district_.sites[breach.site].each_agent)
      score.overdue += static_cast<double>(breach.gap - breach.max_gap) / period;
  }
  return score;
}

Time time_waited(const Schedule& cycle) {
  Time waited = 0;
  for (const Stop& stop : cycle) waited += stop.wait;
  return waited;
}

Schedule with_waits_scaled(Schedule cycle, Time total) {
  Time left = time_waited(cycle);
  for (Stop& stop : cycle) {
    if (stop.wait == 0) continue;
    const double share = static_cast<double>(stop.wait) / static_cast<double>(left);
    left -= stop.wait;
    stop.wait = std::llround(share * static_cast<double>(total));
    total -= stop.wait;
  }
  return cycle;
}

void put_division(Checkpoint& checkpoint, const std::string& name, const Division& division) {
  std::vector<std::vector<int>> sites;
  std::vector<int> agents;
  for (const Territory& territory : division) {
    put_schedule(checkpoint, name + ".cycle" + std::to_string(sites.size()), territory.cycle);
    sites.push_back(territory.sites);
    agents.push_back(territory.agents);
  }
  checkpoint.put_lists(name + ".sites", sites);
  checkpoint.put(name + ".agents", agents);
}

Division get_division(const Checkpoint& checkpoint, const std::string& name) {
  const std::vector<int> agents = checkpoint.array<int>(name + ".agents");
  Division division;
  for (std::vector<int>& sites : checkpoint.lists(name + ".sites")) {
    const size_t number = division.size();
    division.push_back({std::move(sites), agents.at(number),
                        get_schedule(checkpoint, name + ".cycle" + std::to_string(number))});
  }
  return division;
}

}  // namespace rondo::service
