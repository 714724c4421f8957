#include "core/rota/read/edits.h"

#include <algorithm>
#include <cstdint>

#include "core/rota/model/day_timing.h"
#include "core/rota/model/rota.h"
#include "core/rota/rules/built_in.h"
#include "core/run/cutoff.h"

namespace rondo::rota {
namespace {

/// Newcomers to a shift that would have more places than this to try stay as they are listed.
constexpr size_t kMostPlacesToTry = 10'000;

/// The lesser of two tours is the better.
struct TourRank {
  size_t breaches = 0;
  double cost = 0;
  Time busy = 0;
  Time duration = 0;

  auto operator<=>(const TourRank&) const = default;
};

Tour sites_in(const ListedTour& stops) {
  Tour tour;
  for (const ListedStop& stop : stops) tour.push_back(stop.site);
  return tour;
}

std::vector<Hours> limits_in(const ListedTour& stops) {
  std::vector<Hours> limits;
  for (const ListedStop& stop : stops)
    limits.push_back(stop.time ? Hours{*stop.time, *stop.time} : kAnyTime);
  return limits;
}

ListedTour with_stop(ListedTour stops, size_t position, const ListedStop& stop) {
  stops.insert(stops.begin() + static_cast<std::ptrdiff_t>(position), stop);
  return stops;
}

/// Carries out the edits of one shift.
class ShiftEditor {
 public:
  ShiftEditor(const RotaProblem& problem, const ListedRota& rota, int slot)
      : problem_(problem), rota_(rota), slot_(slot), rules_(rules_of(problem)) {}

  [[nodiscard]] ListedTour edited() const {
    ListedTour listed = rota_[slot_];
    std::ranges::stable_sort(listed, {}, [&](const ListedStop& stop) {
      return std::pair(stop.order, precedence(stop));
    });
    ListedTour placed;
    ListedTour newcomers;
    for (const ListedStop& stop : listed)
      (needs_a_place(stop) ? newcomers : placed).push_back(stop);
    if (newcomers.size() * listed.size() > kMostPlacesToTry) return listed;
    for (const ListedStop& stop : newcomers) placed = with_best_place(placed, stop);
    placed = without_needless_reloads(std::move(placed));
    // A shift that was moved whole may well be best in the order that it had.
    return newcomers.size() > 1 && rank(listed) <= rank(placed) ? listed : placed;
  }

 private:
  [[nodiscard]] bool needs_a_place(const ListedStop& stop) const {
    return stop.order_edit == OrderEdit::kCleared ||
           (stop.order_edit == OrderEdit::kNone && stop.from_slot != slot_);
  }

  /// Settles a tie, so that the stop that was given the order 3 becomes the third.
  [[nodiscard]] int precedence(const ListedStop& stop) const {
    if (stop.order_edit == OrderEdit::kNone) return 0;
    return stop.order_edit == OrderEdit::kLater && stop.from_slot == slot_ ? 1 : -1;
  }

  [[nodiscard]] ListedTour with_best_place(const ListedTour& stops, const ListedStop& stop) const {
    ListedTour best;
    std::optional<TourRank> best_rank;
    const auto try_places = [&](const ListedTour& tour, const ListedStop& added,
                                size_t most_breaches) {
      for (size_t position = 0; position <= tour.size(); ++position) {
        ListedTour tried = with_stop(tour, position, added);
        const TourRank its = rank(tried);
        if (its.breaches > most_breaches || (best_rank && its >= *best_rank)) continue;
        best = std::move(tried);
        best_rank = its;
      }
    };
    try_places(stops, stop, SIZE_MAX);
    const bool reload_may_help = best_rank && best_rank->breaches > 0 &&
                                 rank(stops).breaches == 0 &&
                                 stops.size() * stops.size() <= kMostPlacesToTry;
    if (!reload_may_help) return best;
    for (const int site : problem_.crew_of(slot_).reload.at) {
      for (size_t position = 0; position <= stops.size(); ++position)
        try_places(with_stop(stops, position, stop), {.site = site, .source = stop.source}, 0);
    }
    return best;
  }

  [[nodiscard]] ListedTour without_needless_reloads(ListedTour stops) const {
    for (size_t position = stops.size(); position-- > 0;) {
      const ListedStop& stop = stops[position];
      const bool is_untouched =
          stop.from_slot == slot_ && stop.order_edit == OrderEdit::kNone && !stop.time;
      if (!is_untouched || !problem_.crew_of(slot_).reloads_at(stop.site)) continue;
      ListedTour shorter = stops;
      shorter.erase(shorter.begin() + static_cast<std::ptrdiff_t>(position));
      // In a shift that breaks a rule anyway, only a reload with no visit before it is needless.
      const bool is_idle = position == 0 || problem_.rules[stops[position - 1].site].is_depot;
      if (const TourRank its = rank(shorter); (is_idle || its.breaches == 0) && its <= rank(stops))
        stops = std::move(shorter);
    }
    return stops;
  }

  [[nodiscard]] TourRank rank(const ListedTour& stops) const {
    check_cutoff();
    if (stops.empty()) return {};
    const Tour tour = sites_in(stops);
    const Shift shift{problem_, slot_, tour, timetable(problem_, slot_, tour, limits_in(stops))};
    const TourSums sums = tour_sums(problem_, slot_, tour);
    const Time duration = shift.table.duration();
    TourRank found{.cost = sums.cost + problem_.wages(shift.crew(), duration),
                   .busy = sums.busy,
                   .duration = duration};
    for (const Rule* rule : rules_) found.breaches += rule->check_shift(shift).size();
    if (found.breaches == 0 && needs_spacing(problem_, tour) && !can_be_spaced(stops))
      ++found.breaches;
    return found;
  }

  /// Whether each site's visits on this day can be `apart`, if the shift makes these stops.
  [[nodiscard]] bool can_be_spaced(const ListedTour& stops) const {
    std::vector<Tour> tours(problem_.crew_count());
    std::vector<TimedTour> shifts;
    for (int crew = 0; crew < problem_.crew_count(); ++crew) {
      const int slot = problem_.slot(problem_.day_of(slot_), crew);
      const ListedTour& its = slot == slot_ ? stops : rota_[slot];
      tours[crew] = sites_in(its);
      if (needs_spacing(problem_, tours[crew]))
        shifts.push_back({slot, &tours[crew], limits_in(its)});
    }
    return space_visits(problem_, shifts, Aim::kSoonest);
  }

  const RotaProblem& problem_;
  const ListedRota& rota_;
  int slot_;
  std::vector<const Rule*> rules_;
};

}  // namespace

std::set<int> edited_slots(const ListedRota& rota) {
  std::set<int> slots;
  for (int slot = 0; slot < std::ssize(rota); ++slot) {
    for (const ListedStop& stop : rota[slot]) {
      if (stop.from_slot != slot || stop.order_edit != OrderEdit::kNone)
        slots.insert({slot, stop.from_slot.value_or(slot)});
    }
  }
  return slots;
}

bool has_order_of_a_neighbour(const ListedRota& rota) {
  const auto tied = [](const ListedStop& one, const ListedStop& next) {
    return one.order == next.order && one.from_slot == next.from_slot && one.has_old_time &&
           next.has_old_time &&
           (one.order_edit == OrderEdit::kLater || next.order_edit == OrderEdit::kSooner);
  };
  return std::ranges::any_of(rota, [&](const ListedTour& stops) {
    return std::ranges::adjacent_find(stops, tied) != stops.end();
  });
}

void apply_edits(const RotaProblem& problem, ListedRota& rota) {
  const std::set<int> slots = edited_slots(rota);
  for (const int slot : slots) {
    for (ListedStop& stop : rota[slot]) {
      if (stop.has_old_time) stop.time.reset();
    }
  }
  for (const int slot : slots) rota[slot] = ShiftEditor(problem, rota, slot).edited();
}

}  // namespace rondo::rota
