#include "core/rota/search/detour.h"

#include "core/graph/counting.h"
#include "core/graph/shortest_paths.h"

namespace rondo::rota {
namespace {

/// Mending a shift changes sites, whose other days may need mending in turn.
constexpr int kMostMendings = 4;
constexpr size_t kMostWaypoints = 40;
constexpr size_t kMostMovesMended = 4;
/// The quickest way may have a closed or a dear site on it, so the ways are varied.
constexpr double kChanceToSkipAWaypoint = 0.2;
constexpr int kMostNoisePercent = 50;
constexpr double kChanceToClearTheShift = 0.3;

class Detour {
 public:
  Detour(WorkingRota& working, Inserter& inserter, Random& random)
      : working_(working),
        data_(working.data()),
        problem_(data_.problem),
        inserter_(inserter),
        random_(random) {}

  void run(int seed) {
    const int slot = random_slot(seed);
    if (slot < 0) return;
    if (random_.chance(kChanceToClearTheShift)) {
      while (working_.route(slot).size() > 0) eject(slot, 0);
    }
    if (random_.chance(0.5)) working_.erase_site(seed);
    force(seed, slot, random_.below(working_.route(slot).size() + 1));
    if (random_.chance(0.5)) add_short_cuts(slot, seed);
    for (int pass = 0; pass < kMostMendings && !unsettled_.empty(); ++pass) {
      mend_shifts(seed);
      for (const int site : std::exchange(unsettled_, {})) settle(site, pass + 1 < kMostMendings);
    }
  }

 private:
  /// A random shift that could serve the site, or -1.
  int random_slot(int site) {
    const int first = random_.below(problem_.slots());
    for (int at = 0; at < problem_.slots(); ++at) {
      const int slot = (first + at) % problem_.slots();
      if (problem_.is_workday(slot) && is_open(site, slot)) return slot;
    }
    return -1;
  }

  [[nodiscard]] bool is_open(int site, int slot) const {
    return data_.feasibility[site].weekdays[problem_.day_of(slot) % 7];
  }

  void unsettle(int site) {
    if (std::ranges::count(unsettled_, site) == 0) unsettled_.push_back(site);
  }

  void eject(int slot, int position) {
    unsettle(working_.route(slot).tour()[position]);
    working_.erase(slot, position, 1);
  }

  /// Takes the place of the site's visit on that day, if it has one.
  void force(int site, int slot, int position) {
    if (const int other = working_.slot_on(site, problem_.day_of(slot)); other >= 0) {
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

  /// The sites on a quick way from one stop of a shift to the next, in order.
  std::vector<int> waypoints(int slot, int from, int to, int seed) {
    std::vector<int> sites{from, to};
    const std::vector<int>& near = data_.neighbours[seed];
    for (size_t at = 0; at < near.size() && sites.size() < kMostWaypoints; ++at) {
      if (is_open(near[at], slot) && working_.slot_on(near[at], problem_.day_of(slot)) != slot &&
          !random_.chance(kChanceToSkipAWaypoint))
        sites.push_back(near[at]);
    }
    const bool by_travel = problem_.base.cost_per_time > 0 && random_.chance(0.3);
    Digraph moves;
    std::vector<Time> lengths;
    for (const int origin : sites) {
      for (int target = 1; target < std::ssize(sites); ++target) {
        const int travel = data_.from(origin)[sites[target]];
        if (travel == RotaSearchData::kNoMove) continue;
        moves.add_arc(target);
        lengths.push_back(Time{travel + (by_travel ? 0 : data_.service[origin])} *
                          (100 + random_.below(kMostNoisePercent)));
      }
      moves.end_node();
    }
    std::vector<int> before(sites.size());
    find_shortest_paths(moves, lengths, 0, [&](int node, Time /*length*/, int last) {
      before[node] = last;
      return node != 1;
    });
    inserter_.add_effort(3.0 * moves.arc_count());
    std::vector<int> way;
    for (int node = before[1]; node != 0; node = before[node]) way.insert(way.begin(), sites[node]);
    return way;
  }

  /// Looks for short cuts on the shift's slowest moves, until it can be driven.
  void add_short_cuts(int slot, int seed) {
    const Route& route = working_.route(slot);
    std::vector<int> stops = route.tour();
    stops.insert(stops.begin(), problem_.crew_of(slot).depot);
    stops.push_back(stops.front());
    std::vector<int> moves = numbers_below(route.size() + 1);
    // As an unsigned number, no move is the longest of all.
    std::ranges::stable_sort(moves, std::greater<unsigned>(),
                             [&](int move) { return data_.from(stops[move])[stops[move + 1]]; });
    moves.resize(std::min(moves.size(), kMostMovesMended));
    random_.shuffle(moves);
    for (const int move : moves) {
      int position = route.position_of(stops[move + 1]);
      for (const int site : waypoints(slot, stops[move], stops[move + 1], seed))
        force(site, slot, position++);
      if (route.can_be_driven()) return;
    }
  }

  void mend_shifts(int seed) {
    // The list grows as shifts are mended.
    for (size_t at = 0; at < working_.changed_slots().size(); ++at) {
      const int slot = working_.changed_slots()[at];
      const Route& route = working_.route(slot);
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
    offer.may_lack_room = may_force && random_.chance(0.5);
    for (const int day : inserter_.place(site, offer)) {
      int crew = random_.below(problem_.crew_count());
      while (!problem_.is_workday(problem_.slot(day, crew)))
        crew = (crew + 1) % problem_.crew_count();
      const int slot = problem_.slot(day, crew);
      force(site, slot, random_.below(working_.route(slot).size() + 1));
    }
  }

  WorkingRota& working_;
  const RotaSearchData& data_;
  const RotaProblem& problem_;
  Inserter& inserter_;
  Random& random_;
  std::vector<std::pair<int, int>> forced_;  ///< Sites and days.
  std::vector<int> unsettled_;               ///< Sites whose days may break their contracts.
};

}  // namespace

void try_detour(WorkingRota& working, Inserter& inserter, Random& random, int seed) {
  Detour(working, inserter, random).run(seed);
}

}  // namespace rondo::rota
