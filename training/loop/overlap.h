#pragma once

#include <functional>
#include <utility>

#include "core/run/cutoff.h"

// The API holds tasks, and is built without LibTorch.
namespace c10 {
struct Device;
}

namespace rondo {

/// Work for the CPU's threads while a GPU takes a step. A GPU works through what it has been given
/// on its own, so this needs no other thread, and the two share no state.
class Overlap {
 public:
  /// With no work, the step just waits.
  Overlap() = default;
  /// `slice` does one short piece of the work. It runs under the cutoffs that hold now, so that a
  /// step with a cutoff of its own cannot leave it half done.
  explicit Overlap(std::function<void()> slice) : slice_(std::move(slice)) {}

  /// Does slices until the device has caught up. Call it when a step has been queued, and before
  /// its results are read. The CPU has always caught up.
  void while_busy(const c10::Device& device);
  /// The time that the slices have taken, which is not the step's.
  [[nodiscard]] double seconds() const { return seconds_; }

 private:
  std::function<void()> slice_;
  const CutoffScope* cutoffs_ = CutoffScope::current();
  double seconds_ = 0;
};

}  // namespace rondo
