#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

// The numbers that tune the rota's moves. Changing one changes the random draws, and so the result
// of a counted run. Judge a change over several seeds and problems.
namespace rondo::rota {

/// How the search measures a problem. Its temperatures and prices are multiples of these measures.
struct ScaleParams {
  int neighbours = 120;  ///< Each site knows this many of its nearest customers.
  /// A site shares its day with only some of its neighbours, so a short move leads to a farther
  /// one. Its rank is this share of the mean days between a site's visits, plus one.
  double short_move_rank = 0.7;
  /// Where sites stand close together, a short move is still this share of the mean service.
  double least_short_move = 0.05;
  /// A visit is worth this share of what it gains over neglect, since the last visit that a site
  /// gets gains less than its first.
  double worth_share = 0.5;
  /// Where nothing pays, a visit is worth this share of the cost of a short move.
  double unpaid_worth = 1e-3;
  /// Where gaps stretch, they are taken to do so by this factor more than the least work calls for.
  double least_stretch = 1.2;
  size_t priced_neighbours = 10;  ///< The typical speed is that on the moves to so many neighbours.
  /// The test for short cuts looks at about this many triples of sites, but it always looks from so
  /// many neighbours of each site.
  size_t most_short_cut_triples = 50'000'000;
  size_t least_short_cut_neighbours = 3;
};

/// Which move a step makes, and where. Each move starts from one site, its seed.
struct MoveChoiceParams {
  double unmet_seed_chance =
      0.25;  ///< The seed is a required site that is left out, if there is one.
  /// With this chance, the seed is drawn again, up to so many times, until it wants more visits.
  double wanting_seed_chance = 0.3;
  int wanting_seed_draws = 30;
  /// A seed that wants more gets these moves with these chances, where the problem has use for
  /// them.
  double detour_chance = 0.2;
  double group_chance = 0.04;
  double chance_factor_when_content = 0.2;  ///< For any other seed, both chances shrink by this.
  double exchange_chance = 0.15;
};

/// The order in which the sites that a ruin has loosened are inserted again.
enum class RecreateOrder : std::uint8_t {
  kLargestFirst,  ///< A site's size is its load, or else the time that a visit needs.
  kMostFrequentFirst,
  kFarthestFirst,  ///< Distances are from the depot of a random crew.
  kNearestFirst,
  kMostProfitableFirst,  ///< Profit is what a site earns for each unit of the time that it needs.
  kRandom,
};

struct WeightedOrder {
  RecreateOrder order = RecreateOrder::kRandom;
  int weight = 0;
};

/// How much a ruin takes out. A string is a run of visits in one tour.
struct StringParams {
  int longest = 0;    ///< Each ruin draws its own limit on a string's length, from 1 to this.
  double visits = 0;  ///< A ruin takes out about this many visits on average.
};

struct RuinParams {
  /// A seed that wants more has room made on its ideal days, with this chance.
  double make_room_chance = 0.5;
  /// That takes a string of up to `room_string` visits out of each day. A seed with more than
  /// `many_days` days takes up to `room_string_on_many_days`.
  int room_string = 4;
  size_t many_days = 4;
  int room_string_on_many_days = 2;
  /// A required site that is left out needs room on all its days at once. With this chance, strings
  /// go only from the days that have none, and up to so many from each, until they do.
  double insist_chance = 0.7;
  int most_insistent_cuts = 6;
  int ideal_day_draws = 10;  ///< The ideal days are moved at random this often, until all are open.

  /// Any other ruin stays within one day with this chance. It then keeps each site on its days with
  /// the next chance, which improves the routes alone.
  double one_day_chance = 0.5;
  double same_days_chance = 0.6;
  /// A ruin over many days takes out every visit of each site that it touches, with this chance.
  double whole_sites_chance = 0.6;
  StringParams strings{.longest = 15, .visits = 10};
  StringParams whole_site_strings{.longest = 7, .visits = 10};
  /// The number of strings assumes that none is longer than the mean tour plus this many visits.
  double string_slack = 2;
  double split_string_chance = 0.5;  ///< A split string spares some visits in its middle.

  /// Sites near the seed that want more are offered the room too. Each of the nearest `offer_reach`
  /// joins with `offer_chance`, until there are `most_offers` with the seed.
  size_t offer_reach = 30;
  double offer_chance = 0.5;
  size_t most_offers = 4;

  /// Each ruin draws one order, in proportion to these weights.
  std::vector<WeightedOrder> orders{
      {RecreateOrder::kLargestFirst, 2},        {RecreateOrder::kMostFrequentFirst, 2},
      {RecreateOrder::kFarthestFirst, 2},       {RecreateOrder::kNearestFirst, 1},
      {RecreateOrder::kMostProfitableFirst, 1}, {RecreateOrder::kRandom, 4}};
  /// A site's size is raised by a random share of itself, of up to one in this many.
  double size_noise_divisor = 10;
};

struct InsertionParams {
  /// A position that would be the best so far is overlooked with this chance, so that the same ruin
  /// is not always recreated alike. A route that looks hopeless is searched with the same chance.
  double blink_chance = 0.01;
  /// With at least `many_crews` and more than `many_visits`, only the routes that visit a site's
  /// neighbours are searched. If those have no room, the others are searched too: always for a
  /// required site, and with `far_routes_chance` for any other.
  int many_crews = 6;
  double many_visits = 1500;
  double far_routes_chance = 0.3;
  /// A site with no visits takes the usual crew of one of this many nearest neighbours. If that one
  /// has none either, it takes the crew that is cheapest on most of `voting_days` random days.
  size_t crew_models = 6;
  int voting_days = 8;
  /// The choice of a site's days looks at no more pairs of days than this. That is enough for an
  /// exact choice in a cycle of about twelve weeks.
  double most_work_on_days = 30'000;
  int habits_tried = 3;  ///< A site with several visits a week tries this many sets of weekdays.
  /// A discounted cost varies by this factor, so that a group does not always try the same days.
  double discount_spread = 1.5;
  /// A day by which a first visit is overdue costs as much as the work of this many visits.
  double overdue_visits = 2;
};

/// What each piece of work counts for in a counted run. Looking at one position counts for 1.
struct EffortParams {
  int route = 3;  ///< A route counts for this, besides its positions.
  double pair_of_days = 0.35;
  double marked_route = 0.25;  ///< This is for marking the route of one visit to a neighbour.
  int insertion = 10;          ///< An insertion counts for this, and for each stop that it retimes.
  int retimed_stop = 6;
  double spaced_stop = 8;  ///< This is for each stop of the shifts that are timed together.
  double detour_arc = 3;   ///< This is for each move in the search for a detour's waypoints.
};

struct DetourParams {
  double clear_shift_chance = 0.3;      ///< The shift is emptied before the seed is forced into it.
  double clear_seed_chance = 0.5;       ///< The seed first loses all its other visits.
  double early_short_cut_chance = 0.5;  ///< Short cuts are added even if the shift can be driven.
  /// Mending a shift changes sites, whose other days may need mending in turn, up to this often.
  int most_mendings = 4;
  size_t most_moves_mended = 4;  ///< Only so many of a shift's slowest moves get short cuts.
  size_t most_waypoints = 40;    ///< A short cut is sought among this many sites near the seed.
  /// The quickest way may have a closed or a dear site on it, so the ways are varied. A waypoint
  /// may be skipped, and each move is made longer by up to this percentage.
  double skip_waypoint_chance = 0.2;
  int most_noise_percent = 50;
  /// Where travel costs, this share of the ways are the cheapest, and not the quickest.
  double cheapest_way_chance = 0.3;
  /// A site that is given days again may pick some that have no room, and be forced into them.
  double force_days_chance = 0.5;
};

struct GroupMoveParams {
  double bring_in_chance = 0.6;  ///< This holds if the seed wants more. Other groups are taken out.
  /// The first site of a group pays from this share of its costs up to all of them.
  double least_cost_share = 1e-3;
  double fixed_crew_chance = 0.5;        ///< That site is also held to one random crew.
  double discount_for_all_chance = 0.5;  ///< Every site that is brought in gets the same offer.
  int most_refusals = 8;  ///< A group is complete once so many sites in a row have not joined.

  /// A group that is taken out is one of the seed's tours with the first chance. Otherwise it is
  /// all the seed's neighbours with the second chance, or else the nearest few.
  double whole_tour_chance = 0.5;
  double all_neighbours_chance = 0.2;
  double one_day_chance = 0.5;      ///< The group loses its visits on one day only.
  double first_offer_chance = 0.5;  ///< Its first site comes back at a discount.
};

struct ExchangeParams {
  size_t partners = 20;            ///< The seed is joined to one of so many nearest neighbours.
  double reversal_chance = 0.5;    ///< The partner's tour is first reversed.
  double whole_tour_chance = 0.2;  ///< The seed's tour trades places with any other instead.
};

struct FirstRotaParams {
  /// Work costs at least this share of the natural work price, and this share of the bound's price.
  double natural_price_share = 1e-3;
  double bound_price_share = 0.5;
  /// If work were free, the first sites would drive any way for their habits, and leave the rest no
  /// room. So a habit is worth only this many short moves, as long as that keeps the price of work
  /// within `most_habit_price_share` of the natural one.
  double short_moves_for_a_habit = 10;
  double most_habit_price_share = 0.1;
  /// Above this many sites times slots, the careful recipes take seconds. A hasty one then comes
  /// first, so that a short time limit still leaves a whole rota.
  double hasty_above = 5e6;
  /// The generous recipe is tried only below this mean fill, since fuller shifts give sites enough
  /// tours to join. It charges each site this share of its costs.
  double generous_below_fill = 0.3;
  double generous_cost_share = 1e-3;
  /// The stretching recipe makes a pass at each of these multiples of the expected stretch.
  std::vector<double> stretch_factors{2, 1.4, 1};
  double spreading_price =
      2;  ///< The spreading recipe charges a full shift the time of so many visits.
  /// The repeating recipe charges a missing move as much as this many short moves.
  double missing_move_price = 10;
};

struct MoveParams {
  ScaleParams scale;
  MoveChoiceParams choice;
  RuinParams ruin;
  InsertionParams insertion;
  EffortParams effort;
  DetourParams detour;
  GroupMoveParams group;
  ExchangeParams exchange;
  FirstRotaParams first_rota;
};

}  // namespace rondo::rota
