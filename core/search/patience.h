#pragma once

#include <algorithm>
#include <limits>

namespace rondo {

struct PatienceParams {
  /// How many epochs must pass without a gain, after the one that brought the last.
  int epochs = 3;
  /// After a gain at t seconds, the search also goes on until `time_factor`·t + `extra_seconds`.
  double time_factor = 0;
  double extra_seconds = 0;
};

/// Says when a search has stalled. A run by the clock that has met its bound can only lower its
/// work, so it ends early once its patience has run out.
struct Patience {
  int until_epoch = 0;
  double until_seconds = 0;

  /// Notes a gain in this epoch, after so many seconds of search.
  void renew(const PatienceParams& params, int epoch, double seconds = 0) {
    until_epoch = epoch + params.epochs;
    until_seconds = std::max(until_seconds, params.time_factor * seconds + params.extra_seconds);
  }
  void make_endless() { until_seconds = std::numeric_limits<double>::infinity(); }

  [[nodiscard]] bool has_run_out(int epochs_done, double seconds = 0) const {
    return epochs_done > until_epoch && seconds >= until_seconds;
  }
};

}  // namespace rondo
