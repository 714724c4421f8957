#pragma once

#include <functional>
#include <limits>

#include "core/run/stopping.h"

namespace rondo {

/// When work that is under way must be abandoned: at the deadline, or a little after a stop is
/// asked for.
struct Cutoff {
  Deadline deadline;
  double seconds_after_stop = std::numeric_limits<double>::infinity();

  /// These two leave a stop request to an outer cutoff.
  static Cutoff after(double seconds) { return {{{}, seconds}}; }
  static Cutoff never() { return {}; }

  [[nodiscard]] bool reached() const {
    return deadline.passed() || seconds_since_stop_request() >= seconds_after_stop;
  }
};

/// Runs `work`, and returns false if it was abandoned at the cutoff. What it was changing is then
/// half changed. Calls may nest, and an outer cutoff abandons the inner work too.
bool finishes_before(const Cutoff& cutoff, const std::function<void()>& work);

/// Every loop that can be long calls this, and so does `parallel_for` before each job. It costs one
/// reading of the clock. Outside `finishes_before` it does nothing.
void check_cutoff();
/// For a callback from a library that must not be thrown through.
bool cutoff_reached();

/// The cutoffs that hold for the calling thread, so that it can pass them on to its workers.
class CutoffScope {
 public:
  /// Null outside `finishes_before`.
  static const CutoffScope* current();

  /// Adds `cutoff`, if there is one, to those of `outer` for as long as this object lives. With
  /// neither, no cutoff holds.
  explicit CutoffScope(const CutoffScope* outer, const Cutoff* cutoff = nullptr);
  CutoffScope(const CutoffScope&) = delete;
  CutoffScope& operator=(const CutoffScope&) = delete;
  ~CutoffScope();

  [[nodiscard]] bool reached() const;

 private:
  const CutoffScope* outer_;
  const Cutoff* cutoff_;
  const CutoffScope* replaced_;
};

}  // namespace rondo
