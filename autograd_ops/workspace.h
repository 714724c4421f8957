#pragma once

#include <cstddef>

namespace rondo::ops {

/// This thread's scratch memory, aligned for any vector, and valid until its next call. It is kept
/// between calls, since faulting in fresh pages would take as long as a kernel itself.
void* workspace(std::size_t bytes);

/// While it lives, this thread treats denormal numbers as zero. The far tail of a distribution is
/// full of them, and each costs a hundred ordinary operations.
class FlushDenormals {
 public:
  FlushDenormals();
  FlushDenormals(const FlushDenormals&) = delete;
  FlushDenormals& operator=(const FlushDenormals&) = delete;
  ~FlushDenormals();

 private:
  [[maybe_unused]] unsigned saved_ = 0;
};

}  // namespace rondo::ops
