#include "core/rota/search/ruin.h"

#include <cmath>

#include "core/rota/search/detour.h"
#include "core/rota/search/group_move.h"

namespace rondo::rota {
namespace {

constexpr int kAnyDay = -1;
constexpr int kLongestString = 10;
constexpr double kVisitsCut = 10;
/// The shares of the steps that try these moves, at a site that wants more.
constexpr double kDetourShare = 0.2;
constexpr double kGroupShare = 0.04;
constexpr double kKeennessWhenContent = 0.2;

}  // namespace

int Ruin::pick_seed() {
  int seed = random_.pick(working_.data().customers);
  for (int tries = random_.chance(0.3) ? 30 : 0; tries > 0 && !working_.wants_more(seed); --tries)
    seed = random_.pick(working_.data().customers);
  return seed;
}

void Ruin::loosen(int site) {
  if (std::ranges::count(std::span(loose_).first(loose_count_), site, &Loose::site) > 0) return;
  if (loose_.size() == loose_count_) loose_.emplace_back();
  Loose& loose = loose_[loose_count_++];
  loose.site = site;
  loose.days.clear();
  for (const int slot : working_.slots_of(site))
    loose.days.push_back(working_.data().problem.day_of(slot));
}

void Ruin::cut_string(int slot, int site, int longest) {
  const Route& route = working_.route(slot);
  const int length = 1 + random_.below(std::min(route.size(), longest));
  // A string may spare some visits in its middle.
  const int spared = length > 1 && length < route.size() && random_.chance(0.5)
                         ? 1 + random_.below(route.size() - length)
                         : 0;
  const int span = length + spared;
  const int position = route.position_of(site);
  const int lowest = std::max(0, position - span + 1);
  const int first = lowest + random_.below(std::min(position, route.size() - span) - lowest + 1);
  const int head = spared > 0 ? 1 + random_.below(length - 1) : length;
  for (const auto& [from, count] :
       {std::pair(first + head + spared, length - head), {first, head}}) {
    for (int at = from; at < from + count; ++at) loosen(route.tour()[at]);
    if (count > 0) working_.erase(slot, from, count);
  }
  cut_slots_.push_back(slot);
}

void Ruin::cut_near(int seed, int day, int strings, int longest) {
  for (const int site : working_.data().neighbours[seed]) {
    if (working_.slots_of(site).empty()) continue;
    const int slot =
        day == kAnyDay ? random_.pick(working_.slots_of(site)) : working_.slot_on(site, day);
    if (slot < 0 || std::ranges::count(cut_slots_, slot) > 0) continue;
    cut_string(slot, site, longest);
    if (--strings == 0) return;
  }
}

void Ruin::make_room_for(int seed) {
  const Days days = working_.data().ideal_days_at_random(seed, random_);
  working_.erase_site(seed);
  for (const int day : days) cut_near(seed, day, 1, days.size() > 4 ? 2 : 4);
}

void Ruin::rank_loose(int seed, bool seed_first) {
  const RotaSearchData& data = working_.data();
  const RotaProblem& problem = data.problem;
  const int depot = problem.crews[random_.below(problem.crew_count())].depot;
  const int order = random_.below(12);
  const std::span<Loose> loose = std::span(loose_).first(loose_count_);
  for (Loose& entry : loose) {
    const int site = entry.site;
    const double size =
        problem.rules[site].load > 0 ? problem.rules[site].load : data.needs[site].time;
    const auto visits = static_cast<double>(data.ideal_days[site].size());
    entry.rank = random_.uniform();
    if (order < 2) entry.rank = size * (1 + entry.rank / 10);
    if (order >= 2 && order < 4) entry.rank += visits;
    if (order == 4 || order == 5) entry.rank += data.from(depot)[site];
    if (order == 6) entry.rank -= data.from(depot)[site];
    if (order == 7)
      entry.rank =
          data.ideal_earnings[site] / (visits * data.needs[site].time + 1) + 1e-9 * entry.rank;
    if (problem.base.sites[site].required && data.some_optional) entry.rank += 1e9;
    if (site == seed && seed_first) entry.rank = DayChooser::kClosed;
  }
  std::ranges::sort(loose, std::greater(), &Loose::rank);
}

void Ruin::reshape() {
  const RotaSearchData& data = working_.data();
  const int seed = pick_seed();
  const double keenness = working_.wants_more(seed) ? 1 : kKeennessWhenContent;
  if (data.has_short_cuts && random_.chance(kDetourShare * keenness)) {
    try_detour(working_, inserter_, random_, seed);
  } else if (data.has_shared_costs && random_.chance(kGroupShare * keenness)) {
    try_group_move(working_, inserter_, random_, seed);
  } else {
    cut_and_rebuild(seed);
  }
}

void Ruin::cut_and_rebuild(int seed) {
  const RotaSearchData& data = working_.data();
  loose_count_ = 0;
  cut_slots_.clear();
  const bool wanting =
      working_.wants_more(seed) && !data.ideal_days[seed].empty() && random_.chance(0.5);
  const bool one_day = !wanting && !working_.slots_of(seed).empty() && random_.chance(0.5);
  const bool same_days = one_day && random_.chance(0.6);
  const bool wholly = !one_day && random_.chance(0.6);
  // Sites that miss out are offered whatever room the cuts make.
  for (size_t at = 0;
       !same_days && at < data.neighbours[seed].size() && at < 30 && loose_count_ < 4; ++at) {
    const int site = data.neighbours[seed][at];
    if (at == 0 || (working_.wants_more(site) && random_.chance(0.5))) loosen(site);
  }
  if (wanting) {
    make_room_for(seed);
  } else {
    const int longest = 1 + random_.below(wholly ? kLongestString / 2 : 2 * kLongestString - 5);
    const double visits = wholly ? kVisitsCut * 0.7 : kVisitsCut;
    const double length =
        std::min<double>(longest, data.visits / std::max(1, working_.sums().tally.shifts) + 2);
    const int strings = 1 + static_cast<int>(random_.uniform() * (4 * visits / (1 + length) - 1));
    const int day = one_day ? data.problem.day_of(random_.pick(working_.slots_of(seed))) : kAnyDay;
    cut_near(seed, day, strings, longest);
  }
  const std::span<Loose> loose = std::span(loose_).first(loose_count_);
  for (const Loose& entry : loose) {
    if (wholly && data.problem.rules[entry.site].patterns.size() != 1)
      working_.erase_site(entry.site);
  }
  rank_loose(seed, wanting);
  for (const Loose& entry : loose) {
    if (same_days) {
      inserter_.place_on(entry.site, entry.days);
    } else {
      inserter_.place(entry.site);
    }
  }
}

}  // namespace rondo::rota
