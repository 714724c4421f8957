#include "core/rota/model/trail.h"

namespace rondo::rota {
namespace {

template <Direction kDirection>
Hours directed(Hours hours) {
  return kDirection == Direction::kForward ? hours : Hours{-hours.to, -hours.from};
}

Passage delayed(Passage passage, Time time) {
  passage.from += static_cast<int>(time);
  passage.to += static_cast<int>(time);
  passage.duration += static_cast<int>(time);
  return passage;
}

/// Waits for the window to open. The passage must not come after it.
Passage within(Passage passage, Hours window) {
  const auto opens = static_cast<int>(window.from);
  passage.duration += std::max(0, opens - passage.to);
  passage.from = std::max(passage.from, opens);
  passage.to = std::clamp(passage.to, passage.from, static_cast<int>(window.to));
  return passage;
}

bool beats(const Passage& one, const Passage& other) {
  return one.breaks == other.breaks && one.from <= other.from &&
         one.duration + std::max(0, other.to - one.to) <= other.duration;
}

}  // namespace

template <Direction kDirection>
void Trail<kDirection>::keep_unless_beaten(const Passage& passage) {
  if (std::ssize(passages_) > firsts_.back()) {
    const auto first = passages_.begin() + firsts_.back();
    if (std::any_of(first, passages_.end(),
                    [&](const Passage& old) { return beats(old, passage); }))
      return;
    passages_.erase(std::remove_if(first, passages_.end(),
                                   [&](const Passage& old) { return beats(passage, old); }),
                    passages_.end());
  }
  passages_.push_back(passage);
}

template <Direction kDirection>
void Trail<kDirection>::enter(const Passage& passage, std::span<const Hours> windows) {
  for (size_t at = 0; at < windows.size(); ++at) {
    const Hours window = directed<kDirection>(
        windows[kDirection == Direction::kForward ? at : windows.size() - 1 - at]);
    if (window.to < passage.from) continue;
    keep_unless_beaten(within(passage, window));
    // To start in a later window is no better than to start in this one and wait afterwards.
    if (window.to >= passage.to) return;
  }
}

template <Direction kDirection>
void Trail<kDirection>::start(const Crew& crew, std::span<const Hours> windows) {
  passages_.clear();
  firsts_.assign(1, 0);
  for (int breaks = crew.break_count(); breaks >= 0; --breaks) {
    const Hours allowed = kDirection == Direction::kForward ? crew.leaving_hours(breaks)
                                                            : crew.returning_hours(breaks);
    for (const Hours& window : windows) {
      const auto [from, to] = directed<kDirection>(
          {std::max(window.from, allowed.from), std::min(window.to, allowed.to)});
      // A crew whose hours do not count sets out at once, so that the earliest passage beats the
      // rest.
      if (from <= to) {
        keep_unless_beaten({.from = static_cast<int>(from),
                            .to = static_cast<int>(crew.counts_hours() ? to : from),
                            .breaks = static_cast<std::int16_t>(breaks)});
      }
    }
  }
  firsts_.push_back(static_cast<int>(passages_.size()));
}

template <Direction kDirection>
void Trail<kDirection>::add_stop(const Crew& crew, Hop hop, std::span<const Hours> windows) {
  constexpr bool kForward = kDirection == Direction::kForward;
  const int first = firsts_[stops() - 1];
  for (int at = first; at < firsts_.back(); ++at) {
    Passage passage = passages_[at];
    passage.before = static_cast<std::int16_t>(at - first);
    enter(delayed(passage, hop.move), windows);
    // The breaks from `low` to `high` are all taken on this hop. Their hours do not overlap, so
    // only the first can come too late, and only the last can make the crew wait.
    Time resting = 0;
    for (int breaks = passage.breaks; kForward ? breaks++ < crew.break_count() : breaks-- > 0;) {
      const auto [low, high] = std::minmax<int>({passage.breaks, breaks});
      resting += crew.break_at(kForward ? high - 1 : low).length;
      const Time leave_by = crew.break_at(low).starts.to - hop.service;
      const Time arrive_from = crew.break_at(high - 1).earliest_end();
      const Time deadline = kForward ? leave_by : -arrive_from;
      if (passage.from > deadline) break;
      Passage rested = delayed(within(passage, {passage.from, deadline}), hop.move + resting);
      rested.breaks = static_cast<std::int16_t>(breaks);
      enter(within(rested, {kForward ? arrive_from : -leave_by, kAfterAllHours}), windows);
    }
  }
  firsts_.push_back(static_cast<int>(passages_.size()));
}

template class Trail<Direction::kForward>;
template class Trail<Direction::kBackward>;

}  // namespace rondo::rota
