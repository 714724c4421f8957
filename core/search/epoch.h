#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>

namespace rondo {

/// How a phase of an epoch is cut into slices. Checkpoints and stops fall between slices.
struct SliceLength {
  double longest_seconds = 0.1;
  double fewest_slices = 30;

  [[nodiscard]] double within(double seconds) const {
    return std::min(longest_seconds, seconds / fewest_slices);
  }
};

/// Which moment of a slice sets its temperature.
enum class Cooling : std::uint8_t {
  /// The first slice is the hottest, and the epoch ends as soon as its time is spent.
  kAtSliceStart,
  /// The epoch always ends with a slice at the last temperature.
  kAtSliceEnd
};

/// The ways in which the driver may differ from one search to another.
struct DriverParams {
  SliceLength annealing;
  SliceLength warm_up;
  Cooling cooling = Cooling::kAtSliceStart;
  /// A resumed run may have less time than its epoch was planned for. If this is given, the rest
  /// of such an epoch shrinks to fit, though never below these seconds.
  std::optional<double> shrink_down_to_seconds;
};

/// The time of one epoch, in seconds. A search plans the first two, and the driver keeps the last.
struct Epoch {
  double length = 0;
  double warm_up = 0;  ///< The part of the length that comes before the annealers start.
  double spent = 0;

  [[nodiscard]] bool warming_up() const { return spent < warm_up; }
  /// How far the annealing is after `more` seconds, from 0 to 1.
  [[nodiscard]] double progress_after(double more) const {
    return std::min(1.0, (spent + more - warm_up) / (length - warm_up));
  }
  /// Leaves at most `seconds` of the epoch, at the same progress.
  void shrink_to(double seconds) {
    if (length - spent <= seconds) return;
    const double factor = seconds / (length - spent);
    length *= factor;
    warm_up *= factor;
    spent *= factor;
  }
};

/// Where a search stands between two slices.
struct SearchPosition {
  int epochs_done = 0;
  std::int64_t slices_done = 0;
  bool in_epoch = false;
  int annealers = 0;  ///< How many are running.
  Epoch epoch;        ///< The one under way, or else the last.
};

}  // namespace rondo
