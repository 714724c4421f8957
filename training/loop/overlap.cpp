#include "training/loop/overlap.h"

#include "training/loop/device.h"

namespace rondo {

void Overlap::while_busy(const c10::Device& device) {
  const CutoffScope scope(cutoffs_);
  while (slice_ && is_busy(device)) {
    check_cutoff();
    const Stopwatch watch;
    slice_();
    seconds_ += watch.seconds();
  }
}

}  // namespace rondo
