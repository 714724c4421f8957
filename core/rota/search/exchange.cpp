#include "core/rota/search/exchange.h"

#include "core/rota/rules/frequency_rule.h"

namespace rondo::rota {
namespace {

/// Takes the visits from this position on out of a tour.
Tour take_tail(WorkingRota& working, int slot, int position) {
  const Tour& tour = working.route(slot).tour();
  Tour tail(tour.begin() + position, tour.end());
  working.erase(slot, position, static_cast<int>(tail.size()));
  std::erase_if(tail, [&](int site) { return working.data().problem.rules[site].is_depot; });
  return tail;
}

void append_allowed(WorkingRota& working, int slot, const Tour& visits) {
  const RotaProblem& problem = working.data().problem;
  Tour allowed;
  for (const int site : visits) {
    const auto on_that_day = std::ssize(working.slots_on(site, problem.day_of(slot))) +
                             std::ranges::count(allowed, site);
    if (working.data().may_serve(site, slot) && on_that_day < problem.rules[site].times)
      allowed.push_back(site);
  }
  working.replace(slot, working.route(slot).size(), 0, allowed);
}

}  // namespace

void try_exchange(WorkingRota& working, Inserter& inserter, Random& random, int seed) {
  const RotaSearchData& data = working.data();
  const RotaProblem& problem = data.problem;
  const ExchangeParams& params = data.params.exchange;
  const std::vector<int>& near = data.neighbours[seed];
  const int partner = near[random.below(std::min(near.size(), params.partners))];
  if (working.slots_of(seed).empty() || working.slots_of(partner).empty()) return;
  const bool whole = random.chance(params.whole_tour_chance);
  const int one = random.pick(working.slots_of(seed));
  const int other = whole ? random.below(problem.slots()) : random.pick(working.slots_of(partner));
  const District& district = working.district();
  if (one == other || !problem.is_workday(other) || !district.has_slot(one) ||
      !district.has_slot(other))
    return;

  // The direction of a tour is an accident, unless it has windows.
  if (!whole && !data.has_windows && random.chance(params.reversal_chance)) {
    const Tour& tour = working.route(other).tour();
    working.assign(other, Tour(tour.rbegin(), tour.rend()));
  }
  Tour moved = take_tail(working, one, whole ? 0 : working.route(one).position_of(seed) + 1);
  const Tour others =
      take_tail(working, other, whole ? 0 : working.route(other).position_of(partner));
  append_allowed(working, one, others);
  append_allowed(working, other, moved);
  moved.insert(moved.end(), others.begin(), others.end());
  random.shuffle(moved);
  for (const int site : moved) {
    if (!FrequencyRule::is_served(problem, site, working.slots_of(site))) inserter.place(site);
  }
}

}  // namespace rondo::rota
