#include "core/rota/search/ruin.h"

#include <algorithm>
#include <limits>

#include "core/rota/search/detour.h"
#include "core/rota/search/exchange.h"
#include "core/rota/search/group_move.h"
#include "core/rota/search/reloads.h"

namespace rondo::rota {
namespace {

constexpr int kAnyDay = -1;
/// This outweighs any rank that an order gives, so that required sites go before the others.
constexpr double kRankOfRequired = 1e9;
/// Noise of this size breaks ties, and changes no other order.
constexpr double kTieBreaker = 1e-9;

}  // namespace

int Ruin::pick_seed() {
  const MoveChoiceParams& choice = working_.data().params.choice;
  const std::vector<int>& customers = working_.customers();
  if (working_.sums().tally.unmet > 0 && random_.chance(choice.unmet_seed_chance)) {
    const size_t first = random_.below(customers.size());
    for (size_t at = 0; at < customers.size(); ++at) {
      if (const int site = customers[(first + at) % customers.size()];
          working_.tally_of(site).unmet > 0)
        return site;
    }
  }
  int seed = random_.pick(customers);
  int draws = random_.chance(choice.wanting_seed_chance) ? choice.wanting_seed_draws : 0;
  for (; draws > 0 && !working_.wants_more(seed); --draws) seed = random_.pick(customers);
  return seed;
}

Move Ruin::pick_move(int seed) {
  const RotaSearchData& data = working_.data();
  const MoveChoiceParams& choice = data.params.choice;
  const double factor = working_.wants_more(seed) ? 1 : choice.chance_factor_when_content;
  if (data.has_short_cuts && random_.chance(choice.detour_chance * factor)) return Move::kDetour;
  if (data.has_shared_costs && random_.chance(choice.group_chance * factor))
    return Move::kGroupMove;
  return random_.chance(choice.exchange_chance) ? Move::kExchange : Move::kRuinAndRecreate;
}

Ruin::Plan Ruin::pick_plan(int seed) {
  if (working_.wants_more(seed) && !working_.data().ideal_days[seed].empty() &&
      random_.chance(params_.make_room_chance)) {
    return {.removal = Removal::kRoomForSeed,
            .whole_sites = random_.chance(params_.whole_sites_chance)};
  }
  if (!working_.slots_of(seed).empty() && random_.chance(params_.one_day_chance))
    return {.removal = Removal::kOneDay, .same_days = random_.chance(params_.same_days_chance)};
  return {.removal = Removal::kManyDays, .whole_sites = random_.chance(params_.whole_sites_chance)};
}

RecreateOrder Ruin::pick_order() {
  int total = 0;
  for (const WeightedOrder& entry : params_.orders) total += entry.weight;
  int draw = random_.below(total);
  for (const WeightedOrder& entry : params_.orders) {
    draw -= entry.weight;
    if (draw < 0) return entry.order;
  }
  return RecreateOrder::kRandom;
}

void Ruin::loosen(int site) {
  const RotaProblem& problem = working_.data().problem;
  if (problem.rules[site].is_depot || std::ranges::count(loose(), site, &Loose::site) > 0) return;
  if (loose_.size() == loose_count_) loose_.emplace_back();
  Loose& entry = loose_[loose_count_++];
  entry.site = site;
  entry.days.clear();
  for (const int slot : working_.slots_of(site)) {
    const int day = problem.day_of(slot);
    if (entry.days.empty() || entry.days.back() != day) entry.days.push_back(day);
  }
}

void Ruin::loosen_wanting_neighbours(int seed) {
  const std::vector<int>& near = working_.data().neighbours[seed];
  const size_t reach = std::min(near.size(), params_.offer_reach);
  for (size_t at = 1; at < reach && loose_count_ < params_.most_offers; ++at) {
    if (working_.wants_more(near[at]) && random_.chance(params_.offer_chance)) loosen(near[at]);
  }
}

void Ruin::cut_string(int slot, int site, int longest) {
  const Route& route = working_.route(slot);
  const int length = 1 + random_.below(std::min(route.size(), longest));
  const int spared =
      length > 1 && length < route.size() && random_.chance(params_.split_string_chance)
          ? 1 + random_.below(route.size() - length)
          : 0;
  const int span = length + spared;
  int position = route.position_of(site);
  for (int at = position + 1, seen = 1; working_.data().problem.has_repeats && at < route.size();
       ++at) {
    if (route.tour()[at] == site && random_.below(++seen) == 0) position = at;
  }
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

void Ruin::cut_near(int seed, int day, int strings, int longest, bool for_seed) {
  for (const int site : working_.data().neighbours[seed]) {
    const std::span<const int> slots =
        day == kAnyDay ? working_.slots_of(site) : working_.slots_on(site, day);
    if (slots.empty()) continue;
    const int slot = random_.pick(slots);
    if (!working_.district().has_slot(slot) || std::ranges::count(cut_slots_, slot) > 0) continue;
    if (for_seed && !working_.data().may_serve(seed, slot)) continue;
    cut_string(slot, site, longest);
    if (--strings == 0) return;
  }
}

void Ruin::cut_strings(int seed, const Plan& plan) {
  const RotaSearchData& data = working_.data();
  const StringParams& size = plan.whole_sites ? params_.whole_site_strings : params_.strings;
  const int longest = 1 + random_.below(size.longest);
  const double mean_tour = data.visits / std::max(1, working_.sums().tally.shifts);
  const double length = std::min<double>(longest, mean_tour + params_.string_slack);
  // This is the paper's formula. The number of strings and their lengths are both uniform, and the
  // product of their means is `size.visits`.
  const double most_strings = 4 * size.visits / (1 + length) - 1;
  const int strings = 1 + static_cast<int>(random_.uniform() * most_strings);
  const int day = plan.removal == Removal::kOneDay
                      ? data.problem.day_of(random_.pick(working_.slots_of(seed)))
                      : kAnyDay;
  cut_near(seed, day, strings, longest, false);
}

void Ruin::make_room_for(int seed) {
  const Days days = working_.data().ideal_days_at_random(seed, random_);
  working_.erase_site(seed);
  if (working_.tally_of(seed).unmet > 0 && working_.data().has_windows &&
      random_.chance(params_.insist_chance)) {
    for (const int day : days) {
      for (int cuts = 0; cuts < params_.most_insistent_cuts && !inserter_.has_room(seed, day);
           ++cuts) {
        cut_slots_.clear();
        cut_near(seed, day, 1, params_.room_string_on_many_days, true);
      }
    }
    return;
  }
  const int longest =
      days.size() > params_.many_days ? params_.room_string_on_many_days : params_.room_string;
  for (const int day : days) cut_near(seed, day, 1, longest, true);
}

double Ruin::rank_of(int site, RecreateOrder order, int depot) {
  const RotaSearchData& data = working_.data();
  const double load = data.problem.rules[site].load;
  const double time = data.needs[site].time;
  const auto visits = static_cast<double>(data.ideal_days[site].size());
  const double noise = random_.uniform();
  switch (order) {
    case RecreateOrder::kLargestFirst:
      return (load > 0 ? load : time) * (1 + noise / params_.size_noise_divisor);
    case RecreateOrder::kMostFrequentFirst:
      return noise + visits;
    case RecreateOrder::kFarthestFirst:
      return noise + data.from(depot)[site];
    case RecreateOrder::kNearestFirst:
      return noise - data.from(depot)[site];
    case RecreateOrder::kMostProfitableFirst:
      return data.ideal_earnings[site] / (visits * time + 1) + kTieBreaker * noise;
    case RecreateOrder::kRandom:
      break;
  }
  return noise;
}

void Ruin::sort_loose(int seed, bool seed_first) {
  const RotaSearchData& data = working_.data();
  const RotaProblem& problem = data.problem;
  const int depot = problem.crews[random_.below(problem.crew_count())].depot;
  const RecreateOrder order = pick_order();
  for (Loose& entry : loose()) {
    entry.rank = rank_of(entry.site, order, depot);
    if (problem.base.sites[entry.site].required && data.some_optional)
      entry.rank += kRankOfRequired;
    if (entry.site == seed && seed_first) entry.rank = std::numeric_limits<double>::infinity();
  }
  std::ranges::sort(loose(), std::greater(), &Loose::rank);
}

void Ruin::ruin_and_recreate(int seed) {
  loose_count_ = 0;
  cut_slots_.clear();
  const Plan plan = pick_plan(seed);
  if (!plan.same_days) {
    loosen(seed);
    loosen_wanting_neighbours(seed);
  }
  if (plan.removal == Removal::kRoomForSeed) {
    make_room_for(seed);
  } else {
    cut_strings(seed, plan);
  }
  for (const Loose& entry : loose()) {
    // A site with a single pattern could only come back on the same days.
    if (plan.whole_sites && working_.district().has_site(entry.site) &&
        working_.data().problem.rules[entry.site].patterns.size() != 1)
      working_.erase_site(entry.site);
  }
  place_reloads(working_, inserter_.prices());
  sort_loose(seed, plan.removal == Removal::kRoomForSeed);
  for (const Loose& entry : loose()) {
    if (plan.same_days) {
      inserter_.place_on(entry.site, entry.days);
    } else {
      inserter_.place(entry.site);
    }
  }
}

void Ruin::reshape() {
  const int seed = pick_seed();
  switch (pick_move(seed)) {
    case Move::kRuinAndRecreate:
      ruin_and_recreate(seed);
      break;
    case Move::kDetour:
      try_detour(working_, inserter_, random_, seed);
      break;
    case Move::kExchange:
      try_exchange(working_, inserter_, random_, seed);
      break;
    case Move::kGroupMove:
      try_group_move(working_, inserter_, random_, seed);
      break;
  }
  place_reloads(working_, inserter_.prices());
}

}  // namespace rondo::rota
