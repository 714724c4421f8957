#include "core/rota/model/timing.h"

#include <tuple>

#include "core/rota/model/trail.h"

namespace rondo::rota {
namespace {

/// What is left to choose in the timing of a tour.
struct Choices {
  Time leaves = 0;
  /// So many breaks lie behind the crew at the depot, at each stop, and at the end. It is empty if
  /// the crew takes none.
  std::vector<int> breaks;
};

class TourClock {
 public:
  TourClock(const RotaProblem& problem, int slot, const Tour& tour, std::span<const Hours> limits)
      : problem_(problem),
        crew_(problem.crew_of(slot)),
        day_(problem.day_of(slot)),
        tour_(tour),
        size_(static_cast<int>(tour.size())),
        limits_(limits) {}

  [[nodiscard]] std::optional<Choices> choose(Aim aim) const {
    thread_local ForwardTrail trail;
    thread_local BackwardTrail home;
    thread_local std::vector<Hours> narrowed;
    trail.start(crew_, windows_at(-1));
    if (aim == Aim::kSoonest && !trail.last().empty()) {
      Passage first = std::ranges::min(trail.last(), {}, &Passage::from);
      first.to = first.from;
      trail.start({&first, 1});
    }
    for (int at = 0; at <= size_; ++at) {
      const Hours limit = limit_at(at);
      narrowed.clear();
      for (const Hours& window : windows_at(at)) {
        const Hours both{std::max(window.from, limit.from), std::min(window.to, limit.to)};
        if (both.from <= both.to) narrowed.push_back(both);
      }
      const auto capped = [](Time time) {
        return static_cast<int>(std::min(time, kAfterAllHours));
      };
      trail.add_stop(crew_, {capped(service_before(at)), capped(move_to(at))}, narrowed);
    }
    home.start(crew_, windows_at(size_));

    const bool shortest = aim == Aim::kShortest && crew_.counts_hours();
    const auto rank = [&](const Passage& passage) {
      return std::tuple(shortest ? passage.duration : 0, passage.from, passage.breaks);
    };
    const Passage* best = nullptr;
    for (const Passage& passage : trail.last()) {
      if (least_duration({&passage, 1}, home.last()) != kNoDuration &&
          (best == nullptr || rank(passage) < rank(*best)))
        best = &passage;
    }
    if (best == nullptr) return std::nullopt;
    Choices choices{.leaves = best->from - best->duration};
    if (crew_.pause) choices.breaks.resize(size_ + 2);
    for (int stop = size_ + 1; stop >= 0; --stop) {
      if (crew_.pause) choices.breaks[stop] = best->breaks;
      if (stop > 0) best = &trail.at(stop - 1)[best->before];
    }
    if (!shortest) choices.leaves = best->from;
    return choices;
  }

  [[nodiscard]] Timetable play(const Choices& choices) const {
    Timetable table;
    table.earliest.reserve(size_);
    table.times.reserve(size_);
    Time now = choices.leaves;
    for (int at = 0; at <= size_; ++at) {
      Time free = now + service_before(at);
      now += move_to(at);
      const auto [first, last] = breaks_on(choices, at);
      for (int index = first; index < last; ++index) {
        const Break& pause = crew_.break_at(index);
        const auto [from, to] = pause.starts;
        const Time starts = free >= from ? free : std::clamp(now, from, to);
        free = starts + pause.length;
        table.breaks.push_back({starts, free});
        now = std::max(now, from) + pause.length;
      }
      if (at < size_) table.earliest.push_back(now);
      now = start_at(at, now);
      if (at < size_) table.times.push_back(now);
    }
    table.returns = now;
    leave_just_in_time(breaks_on(choices, 0), table);
    if (!table.breaks.empty()) table.break_starts = table.breaks.front().from;
    return table;
  }

 private:
  [[nodiscard]] int site(int position) const { return site_at(crew_, tour_, position); }
  [[nodiscard]] std::span<const Hours> windows_at(int position) const {
    return problem_.starts(site(position), day_);
  }
  [[nodiscard]] Hours limit_at(int position) const {
    return position < std::ssize(limits_) ? limits_[position] : kAnyTime;
  }
  [[nodiscard]] Time reload_before(int position) const {
    return position > 0 ? reload_time(problem_, crew_, site(position - 1)) : 0;
  }
  [[nodiscard]] Time service_before(int position) const {
    return problem_.base.sites[site(position - 1)].service + reload_before(position);
  }
  [[nodiscard]] Time move_to(int position) const {
    return problem_.base.move_time(site(position - 1), site(position)) + reload_before(position);
  }
  /// Gives the first break on the move to this position, and one more than the last.
  static std::pair<int, int> breaks_on(const Choices& choices, int position) {
    if (choices.breaks.empty()) return {0, 0};
    return {choices.breaks[position], choices.breaks[position + 1]};
  }

  /// A crew does not wait for a window that never comes, and keeps to a fixed time even if it
  /// cannot.
  [[nodiscard]] Time start_at(int position, Time arrival) const {
    const Hours limit = limit_at(position);
    if (limit.from == limit.to) return limit.from;
    const Time ready = std::max(arrival, limit.from);
    const Time start = earliest_start(windows_at(position), ready);
    return start == kAfterAllHours ? ready : start;
  }

  void leave_just_in_time(std::pair<int, int> first_breaks, Timetable& table) const {
    const auto [first, last] = first_breaks;
    Time until = table.times.front();
    table.leaves = until - move_to(0);
    for (int index = last; index-- > first;) {
      const Break& pause = crew_.break_at(index);
      if (table.leaves >= pause.earliest_end()) {
        table.breaks.erase(table.breaks.begin(), table.breaks.begin() + index + 1 - first);
        break;
      }
      until = std::min(until - pause.length, pause.starts.to);
      table.breaks[index - first] = {until, until + pause.length};
      table.leaves = std::min(table.leaves - pause.length, until);
    }
    if (const Time open = latest_start(windows_at(-1), table.leaves); open != kBeforeAllHours)
      table.leaves = open;
  }

  const RotaProblem& problem_;
  const Crew& crew_;
  int day_;
  const Tour& tour_;
  int size_;
  std::span<const Hours> limits_;
};

}  // namespace

Timetable timetable(const RotaProblem& problem, int slot, const Tour& tour,
                    std::span<const Hours> limits, Aim aim) {
  const TourClock clock(problem, slot, tour, limits);
  const std::optional<Choices> choices = clock.choose(aim);
  Timetable table = clock.play(choices.value_or(Choices{problem.crew_of(slot).shift.from}));
  table.keeps_hours = choices.has_value();
  return table;
}

}  // namespace rondo::rota
