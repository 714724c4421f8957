#include "core/rota/search/detour.h"

#include "core/graph/counting.h"
#include "core/graph/shortest_paths.h"
#include "core/rota/search/reloads.h"

namespace rondo::rota {
namespace {

class Detour {
 public:
  Detour(WorkingRota& working, Inserter& inserter, Random& random)
      : working_(working),
        data_(working.data()),
        problem_(data_.problem),
        params_(data_.params.detour),
        inserter_(inserter),
        random_(random) {}

  void run(int seed) {
    const int slot = random_slot(seed);
    if (slot < 0) return;
    if (random_.chance(params_.clear_shift_chance)) {
      while (working_.route(slot).size() > 0) eject(slot, 0);
    }
    if (random_.chance(params_.clear_seed_chance)) working_.erase_site(seed);
    force(seed, slot, random_.below(working_.route(slot).size() + 1));
    if (random_.chance(params_.early_short_cut_chance)) add_short_cuts(slot, seed);
    for (int pass = 0; pass < params_.most_mendings && !unsettled_.empty(); ++pass) {
      mend_shifts(seed);
      for (const int site : std::exchange(unsettled_, {}))
        settle(site, pass + 1 < params_.most_mendings);
    }
  }

 private:
  /// Draws a slot that may serve the site, or gives -1 if there is none.
  int random_slot(int site) {
    const int first = random_.below(problem_.slots());
    for (int at = 0; at < problem_.slots(); ++at) {
      const int slot = (first + at) % problem_.slots();
      if (data_.may_serve(site, slot) && working_.district().has_slot(slot)) return slot;
    }
    return -1;
  }

  void unsettle(int site) {
    if (!problem_.rules[site].is_depot && std::ranges::count(unsettled_, site) == 0)
      unsettled_.push_back(site);
  }

  void eject(int slot, int position) {
    unsettle(working_.route(slot).tour()[position]);
    working_.erase(slot, position, 1);
  }

  /// Inserts a visit whatever it costs. It replaces one on that day, if the site has all its own.
  void force(int site, int slot, int position) {
    if (const std::span<const int> slots = working_.slots_on(site, problem_.day_of(slot));
        std::ssize(slots) == problem_.rules[site].times) {
      const int other = slots.front();
      if (other == slot && working_.route(slot).position_of(site) < position) --position;
      working_.erase_visit(site, other);
    }
    working_.insert(site, slot, position);
    forced_.emplace_back(site, problem_.day_of(slot));
    unsettle(site);
  }

  [[nodiscard]] bool is_forced(int site, int day) const {
    return std::ranges::count(forced_, std::pair(site, day)) > 0;
  }

  /// Finds the sites on a quick way from one stop of a shift to the next, in order.
  std::vector<int> waypoints(int slot, int from, int to, int seed) {
    std::vector<int> sites{from, to};
    const std::vector<int>& near = data_.neighbours[seed];
    for (size_t at = 0; at < near.size() && sites.size() < params_.most_waypoints; ++at) {
      if (data_.may_serve(near[at], slot) &&
          working_.slot_on(near[at], problem_.day_of(slot)) != slot &&
          !random_.chance(params_.skip_waypoint_chance))
        sites.push_back(near[at]);
    }
    const bool by_travel = data_.travel_price > 0 && random_.chance(params_.cheapest_way_chance);
    Digraph moves;
    std::vector<Time> lengths;
    for (const int origin : sites) {
      for (int target = 1; target < std::ssize(sites); ++target) {
        const int travel = data_.from(origin)[sites[target]];
        if (travel == RotaSearchData::kNoMove) continue;
        moves.add_arc(target);
        lengths.push_back(Time{travel + (by_travel ? 0 : data_.service[origin])} *
                          (100 + random_.below(params_.most_noise_percent)));
      }
      moves.end_node();
    }
    std::vector<int> before(sites.size());
    find_shortest_paths(moves, lengths, 0, [&](int node, Time /*length*/, int last) {
      before[node] = last;
      return node != 1;
    });
    inserter_.add_effort(data_.params.effort.detour_arc * moves.arc_count());
    std::vector<int> way;
    for (int node = before[1]; node != 0; node = before[node]) way.insert(way.begin(), sites[node]);
    return way;
  }

  /// Looks for short cuts on the shift's slowest moves, until it can be driven.
  void add_short_cuts(int slot, int seed) {
    const Route& route = working_.route(slot);
    std::vector<int> stops = route.tour();
    stops.insert(stops.begin(), problem_.crew_of(slot).depot);
    stops.push_back(problem_.crew_of(slot).end());
    std::vector<int> moves = numbers_below(route.size() + 1);
    // Read as an unsigned number, a missing move is longer than any other.
    std::ranges::stable_sort(moves, std::greater<unsigned>(),
                             [&](int move) { return data_.from(stops[move])[stops[move + 1]]; });
    moves.resize(std::min(moves.size(), params_.most_moves_mended));
    random_.shuffle(moves);
    for (const int move : moves) {
      int position =
          move + 2 < std::ssize(stops) ? route.position_of(stops[move + 1]) : route.size();
      for (const int site : waypoints(slot, stops[move], stops[move + 1], seed))
        force(site, slot, std::min(position++, route.size()));
      if (route.can_be_driven()) return;
    }
  }

  void mend_shifts(int seed) {
    // The list grows as shifts are mended.
    for (size_t at = 0; at < working_.changed_slots().size(); ++at) {
      const int slot = working_.changed_slots()[at];
      const Route& route = working_.route(slot);
      place_reloads(working_, slot, inserter_.prices());
      if (!route.can_be_driven()) add_short_cuts(slot, seed);
      for (int tries = route.size(); tries > 0 && (!route.can_be_driven() || route.overload() > 0);
           --tries) {
        const int position = random_.below(route.size());
        if (!is_forced(route.tour()[position], problem_.day_of(slot))) eject(slot, position);
      }
    }
  }

  /// Gives the site days that keep its contract, and its forced visits among them if it can.
  void settle(int site, bool may_force) {
    Inserter::Offer offer;
    for (const int slot : working_.slots_of(site)) {
      if (is_forced(site, problem_.day_of(slot))) offer.kept.push_back(problem_.day_of(slot));
    }
    offer.may_lack_room = may_force && random_.chance(params_.force_days_chance);
    for (const int day : inserter_.place(site, offer)) {
      int crew = random_.below(problem_.crew_count());
      while (!problem_.eligibility.may_serve(site, crew, day))
        crew = (crew + 1) % problem_.crew_count();
      const int slot = problem_.slot(day, crew);
      force(site, slot, random_.below(working_.route(slot).size() + 1));
    }
  }

  WorkingRota& working_;
  const RotaSearchData& data_;
  const RotaProblem& problem_;
  const DetourParams& params_;
  Inserter& inserter_;
  Random& random_;
  std::vector<std::pair<int, int>> forced_;  ///< Each is a site and a day.
  std::vector<int> unsettled_;               ///< The days of these sites may break their contracts.
};

}  // namespace

void try_detour(WorkingRota& working, Inserter& inserter, Random& random, int seed) {
  Detour(working, inserter, random).run(seed);
}

}  // namespace rondo::rota
