#include "core/rota/model/day_timing.h"

#include <tuple>

namespace rondo::rota {
namespace {

/// Each pass puts off the visits that come too soon. Crews that wait for each other never settle.
constexpr int kMostPasses = 4 * kMostTimes;

struct SpacedVisit {
  int site = 0;
  Time time = 0;
  int shift = 0;
  int position = 0;

  auto operator<=>(const SpacedVisit&) const = default;
};

bool is_spaced(const VisitRules& rules) { return rules.times > 1 && rules.apart > 0; }

/// Which of two crews waits, if they would come to a site too soon after each other.
enum class Waits : std::uint8_t { kLater, kEarlier };

/// Narrows the limits until the soonest timetables keep every site's visits apart. Only the `stale`
/// shifts need to be timed first. It sets `crews_met` if one crew had to wait for another.
bool put_off_visits(const RotaProblem& problem, std::span<TimedTour> shifts,
                    std::vector<bool> stale, Waits waits, bool& crews_met) {
  thread_local std::vector<SpacedVisit> visits;
  for (int pass = 0; pass < kMostPasses; ++pass) {
    visits.clear();
    for (int at = 0; at < std::ssize(shifts); ++at) {
      TimedTour& shift = shifts[at];
      if (stale[at])
        shift.table = timetable(problem, shift.slot, *shift.tour, shift.limits, Aim::kSoonest);
      if (!shift.table.keeps_hours) return false;
      stale[at] = false;
      for (int position = 0; position < std::ssize(*shift.tour); ++position) {
        if (const int site = (*shift.tour)[position]; is_spaced(problem.rules[site]))
          visits.push_back({site, shift.table.times[position], at, position});
      }
    }
    std::ranges::sort(visits, std::less());
    for (size_t at = 1; at < visits.size(); ++at) {
      SpacedVisit& first = visits[at - 1];
      SpacedVisit& second = visits[at];
      const Time apart = problem.rules[first.site].apart;
      if (second.site != first.site || second.time >= first.time + apart) continue;
      crews_met = crews_met || first.shift != second.shift;
      if (first.shift != second.shift && waits == Waits::kEarlier) std::swap(first, second);
      second.time = std::max(second.time, first.time + apart);
      shifts[second.shift].limits[second.position].from = second.time;
      stale[second.shift] = true;
    }
    if (std::ranges::count(stale, true) == 0) return true;
  }
  return false;
}

/// The later of two crews waits, unless only the other way round keeps the hours.
bool put_off_visits(const RotaProblem& problem, std::span<TimedTour> shifts,
                    const std::vector<bool>& stale) {
  thread_local std::vector<Hours> limits;
  limits.clear();
  for (const TimedTour& shift : shifts)
    limits.insert(limits.end(), shift.limits.begin(), shift.limits.end());
  bool crews_met = false;
  if (put_off_visits(problem, shifts, stale, Waits::kLater, crews_met)) return true;
  if (!crews_met) return false;
  auto limit = limits.begin();
  for (TimedTour& shift : shifts) {
    for (Hours& its : shift.limits) its = *limit++;
  }
  return put_off_visits(problem, shifts, std::vector(shifts.size(), true), Waits::kEarlier,
                        crews_met);
}

/// Finds by bisection how much later this crew's first visit can be without anyone returning later.
void leave_later(const RotaProblem& problem, std::span<TimedTour> shifts, size_t crew) {
  const Timetable& table = shifts[crew].table;
  Time low = table.times.front();
  Time high = low;
  for (size_t at = 1; at < table.times.size(); ++at) high += table.times[at] - table.earliest[at];
  for (const Hours& pause : table.breaks) high += pause.to - pause.from;
  std::vector<bool> stale(shifts.size());
  stale[crew] = true;
  // Most often all the waiting can go, so that is tried first.
  for (Time first = high; low < high; first = (low + high + 1) / 2) {
    std::vector<TimedTour> later(shifts.begin(), shifts.end());
    later[crew].limits.front().from = first;
    const auto is_no_later = [](const TimedTour& one, const TimedTour& other) {
      return one.table.returns <= other.table.returns;
    };
    if (put_off_visits(problem, later, stale) && std::ranges::equal(later, shifts, is_no_later)) {
      std::ranges::move(later, shifts.begin());
      low = first;
    } else {
      high = first - 1;
    }
  }
}

}  // namespace

bool needs_spacing(const RotaProblem& problem, const Tour& tour) {
  return problem.has_repeats &&
         std::ranges::any_of(tour, [&](int site) { return is_spaced(problem.rules[site]); });
}

bool space_visits(const RotaProblem& problem, std::span<TimedTour> shifts, Aim aim) {
  for (TimedTour& shift : shifts) shift.limits.resize(shift.tour->size(), kAnyTime);
  if (!put_off_visits(problem, shifts, std::vector(shifts.size(), true))) return false;
  const auto is_too_long = [&](const TimedTour& shift) {
    return shift.table.duration() >
           problem.crew_of(shift.slot).longest_shift.value_or(kAfterAllHours);
  };
  for (size_t at = 0; at < shifts.size(); ++at) {
    if (is_too_long(shifts[at]) ||
        (aim == Aim::kShortest && problem.crew_of(shifts[at].slot).is_paid()))
      leave_later(problem, shifts, at);
  }
  return std::ranges::none_of(shifts, is_too_long);
}

}  // namespace rondo::rota
