#include "core/rota/search/reloads.h"

namespace rondo::rota {
namespace {

/// A trip is not tried with more than this multiple of the capacity.
constexpr double kHeaviestTrip = 1.5;

/// Splits a list of visits into trips, by the shortest path of Beasley (1983).
class TripSplitter {
 public:
  TripSplitter(const RotaSearchData& data, int slot, const Prices& prices)
      : data_(data),
        crew_(data.problem.crew_of(slot)),
        day_(data.problem.day_of(slot)),
        prices_(prices),
        price_(data, prices) {}

  [[nodiscard]] Tour split(const Tour& visits) const {
    const int count = static_cast<int>(visits.size());
    // Each is the cheapest way to finish so many visits and come to the next one empty.
    std::vector<Way> ways(count + 1);
    std::vector<Way> links(count + 1);
    std::vector<double> direct(count + 1);
    for (int at = 1; at <= count; ++at) {
      links[at] = by_reload(visits[at - 1], site_at(crew_, visits, at));
      direct[at] = move_cost(visits[at - 1], site_at(crew_, visits, at));
    }
    if (!crew_.must_end_empty() && direct[count] <= links[count].cost)
      links[count] = {direct[count]};
    ways[0].cost = 0;
    for (int first = 0; first < count; ++first) {
      double cost = ways[first].cost;
      double load = 0;
      for (int end = first + 1; end <= count && load <= kHeaviestTrip * crew_.capacity; ++end) {
        load += data_.loads[visits[end - 1]];
        const double whole = cost + prices_.overload * crew_.overload(load) + links[end].cost;
        if (whole < ways[end].cost) ways[end] = {whole, links[end].reload, first};
        cost += direct[end];
      }
    }
    Tour tour;
    for (int end = count; end > 0; end = ways[end].first) {
      if (ways[end].reload != Insertion::kNoReload) tour.push_back(ways[end].reload);
      for (int at = end; at-- > ways[end].first;) tour.push_back(visits[at]);
    }
    std::ranges::reverse(tour);
    return tour;
  }

 private:
  struct Way {
    double cost = std::numeric_limits<double>::infinity();
    int reload = Insertion::kNoReload;
    int first = 0;  ///< The last trip starts with this visit.
  };

  [[nodiscard]] double time_cost(Time time) const {
    return crew_.cost_per_hour * data_.problem.in_hours(time);
  }

  [[nodiscard]] double move_cost(int from, int to) const {
    const int travel = data_.from(from)[to];
    return price_(travel, travel) + time_cost(travel) + data_.distance_cost(from, to);
  }

  [[nodiscard]] Way by_reload(int from, int to) const {
    Way best;
    for (const int reload : crew_.reload.at) {
      if (!falls_on(data_.problem.rules[reload].weekdays, day_)) continue;
      const int stay = data_.service[reload] + static_cast<int>(crew_.reload.takes);
      const double cost = move_cost(from, reload) + move_cost(reload, to) + price_(0, stay) +
                          time_cost(stay) + data_.problem.base.sites[reload].visit_cost;
      if (cost < best.cost) best = {cost, reload};
    }
    return best;
  }

  const RotaSearchData& data_;
  const Crew& crew_;
  int day_;
  const Prices& prices_;
  MovePrice price_;
};

}  // namespace

void place_reloads(WorkingRota& working, int slot, const Prices& prices) {
  const RotaSearchData& data = working.data();
  if (data.problem.crew_of(slot).reload.at.empty()) return;
  const Route& route = working.route(slot);
  const Tour before = route.tour();
  Tour visits = before;
  std::erase_if(visits, [&](int site) { return data.problem.rules[site].is_depot; });
  const Tour after = TripSplitter(data, slot, prices).split(visits);
  if (after == before) return;
  const bool was_allowed = route.keeps_strict_rules();
  const bool was_sound = route.can_be_driven() && route.overload() == 0;
  working.assign(slot, after);
  if ((was_allowed && !route.keeps_strict_rules()) || (was_sound && !route.keeps_hours()))
    working.assign(slot, before);
}

void place_reloads(WorkingRota& working, const Prices& prices) {
  if (!working.data().has_reloads) return;
  for (const int slot : working.changed_slots()) place_reloads(working, slot, prices);
}

}  // namespace rondo::rota
