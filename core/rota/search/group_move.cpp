#include "core/rota/search/group_move.h"

#include <cmath>

namespace rondo::rota {
namespace {

/// Lists the seed and its neighbours, the nearest first, and then every other customer.
std::vector<int> customers_from(const RotaSearchData& data, int seed) {
  std::vector<int> order = data.neighbours[seed];
  std::vector<bool> listed(data.problem.size());
  for (const int site : order) listed[site] = true;
  std::ranges::copy_if(data.customers, std::back_inserter(order),
                       [&](int site) { return !listed[site]; });
  return order;
}

Inserter::Offer first_offer(const RotaSearchData& data, Random& random) {
  const GroupMoveParams& params = data.params.group;
  Inserter::Offer offer{.cost_share = std::pow(params.least_cost_share, random.uniform())};
  if (random.chance(params.fixed_crew_chance)) offer.crew = random.below(data.problem.crew_count());
  return offer;
}

/// Lets the sites that want more in at a discount, and then holds each to its full cost.
void bring_in(WorkingRota& working, Inserter& inserter, Random& random, int seed) {
  const GroupMoveParams& params = working.data().params.group;
  Inserter::Offer offer = first_offer(working.data(), random);
  const bool discount_for_all = random.chance(params.discount_for_all_chance);
  std::vector<int> joined;
  int refusals = 0;
  for (const int site : customers_from(working.data(), seed)) {
    if (!working.wants_more(site)) continue;
    // NOLINTNEXTLINE(performance-unnecessary-copy-initialization): the inserter changes the list.
    const std::vector<int> before = working.slots_of(site);
    inserter.place(site, offer);
    if (!discount_for_all) offer = {};
    if (working.slots_of(site) != before) {
      joined.push_back(site);
      refusals = 0;
    } else if (joined.empty() || ++refusals == params.most_refusals) {
      break;
    }
  }
  if (!discount_for_all) return;
  for (const int site : joined) inserter.place(site);
}

/// Gives the sites of one of the seed's shifts, or else its nearest neighbours.
std::vector<int> pick_group(const WorkingRota& working, Random& random, int seed) {
  const GroupMoveParams& params = working.data().params.group;
  if (!working.slots_of(seed).empty() && random.chance(params.whole_tour_chance))
    return working.route(random.pick(working.slots_of(seed))).tour();
  std::vector<int> group = working.data().neighbours[seed];
  if (!random.chance(params.all_neighbours_chance))
    group.resize(static_cast<size_t>(std::ceil(std::pow(group.size(), random.uniform()))));
  return group;
}

/// Takes a group out, so that it comes back only if it pays, and in the shifts that suit it.
void start_afresh(WorkingRota& working, Inserter& inserter, Random& random, int seed) {
  const RotaProblem& problem = working.data().problem;
  const GroupMoveParams& params = working.data().params.group;
  std::vector<int> group = pick_group(working, random, seed);
  std::ranges::sort(group);
  group.erase(std::ranges::unique(group).begin(), group.end());
  std::erase_if(group, [&](int site) { return problem.rules[site].is_depot; });
  const bool one_day = !working.slots_of(seed).empty() && random.chance(params.one_day_chance);
  const int day = one_day ? problem.day_of(random.pick(working.slots_of(seed))) : 0;
  for (const int site : group) {
    if (!one_day) {
      working.erase_site(site);
    } else if (const int slot = working.slot_on(site, day);
               slot >= 0 && working.district().has_slot(slot)) {
      working.erase_visit(site, slot);
    }
  }
  random.shuffle(group);
  Inserter::Offer offer = random.chance(params.first_offer_chance)
                              ? first_offer(working.data(), random)
                              : Inserter::Offer();
  for (const int site : group) inserter.place(site, std::exchange(offer, {}));
}

}  // namespace

void try_group_move(WorkingRota& working, Inserter& inserter, Random& random, int seed) {
  if (working.wants_more(seed) && random.chance(working.data().params.group.bring_in_chance)) {
    bring_in(working, inserter, random, seed);
  } else {
    start_afresh(working, inserter, random, seed);
  }
}

}  // namespace rondo::rota
