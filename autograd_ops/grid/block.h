#pragma once

#include <cstdint>

#include "autograd_ops/host_device.h"

/// A grid kernel is the work of a GPU, written so that the host can run it too. It is a struct with
///
///     std::int64_t jobs() const;                  // Each is the work of one block of threads.
///     int threads() const;                        // This is how many a block could keep busy.
///     Memory claim(BlockMemory&) const;           // It takes the arrays that a block works in.
///     void run(const Block&, const Memory&, std::int64_t job) const;
///
/// `Block::each(count, body)` shares body(0) to body(count - 1) among the block's threads, and then
/// waits for all of them. Within one call no body may read what another writes, and outside a body
/// nothing may be read that the block writes. No two jobs write to one place, so there are no
/// atomics, and every sum repeats exactly.
namespace rondo::ops {

constexpr int kThreadsInWarp = 32;
/// With this many, each thread may still have 128 registers.
constexpr int kMostThreadsInBlock = 512;
/// The blocks of one launch share this much global memory, unless a single one needs more.
constexpr std::int64_t kGridWorkspaceBytes = std::int64_t{1} << 30;

// The standard library's functions are the host's.
template <typename Number>
RONDO_HOST_DEVICE constexpr Number lesser(Number a, Number b) {
  return a < b ? a : b;
}
template <typename Number>
RONDO_HOST_DEVICE constexpr Number greater(Number a, Number b) {
  return a < b ? b : a;
}
template <typename Whole>
RONDO_HOST_DEVICE constexpr Whole divided_up(Whole count, Whole by) {
  return (count + by - 1) / by;
}
template <typename Whole>
RONDO_HOST_DEVICE constexpr Whole rounded_up(Whole count, Whole to) {
  return divided_up(count, to) * to;
}

/// Into how many jobs to split each batch item's `parts`. A small batch needs many to fill a GPU,
/// but each has its own rows of output to be summed. The number does not depend on the GPU.
inline std::int64_t groups_for(std::int64_t batch, std::int64_t parts) {
  constexpr std::int64_t kJobsThatFillAGpu = 1024;
  return greater<std::int64_t>(1, lesser(parts, divided_up(kJobsThatFillAGpu, batch)));
}

/// Hands out a block's arrays, which hold no known values. Without addresses, it only counts.
class BlockMemory {
 public:
  RONDO_HOST_DEVICE explicit BlockMemory(std::int64_t shared_room, char* shared = nullptr,
                                         char* global = nullptr)
      : shared_room_(shared_room), shared_(shared), global_(global) {}

  /// In shared memory if there is still room, so take the busiest arrays first.
  template <typename Element>
  RONDO_HOST_DEVICE Element* take(std::int64_t count) {
    return shared_used_ + bytes_of<Element>(count) <= shared_room_
               ? next<Element>(shared_, shared_used_, count)
               : take_global<Element>(count);
  }
  template <typename Element>
  RONDO_HOST_DEVICE Element* take_global(std::int64_t count) {
    return next<Element>(global_, global_used_, count);
  }

  [[nodiscard]] std::int64_t shared_used() const { return shared_used_; }
  [[nodiscard]] std::int64_t global_used() const { return global_used_; }

 private:
  template <typename Element>
  RONDO_HOST_DEVICE static std::int64_t bytes_of(std::int64_t count) {
    constexpr std::int64_t kWidestLoad = 16;
    return rounded_up(count * static_cast<std::int64_t>(sizeof(Element)), kWidestLoad);
  }
  template <typename Element>
  RONDO_HOST_DEVICE static Element* next(char* base, std::int64_t& used, std::int64_t count) {
    char* start = base == nullptr ? nullptr : base + used;
    used += bytes_of<Element>(count);
    return reinterpret_cast<Element*>(start);
  }

  std::int64_t shared_room_;
  char *shared_, *global_;
  std::int64_t shared_used_ = 0;
  std::int64_t global_used_ = 0;
};

/// One launch. Where there are more jobs than blocks, each block takes several in turn.
struct GridPlan {
  std::int64_t jobs = 0;
  std::int64_t blocks = 0;
  int threads = 0;
  std::int64_t shared_bytes = 0;  ///< These two are for each block.
  std::int64_t global_bytes = 0;
  char* workspace = nullptr;
};

/// All that one block does, on a GPU and on the host alike.
template <typename Kernel, typename Block>
RONDO_HOST_DEVICE void run_block(const Kernel& kernel, const GridPlan& plan, const Block& block,
                                 std::int64_t index, char* shared) {
  BlockMemory memory(plan.shared_bytes, shared, plan.workspace + index * plan.global_bytes);
  const auto arrays = kernel.claim(memory);
  for (std::int64_t job = index; job < plan.jobs; job += plan.blocks)
    kernel.run(block, arrays, job);
}

/// The shared memory that a block may have on this GPU.
std::int64_t gpu_shared_bytes(int gpu);

/// Each operation's cuda.cu instantiates this for its kernels.
template <typename Kernel>
void launch_on_gpu(const Kernel& kernel, const GridPlan& plan, void* stream);

}  // namespace rondo::ops
