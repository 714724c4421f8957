#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "core/rota/model/crew.h"

namespace rondo::rota {

/// The way from the start of one stop to the start of the next, without waits or breaks.
struct Hop {
  int service = 0;  ///< No break can be taken in this first part.
  int move = 0;     ///< This includes the service.
};

/// One way for a crew to come through a stop: it can start there at any time from `from` to `to`,
/// after `duration` on its shift, and later only by waiting. These are the time windows of
/// subsequences in Vidal et al. (2013), with one for each choice of windows and breaks.
struct Passage {
  int from = 0;
  int to = 0;
  int duration = 0;
  std::int16_t breaks = 0;  ///< So many of the crew's breaks lie before the stop.
  std::int16_t before = 0;  ///< This is the passage that it came by, at the stop before.
};

enum class Direction : std::uint8_t { kForward, kBackward };

/// For each stop of a tour, the passages that no other one beats. A backward trail starts at the
/// end of the shift and holds its times negated, so that both directions share one recursion.
template <Direction kDirection>
class Trail {
 public:
  /// Starts afresh, at a depot that is open in these windows.
  void start(const Crew& crew, std::span<const Hours> windows);
  /// Starts afresh, from a stop of another trail.
  void start(std::span<const Passage> passages) {
    passages_.assign(passages.begin(), passages.end());
    firsts_.assign({0, static_cast<int>(passages.size())});
  }
  /// Adds a stop whose service may start in these windows.
  void add_stop(const Crew& crew, Hop hop, std::span<const Hours> windows);
  void keep_stops(int count) {
    firsts_.resize(count + 1);
    passages_.resize(firsts_.back());
  }

  [[nodiscard]] int stops() const { return static_cast<int>(firsts_.size()) - 1; }
  [[nodiscard]] std::span<const Passage> at(int stop) const {
    return {passages_.data() + firsts_[stop], passages_.data() + firsts_[stop + 1]};
  }
  [[nodiscard]] std::span<const Passage> last() const { return at(stops() - 1); }

 private:
  /// Adds what becomes of a passage in each window, to the stop that is being built.
  void enter(const Passage& passage, std::span<const Hours> windows);
  void keep_unless_beaten(const Passage& passage);

  std::vector<Passage> passages_;
  std::vector<int> firsts_{0};
};

using ForwardTrail = Trail<Direction::kForward>;
using BackwardTrail = Trail<Direction::kBackward>;

constexpr int kNoDuration = kAfterAllHours;

/// How long a shift takes that reaches a stop by one passage, and goes on by a backward one.
inline int joint_duration(const Passage& ahead, const Passage& behind) {
  if (ahead.breaks != behind.breaks || ahead.from > -behind.from) return kNoDuration;
  return ahead.duration + behind.duration + std::max(0, -behind.to - ahead.to);
}

/// The least of those, or kNoDuration. It is a real duration only for a crew that `counts_hours`.
inline int least_duration(std::span<const Passage> ahead, std::span<const Passage> behind) {
  int least = kNoDuration;
  for (const Passage& first : ahead) {
    for (const Passage& second : behind) least = std::min(least, joint_duration(first, second));
  }
  return least;
}

}  // namespace rondo::rota
