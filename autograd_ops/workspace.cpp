#include "autograd_ops/workspace.h"

#include <sys/mman.h>

#include <cstdlib>
#include <memory>
#include <new>

#if defined(__SSE2__)
#include <pmmintrin.h>
#endif

namespace rondo::ops {

void* workspace(std::size_t bytes) {
  constexpr std::size_t kHugePage = std::size_t{1} << 21;
  thread_local std::unique_ptr<void, void (*)(void*)> memory(nullptr, std::free);
  thread_local std::size_t size = 0;
  if (bytes > size) {
    memory.reset();
    size = 0;
    const std::size_t wanted = (bytes / kHugePage + 1) * kHugePage;
    memory.reset(std::aligned_alloc(kHugePage, wanted));
    if (!memory) throw std::bad_alloc();
    size = wanted;
#ifdef MADV_HUGEPAGE
    madvise(memory.get(), size, MADV_HUGEPAGE);
#endif
  }
  return memory.get();
}

#if defined(__SSE2__)
FlushDenormals::FlushDenormals() : saved_(_mm_getcsr()) {
  _mm_setcsr(saved_ | _MM_FLUSH_ZERO_ON | _MM_DENORMALS_ZERO_ON);
}
FlushDenormals::~FlushDenormals() { _mm_setcsr(saved_); }
#else
FlushDenormals::FlushDenormals() = default;
FlushDenormals::~FlushDenormals() = default;
#endif

}  // namespace rondo::ops
