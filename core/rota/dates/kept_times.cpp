#include "core/rota/dates/kept_times.h"

#include "core/rota/model/day_timing.h"

namespace rondo::rota {
namespace {

/// Times a shift, or the shifts of a day that depend on each other. Returns whether that keeps all
/// their hours.
bool time_together(const RotaProblem& problem, std::vector<TimedTour>& shifts) {
  TimedTour& first = shifts.front();
  bool kept = true;
  if (needs_spacing(problem, *first.tour)) {
    kept = space_visits(problem, shifts, Aim::kShortest);
  } else {
    first.table = timetable(problem, first.slot, *first.tour, first.limits);
  }
  return kept && std::ranges::all_of(shifts, [&](const TimedTour& shift) {
           const Time longest = problem.crew_of(shift.slot).longest_shift.value_or(kAfterAllHours);
           return shift.table.keeps_hours && shift.table.duration() <= longest;
         });
}

void keep_times(const RotaProblem& problem, std::vector<TimedTour> shifts,
                const WrittenRota& earlier, StatedTimes& stated) {
  std::vector<std::pair<Hours*, Time>> wishes;
  for (TimedTour& shift : shifts) {
    const auto times = earlier_times(*shift.tour, earlier, shift.slot);
    shift.limits.assign(times.size(), kAnyTime);
    for (size_t at = 0; at < times.size(); ++at) {
      if (const std::optional<Time> time = times[at]) wishes.emplace_back(&shift.limits[at], *time);
    }
  }
  const auto timed = [&] {
    std::vector<TimedTour> tried = shifts;
    return time_together(problem, tried) ? std::optional(tried) : std::nullopt;
  };
  for (const auto& [limit, time] : wishes) *limit = {time, time};
  std::optional<std::vector<TimedTour>> best = timed();
  if (!best) {
    for (const auto& wish : wishes) *wish.first = kAnyTime;
    best = timed();
    for (const auto& [limit, time] : wishes) {
      *limit = {time, time};
      std::optional<std::vector<TimedTour>> tried = timed();
      if (!tried) *limit = kAnyTime;
      if (tried) best = std::move(tried);
    }
  }
  if (!best) return;
  for (const TimedTour& shift : *best)
    stated[shift.slot].assign(shift.table.times.begin(), shift.table.times.end());
}

}  // namespace

std::vector<std::optional<Time>> earlier_times(const Tour& tour, const WrittenRota& earlier,
                                               int slot) {
  constexpr int kTaken = -1;
  Tour stops = earlier.rota[slot];
  std::vector<std::optional<Time>> found(tour.size());
  for (size_t at = 0; at < tour.size(); ++at) {
    const auto same = std::ranges::find(stops, tour[at]);
    if (same == stops.end()) continue;
    found[at] = earlier.times[slot][same - stops.begin()];
    *same = kTaken;
  }
  return found;
}

WrittenRota with_times_kept(const RotaProblem& problem, Rota rota, const WrittenRota& earlier) {
  WrittenRota written{std::move(rota), StatedTimes(problem.slots())};
  for (int day = 0; day < problem.days; ++day) {
    std::vector<TimedTour> spaced;
    for (int slot = problem.slot(day, 0); slot < problem.slot(day + 1, 0); ++slot) {
      const Tour& tour = written.rota[slot];
      written.times[slot].resize(tour.size());
      if (needs_spacing(problem, tour)) {
        spaced.push_back({slot, &tour});
      } else if (!tour.empty()) {
        keep_times(problem, {{slot, &tour}}, earlier, written.times);
      }
    }
    if (!spaced.empty()) keep_times(problem, std::move(spaced), earlier, written.times);
  }
  return written;
}

}  // namespace rondo::rota
